//! The steps of the automaton of precedence, for the workbench.

use super::parts::ParserTables;
use super::{Parse, Parser, finish};
use crate::Source;
use crate::methods::precedence::{self, TracedMove};

/// Parses a text, and shows `observer` each step. Gives nothing if the method is another.
pub fn trace(
    parser: Parser<'_>,
    source: Source,
    observer: &mut dyn FnMut(TracedMove),
) -> Option<Parse> {
    let analyzer = parser.analyzer;
    let ParserTables::Precedence(tables) = &analyzer.parts().parser else { return None };
    let mut session = parser.into_session(source);
    precedence::parse(tables, &mut session, Some(observer));
    Some(finish(analyzer, session))
}
