//! The one model of a language, to which every notation lowers.
//!
//! A reader gives a [`Language`]: rules as their author wrote them. [`Bnf::new`] expands their
//! regular operators into productions, and [`check`] finds their faults. The words used here are
//! those of the [`ramure`] crate.
//!
//! This crate is a part of Ramure's machinery, and changes with it. Front ends use `ramure` and
//! `ramure-build`, and a [`Builder`] if their own programs hold grammars.

pub mod bnf;
pub mod generate;
pub mod model;
pub mod sets;
pub mod transform;

mod builder;
mod check;

use ramure::diagnostic::Phase;
use ramure::{Diagnostic, Span};

pub use bnf::Bnf;
pub use builder::Builder;
pub use check::check;
pub use model::Language;

/// An error in a grammar.
pub fn error(code: &'static str, span: Span, message: impl Into<String>) -> Diagnostic {
    Diagnostic::error(Phase::Grammar, code, span, message)
}

/// A warning about a grammar.
pub fn warning(code: &'static str, span: Span, message: impl Into<String>) -> Diagnostic {
    Diagnostic::warning(Phase::Grammar, code, span, message)
}
