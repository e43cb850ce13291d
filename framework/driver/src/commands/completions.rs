use std::io::Write;

use clap_complete::Shell;

use crate::{Console, Driver, Failure};

/// Print the script that completes these commands in a shell
#[derive(clap::Args)]
#[command(after_help = "Examples:
  ramure completions bash >> ~/.bash_completion
  ramure completions fish | source")]
pub(crate) struct Command {
    /// The shell
    shell: Shell,
}

impl Command {
    pub fn run(self, driver: &Driver, console: &mut Console<'_>) -> Result<(), Failure> {
        // The generator would panic on a closed output.
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut driver.command_line(), driver.name, &mut script);
        Ok(console.stdout.write_all(&script)?)
    }
}
