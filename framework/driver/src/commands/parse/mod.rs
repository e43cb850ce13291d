mod derivation;
mod trace;

use std::io::Write;
use std::path::PathBuf;

use ramure::{Parse, Source};

use crate::console::Reporting;
use crate::input;
use crate::language::{Chosen, LanguageOptions};
use crate::{Console, Driver, Failure};
use derivation::{Derivation, Side};

/// Scan and parse a file, and report its syntax errors
#[derive(clap::Args)]
#[command(after_help = "Examples:
  ramure parse --grammar tiny.ram --rules sample.tiny
  ramure parse --grammar sums.ram --method slr --trace sum.txt")]
#[command(group = clap::ArgGroup::new("output").args(["rules", "count", "trace"]))]
pub(crate) struct Command {
    /// The file, or - for standard input
    file: PathBuf,
    /// Print the numbers of the rules, in postfix order
    #[arg(long)]
    rules: bool,
    /// Print the rules of every parse of an ambiguous text, one parse a line
    #[arg(long, conflicts_with_all = ["count", "trace"])]
    all: bool,
    /// Print how many parses the text has
    #[arg(long)]
    count: bool,
    /// Print the steps of the parser, or a derivation
    #[arg(long, value_name = "WHAT", num_args = 0..=1, require_equals = true, default_missing_value = "steps")]
    trace: Option<Trace>,
    #[command(flatten)]
    language: LanguageOptions,
    #[command(flatten)]
    reporting: Reporting,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Trace {
    /// The stack, the input and the action at each step
    Steps,
    /// The derivation that always rewrites the first nonterminal
    Leftmost,
    /// The derivation that always rewrites the last nonterminal
    Rightmost,
}

impl Command {
    pub fn run(mut self, driver: &Driver, console: &mut Console<'_>) -> Result<(), Failure> {
        if self.all || self.count {
            self.language.want_all_parses();
        }
        let mut chooser = self.language.chooser(driver, self.reporting, console)?;
        let source = input::read(&self.file, console)?;
        let chosen = chooser.choose(&self.file, console)?;
        if self.all || self.count {
            return self.list(&chosen, source, console);
        }
        let parse = chosen.parse(source.clone());
        self.report(&parse, console)?;
        let out = &mut console.stdout;
        match self.trace {
            None if self.rules => write_rules(out, &parse.tree.rule_numbers())?,
            None => {}
            Some(Trace::Steps) => write!(out, "{}", trace::steps(&chosen, source, &parse.tree))?,
            Some(Trace::Leftmost) => Derivation::new(&parse.tree).write(out, Side::Left)?,
            Some(Trace::Rightmost) => Derivation::new(&parse.tree).write(out, Side::Right)?,
        }
        Ok(())
    }

    fn list(
        &self,
        chosen: &Chosen,
        source: Source,
        console: &mut Console<'_>,
    ) -> Result<(), Failure> {
        let parses = chosen.analyzer.parser().with_start(chosen.start).parse_all(source);
        self.report(parses.first(), console)?;
        let out = &mut console.stdout;
        match parses.count() {
            _ if self.all => {
                for numbers in parses.rule_numbers() {
                    write_rules(out, &numbers)?;
                }
            }
            u128::MAX => writeln!(out, "at least {}", u128::MAX)?,
            count => writeln!(out, "{count}")?,
        }
        Ok(())
    }

    fn report(&self, parse: &Parse, console: &mut Console<'_>) -> Result<(), Failure> {
        let columns = parse.tree.schema().columns();
        console.report(self.reporting, parse.tree.sources(), columns, &parse.diagnostics)
    }
}

fn write_rules(out: &mut impl Write, numbers: &[u32]) -> std::io::Result<()> {
    let numbers: Vec<_> = numbers.iter().map(u32::to_string).collect();
    writeln!(out, "{}", numbers.join(" "))
}
