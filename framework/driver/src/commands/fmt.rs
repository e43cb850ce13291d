use std::collections::BTreeMap;
use std::io::Write;
use std::path::PathBuf;

use clap::ValueEnum;
use ramure::paragraph::{Markup, STYLE_SHEET, highlight};
use ramure::{Diagnostic, Source, Tree};

use crate::console::{Reporting, Status};
use crate::formatting::Settings;
use crate::input::{self, folder_of};
use crate::language::{Chosen, LanguageOptions};
use crate::{Console, Driver, Failure, many, save};

/// Lay files out as the rules of their grammar are laid out
#[derive(clap::Args)]
#[command(
    after_help = "Settings can also stand under [fmt] in a ramure.toml, beside a file or above it.

Examples:
  ramure fmt --width 72 queens.pas
  ramure fmt --write src
  ramure fmt --check --grammar tiny.ram ."
)]
pub(crate) struct Command {
    /// Files, folders, or - for standard input
    #[arg(required = true)]
    paths: Vec<PathBuf>,
    /// Change the files in place
    #[arg(long, conflicts_with_all = ["check", "diff"])]
    write: bool,
    /// Name the files that would change, and fail if there is one
    #[arg(long)]
    check: bool,
    /// Print what would change, as a unified diff
    #[arg(long)]
    diff: bool,
    /// How to colour the text [default: ansi on a terminal]
    #[arg(long, value_enum, conflicts_with_all = ["write", "check", "diff"])]
    highlight: Option<Highlight>,
    /// Rewrite the text in another spelling of its language
    #[arg(long, value_name = "NAME")]
    respell: Option<String>,
    #[command(flatten)]
    settings: Settings,
    #[command(flatten)]
    language: LanguageOptions,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Highlight {
    /// No colour
    None,
    /// For a terminal
    Ansi,
    /// A <pre> element with its style sheet, in UTF-8
    Html,
}

impl Command {
    pub fn run(self, driver: &Driver, console: &mut Console<'_>) -> Result<(), Failure> {
        if self.write && self.paths.iter().any(|path| input::is_stdin(path)) {
            return Err(Failure::Usage("--write cannot change standard input".into()));
        }
        let mut chooser = self.language.chooser(driver, Reporting::USUAL, console)?;
        let files = many::files(&self.paths, &mut chooser, console)?;
        // A wrong ramure.toml stops the command before any file is changed.
        let mut settings = BTreeMap::new();
        for folder in files.iter().map(|file| folder_of(file)) {
            if !settings.contains_key(folder) {
                settings.insert(folder, self.settings.or(chooser.layout(folder)?));
            }
        }
        many::for_each(&files, &mut chooser, console, |source, chosen, console| {
            let own = settings.get(folder_of(source.path())).unwrap_or(&self.settings);
            self.format(source, chosen, *own, console)
        })
    }

    fn format(
        &self,
        source: Source,
        chosen: &Chosen,
        settings: Settings,
        console: &mut Console<'_>,
    ) -> Result<(), Failure> {
        let report = |tree: &Tree, diagnostics: &[Diagnostic], console: &mut Console<'_>| {
            console.report(Reporting::USUAL, tree.sources(), tree.schema().columns(), diagnostics)
        };
        let mut parse = chosen.parse(source.clone());
        report(&parse.tree, &parse.diagnostics, console)?;
        if parse.has_errors() {
            return Ok(());
        }
        if let Some(name) = &self.respell {
            parse = match chosen.respell(&parse.tree, name)? {
                Ok(respelled) => respelled,
                Err(errors) => return report(&parse.tree, &errors, console),
            };
        }
        let tree = &parse.tree;
        let formatted = if self.write {
            settings.format_to_save(&parse)
        } else {
            settings.paragrapher().format(&parse)
        };
        let text = match formatted {
            Ok(text) => text,
            Err(refusal) => {
                let error = refusal.to_diagnostic().with_note("the file is left as it is");
                return report(tree, &[error], console);
            }
        };
        if self.write {
            save::save(source.path(), &encode(tree.source(), &text)?).map(drop)
        } else if self.check || self.diff {
            self.compare(&source, &text, console)
        } else {
            self.print(tree.source(), text, chosen, console)
        }
    }

    fn compare(
        &self,
        source: &Source,
        text: &str,
        console: &mut Console<'_>,
    ) -> Result<(), Failure> {
        let path = source.path().display();
        let report = if source.text() != text && self.diff {
            save::diff(source, text, console.stdout_has_colour)
        } else if source.text() != text {
            format!("{path} is not formatted\n")
        } else if source.encode_edited(&[]) != source.encode(text) {
            format!("{path} has mixed line ends\n")
        } else {
            return Ok(());
        };
        if self.check {
            console.raise(Status::Errors);
        }
        Ok(console.stdout.write_all(report.as_bytes())?)
    }

    fn print(
        &self,
        source: &Source,
        text: String,
        chosen: &Chosen,
        console: &mut Console<'_>,
    ) -> Result<(), Failure> {
        let usual = if console.stdout_has_colour { Highlight::Ansi } else { Highlight::None };
        let coloured =
            |text, markup| highlight(&chosen.parse(Source::new(source.path(), text)).tree, markup);
        let bytes = match self.highlight.unwrap_or(usual) {
            Highlight::None => encode(source, &text)?,
            Highlight::Ansi => coloured(text, Markup::Ansi).into_bytes(),
            Highlight::Html => {
                let head = format!("<meta charset=\"utf-8\">\n<style>\n{STYLE_SHEET}</style>\n");
                (head + &coloured(text, Markup::Html)).into_bytes()
            }
        };
        Ok(console.stdout.write_all(&bytes)?)
    }
}

fn encode(source: &Source, text: &str) -> Result<Vec<u8>, Failure> {
    let path = source.path().display();
    source.encode(text).map_err(|error| Failure::Usage(format!("cannot format {path}: {error}")))
}
