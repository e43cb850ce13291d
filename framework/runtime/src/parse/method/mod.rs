//! The parsers of all methods. Each drives a `Session`, and leaves the same ramification.

pub mod descent;
pub mod glr;
pub mod precedence;

mod forest;
mod grid;
mod output;
mod parses;

use serde::{Deserialize, Serialize};

pub use grid::Grid;
pub use parses::Parses;

use super::lr::{LrParser, LrTables};
use super::session::Session;

/// The tables of one parsing method.
#[derive(Debug, Serialize, Deserialize)]
pub enum ParserTables {
    /// For every deterministic method of the LR family.
    Lr(LrTables),
    /// For the top-down, bounded-context and mixed methods.
    Descent(descent::DescentTables),
    /// For relations of precedence that never clash.
    Precedence(precedence::PrecedenceTables),
    /// For relations of precedence that may clash.
    Backtracking(precedence::PrecedenceTables),
    /// For an LR automaton with conflicts, all of which are followed.
    Glr(glr::GlrTables),
}

impl ParserTables {
    /// Leaves in the session's ramification one subtree, then the token that ends the text.
    pub(crate) fn parse<'a>(&'a self, session: &mut Session<'a>) {
        self.run(session, Ambiguity::IsError);
    }

    /// Gives the forest of a correct text, if the method makes one and ambiguity is kept.
    fn run<'a>(&'a self, session: &mut Session<'a>, ambiguity: Ambiguity) -> Option<forest::Whole> {
        match self {
            Self::Lr(tables) => LrParser::new(tables, session).run(),
            Self::Descent(tables) => descent::parse(tables, session),
            Self::Precedence(tables) => precedence::parse(tables, session, None),
            Self::Backtracking(tables) => return precedence::search(tables, session, ambiguity),
            Self::Glr(tables) => return glr::parse(tables, session, ambiguity),
        }
        None
    }
}

/// What becomes of a text with several parses.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Ambiguity {
    IsError,
    IsKept,
}
