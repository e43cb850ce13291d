use std::io::Write;
use std::path::PathBuf;

use crate::console::{Reporting, Status};
use crate::language::LanguageOptions;
use crate::samples::{Samples, Snapshot, store};
use crate::{Console, Driver, Failure, save};

/// Compare the tree, diagnostics, layout and cross-references of samples with their snapshots
#[derive(clap::Args)]
#[command(after_help = "Examples:
  ramure test samples
  ramure test --update --grammar tiny.ram samples")]
pub(crate) struct Command {
    /// A folder of samples, or one sample
    path: PathBuf,
    /// Accept what the samples give now, and remove the snapshots whose sample is gone
    #[arg(long)]
    update: bool,
    /// Where the snapshots are [default: in a folder `snapshots` beside each sample]
    #[arg(long, value_name = "FOLDER")]
    snapshots: Option<PathBuf>,
    #[command(flatten)]
    language: LanguageOptions,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Verdict {
    Same,
    Changed,
    New,
}

impl Command {
    pub fn run(self, driver: &Driver, console: &mut Console<'_>) -> Result<(), Failure> {
        let mut chooser = self.language.chooser(driver, Reporting::USUAL, console)?;
        let samples = Samples { path: &self.path, snapshots: self.snapshots.as_deref() };
        let survey = samples.survey(&mut chooser, console)?;
        if let Some(message) = survey.emptiness(&self.path) {
            console.raise(Status::Errors);
            console.tell(&format!("error: {message}\n"));
            return Ok(());
        }
        // All is settled before anything is printed, so a closed output can't hide a difference.
        let mut account = String::new();
        let mut verdicts = Vec::new();
        for snapshot in &survey.snapshots {
            verdicts.push(self.settle(snapshot, console.stdout_has_colour, &mut account)?);
        }
        for file in &survey.stale {
            if self.update {
                store::remove(file)?;
            }
            let state = if self.update { "removed" } else { "stale" };
            account += &format!("{state}: {}, whose sample is gone\n", file.display());
        }
        let count = |verdict| verdicts.iter().filter(|&&one| one == verdict).count();
        let [same, changed, new] = [Verdict::Same, Verdict::Changed, Verdict::New].map(count);
        let stale = survey.stale.len();
        let has_failed = changed + new > 0 && !self.update;
        console.raise(if has_failed { Status::Errors } else { Status::Success });
        write!(console.stdout, "{account}{}", survey.coverage)?;
        if self.update {
            writeln!(
                console.stdout,
                "{same} unchanged, {changed} updated, {new} new, {stale} removed"
            )?;
        } else {
            writeln!(
                console.stdout,
                "{same} passed, {changed} changed, {new} missing, {stale} stale"
            )?;
        }
        if changed + new + stale > 0 && !self.update {
            writeln!(console.stdout, "if that is as it should be, accept it with --update")?;
        }
        Ok(())
    }

    /// Compares a snapshot with the stored one, stores it if asked to, and tells of it in `account`.
    fn settle(
        &self,
        Snapshot { sample, file, text }: &Snapshot,
        coloured: bool,
        account: &mut String,
    ) -> Result<Verdict, Failure> {
        let stored = store::read(file)?;
        let sample = sample.to_string_lossy();
        let name = file.to_string_lossy();
        *account += &match &stored {
            Some(stored) if stored == text => return Ok(Verdict::Same),
            _ if self.update => store::write(file, text).map(|()| format!("wrote: {name}\n"))?,
            Some(stored) => {
                let diff = save::diff_texts((&name, stored), (&sample, text), coloured);
                format!("changed: {sample}\n{diff}\n")
            }
            None => format!("missing: {name}\n"),
        };
        Ok(if stored.is_some() { Verdict::Changed } else { Verdict::New })
    }
}
