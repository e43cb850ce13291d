//! What the end-to-end tests share. A test is data: text in, snapshot out.

pub mod manual;
pub mod random_grammar;

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fmt, fs};

use ramure::diagnostic::{self, Renderer};
use ramure::{Analyzer, Diagnostic, Source};
use ramure_notations::{Notation, Reading};
use ramure_tables::{Analysis, Method};
use tempfile::TempDir;

/// The root of the repository.
pub fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap().into()
}

/// Compares a text with `snapshots/FOLDER/NAME.snap`.
#[track_caller]
pub fn snapshot(folder: &str, name: &str, text: impl fmt::Display) {
    let mut settings = insta::Settings::clone_current();
    settings.set_snapshot_path(root().join("snapshots").join(folder));
    settings.set_prepend_module_to_snapshot(false);
    settings.set_omit_expression(true);
    settings.bind(|| insta::assert_snapshot!(name, text.to_string()));
}

/// The files of a folder of the repository that have this extension, in order.
pub fn files(folder: &str, extension: &str) -> Vec<PathBuf> {
    let entries = fs::read_dir(root().join(folder)).unwrap().map(|entry| entry.unwrap().path());
    let mut paths: Vec<_> =
        entries.filter(|path| path.extension().is_some_and(|own| own == extension)).collect();
    paths.sort();
    assert!(!paths.is_empty(), "{folder} has no .{extension} file");
    paths
}

/// The same, in the folders under it too.
pub fn files_under(folder: impl AsRef<Path>, extension: &str) -> Vec<PathBuf> {
    let mut found = Vec::new();
    for entry in fs::read_dir(root().join(folder)).unwrap() {
        let path = entry.unwrap().path();
        if path.is_dir() {
            found.extend(files_under(&path, extension));
        } else if path.extension().is_some_and(|own| own == extension) {
            found.push(path);
        }
    }
    found.sort();
    found
}

/// The analyzer of a `.ram` grammar, if it has one, and the messages about the grammar.
pub fn build(grammar: &str, method: Method) -> (Option<Analyzer>, String) {
    build_with(grammar, method, |analysis| analysis.conflicts())
}

fn build_with(
    grammar: &str,
    method: Method,
    conflicts: fn(&Analysis<'_>) -> Vec<Diagnostic>,
) -> (Option<Analyzer>, String) {
    let Reading { language, sources, mut diagnostics } =
        Notation::Ram.read(Source::new("test.ram", grammar));
    let analyzer = language.and_then(|language| {
        let analysis = Analysis::new(&language, method, &mut diagnostics)?;
        diagnostics.extend(conflicts(&analysis));
        analysis.into_analyzer(&mut diagnostics)
    });
    diagnostic::sort(&mut diagnostics);
    (analyzer, Renderer::new(&sources).render_all(&diagnostics))
}

/// As [`build`], but it only counts the conflicts, which is much quicker on a random grammar.
pub fn build_quickly(grammar: &str) -> (Option<Analyzer>, String) {
    build_with(grammar, Method::Lalr, |analysis| Vec::from_iter(analysis.conflict_summary()))
}

/// The analyzer of a `.ram` grammar about which there is nothing to say.
#[track_caller]
pub fn analyzer(grammar: &str) -> Analyzer {
    let (analyzer, messages) = build(grammar, Method::Auto);
    assert!(messages.is_empty(), "{messages}");
    analyzer.unwrap()
}

/// Gives a new Cargo project the versions that the workspace has fetched and compiled already.
pub fn pin_dependencies(project: &Path) {
    fs::copy(root().join("Cargo.lock"), project.join("Cargo.lock")).unwrap();
}

/// Runs a line of the shell in a folder. Cargo works offline there, in the workspace's own target.
pub fn shell(folder: &Path, line: &str) -> Outcome {
    // A test is `TARGET/PROFILE/deps/NAME`.
    let test = env::current_exe().unwrap();
    let output = Command::new("sh")
        .args(["-c", line])
        .current_dir(folder)
        .env("CARGO_TARGET_DIR", test.ancestors().nth(3).unwrap())
        .envs([("CARGO_PROFILE_DEV_DEBUG", "line-tables-only"), ("CARGO_NET_OFFLINE", "true")])
        .envs([("INSTA_UPDATE", "new"), ("CARGO_TERM_COLOR", "never")])
        .output()
        .unwrap();
    let [stdout, stderr] = [output.stdout, output.stderr].map(|it| String::from_utf8(it).unwrap());
    Outcome { status: output.status.code().unwrap().try_into().unwrap(), stdout, stderr }
}

/// A temporary folder in which to run `ramure`.
pub struct Project(TempDir);

/// What a command did. It displays as a transcript.
#[derive(Debug, PartialEq, Eq)]
pub struct Outcome {
    /// Its exit status.
    pub status: u8,
    /// Its standard output.
    pub stdout: String,
    /// Its standard error.
    pub stderr: String,
}

impl Project {
    /// A folder with these files.
    pub fn new(files: &[(&str, &str)]) -> Self {
        let project = Self(TempDir::new().unwrap());
        for (name, text) in files {
            project.write(name, text);
        }
        project
    }

    /// Where a file of the project is.
    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    /// Adds or replaces a file.
    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
    }

    /// Runs `ramure` with the words of `line`, of which those that start with `./` name files of
    /// the project. The folder's own path is taken out of what it prints.
    pub fn run(&self, line: &str) -> Outcome {
        self.run_with_input(line, "")
    }

    /// As [`Self::run`], with a standard input.
    pub fn run_with_input(&self, line: &str, stdin: &str) -> Outcome {
        let arguments = line.split_whitespace().map(|word| match word.strip_prefix("./") {
            Some(name) => self.path(name),
            None => word.into(),
        });
        let mut stdout = Vec::new();
        let mut stderr = Vec::new();
        let status = ramure_cli::driver().run_with(
            arguments,
            &mut stdin.as_bytes(),
            &mut stdout,
            &mut stderr,
        );
        let shown = |bytes: &[u8]| {
            String::from_utf8_lossy(bytes).replace(&*self.path("").to_string_lossy(), "")
        };
        Outcome { status, stdout: shown(&stdout), stderr: shown(&stderr) }
    }
}

impl fmt::Display for Outcome {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", self.stderr, self.stdout)?;
        if self.status != 0 { writeln!(f, "[exit {}]", self.status) } else { Ok(()) }
    }
}
