//! What is wrong, where, and how to mend it.

pub mod codes;

mod render;
mod wording;

use std::borrow::Cow;
use std::fmt;

pub use render::{Renderer, Style};
pub use wording::{Message, Wording};

use crate::source::{Edit, Span};

/// One message about a text or a grammar.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnostic {
    /// Whether the text is refused.
    pub severity: Severity,
    /// Which part of the front end spoke.
    pub phase: Phase,
    /// A stable name for this kind of message, such as `missing-token`. See [`codes`].
    pub code: Cow<'static, str>,
    /// What is wrong, in one line.
    pub message: String,
    /// Where it is wrong.
    pub span: Span,
    /// Words to write under [`span`](Self::span).
    pub caption: String,
    /// Other places that explain the message.
    pub labels: Vec<Label>,
    /// Lines to write under the source, such as a way out.
    pub notes: Vec<String>,
    /// A change that mends the fault.
    pub suggestion: Option<Suggestion>,
}

/// How grave a diagnostic is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Severity {
    /// The text is accepted.
    Warning,
    /// The text is refused, even if it was repaired.
    Error,
}

/// The part of a front end that found a fault.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Phase {
    /// Reading a grammar, or building its analyzers.
    Grammar,
    /// Scanning or parsing.
    Syntax,
    /// A pass over the tree.
    Semantic,
}

/// A second place in a diagnostic.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Label {
    /// The place.
    pub span: Span,
    /// What it has to do with the fault.
    pub message: String,
}

/// A change of the text that mends a fault.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Suggestion {
    /// The change in words, such as "insert `;`".
    pub message: String,
    /// The change itself.
    pub edits: Vec<Edit>,
    /// The names, numbers and the like in the edits that had to be made up.
    pub invented: Vec<String>,
}

impl Diagnostic {
    /// An error at `span`.
    pub fn error(
        phase: Phase,
        code: impl Into<Cow<'static, str>>,
        span: Span,
        message: impl Into<String>,
    ) -> Self {
        Self {
            severity: Severity::Error,
            phase,
            code: code.into(),
            message: message.into(),
            span,
            caption: String::new(),
            labels: Vec::new(),
            notes: Vec::new(),
            suggestion: None,
        }
    }

    /// A warning at `span`.
    pub fn warning(
        phase: Phase,
        code: impl Into<Cow<'static, str>>,
        span: Span,
        message: impl Into<String>,
    ) -> Self {
        Self::error(phase, code, span, message).with_severity(Severity::Warning)
    }

    /// Sets the severity.
    pub fn with_severity(self, severity: Severity) -> Self {
        Self { severity, ..self }
    }

    /// Sets the words under the main span.
    pub fn with_caption(self, caption: impl Into<String>) -> Self {
        Self { caption: caption.into(), ..self }
    }

    /// Adds a second place.
    pub fn with_label(mut self, span: Span, message: impl Into<String>) -> Self {
        self.labels.push(Label { span, message: message.into() });
        self
    }

    /// Adds a line under the source.
    pub fn with_note(mut self, note: impl Into<String>) -> Self {
        self.notes.push(note.into());
        self
    }

    /// Sets the change that mends the fault.
    pub fn with_suggestion(self, message: impl Into<String>, edits: Vec<Edit>) -> Self {
        Self {
            suggestion: Some(Suggestion { message: message.into(), edits, invented: Vec::new() }),
            ..self
        }
    }

    /// Whether this refuses the text.
    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }
}

/// Puts diagnostics in source order. Those at one place keep the order in which they were issued.
pub fn sort(diagnostics: &mut [Diagnostic]) {
    diagnostics.sort_by_key(|diagnostic| diagnostic.span.at_start());
}

/// The candidate that a misspelt word most likely meant, for a "did you mean".
pub fn closest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    // As in the Rust compiler, one letter in three may be wrong.
    let tolerance = word.chars().count() / 3;
    let word = word.to_lowercase();
    let near = candidates
        .into_iter()
        .filter(|candidate| candidate.len().abs_diff(word.len()) <= 2 * tolerance);
    let distances =
        near.map(|candidate| (strsim::osa_distance(&word, &candidate.to_lowercase()), candidate));
    distances
        .filter(|&(distance, _)| distance <= tolerance)
        .min_by_key(|&(distance, _)| distance)
        .map(|(_, best)| best)
}

impl fmt::Display for Severity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Warning => "warning",
            Self::Error => "error",
        })
    }
}

impl fmt::Display for Phase {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Grammar => "grammar",
            Self::Syntax => "syntax",
            Self::Semantic => "semantic",
        })
    }
}
