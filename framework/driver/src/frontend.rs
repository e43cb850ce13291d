#[cfg(feature = "backend")]
use std::ffi::OsString;

#[cfg(feature = "backend")]
use ramure::pipeline::Analysis;
use ramure::pipeline::Pipeline;
use ramure::{Analyzer, Diagnostic, Parse};
#[cfg(feature = "backend")]
use ramure_backend::{Checks, RunError, Streams, ir::Module};
use ramure_grammar::Language;

type GrammarReader = fn(Parse) -> Result<Language, Vec<Diagnostic>>;
#[cfg(feature = "backend")]
type Lowering = fn(&Analysis, Checks) -> Result<Module, Vec<Diagnostic>>;
#[cfg(feature = "backend")]
type Runner = fn(&Analysis, &[OsString], Streams<'_>) -> Result<u8, RunError>;

/// A language that a [`Driver`](crate::Driver) knows.
#[derive(Clone)]
#[must_use]
pub struct Frontend {
    pub(crate) name: &'static str,
    pub(crate) analyzer: fn() -> &'static Analyzer,
    pub(crate) pipeline: Pipeline,
    pub(crate) grammar_reader: Option<GrammarReader>,
    #[cfg(feature = "backend")]
    pub(crate) execution: Execution,
}

/// The ways in which a front end can have its programs run.
#[cfg(feature = "backend")]
#[derive(Clone, Default)]
pub(crate) struct Execution {
    pub lowering: Option<Lowering>,
    pub runner: Option<Runner>,
}

impl Frontend {
    /// A language that `--lang name` selects, as do the extensions that its grammar declares.
    pub fn new(name: &'static str, analyzer: fn() -> &'static Analyzer) -> Self {
        Self {
            name,
            analyzer,
            pipeline: Pipeline::new(),
            grammar_reader: None,
            #[cfg(feature = "backend")]
            execution: Execution::default(),
        }
    }

    /// Sets the passes that follow the parse in `check`, `xref` and `tree --attributes`.
    pub fn with_pipeline(mut self, pipeline: Pipeline) -> Self {
        self.pipeline = pipeline;
        self
    }

    /// Says that the language's files are grammars too, which `--grammar` may name. The function
    /// takes the parse of one, and gives its grammar or all its errors.
    pub fn with_grammars(mut self, reader: fn(Parse) -> Result<Language, Vec<Diagnostic>>) -> Self {
        self.grammar_reader = Some(reader);
        self
    }

    /// Gives the language `run`, `build` and `ir`. The function is called on programs with no
    /// errors, and may still refuse one that passes a limit of its own.
    #[cfg(feature = "backend")]
    pub fn with_lowering(
        mut self,
        lowering: fn(&Analysis, Checks) -> Result<Module, Vec<Diagnostic>>,
    ) -> Self {
        self.execution.lowering = Some(lowering);
        self
    }

    /// Gives the language a `run` of its own, with no intermediate form. The function takes a
    /// program with no errors, the arguments after the file, and the command's streams. It gives
    /// the exit status, from 0 to 3.
    #[cfg(feature = "backend")]
    pub fn with_runner(
        mut self,
        runner: fn(&Analysis, &[OsString], Streams<'_>) -> Result<u8, RunError>,
    ) -> Self {
        self.execution.runner = Some(runner);
        self
    }
}
