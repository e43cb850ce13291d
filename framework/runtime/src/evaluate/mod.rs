//! Evaluation during the parse, with no tree.
//!
//! `ramure-build` generates a trait `evaluate::Evaluator` for each language. It has a type for each
//! nonterminal, and a method for each kind of rule, which makes the rule's value from those of its
//! symbols. An action in the middle of a rule, `{name}`, is a *marker*: its method sees the values
//! to its left, and gives the value that the rest of the rule [inherits](Context::inherited).

mod machine;
pub(crate) mod support;

use std::borrow::Cow;
use std::ops::Deref;

use crate::diagnostic::{Diagnostic, Phase};
use crate::schema::TerminalId;
use crate::source::{Sources, Span};

/// What an evaluation gives.
#[derive(Debug)]
#[non_exhaustive]
pub struct Evaluation<T> {
    /// The value of the whole text, unless a syntax error left out something that it needs.
    pub value: Option<T>,
    /// The faults that the parser and the methods reported, in source order.
    pub diagnostics: Vec<Diagnostic>,
    /// The text and those that it includes, to render the diagnostics with.
    pub sources: Sources,
}

/// A token, as a method receives it. It dereferences to its text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Token<'s> {
    terminal: TerminalId,
    text: Cow<'s, str>,
    span: Span,
}

/// What a method may see and do. `I` is the type of the markers' values.
pub struct Context<'a, I = ()> {
    span: Span,
    inherited: Option<&'a I>,
    diagnostics: &'a mut Vec<Diagnostic>,
}

impl<T> Evaluation<T> {
    /// Whether the text has an error, repaired or not.
    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(Diagnostic::is_error)
    }
}

impl Token<'_> {
    /// Its terminal.
    pub fn terminal(&self) -> TerminalId {
        self.terminal
    }

    /// What the scanner kept of it.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Its place.
    pub fn span(&self) -> Span {
        self.span
    }
}

impl Deref for Token<'_> {
    type Target = str;

    fn deref(&self) -> &str {
        &self.text
    }
}

impl<'a, I> Context<'a, I> {
    /// The text of the rule. For a marker, the empty place where it stands.
    pub fn span(&self) -> Span {
        self.span
    }

    /// The value of the nearest marker to the left whose rule is not yet complete. There is none
    /// if no marker is open, or if a syntax error kept that one from running.
    pub fn inherited(&self) -> Option<&'a I> {
        self.inherited
    }

    /// Adds a diagnostic to those of the evaluation.
    pub fn report(&mut self, diagnostic: Diagnostic) {
        self.diagnostics.push(diagnostic);
    }

    /// Reports an error on the [text of the rule](Self::span).
    pub fn error(&mut self, code: impl Into<Cow<'static, str>>, message: impl Into<String>) {
        self.report(Diagnostic::error(Phase::Semantic, code, self.span, message));
    }
}
