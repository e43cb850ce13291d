use std::io::Write;
use std::path::PathBuf;

use ramure::{Parse, Source};

use crate::console::Reporting;
use crate::input;
use crate::language::{Chosen, LanguageOptions};
#[cfg(feature = "workbench")]
use crate::workbench::derivation::{Derivation, Side};
use crate::{Console, Driver, Failure};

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
        if let Some(trace) = self.trace {
            return write_trace(trace, &chosen, source, &parse, console);
        }
        if self.rules {
            write_rules(&mut console.stdout, &parse.tree.rule_numbers())?;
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

#[cfg(feature = "workbench")]
fn write_trace(
    trace: Trace,
    chosen: &Chosen,
    source: Source,
    parse: &Parse,
    console: &mut Console<'_>,
) -> Result<(), Failure> {
    let out = &mut console.stdout;
    let tree = &parse.tree;
    match trace {
        Trace::Steps => write!(out, "{}", crate::workbench::trace::steps(chosen, source, tree))?,
        Trace::Leftmost => Derivation::new(tree).write(out, Side::Left)?,
        Trace::Rightmost => Derivation::new(tree).write(out, Side::Right)?,
    }
    Ok(())
}

#[cfg(not(feature = "workbench"))]
fn write_trace(
    _: Trace,
    _: &Chosen,
    _: Source,
    _: &Parse,
    _: &mut Console<'_>,
) -> Result<(), Failure> {
    Err(super::built_without("--trace", "workbench"))
}

fn write_rules(out: &mut impl Write, numbers: &[u32]) -> std::io::Result<()> {
    let numbers: Vec<_> = numbers.iter().map(u32::to_string).collect();
    writeln!(out, "{}", numbers.join(" "))
}
