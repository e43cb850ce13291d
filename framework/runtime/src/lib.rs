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
//! # Features
//!
//! All are on by default. A grammar whose tables need one that is off does not compile, and the
//! error names the feature.
//!
//! | feature | gives |
//! |---|---|
//! | `syntax-engines` | SYNTAX's scanner, repair and paragrapher: LECL, RECOR and PARADIS |
//! | `top-down` | the methods `ll1`, `top-down`, `bounded-context` and `mixed` |
//! | `precedence` | the five methods of precedence |
//! | `legacy-encodings` | files in Windows-1252 |
//! | `stack-growth` | passes that recurse a million levels deep: see [`pass::MAX_DEPTH`] |
//! | `codespan` | conversions to and from the types of the `codespan` crate |

// The modules stand in floors, the lowest first, and each uses only those before it in this list.
// Two things cross floors: a `pub use`, which only gives an item its public path, and the
// `Analyzer` that a tree carries for the floors above it.
mod id;

mod memory;

// The ground.
pub mod source;

pub mod diagnostic;

pub mod schema;

mod layout;

pub mod tree;

// Syntax.
pub mod scan;

mod declared;

mod engine;

pub mod repair;

mod methods;

#[cfg(feature = "syntax-engines")]
mod syntax_engines;

pub mod parse;

// Meaning.
pub mod pass;

pub mod evaluate;

pub mod attribute;

pub mod names;

pub mod pipeline;

// Tools.
pub mod paragraph;

pub mod xref;

#[doc(hidden)]
pub mod internal;

pub use diagnostic::Diagnostic;
pub use parse::Parse;
pub use parse::analyzer::Analyzer;
pub use source::{Source, Span};
pub use tree::{Node, Tree};

/// Includes the Rust that `ramure-build` generated from the grammar file with this stem.
#[macro_export]
macro_rules! include_language {
    ($stem:literal) => {
        include!(concat!(env!("OUT_DIR"), "/", $stem, ".rs"));
    };
}
