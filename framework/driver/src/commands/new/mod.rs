//! `new`: a project to start from.

mod dependency;
mod name;

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};

use crate::console::Reporting;
use crate::input::folder_of;
use crate::language::{Chooser, LanguageOptions};
use crate::samples::{Samples, store};
use crate::{Console, Driver, Failure};
use dependency::Dependency;
use name::Name;

/// Each file of the template, under the path that it gets.
macro_rules! template {
    ($folder:literal: $($file:literal $(=> $path:literal)?),* $(,)?) => {
        &[$((
            template!(@path $file $($path)?),
            include_str!(concat!("../../../template/", $folder, "/", $file)),
        )),*]
    };
    (@path $file:literal) => { $file };
    (@path $file:literal $path:literal) => { $path };
}

const GRAMMAR_FILES: &[(&str, &str)] = template! { "grammar":
    "__name__.ram",
    "ramure.toml",
    "samples/slips.__name__",
    "samples/squares.__name__",
};

const RUST_FILES: &[(&str, &str)] = template! { "rust":
    "Cargo.toml.in" => "Cargo.toml",
    "README.md",
    "build.rs",
    "ci.yml" => ".github/workflows/ci.yml",
    "gitignore" => ".gitignore",
    "samples/snapshots/types.__name__.snap",
    "samples/types.__name__",
    "src/lib.rs",
    "src/main.rs",
    "src/types.rs",
    "tests/samples.rs",
};

/// Make a project for a new language, with a grammar, a pass, samples and their snapshots
#[derive(clap::Args)]
#[command(after_help = "Examples:
  ramure new tiny
  ramure new --no-rust tiny
  ramure new --from python mine
  ramure new --git file:///src/ramure tiny")]
pub(crate) struct Command {
    /// The folder to make. Its name is that of the language, and the extension of its files
    #[arg(value_name = "NAME")]
    folder: PathBuf,
    /// Make only the grammar, the samples and ramure.toml
    #[arg(long, conflicts_with_all = ["path", "git"])]
    no_rust: bool,
    /// Copy this starter: a whole language that needs no Rust, such as python or lua
    #[arg(long, value_name = "STARTER", conflicts_with_all = ["path", "git"])]
    from: Option<String>,
    /// Depend on this checkout of Ramure [default: the one that this command was built from]
    #[arg(long, value_name = "FOLDER", conflicts_with = "git")]
    path: Option<PathBuf>,
    /// Depend on this git repository of Ramure
    #[arg(long, value_name = "URL")]
    git: Option<String>,
}

impl Command {
    pub fn run(self, driver: &Driver, console: &mut Console<'_>) -> Result<(), Failure> {
        let name = Name::of(&self.folder)?;
        let folder = self.folder.display();
        let mut dependency = None;
        if !self.no_rust && self.from.is_none() {
            dependency = Some(Dependency::new(self.path.as_deref(), self.git.as_deref())?);
            name.check_as_package()?;
        }
        if self.folder.exists()
            && !fs::read_dir(&self.folder).is_ok_and(|mut it| it.next().is_none())
        {
            return Err(Failure::Usage(format!(
                "{folder} exists already, and is not an empty folder"
            )));
        }

        if let Some(starter) = &self.from {
            return self.copy_starter(starter, &name, driver, console);
        }
        self.write(GRAMMAR_FILES, &|text| name.fill(text))?;
        self.take_snapshots(driver, console)?;
        let Some(dependency) = dependency else {
            let steps = format!(
                "  cd {folder}\n  ramure tree samples/squares.{name}\n  ramure test samples"
            );
            return Ok(writeln!(console.stdout, "Made {folder}. Try:\n{steps}")?);
        };
        self.write(RUST_FILES, &|text| dependency.fill(&name.fill(text)))?;
        let steps =
            format!("  cd {folder}\n  cargo run -- check samples/types.{name}\n  cargo test");
        Ok(writeln!(console.stdout, "Made {folder}. {}\nTry:\n{steps}", dependency.explain())?)
    }

    fn copy_starter(
        &self,
        starter: &str,
        name: &Name,
        driver: &Driver,
        console: &mut Console<'_>,
    ) -> Result<(), Failure> {
        let Some(&(_, files)) = driver.starters.iter().find(|(known, _)| *known == starter) else {
            let known: Vec<_> = driver.starters.iter().map(|&(known, _)| known).collect();
            let known = if known.is_empty() {
                "this program has none".to_owned()
            } else {
                format!("there are {}", known.join(", "))
            };
            return Err(Failure::Usage(format!("`{starter}` is no starter: {known}")));
        };
        self.write(files, &|text| text.replace(&format!("{starter}.ram"), &format!("{name}.ram")))?;
        self.take_snapshots(driver, console)?;
        let folder = self.folder.display();
        let steps = format!("  cd {folder}\n  ramure grammar {name}.ram\n  ramure test samples");
        Ok(writeln!(console.stdout, "Made {folder}, from the starter `{starter}`. Try:\n{steps}")?)
    }

    fn write(&self, files: &[(&str, &str)], fill: &dyn Fn(&str) -> String) -> Result<(), Failure> {
        for (path, text) in files {
            let path = self.folder.join(fill(path));
            fs::create_dir_all(folder_of(&path))
                .and_then(|()| fs::write(&path, fill(text)))
                .map_err(|error| {
                    Failure::Usage(format!("cannot write {}: {error}", path.display()))
                })?;
        }
        Ok(())
    }

    /// The template holds only the snapshot that needs its pass.
    fn take_snapshots(&self, driver: &Driver, console: &mut Console<'_>) -> Result<(), Failure> {
        let options = LanguageOptions::default();
        let path = self.folder.join(Path::new("samples"));
        let mut chooser = Chooser::new(driver, &options, Reporting::USUAL);
        let survey = Samples { path: &path, snapshots: None }.survey(&mut chooser, console)?;
        for snapshot in &survey.snapshots {
            store::write(&snapshot.file, &snapshot.text)?;
        }
        Ok(())
    }
}
