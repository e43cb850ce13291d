use std::io::Write;

use clap::builder::PossibleValuesParser;
use ramure_backend::{Checks, Level};

use super::ProgramOptions;
use crate::{Console, Driver, Failure};

/// Show a program's intermediate form
#[derive(clap::Args)]
#[command(after_help = "Example:\n  ramure ir --checks cheap queens.pas")]
pub(crate) struct Command {
    #[command(flatten)]
    program: ProgramOptions,
    /// Run the passes, in their order, up to this one
    #[arg(long, value_name = "PASS", value_parser = PossibleValuesParser::new(Level::Full.passes().iter().map(|pass| pass.name())))]
    after: Option<String>,
    /// Show the functions of the run-time libraries too
    #[arg(long)]
    libraries: bool,
}

impl Command {
    pub fn run(self, driver: &Driver, console: &mut Console<'_>) -> Result<(), Failure> {
        let passes = Level::Full.passes();
        let last = passes.iter().position(|pass| Some(pass.name()) == self.after.as_deref());
        let passes = &passes[..last.map_or(0, |last| last + 1)];
        let checked = self.program.check(driver, console)?;
        let program = self.program.lower(&checked, Checks::All, passes, console)?;
        let text =
            if self.libraries { program.listing_with_libraries() } else { program.listing() };
        Ok(console.stdout.write_all(text.as_bytes())?)
    }
}
