use std::io::Write;
use std::path::PathBuf;

use ramure::parse::ParserTables;
use ramure_tables::{Analysis, Method};
use serde::Serialize;

use crate::console::{OutputFormat, Reporting};
use crate::grammar_file::GrammarFile;
use crate::{Console, Driver, Failure};

#[derive(clap::Subcommand)]
pub(crate) enum Commands {
    Grammar(Command),
}

impl Commands {
    pub fn run(self, driver: &Driver, console: &mut Console<'_>) -> Result<(), Failure> {
        match self {
            Self::Grammar(command) => command.run(driver, console),
        }
    }
}

/// Check a grammar, and report on its analyzers
#[derive(clap::Args)]
#[command(after_help = "Example:\n  ramure grammar tiny.ram")]
pub(crate) struct Command {
    /// The grammar file
    path: PathBuf,
    /// The parsing method
    #[arg(long, default_value_t)]
    method: Method,
    /// How to print the report
    #[arg(long, value_enum, default_value_t)]
    format: OutputFormat,
}

#[derive(Serialize)]
struct Summary {
    method: String,
    rules: usize,
    #[serde(flatten)]
    lr: Option<LrSummary>,
}

#[derive(Serialize)]
struct LrSummary {
    states: usize,
    shift_reduce: usize,
    reduce_reduce: usize,
}

impl Command {
    pub fn run(self, _: &Driver, console: &mut Console<'_>) -> Result<(), Failure> {
        let file = GrammarFile::read(&self.path, Reporting::USUAL, console)?;
        let (summary, analyzer) =
            file.with_report(Reporting::USUAL, console, |language, diagnostics| {
                let analysis = Analysis::new(language, self.method, diagnostics)?;
                let summary = Summary::new(&analysis);
                if self.format == OutputFormat::Json {
                    diagnostics.extend(analysis.conflict_summary());
                    return Some((summary, None));
                }
                diagnostics.extend(analysis.conflicts());
                Some((summary, Some(analysis.into_analyzer(diagnostics)?)))
            })?;
        let Some(analyzer) = analyzer else { return console.json_line(&summary) };

        let (out, parts) = (&mut console.stdout, analyzer.parts());
        writeln!(out, "language   {}", file.language.name.text)?;
        writeln!(out, "rules      {}", summary.rules)?;

        writeln!(out, "scanner    {}", parts.scanner.summary())?;
        writeln!(out, "method     {}", summary.method)?;
        if let (Some(lr), ParserTables::Lr(tables)) = (summary.lr, &parts.parser) {
            writeln!(
                out,
                "parser     {} states, packed in {} bytes",
                lr.states,
                tables.size_in_bytes()
            )?;
            writeln!(
                out,
                "conflicts  {} shift/reduce, {} reduce/reduce",
                lr.shift_reduce, lr.reduce_reduce
            )?;
        }
        Ok(())
    }
}

impl Summary {
    fn new(Analysis { language, parser, .. }: &Analysis<'_>) -> Self {
        let numbers: std::collections::BTreeSet<_> =
            language.rules.iter().map(|rule| rule.number).collect();
        let lr = parser.lr().map(|lr| {
            let counts = lr.counts(language);
            LrSummary {
                states: lr.state_count(language),
                shift_reduce: counts.shift_reduce,
                reduce_reduce: counts.reduce_reduce,
            }
        });
        Self { method: parser.method().to_string(), rules: numbers.len(), lr }
    }
}
