use std::any::Any;
use std::time::Duration;

use super::Show;
use crate::names::Names;
use crate::pass::results::Results;
use crate::{Diagnostic, Node, Tree};

/// A tree, with all that the passes made of it.
#[non_exhaustive]
pub struct Analysis {
    /// The tree.
    pub tree: Tree,
    /// The faults that the parser and the passes found, in source order.
    pub diagnostics: Vec<Diagnostic>,
    pub(super) results: Results,
    pub(super) timings: Vec<Timing>,
    pub(super) shows: Vec<Show>,
}

/// How long a pass took.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Timing {
    /// The name of the pass.
    pub pass: &'static str,
    /// The time on the clock.
    pub duration: Duration,
}

impl Analysis {
    /// Whether the text has an error, of syntax or of meaning.
    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(Diagnostic::is_error)
    }

    /// The result of this type, if a pass that ran gave one.
    pub fn get<T: Any>(&self) -> Option<&T> {
        self.results.get()
    }

    /// Takes the result of this type away.
    pub fn take<T: Any>(&mut self) -> Option<T> {
        self.results.take()
    }

    /// The passes that ran, in order.
    pub fn timings(&self) -> &[Timing] {
        &self.timings
    }

    /// What the table of names and the passes [show](super::Pass::shows) of a node.
    pub fn attributes(&self, node: Node<'_>) -> Option<String> {
        let name = self.get::<Names>().and_then(|names| names.describe(node));
        name.into_iter().chain(self.shown(node)).reduce(|all, next| format!("{all}; {next}"))
    }

    /// What the passes alone show of a node, such as its type.
    pub fn shown(&self, node: Node<'_>) -> Option<String> {
        let shown = self.shows.iter().filter_map(|show| show(&self.results, node));
        shown.reduce(|all, next| format!("{all}; {next}"))
    }
}
