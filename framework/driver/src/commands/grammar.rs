use std::io::Write;
use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use ramure_grammar::transform::{Transformation, transform};
use ramure_tables::{Analysis, Construction, Method};

use crate::console::Reporting;
use crate::language::GrammarFile;
use crate::workbench::html;
use crate::workbench::summary::Summary;
use crate::workbench::views::{Bench, View};
use crate::{Console, Driver, Failure};

/// Check a grammar, show its sets, tables and automata, or transform it
#[derive(clap::Args)]
#[command(after_help = "Examples:
  ramure grammar --classify tiny.ram
  ramure grammar --method slr --show sets,table tiny.ram
  ramure grammar --show states --format dot tiny.ram | dot -Tsvg > states.svg
  ramure grammar --transform remove-left-recursion,factor-left tiny.ram
  ramure grammar --html tiny.ram > tiny.html")]
#[command(group = clap::ArgGroup::new("task").args(["classify", "show", "html", "transform", "skeleton"]))]
pub(crate) struct Command {
    /// The grammar file
    path: PathBuf,
    /// The parsing method
    #[arg(long, default_value_t)]
    method: Method,
    /// Say of each method whether it takes the grammar, and if not, why
    #[arg(long)]
    classify: bool,
    /// Print these views of the grammar
    #[arg(long, value_name = "VIEW", value_delimiter = ',')]
    show: Vec<View>,
    /// Print one web page with syntax diagrams, sets, states and conflicts
    #[arg(long, conflicts_with = "format")]
    html: bool,
    /// Print the grammar after these transformations, in order
    #[arg(long, value_name = "HOW", value_delimiter = ',', value_parser = transformations(), conflicts_with = "format")]
    transform: Vec<Transformation>,
    /// Print the Rust skeleton of a pass over the typed tree
    #[arg(long, conflicts_with = "format")]
    skeleton: bool,
    /// How to print the report
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, clap::ValueEnum)]
enum Format {
    /// For people
    #[default]
    Text,
    /// One JSON object, for the report and --classify
    Json,
    /// Graphviz, for --show states and --show scanner
    Dot,
}

impl Command {
    pub fn run(self, driver: &Driver, console: &mut Console<'_>) -> Result<(), Failure> {
        let are_graphs = !self.show.is_empty() && self.show.iter().all(|view| view.is_graph());
        match self.format {
            Format::Json if !self.show.is_empty() => return usage("--show has no JSON form"),
            Format::Dot if !are_graphs => {
                return usage("--format dot goes with --show states or --show scanner");
            }
            _ => {}
        }
        let file = GrammarFile::read(&driver.frontends, &self.path, Reporting::USUAL, console)?;
        if self.skeleton || !self.transform.is_empty() {
            self.print_source(&file, console)
        } else if self.html || !self.show.is_empty() {
            self.print_views(&file, console)
        } else {
            self.print_summary(&file, console)
        }
    }

    fn print_summary(&self, file: &GrammarFile, console: &mut Console<'_>) -> Result<(), Failure> {
        let is_json = self.format == Format::Json;
        let summary = file.with_report(Reporting::USUAL, console, |language, diagnostics| {
            let analysis = Analysis::new(language, self.method, diagnostics)?;
            let mut summary = Summary::new(&analysis, self.classify);
            if is_json || self.classify {
                diagnostics.extend(analysis.conflict_summary());
            } else {
                diagnostics.extend(analysis.conflicts());
                summary.measure(&analysis.into_analyzer(diagnostics)?);
            }
            Some(summary)
        })?;
        if is_json { console.json_line(&summary) } else { Ok(write!(console.stdout, "{summary}")?) }
    }

    /// A method that refuses the grammar still has a table to show, with its conflicts in it.
    fn print_views(&self, file: &GrammarFile, console: &mut Console<'_>) -> Result<(), Failure> {
        let bench = file.with_report(Reporting::USUAL, console, |language, diagnostics| {
            let (bnf, scanner) = ramure_tables::checked(language, diagnostics)?;
            let parser = Construction::new(language, &bnf, self.method, diagnostics);
            let lr = parser.as_ref().and_then(Construction::lr);
            diagnostics.extend(lr.and_then(|lr| ramure_tables::lr::summarize(language, &bnf, lr)));
            let method = parser.as_ref().map_or(self.method, Construction::method);
            Some(Bench { language, bnf, scanner, method, parser })
        })?;
        if self.html {
            return Ok(write!(console.stdout, "{}", html::page(&bench, &file.sources))?);
        }
        for (index, &view) in self.show.iter().enumerate() {
            let text =
                if self.format == Format::Dot { bench.graph(view) } else { bench.text(view) };
            if text.is_err() && bench.parser.is_none() {
                return Err(Failure::Reported);
            }
            let gap = if index == 0 { "" } else { "\n" };
            write!(console.stdout, "{gap}{}", text.map_err(Failure::Usage)?)?;
        }
        Ok(())
    }

    fn print_source(&self, file: &GrammarFile, console: &mut Console<'_>) -> Result<(), Failure> {
        let text = file.with_report(Reporting::USUAL, console, |language, diagnostics| {
            if self.skeleton {
                let (bnf, _) = ramure_tables::checked(language, diagnostics)?;
                return Some(ramure_build::internal::skeleton(language, &bnf.schema));
            }
            let result =
                transform(language, &self.transform).map_err(|error| diagnostics.push(*error));
            Some(ramure_notations::print::ram(&result.ok()?, diagnostics))
        })?;
        Ok(write!(console.stdout, "{text}")?)
    }
}

fn transformations() -> impl TypedValueParser<Value = Transformation> {
    let names = Transformation::NAMES;
    PossibleValuesParser::new(names.iter().map(|&(_, name)| name))
        .map(|text| names.iter().find(|&&(_, name)| name == text).unwrap_or(&names[0]).0)
}

fn usage(message: &str) -> Result<(), Failure> {
    Err(Failure::Usage(message.to_owned()))
}
