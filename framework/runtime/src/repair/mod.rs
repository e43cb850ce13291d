//! What the parser does with wrong text.
//!
//! Repair needs no code: each [`Diagnostic`](crate::Diagnostic) of a parse carries its
//! [`Suggestion`](crate::diagnostic::Suggestion), and [`Node::origin`](crate::Node::origin) tells
//! what was made up.

#[allow(missing_docs)]
pub(crate) mod native;
