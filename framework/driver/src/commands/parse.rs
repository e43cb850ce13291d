use std::io::Write;
use std::path::PathBuf;

use crate::console::Reporting;
use crate::input::LanguageOptions;
use crate::{Console, Driver, Failure};

/// Scan and parse a file, and report its syntax errors
#[derive(clap::Args)]
#[command(after_help = "Example:\n  ramure parse --grammar tiny.ram --rules sample.tiny")]
pub(crate) struct Command {
    /// The file, or - for standard input
    file: PathBuf,
    /// Print the numbers of the rules, in postfix order
    #[arg(long)]
    rules: bool,
    #[command(flatten)]
    language: LanguageOptions,
    #[command(flatten)]
    reporting: Reporting,
}

impl Command {
    pub fn run(self, driver: &Driver, console: &mut Console<'_>) -> Result<(), Failure> {
        let tree = self.language.parse(&self.file, driver, self.reporting, console)?.tree;
        if self.rules {
            let numbers: Vec<_> = tree
                .rules()
                .into_iter()
                .map(|rule| tree.schema().rule_number(rule).to_string())
                .collect();
            writeln!(console.stdout, "{}", numbers.join(" "))?;
        }
        Ok(())
    }
}
