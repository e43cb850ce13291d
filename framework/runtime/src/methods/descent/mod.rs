//! The one machine of the top-down, bounded-context and mixed methods.
//!
//! Its stack holds the states of [`top_down`] automata, and the symbols of [`bounded_context`]
//! regions. Either kind may call the other, and nothing recurses.

pub mod bounded_context;
pub mod top_down;

mod recovery;
mod trial;

use serde::{Deserialize, Serialize};
use smallvec::SmallVec;
use typed_index_collections::TiVec;

use crate::engine::session::Session;
use crate::schema::TerminalId;
use crate::schema::data::ProductionId;
use bounded_context::{Region, RegionId};
use top_down::{Automata, StateId};
use trial::{Event, Trial};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct DescentTables {
    pub automata: Automata,
    pub regions: TiVec<RegionId, Region>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Frame {
    /// Where an automaton is, or will go on when what it called is done.
    State(StateId),
    /// The index of a symbol that has a subtree, or [`Region::BOTTOM`].
    Symbol(RegionId, u32),
}

/// The stack changes only when a token is shifted or an action runs, so that at an error it still
/// knows all that could have come.
struct DescentParser<'s, 'a> {
    tables: &'a DescentTables,
    session: &'s mut Session<'a>,
    stack: Vec<Frame>,
}

#[derive(PartialEq, Eq)]
enum Progress {
    Shifted,
    Acted,
    Accepted,
    Stuck,
}

pub(crate) fn parse<'a>(tables: &'a DescentTables, session: &mut Session<'a>) {
    let start = session.schema.starts().iter().position(|&start| start == session.start);
    let stack = vec![Frame::State(tables.automata.starts[start.unwrap_or(0)])];
    let mut parser = DescentParser { tables, session, stack };
    let mut shifted_since_error = usize::MAX;
    loop {
        match parser.advance() {
            Progress::Shifted => shifted_since_error = shifted_since_error.saturating_add(1),
            Progress::Acted => {}
            Progress::Accepted => return,
            Progress::Stuck if parser.recover(std::mem::take(&mut shifted_since_error)) => {}
            Progress::Stuck => return parser.session.abandon(),
        }
    }
}

impl DescentParser<'_, '_> {
    fn advance(&mut self) -> Progress {
        let mut trial = Trial::new(self.tables, &self.stack);
        let schema = self.session.schema;
        let mut known = None;
        let mut reduced = SmallVec::<[ProductionId; 16]>::new();
        let mut steps = trial.step_limit();
        let progress = loop {
            if known.is_none() && !trial.is_blind() {
                known = Some(self.session.lookahead(&|terminal| trial.expects(terminal)));
            }
            steps -= 1;
            match trial.step(known.map_or(TerminalId::END, |token| token.terminal())) {
                _ if steps == 0 => return Progress::Stuck,
                Event::Stuck => return Progress::Stuck,
                Event::Moved => {}
                Event::Shifted => break Progress::Shifted,
                Event::Reduced(production) => {
                    reduced.push(production);
                    if schema.productions[production].action.is_some() {
                        break Progress::Acted;
                    }
                }
            }
        };
        trial.into_change().apply(&mut self.stack);
        for production in reduced {
            self.session.reduce_last(production);
        }
        match known {
            Some(token) if progress == Progress::Shifted => {
                self.session.shift(token);
                if token.terminal() == TerminalId::END { Progress::Accepted } else { progress }
            }
            _ => progress,
        }
    }
}
