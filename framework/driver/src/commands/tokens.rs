use std::io::Write;
use std::path::PathBuf;

use ramure::schema::Symbol;
use ramure::source::FileId;
use serde::Serialize;

use crate::console::{OutputFormat, Reporting};
use crate::input;
use crate::language::LanguageOptions;
use crate::{Console, Driver, Failure};

/// Print the tokens of a file, as the scanner gives them
#[derive(clap::Args)]
#[command(after_help = "Example:\n  ramure tokens --grammar tiny.ram sample.tiny")]
pub(crate) struct Command {
    /// The file, or - for standard input
    file: PathBuf,
    /// How to print the tokens
    #[arg(long, value_enum, default_value_t)]
    format: OutputFormat,
    #[command(flatten)]
    language: LanguageOptions,
}

#[derive(Serialize)]
struct Record<'a> {
    kind: &'a str,
    text: &'a str,
    line: usize,
    column: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    file: Option<String>,
}

impl Command {
    pub fn run(self, driver: &Driver, console: &mut Console<'_>) -> Result<(), Failure> {
        let mut chooser = self.language.chooser(driver, Reporting::USUAL, console)?;
        let source = input::read(&self.file, console)?;
        let chosen = chooser.choose(&self.file, console)?;
        let schema = chosen.analyzer.schema();
        let scan = chosen.parser().scan(source);
        console.report(Reporting::USUAL, scan.sources(), schema.columns(), &scan.diagnostics)?;
        let width = scan
            .tokens()
            .map(|token| schema.symbol_name(Symbol::Terminal(token.terminal)).chars().count())
            .max();
        for token in scan.tokens() {
            let source = &scan.sources()[token.span.file()];
            let at = source.position_in(schema.columns(), token.span.start());
            let kind = schema.symbol_name(Symbol::Terminal(token.terminal));
            let text = token.text;
            let file = if token.span.file() != FileId::MAIN {
                Some(source.path().display().to_string())
            } else {
                None
            };
            if self.format == OutputFormat::Json {
                console.json_line(&Record {
                    kind,
                    text,
                    line: at.line,
                    column: at.column,
                    file,
                })?;
            } else {
                let place = match file {
                    Some(file) => format!("{file}:{at}"),
                    None => at.to_string(),
                };
                writeln!(console.stdout, "{place:<8} {kind:<0$}  {text:?}", width.unwrap_or(0))?;
            }
        }
        Ok(())
    }
}
