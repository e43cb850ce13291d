//! The commands that run a front end's passes.

mod check;
mod xref;

use ramure::Source;
use ramure::pipeline::{Analysis, Pipeline};

use crate::console::Reporting;
use crate::input::Chosen;
use crate::{Console, Driver, Failure, Frontend};

/// What a front end gives to these commands.
#[derive(Clone, Default)]
pub(crate) struct Settings {
    pipeline: Pipeline,
}

#[derive(clap::Subcommand)]
pub(crate) enum Commands {
    Check(check::Command),
    Xref(xref::Command),
}

impl Commands {
    pub fn run(self, driver: &Driver, console: &mut Console<'_>) -> Result<(), Failure> {
        match self {
            Self::Check(command) => command.run(driver, console),
            Self::Xref(command) => command.run(driver, console),
        }
    }
}

impl Frontend {
    /// Sets the passes that follow the parse in `check`, `xref` and `tree --attributes`.
    pub fn with_pipeline(mut self, pipeline: Pipeline) -> Self {
        self.analysis.pipeline = pipeline;
        self
    }
}

impl Chosen {
    pub fn pipeline(&self) -> Pipeline {
        self.frontend
            .as_ref()
            .map(|frontend| frontend.analysis.pipeline.clone())
            .unwrap_or_default()
    }

    /// Parses a text and runs the passes on it.
    pub fn analyze(&self, source: Source) -> Analysis {
        self.pipeline().run(self.parse(source))
    }
}

impl Console<'_> {
    pub fn report_analysis(
        &mut self,
        reporting: Reporting,
        analysis: &Analysis,
    ) -> Result<(), Failure> {
        let tree = &analysis.tree;
        self.report(reporting, tree.sources(), tree.schema().columns(), &analysis.diagnostics)
    }
}
