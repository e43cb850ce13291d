//! Snapshots of sample files, for the `test` command and for insta.

mod coverage;
mod from_rust;
mod report;
pub(crate) mod store;

use std::path::{Path, PathBuf};

use ramure::internal::without_dots;
use rayon::prelude::*;

use crate::console::{Console, Failure};
use crate::input::folder_of;
use crate::language::Chooser;
use crate::many;
use coverage::Coverage;
pub use from_rust::compare_samples;

/// The name of the folder of snapshots beside some samples.
const SNAPSHOTS: &str = "snapshots";

/// What the samples of a folder give today.
pub(crate) struct Survey {
    pub snapshots: Vec<Snapshot>,
    /// The stored snapshots whose sample is gone.
    pub stale: Vec<PathBuf>,
    pub coverage: Coverage,
}

pub(crate) struct Snapshot {
    pub sample: PathBuf,
    /// Where it is stored.
    pub file: PathBuf,
    pub text: String,
}

/// A folder of samples, and where their snapshots are.
#[derive(Clone, Copy)]
pub(crate) struct Samples<'a> {
    /// A folder, or one sample.
    pub path: &'a Path,
    /// A folder that mirrors that of the samples. Without it, each has its snapshot nearby.
    pub snapshots: Option<&'a Path>,
}

impl Samples<'_> {
    /// Analyses the samples. One that can't be read is reported, and the others go on.
    pub fn survey(
        self,
        chooser: &mut Chooser<'_>,
        console: &mut Console<'_>,
    ) -> Result<Survey, Failure> {
        let mut jobs = Vec::new();
        for sample in self.files(chooser, console)? {
            let layout = chooser.layout(folder_of(&sample))?;
            jobs.push((chooser.choose(&sample, console)?, layout, sample));
        }
        let reports: Vec<_> = jobs
            .par_iter()
            .map(|(chosen, layout, sample)| report::of_sample(sample, chosen, *layout))
            .collect();
        let mut snapshots = Vec::new();
        let mut coverage = Coverage::default();
        for ((chosen, _, sample), report) in jobs.into_iter().zip(reports) {
            match report {
                Ok(report::Report { text, rules }) => {
                    coverage.add(chosen, &rules);
                    snapshots.push(Snapshot { file: self.snapshot_of(&sample), sample, text });
                }
                Err(error) => console.complain(format!("{}: {error}", sample.display())),
            }
        }
        Ok(Survey { snapshots, stale: self.stale(), coverage })
    }

    fn files(
        self,
        chooser: &mut Chooser<'_>,
        console: &mut Console<'_>,
    ) -> Result<Vec<PathBuf>, Failure> {
        let files = match self.path.metadata() {
            Ok(metadata) if metadata.is_dir() => many::under(self.path, chooser, console)?,
            Ok(_) => vec![self.path.to_owned()],
            Err(_) => {
                let path = self.path.display();
                return Err(Failure::Usage(format!("cannot read {path}: there is no such folder")));
            }
        };
        Ok(files.iter().map(|file| without_dots(file)).collect())
    }

    fn snapshot_of(self, sample: &Path) -> PathBuf {
        let folder = match self.snapshots {
            None => folder_of(sample).join(SNAPSHOTS),
            Some(mirror) => match folder_of(sample).strip_prefix(without_dots(self.path)) {
                Ok(inside) => mirror.join(inside),
                Err(_) => mirror.to_owned(),
            },
        };
        let mut name = sample.file_name().unwrap_or_default().to_owned();
        name.push(".snap");
        folder.join(name)
    }

    /// The inverse of [`Self::snapshot_of`].
    fn sample_of(self, snapshot: &Path) -> Option<PathBuf> {
        let folder = folder_of(snapshot);
        let folder = match self.snapshots {
            None if folder.ends_with(SNAPSHOTS) => folder_of(folder).to_owned(),
            None => return None,
            Some(mirror) => self.path.join(folder.strip_prefix(mirror).ok()?),
        };
        if snapshot.extension()? != "snap" {
            return None;
        }
        Some(folder.join(snapshot.file_stem()?))
    }

    /// The snapshots of other tests may lie in the same folder, and are none of our business.
    fn stale(self) -> Vec<PathBuf> {
        let is_stale = |file: &PathBuf| {
            self.sample_of(file).is_some_and(|sample| sample.symlink_metadata().is_err())
                && store::read(file)
                    .is_ok_and(|text| text.is_some_and(|text| report::is_one(&text)))
        };
        let stored = many::walk(self.snapshots.unwrap_or(self.path)).flatten();
        stored
            .filter(|file| self.path.is_dir() && is_stale(file))
            .map(|file| without_dots(&file))
            .collect()
    }
}

impl Survey {
    /// What to say when there is no sample, lest a test pass that tests nothing.
    pub fn emptiness(&self, folder: &Path) -> Option<String> {
        if !self.snapshots.is_empty() {
            return None;
        }
        Some(format!(
            "{} holds no sample: none of its files has the extension of a language, \
                 from ramure.toml or from the `files` of a grammar",
            folder.display()
        ))
    }
}
