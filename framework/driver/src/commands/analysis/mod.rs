//! The commands that run a front end's passes.

mod check;
mod xref;

use ramure::Source;
use ramure::pipeline::{Analysis, Pipeline};

use crate::console::{DiagnosticFormat, Reporting};
use crate::language::Chosen;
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
    /// People get as many warnings at most as errors, lest the errors drown among them.
    pub fn report_analysis(
        &mut self,
        reporting: Reporting,
        analysis: &Analysis,
    ) -> Result<(), Failure> {
        let tree = &analysis.tree;
        let sources = tree.sources();
        let columns = tree.schema().columns();
        let all = &analysis.diagnostics;
        let limit = reporting.max_errors;
        let hidden = all.iter().filter(|one| !one.is_error()).skip(limit).count();
        if reporting.format != DiagnosticFormat::Human || limit == 0 || hidden == 0 {
            return self.report(reporting, sources, columns, all);
        }
        let mut warnings = 0;
        let shown = all.iter().filter(|one| {
            warnings += usize::from(!one.is_error());
            one.is_error() || warnings <= limit
        });
        self.report(reporting, sources, columns, &shown.cloned().collect::<Vec<_>>())?;
        let noun = if hidden == 1 { "warning" } else { "warnings" };
        self.tell(&format!("and {hidden} more {noun}; `--max-errors 0` on `check` shows all\n"));
        Ok(())
    }
}
