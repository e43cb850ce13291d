use serde::{Deserialize, Serialize};

use super::lr::{LrParser, LrTables};
use super::session::Session;

/// The tables of one parsing method.
#[derive(Debug, Serialize, Deserialize)]
pub enum ParserTables {
    /// For every method of the LR family.
    Lr(LrTables),
}

impl ParserTables {
    /// Leaves in the session's ramification one subtree, then the token that ends the text.
    pub(crate) fn parse<'a>(&'a self, session: &mut Session<'a>) {
        match self {
            Self::Lr(tables) => LrParser::new(tables, session).run(),
        }
    }
}
