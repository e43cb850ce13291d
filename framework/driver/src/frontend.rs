use ramure::{Analyzer, Diagnostic, Parse};
use ramure_grammar::Language;

use crate::commands::{analysis, program};

type GrammarReader = fn(Parse) -> Result<Language, Vec<Diagnostic>>;

/// A language that a [`Driver`](crate::Driver) knows.
#[derive(Clone)]
#[must_use]
pub struct Frontend {
    pub(crate) name: &'static str,
    pub(crate) analyzer: fn() -> &'static Analyzer,
    pub(crate) analysis: analysis::Settings,
    pub(crate) program: program::Settings,
    pub(crate) grammar_reader: Option<GrammarReader>,
}

impl Frontend {
    /// A language that `--lang name` selects, as do the extensions that its grammar declares.
    pub fn new(name: &'static str, analyzer: fn() -> &'static Analyzer) -> Self {
        Self {
            name,
            analyzer,
            analysis: Default::default(),
            program: Default::default(),
            grammar_reader: None,
        }
    }

    /// Says that the language's files are grammars too, which `--grammar` may name. The function
    /// takes the parse of one, and gives its grammar or all its errors.
    pub fn with_grammars(mut self, reader: fn(Parse) -> Result<Language, Vec<Diagnostic>>) -> Self {
        self.grammar_reader = Some(reader);
        self
    }
}
