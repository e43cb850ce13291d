//! Generates a front end from its grammar, in `build.rs`.
//!
//! ```no_run
//! // build.rs
//! ramure_build::generate("tiny.ram");
//! ```
//!
//! The crate then says `ramure::include_language!("tiny");` in a module of its own, and gets:
//!
//! - `analyzer()`, the language's [`ramure::Analyzer`];
//! - `terminals` and `starts`, with a constant for each named token and start symbol;
//! - if the grammar names actions or predicates, the trait `Actions`, and `Hooks` to pass it on.

mod evaluate;
mod hooks;
mod identifiers;
mod module;
mod symbol_words;
mod typed;

#[doc(hidden)]
pub mod internal {
    //! What the driver shares with this crate. It is no part of the API.

    pub use crate::typed::skeleton;
}

use std::path::{Path, PathBuf};
use std::{env, fmt, fs};

use ramure::diagnostic::{self, Renderer, Style};
use ramure::internal::analyzer::to_bytes;
use ramure::source::Sources;
use ramure::{Diagnostic, Source};
use ramure_notations::{Notation, Reading};
use ramure_tables::{Analysis, Method};

/// Generates the module of a grammar, with the default settings. See [`Generator::run`].
pub fn generate(grammar: impl Into<PathBuf>) {
    Generator::new(grammar).run();
}

/// The settings for generating one grammar's module.
#[derive(Clone, Debug)]
#[must_use]
pub struct Generator {
    grammar: PathBuf,
    method: String,
}

/// Why no module was written. It displays as the `ramure` command would print it.
#[derive(Debug)]
pub struct Error(String);

impl Generator {
    /// Takes a grammar file. In `build.rs`, its path is relative to the package.
    pub fn new(grammar: impl Into<PathBuf>) -> Self {
        Self { grammar: grammar.into(), method: Method::Auto.to_string() }
    }

    /// Sets the parsing method, by its name on the command line.
    pub fn with_method(self, method: &str) -> Self {
        Self { method: method.to_owned(), ..self }
    }

    /// Writes the module in `OUT_DIR`, and tells Cargo of the grammar's files, warnings and errors.
    /// An error fails the build.
    pub fn run(self) {
        let folder = env::var_os("OUT_DIR")
            .ok_or_else(|| Error("OUT_DIR is not set: call this from build.rs".into()));
        let mut reading = None;
        let result = folder.and_then(|folder| {
            self.write(Path::new(&folder), |analysis| analysis.conflicts(), &mut reading)
        });
        println!("cargo::rerun-if-changed={}", self.grammar.display());
        for (_, source) in reading.iter().flat_map(|reading| reading.sources.iter().skip(1)) {
            println!("cargo::rerun-if-changed={}", source.path().display());
        }
        match (result, reading) {
            (Err(error), _) => {
                for line in error.0.lines() {
                    println!("cargo::error={line}");
                }
            }
            (Ok(()), Some(Reading { sources, diagnostics, .. })) => {
                for line in render(&sources, &diagnostics).lines() {
                    println!("cargo::warning={line}");
                }
            }
            (Ok(()), None) => {}
        }
    }

    /// Writes the module in a folder, and says nothing to Cargo. Gives the warnings, one a line,
    /// with conflicts counted and not explained.
    pub fn write_to(&self, folder: impl AsRef<Path>) -> Result<String, Error> {
        let mut reading = None;
        self.write(
            folder.as_ref(),
            |analysis| Vec::from_iter(analysis.conflict_summary()),
            &mut reading,
        )?;
        let warnings = |reading: Reading| {
            Renderer::new(&reading.sources)
                .with_style(Style::OneLine)
                .render_all(&reading.diagnostics)
        };
        Ok(reading.map(warnings).unwrap_or_default())
    }

    fn write(
        &self,
        folder: &Path,
        conflicts: fn(&Analysis<'_>) -> Vec<Diagnostic>,
        reading: &mut Option<Reading>,
    ) -> Result<(), Error> {
        let path = &self.grammar;
        let method: Method = self
            .method
            .parse()
            .map_err(|known| Error(format!("there is no method `{}`: {known}", self.method)))?;
        let notation = Notation::of(path)
            .ok_or_else(|| Error(format!("{} has the extension of no notation", path.display())))?;
        let source = Source::read(path).map_err(|error| Error(error.to_string()))?;
        let Reading { language, sources, diagnostics } = reading.insert(notation.read(source));
        let stem = path.file_stem().unwrap_or_default().to_string_lossy();
        let generated = language.as_ref().and_then(|language| {
            let analysis = Analysis::new(language, method, diagnostics)?;
            diagnostics.extend(conflicts(&analysis));
            let analyzer = analysis.into_analyzer(diagnostics)?;
            Some((module::generate(language, &analyzer, &stem), to_bytes(&analyzer)))
        });
        diagnostic::sort(diagnostics);
        let (code, tables) = generated.ok_or_else(|| Error(render(sources, diagnostics)))?;
        for (extension, bytes) in [("rs", code.into_bytes()), ("tables", tables)] {
            let path = folder.join(format!("{stem}.{extension}"));
            fs::write(&path, bytes)
                .map_err(|error| Error(format!("cannot write {}: {error}", path.display())))?;
        }
        Ok(())
    }
}

fn render(sources: &Sources, diagnostics: &[Diagnostic]) -> String {
    Renderer::new(sources).render_all(diagnostics).trim_end().to_owned()
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for Error {}
