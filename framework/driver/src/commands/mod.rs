//! One module for each command, with its options and a `run`. Nothing else in the crate uses them.

mod check;
mod completions;
#[cfg(feature = "workbench")]
mod convert;
mod fix;
mod fmt;
#[cfg(feature = "workbench")]
mod generate;
#[cfg(feature = "workbench")]
mod grammar;
#[cfg(feature = "lsp")]
mod lsp;
#[cfg(feature = "workbench")]
mod new;
mod parse;
#[cfg(feature = "backend")]
mod program;
mod test;
mod tokens;
mod tree;
mod xref;

use crate::{Console, Driver, Failure};

/// The commands that a Cargo feature gives, each with that feature and whether it is on.
const OPTIONAL: &[(&[&str], &str, bool)] = &[
    (&["run", "build", "ir"], "backend", cfg!(feature = "backend")),
    (&["lsp"], "lsp", cfg!(feature = "lsp")),
    (&["new", "convert", "grammar", "generate"], "workbench", cfg!(feature = "workbench")),
];

/// A whole front end from one description of a language.
#[derive(clap::Parser)]
pub(crate) enum CommandLine {
    #[cfg(feature = "workbench")]
    New(new::Command),
    Parse(parse::Command),
    Fix(fix::Command),
    Tree(tree::Command),
    Tokens(tokens::Command),
    Check(check::Command),
    Xref(xref::Command),
    Fmt(fmt::Command),
    #[cfg(feature = "backend")]
    #[command(flatten)]
    Program(program::Commands),
    #[cfg(feature = "workbench")]
    Convert(convert::Command),
    #[cfg(feature = "workbench")]
    Grammar(grammar::Command),
    #[cfg(feature = "workbench")]
    Generate(generate::Command),
    Test(test::Command),
    #[cfg(feature = "lsp")]
    Lsp(lsp::Command),
    Completions(completions::Command),
}

impl CommandLine {
    pub fn run(self, driver: &Driver, console: &mut Console<'_>) -> Result<(), Failure> {
        match self {
            #[cfg(feature = "workbench")]
            Self::New(command) => command.run(driver, console),
            Self::Parse(command) => command.run(driver, console),
            Self::Fix(command) => command.run(driver, console),
            Self::Tree(command) => command.run(driver, console),
            Self::Tokens(command) => command.run(driver, console),
            Self::Check(command) => command.run(driver, console),
            Self::Xref(command) => command.run(driver, console),
            Self::Fmt(command) => command.run(driver, console),
            #[cfg(feature = "backend")]
            Self::Program(command) => command.run(driver, console),
            #[cfg(feature = "workbench")]
            Self::Convert(command) => command.run(driver, console),
            #[cfg(feature = "workbench")]
            Self::Grammar(command) => command.run(driver, console),
            #[cfg(feature = "workbench")]
            Self::Generate(command) => command.run(driver, console),
            Self::Test(command) => command.run(driver, console),
            #[cfg(feature = "lsp")]
            Self::Lsp(command) => command.run(driver, console),
            Self::Completions(command) => command.run(driver, console),
        }
    }
}

/// Whether the help of a program lists a command: it must be of use to the program's languages.
pub(crate) fn is_listed(command: &str, driver: &Driver) -> bool {
    match command {
        "new" | "convert" => driver.name == "ramure",
        #[cfg(feature = "backend")]
        "run" | "build" | "ir" => program::is_of_use(command, &driver.frontends),
        _ => true,
    }
}

/// Refuses a command whose feature is off, which would otherwise look like a misspelling.
pub(crate) fn check_is_built(command: &str) -> Result<(), Failure> {
    for &(commands, feature, is_on) in OPTIONAL {
        if !is_on && commands.contains(&command) {
            return Err(built_without(command, feature));
        }
    }
    Ok(())
}

fn built_without(wanted: &str, feature: &str) -> Failure {
    Failure::Usage(format!(
        "`{wanted}` needs the feature `{feature}` of ramure-driver, and this program was built \
         without it"
    ))
}
