//! The commands that carry a checked program on: `run`, `build` and `ir`.

mod build;
mod ir;
mod run;

use std::path::PathBuf;

use clap::ValueEnum;
use ramure::pipeline::Analysis;
use ramure_backend::{Checks, Level, Limits, Pass, Program};

use crate::console::Reporting;
use crate::frontend::Execution;
use crate::input;
use crate::language::LanguageOptions;
use crate::{Console, Driver, Failure, Frontend};

#[derive(clap::Subcommand)]
pub(crate) enum Commands {
    Run(run::Command),
    Build(build::Command),
    Ir(ir::Command),
}

/// Which program, and how to lower it.
#[derive(clap::Args)]
struct ProgramOptions {
    /// The program's source, or - for standard input
    file: PathBuf,
    #[command(flatten)]
    language: LanguageOptions,
    #[command(flatten)]
    reporting: Reporting,
    /// Which run-time checks to make [default: all, but cheap for `build`]
    #[arg(long, value_enum)]
    checks: Option<ChecksOption>,
}

/// How to translate a program for a target.
#[derive(clap::Args)]
struct TargetOptions {
    /// How much to optimise: 0, 1 or 2
    #[arg(short = 'O', value_name = "LEVEL", default_value_t = 2, value_parser = clap::value_parser!(u8).range(..=2))]
    level: u8,
    /// How many MiB the program may take for its data, and again for its calls
    #[arg(long, value_name = "MIB", default_value_t = (Limits::default().memory() >> 20) as u32,
          value_parser = clap::value_parser!(u32).range(1..=i64::from(Limits::MAX_MEBIBYTES)))]
    memory: u32,
}

#[derive(Clone, Copy, ValueEnum)]
enum ChecksOption {
    All,
    Cheap,
}

/// A program with no errors, and what its front end can do with it.
struct Checked {
    analysis: Analysis,
    execution: Execution,
}

/// Whether some front end can serve one of these commands.
pub(crate) fn is_of_use(command: &str, frontends: &[Frontend]) -> bool {
    frontends.iter().any(|frontend| {
        let Execution { lowering, runner } = &frontend.execution;
        lowering.is_some() || (command == "run" && runner.is_some())
    })
}

impl Commands {
    pub fn run(self, driver: &Driver, console: &mut Console<'_>) -> Result<(), Failure> {
        match self {
            Self::Run(command) => command.run(driver, console),
            Self::Build(command) => command.run(driver, console),
            Self::Ir(command) => command.run(driver, console),
        }
    }
}

impl ProgramOptions {
    fn check(&self, driver: &Driver, console: &mut Console<'_>) -> Result<Checked, Failure> {
        let mut chooser = self.language.chooser(driver, self.reporting, console)?;
        let source = input::read(&self.file, console)?;
        let chosen = chooser.choose(&self.file, console)?;
        let analysis = chosen.analyze(source);
        // Warnings alone are left to `check`, so that they don't mix with a program's own output.
        if analysis.has_errors() {
            console.report_analysis(self.reporting, &analysis)?;
            return Err(Failure::Reported);
        }
        let execution = chosen.frontend.map(|frontend| frontend.execution).unwrap_or_default();
        Ok(Checked { analysis, execution })
    }

    fn lower(
        &self,
        Checked { analysis, execution }: &Checked,
        usual: Checks,
        passes: &[Pass],
        console: &mut Console<'_>,
    ) -> Result<Program, Failure> {
        let sources = analysis.tree.sources();
        let schema = analysis.tree.schema();
        let lowering = execution.lowering.ok_or_else(|| {
            Failure::Usage(format!(
                "{} has no front end that lowers it to the intermediate form",
                schema.name()
            ))
        })?;
        let checks = match self.checks {
            Some(ChecksOption::All) => Checks::All,
            Some(ChecksOption::Cheap) => Checks::Cheap,
            None => usual,
        };
        match lowering(analysis, checks) {
            Ok(module) => Program::new(module, sources.clone())
                .and_then(|program| program.optimize(passes))
                .map_err(refusal),
            Err(diagnostics) => {
                console.report(self.reporting, sources, schema.columns(), &diagnostics)?;
                Err(Failure::Reported)
            }
        }
    }
}

impl TargetOptions {
    fn passes(&self) -> &'static [Pass] {
        [Level::None, Level::Basic, Level::Full][usize::from(self.level)].passes()
    }

    fn limits(&self) -> Limits {
        Limits::default().with_memory(self.memory)
    }
}

fn refusal(error: impl std::error::Error) -> Failure {
    Failure::Usage(error.to_string())
}
