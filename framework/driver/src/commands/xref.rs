use std::borrow::Cow;
use std::collections::HashMap;
use std::io::Write;
use std::path::PathBuf;

use ramure::names::Names;
use ramure::pipeline::Analysis;
use ramure::xref::{self, CrossReferences, Place};
use serde::Serialize;

use crate::console::{Reporting, Status};
use crate::language::LanguageOptions;
use crate::{Console, Driver, Failure, many};

/// Print the cross-references of files: their names, their calls, or their linked source
#[derive(clap::Args)]
#[command(after_help = "Example:\n  ramure xref --format html queens.pas > queens.html")]
pub(crate) struct Command {
    /// Files and folders, or - for standard input
    #[arg(required = true)]
    paths: Vec<PathBuf>,
    /// What to print
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    #[command(flatten)]
    language: LanguageOptions,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, clap::ValueEnum)]
enum Format {
    /// A table of the names, with their declarations and uses
    #[default]
    Text,
    /// One JSON object a line for each declared name
    Json,
    /// A line for each caller, with what it calls
    Calls,
    /// The call graph, for Graphviz
    #[value(alias = "graphviz")]
    Dot,
    /// The numbered source, with its diagnostics
    Listing,
    /// One page of highlighted source, in which each use links to its declaration
    Html,
}

#[derive(Serialize)]
struct NameRecord<'a> {
    file: Cow<'a, str>,
    name: &'a str,
    kind: &'a str,
    scope: &'a str,
    line: usize,
    column: usize,
    uses: Vec<UseRecord<'a>>,
}

#[derive(Serialize)]
struct UseRecord<'a> {
    /// Only where it is not the file of the declaration.
    #[serde(skip_serializing_if = "Option::is_none")]
    file: Option<Cow<'a, str>>,
    line: usize,
    column: usize,
    role: &'static str,
}

impl Command {
    pub fn run(self, driver: &Driver, console: &mut Console<'_>) -> Result<(), Failure> {
        let mut chooser = self.language.chooser(driver, Reporting::USUAL, console)?;
        let files = many::files(&self.paths, &mut chooser, console)?;
        let numbers: HashMap<_, _> = files.iter().map(PathBuf::as_path).zip(1..).collect();
        let has_headings = files.len() > 1
            && matches!(self.format, Format::Text | Format::Calls | Format::Listing);
        if self.format == Format::Html {
            let paths: Vec<_> = self.paths.iter().map(|path| path.to_string_lossy()).collect();
            write!(console.stdout, "{}", xref::html_start(&paths.join(", ")))?;
        }
        let result = many::for_each(&files, &mut chooser, console, |source, chosen, console| {
            // Standard input goes by another name, and so is the only file with the number 0.
            let number = numbers.get(source.path()).copied().unwrap_or(0);
            let analysis = self.reported(chosen.analyze(source), console)?;
            if has_headings {
                let gap = if number == 1 { "" } else { "\n" };
                writeln!(console.stdout, "{gap}== {} ==", analysis.tree.source().path().display())?;
            }
            self.print(CrossReferences::new(&analysis), number, console)
        });
        if self.format == Format::Html {
            console.stdout.write_all(xref::HTML_END.as_bytes())?;
        }
        result
    }

    /// Reports the errors, unless the output itself shows them. Warnings are left to `check`.
    fn reported(
        &self,
        mut analysis: Analysis,
        console: &mut Console<'_>,
    ) -> Result<Analysis, Failure> {
        if matches!(self.format, Format::Listing | Format::Html) {
            console.raise(if analysis.has_errors() { Status::Errors } else { Status::Success });
            return Ok(analysis);
        }
        analysis.diagnostics.retain(|diagnostic| diagnostic.is_error());
        console.report_analysis(Reporting::USUAL, &analysis)?;
        if analysis.get::<Names>().is_none() {
            return Err(Failure::Usage(format!(
                "{} has no cross-references: nothing in {} says what a name is; \
                 mark its rules with `@declares` and `@uses`",
                analysis.tree.source().path().display(),
                analysis.tree.schema().name(),
            )));
        }
        Ok(analysis)
    }

    fn print(
        &self,
        references: CrossReferences<'_>,
        number: usize,
        console: &mut Console<'_>,
    ) -> Result<(), Failure> {
        let out = &mut console.stdout;
        Ok(match self.format {
            Format::Json => return print_json(references, console),
            Format::Text => write!(out, "{}", references.table()),
            Format::Calls => write!(out, "{}", references.call_graph()),
            Format::Dot => write!(out, "{}", references.call_graph_dot()),
            Format::Listing => write!(out, "{}", references.listing()),
            Format::Html => write!(out, "{}", references.html_section(number)),
        }?)
    }
}

fn print_json<'a>(
    references: CrossReferences<'a>,
    console: &mut Console<'_>,
) -> Result<(), Failure> {
    let file = |place: Place<'a>| place.source.path().to_string_lossy();
    for entry in references.entries() {
        let Some(declared) = entry.place else { continue };
        let uses = entry.uses.iter().map(|&(place, role)| UseRecord {
            file: if place.file == declared.file { None } else { Some(file(place)) },
            line: place.line,
            column: place.column,
            role: role.as_str(),
        });
        console.json_line(&NameRecord {
            file: file(declared),
            name: entry.name,
            kind: entry.kind,
            scope: &entry.scope,
            line: declared.line,
            column: declared.column,
            uses: uses.collect(),
        })?;
    }
    Ok(())
}
