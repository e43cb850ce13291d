//! All that a front end made with Ramure needs when it runs.
//!
//! An [`Analyzer`] turns a [`Source`] into a [`Tree`] and its [`Diagnostic`]s. Get one from the
//! Rust that `ramure-build` generates, or from a grammar loaded at run time.
//!
//! # Vocabulary
//!
//! - A **terminal** is a kind of token, and a **token** is one piece of a text.
//! - A **nonterminal** is defined by **rules**, one for each alternative that the author wrote.
//! - A **slot** is one place for a symbol in a rule. It may carry a **label**.
//! - A **production** is a rule, or a part of one, with no `?`, `*`, `+` or group left in it.
//! - The **ramification** of a text is its tokens and productions in postfix order. Every parsing
//!   method yields it, and it is the tree's only storage.
//!
//! Items hidden from these pages are shared between Ramure's own crates, and change with them.

pub mod attribute;
pub mod diagnostic;
pub mod evaluate;
pub mod names;
#[doc(hidden)]
pub mod paradis;
pub mod paragraph;
pub mod parse;
pub mod pass;
pub mod pipeline;
pub mod repair;
pub mod scan;
pub mod schema;
pub mod source;
pub mod tree;
pub mod xref;

mod analyzer;
mod id;
mod memory;

pub use analyzer::Analyzer;
#[doc(hidden)]
pub use analyzer::Parts;
pub use diagnostic::Diagnostic;
pub use parse::Parse;
pub use source::{Source, Span};
pub use tree::{Node, Tree};

/// Includes the Rust that `ramure-build` generated from the grammar file with this stem.
#[macro_export]
macro_rules! include_language {
    ($stem:literal) => {
        include!(concat!(env!("OUT_DIR"), "/", $stem, ".rs"));
    };
}
