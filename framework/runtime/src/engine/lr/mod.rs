//! The LR parser.
//!
//! `LrParser` can take any step, slowly. For the common steps it calls the `engine`, a tight loop
//! that stops before anything unusual, such as an error or a user's action.

mod engine;
mod parser;
mod tables;
mod trial;

pub(crate) use parser::{LrParser, Progress, Repairer};
pub use tables::{Action, LrTables, Row, StateId};
pub(crate) use trial::Trial;

/// One symbol of the stack.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Frame {
    /// The state after the symbol.
    pub state: StateId,
    /// Where the symbol's entries start.
    pub start: u32,
}
