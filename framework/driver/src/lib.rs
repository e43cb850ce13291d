//! The commands of Ramure, as a library over any front end.
//!
//! A [`Driver`] is a command-line program. Give it the analyzers that `ramure-build` generated, and
//! it has every command for their languages, and for any grammar named by `--grammar`.

mod commands;
mod console;
mod frontend;
mod input;
mod language;
mod lsp;
mod many;
mod samples;
mod save;

use std::ffi::OsString;
use std::io::{Read, Write};
use std::process::ExitCode;

use clap::{CommandFactory, FromArgMatches};

pub use frontend::Frontend;
/// What a [lowering](Frontend::with_lowering) needs.
pub use ramure_backend as backend;

use commands::CommandLine;
use console::{Console, Failure};

/// A command-line program over some front ends.
#[must_use]
pub struct Driver {
    name: &'static str,
    version: &'static str,
    frontends: Vec<Frontend>,
}

impl Driver {
    /// A program with this name and version, and no language of its own yet.
    pub fn new(name: &'static str, version: &'static str) -> Self {
        Self { name, version, frontends: Vec::new() }
    }

    /// Adds a language.
    pub fn with_frontend(mut self, frontend: Frontend) -> Self {
        self.frontends.push(frontend);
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
            let is_shown = match command.get_name() {
                "new" | "convert" => is_ramure,
                name => commands::program::is_of_use(name, &self.frontends),
            };
            let examples = command.get_after_help().map(ToString::to_string).unwrap_or_default();
            command.after_help(examples.replace("  ramure ", &own)).hide(!is_shown)
        });
        if is_ramure { all } else { all.about(format!("The commands of {}", self.name)) }
    }
}
