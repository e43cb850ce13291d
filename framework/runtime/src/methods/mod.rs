//! The parsers of the methods outside the LR family. Each drives a `Session`, and leaves the
//! same ramification.

#![allow(missing_docs)]

#[cfg(feature = "top-down")]
pub(crate) mod descent;

#[cfg(feature = "precedence")]
pub(crate) mod precedence;

mod grid;

pub use grid::Grid;
