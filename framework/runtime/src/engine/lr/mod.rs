//! The LR parser.
//!
//! `LrParser` can take any step, slowly. For the common steps it calls the `engine`, a tight loop
//! that stops before anything unusual, such as an error, a user's action or a fork. From a fork until
//! one reading is left, the parser follows them all on a `graph` of stacks: that is generalized LR.

mod engine;
mod graph;
mod next;
mod parser;
mod split;
mod tables;
mod trial;
mod undo;

pub(crate) use parser::{LrParser, Progress, Repairer};
pub use tables::{Action, Branch, Condition, ForkId, LrTables, Row, StateId};
pub(crate) use trial::Trial;

/// One symbol of the stack.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Frame {
    /// The state after the symbol.
    pub state: StateId,
    /// Where the symbol's entries start.
    pub start: u32,
}
