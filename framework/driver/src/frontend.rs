use ramure::Analyzer;

use crate::commands::{analysis, program};

/// A language that a [`Driver`](crate::Driver) knows.
#[derive(Clone)]
#[must_use]
pub struct Frontend {
    pub(crate) name: &'static str,
    pub(crate) analyzer: fn() -> &'static Analyzer,
    pub(crate) analysis: analysis::Settings,
    pub(crate) program: program::Settings,
}

impl Frontend {
    /// A language that `--lang name` selects, as do the extensions that its grammar declares.
    pub fn new(name: &'static str, analyzer: fn() -> &'static Analyzer) -> Self {
        Self { name, analyzer, analysis: Default::default(), program: Default::default() }
    }
}
