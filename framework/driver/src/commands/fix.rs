use std::io::Write;
use std::path::PathBuf;

use ramure::diagnostic::{Diagnostic, Message, Suggestion};
use ramure::source::{Edit, FileId};
use ramure::{Parse, Source};

use crate::console::Reporting;
use crate::console::Status;
use crate::input;
use crate::language::LanguageOptions;
use crate::{Console, Driver, Failure, save};

/// Print a file with its syntax errors repaired, and all else untouched
#[derive(clap::Args)]
#[command(after_help = "Example:\n  ramure fix --grammar tiny.ram --diff sample.tiny")]
pub(crate) struct Command {
    /// The file, or - for standard input
    file: PathBuf,
    /// Change the file in place
    #[arg(long, conflicts_with = "diff")]
    write: bool,
    /// Print the changes as a diff
    #[arg(long)]
    diff: bool,
    #[command(flatten)]
    language: LanguageOptions,
}

impl Command {
    pub fn run(self, driver: &Driver, console: &mut Console<'_>) -> Result<(), Failure> {
        if self.write && input::is_stdin(&self.file) {
            return Err(Failure::Usage(
                "--write needs a file: standard input can't be changed in place".into(),
            ));
        }
        let mut chooser = self.language.chooser(driver, Reporting::USUAL, console)?;
        let source = input::read(&self.file, console)?;
        let chosen = chooser.choose(&self.file, console)?;
        let parse = chosen.parse(source.clone());
        console.raise(if parse.has_errors() { Status::Errors } else { Status::Success });

        let edits: Vec<Edit> =
            parse.diagnostics.iter().filter_map(repair).flat_map(|it| it.edits.clone()).collect();
        let cannot_save =
            |error| Failure::Usage(format!("cannot repair {}: {error}", source.path().display()));
        let bytes = source.encode_edited(&edits).map_err(cannot_save)?;
        let fixed = Source::from_bytes(source.path(), bytes.clone())?;
        let account: String =
            parse.diagnostics.iter().map(|diagnostic| describe(&parse, diagnostic)).collect();
        console.tell(&account);
        let all_were_repaired =
            parse.diagnostics.iter().all(|it| !it.is_error() || repair(it).is_some());
        if !edits.is_empty() && all_were_repaired && chosen.parse(fixed.clone()).has_errors() {
            console.tell(&format!(
                "{}: the repaired text still has errors\n",
                source.path().display()
            ));
        }

        if self.write {
            save::save(&self.file, &bytes)?;
        } else if self.diff {
            let diff = save::diff(&source, fixed.text(), console.stdout_has_colour);
            console.stdout.write_all(diff.as_bytes())?;
        } else {
            console.stdout.write_all(&bytes)?;
        }
        Ok(())
    }
}

/// The suggestion of a diagnostic, if it changes only the file that was asked for.
fn repair(diagnostic: &Diagnostic) -> Option<&Suggestion> {
    diagnostic
        .suggestion
        .as_ref()
        .filter(|it| it.edits.iter().all(|edit| edit.span.file() == FileId::MAIN))
}

/// One line that says what was changed, or what was left.
fn describe(parse: &Parse, diagnostic: &Diagnostic) -> String {
    let tree = &parse.tree;
    let source = &parse.tree.sources()[diagnostic.span.file()];
    let place = source.position_in(tree.schema().columns(), diagnostic.span.start());
    let Some(Suggestion { message, edits, invented, .. }) = repair(diagnostic) else {
        return format!(
            "{}:{place}: not repaired: {}\n",
            source.path().display(),
            diagnostic.message
        );
    };
    let mut line = format!("{}:{place}: {message}", source.path().display());
    if let Some(last) = edits.last()
        && edits.len() > 1
    {
        line += &format!(
            ", and {} more up to line {}",
            edits.len() - 1,
            source.position(last.span.end()).line
        );
    }
    let warning =
        ramure::internal::analyzer::parts(tree.analyzer()).wording.text(Message::Invented);
    for text in invented.iter().collect::<std::collections::BTreeSet<_>>() {
        line += &format!("; {}", warning.replace("{found}", &format!("`{text}`")));
    }
    line + "\n"
}
