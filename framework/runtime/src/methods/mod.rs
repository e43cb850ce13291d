//! The parsers of the methods other than deterministic LR. Each drives a `Session`, and leaves the
//! same ramification.

#![allow(missing_docs)]

#[cfg(feature = "top-down")]
pub(crate) mod descent;
pub(crate) mod forest;
pub(crate) mod glr;
#[cfg(feature = "precedence")]
pub(crate) mod precedence;

mod grid;
mod output;

pub use grid::Grid;

/// What becomes of a text with several parses.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Ambiguity {
    IsError,
    IsKept,
}
