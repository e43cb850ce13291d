//! What may follow the start of a text, for an editor to offer.

use crate::Source;
use crate::engine::forest::Ambiguity;
use crate::engine::lr::{LrParser, Progress};

use super::Parser;
use super::parts::ParserTables;
use crate::schema::TerminalId;

impl Parser<'_> {
    /// The terminals that can come after an unfinished text, once its errors are repaired.
    ///
    /// Nothing if repair gives up, or if the parsing method is not of the LR family.
    pub fn expected_after(self, source: Source) -> Option<Vec<TerminalId>> {
        let parts = self.analyzer.parts();
        let mut session = self.into_session(source);
        let schema = session.schema;
        let ParserTables::Lr(tables) = &parts.parser else { return None };
        let mut parser = LrParser::new(tables, &mut session, Ambiguity::IsError);
        let mut repairer = parts.repair.start();
        while parser.peek(0).terminal() != TerminalId::END {
            match parser.advance() {
                Progress::Shifted => {}
                Progress::Stuck if repairer.repair(&mut parser).is_continue() => {}
                Progress::Stuck | Progress::Accepted => return None,
            }
        }
        let mut expected: Vec<_> = parser
            .expected_at_end()
            .into_iter()
            .map(|terminal| schema.unguarded(terminal))
            .collect();
        expected.sort_unstable();
        expected.dedup();
        Some(expected)
    }
}
