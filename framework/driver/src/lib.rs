//! The commands of Ramure, as a library over any front end.
//!
//! A [`Driver`] is a command-line program. Give it the analyzers that `ramure-build` generated, and
//! it has every command for their languages, and for any grammar named by `--grammar`.
//!
//! # Features
//!
//! All are on by default.
//!
//! | feature | gives |
//! |---|---|
//! | `backend` | the commands `run`, `build` and `ir`, and the module `backend` |
//! | `lsp` | the language server |
//! | `workbench` | the commands `grammar`, `generate`, `convert` and `new`, and `parse --trace` |
//! | `progress` | a progress bar for long work on many files |
//! | `legacy-encodings`, `stack-growth` | the features of [`ramure`] that have these names |

// The floors, the lowest first: each module uses only those before it in this list.
mod console;

mod input;

mod save;

mod progress;

mod formatting;

mod frontend;

mod language;

mod many;

mod samples;

#[cfg(feature = "lsp")]
mod lsp;

#[cfg(feature = "workbench")]
mod workbench;

mod commands;

#[doc(hidden)]
pub mod internal {
    //! What this crate's macros expand to. It is no part of the API.

    pub use crate::samples::compare_samples;
}

use std::ffi::OsString;
use std::io::{Read, Write};
use std::process::ExitCode;

use clap::{CommandFactory, FromArgMatches};

pub use frontend::Frontend;
/// What a [lowering](Frontend::with_lowering) needs.
#[cfg(feature = "backend")]
pub use ramure_backend as backend;

use commands::CommandLine;
use console::{Console, Failure};

/// A command-line program over some front ends.
#[must_use]
pub struct Driver {
    name: &'static str,
    version: &'static str,
    frontends: Vec<Frontend>,
    starters: Vec<(&'static str, &'static [(&'static str, &'static str)])>,
}

impl Driver {
    /// A program with this name and version, and no language of its own yet.
    pub fn new(name: &'static str, version: &'static str) -> Self {
        Self { name, version, frontends: Vec::new(), starters: Vec::new() }
    }

    /// Adds a language.
    pub fn with_frontend(mut self, frontend: Frontend) -> Self {
        self.frontends.push(frontend);
        self
    }

    /// Adds a project that `new --from` copies: the path and the text of each of its files. They are
    /// a grammar `NAME.ram`, a `ramure.toml` and a folder `samples`.
    pub fn with_starter(
        mut self,
        name: &'static str,
        files: &'static [(&'static str, &'static str)],
    ) -> Self {
        self.starters.push((name, files));
        self
    }

    /// Runs the command that the process was given. Return the result from `main`.
    pub fn run(&self) -> ExitCode {
        let mut stdin = std::io::stdin();
        let mut stdout = std::io::stdout();
        let mut stderr = anstream::stderr();
        let console = Console::new(&mut stdin, &mut stdout, &mut stderr).with_terminal_colours();
        self.execute(std::env::args_os().skip(1), console).into()
    }

    /// Runs a command on these streams, with no colour, and gives its exit status. For tests.
    pub fn run_with(
        &self,
        arguments: impl IntoIterator<Item = impl Into<OsString>>,
        stdin: &mut dyn Read,
        stdout: &mut dyn Write,
        stderr: &mut dyn Write,
    ) -> u8 {
        self.execute(arguments.into_iter().map(Into::into), Console::new(stdin, stdout, stderr))
    }

    fn execute(&self, arguments: impl Iterator<Item = OsString>, mut console: Console<'_>) -> u8 {
        let mut arguments = arguments.peekable();
        let command = arguments.peek().and_then(|word| word.to_str()).unwrap_or_default();
        if let Err(failure) = commands::check_is_built(command) {
            return console.finish(Err(failure));
        }
        let matches = self
            .command_line()
            .try_get_matches_from([self.name.into()].into_iter().chain(arguments));
        let result = match matches.and_then(|matches| CommandLine::from_arg_matches(&matches)) {
            Ok(line) => line.run(self, &mut console),
            Err(usage) => console.show_usage(&usage),
        };
        console.finish(result)
    }

    /// The commands. Their examples call the program by its own name, and its help lists only those
    /// that are of use to its languages.
    fn command_line(&self) -> clap::Command {
        let own = format!("  {} ", self.name);
        let is_ramure = self.name == "ramure";
        let all = CommandLine::command().name(self.name).version(self.version);
        let all = all.mut_subcommands(|command| {
            let is_shown = commands::is_listed(command.get_name(), self);
            let examples = command.get_after_help().map(ToString::to_string).unwrap_or_default();
            command.after_help(examples.replace("  ramure ", &own)).hide(!is_shown)
        });
        if is_ramure { all } else { all.about(format!("The commands of {}", self.name)) }
    }
}
