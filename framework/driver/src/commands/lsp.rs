use crate::language::LanguageOptions;
use crate::{Console, Driver, Failure, lsp};

/// Serve an editor, by the Language Server Protocol on standard input and output
#[derive(clap::Args)]
#[command(after_help = "An editor starts this command. Examples:
  ramure lsp
  ramure lsp --grammar tiny.ram")]
pub(crate) struct Command {
    /// Accepted for the editors that pass it: there is no other channel
    #[arg(long)]
    stdio: bool,
    #[command(flatten)]
    language: LanguageOptions,
}

impl Command {
    pub fn run(self, driver: &Driver, console: &mut Console<'_>) -> Result<(), Failure> {
        lsp::serve(driver, &self.language, console)
    }
}
