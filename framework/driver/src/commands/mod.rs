//! One module for each command, with its options and a `run`.

pub(crate) mod analysis;
mod completions;
pub(crate) mod convert;
mod fix;
pub(crate) mod format;
mod grammar;
mod lsp;
mod new;
mod parse;
pub(crate) mod program;
mod test;
mod tokens;
mod tree;

use crate::{Console, Driver, Failure};

/// A whole front end from one description of a language.
#[derive(clap::Parser)]
pub(crate) enum CommandLine {
    New(new::Command),
    Parse(parse::Command),
    Fix(fix::Command),
    Tree(tree::Command),
    Tokens(tokens::Command),
    #[command(flatten)]
    Analysis(analysis::Commands),
    #[command(flatten)]
    Format(format::Commands),
    #[command(flatten)]
    Program(program::Commands),
    #[command(flatten)]
    Convert(convert::Commands),
    #[command(flatten)]
    Grammar(grammar::Commands),
    Test(test::Command),
    Lsp(lsp::Command),
    Completions(completions::Command),
}

impl CommandLine {
    pub fn run(self, driver: &Driver, console: &mut Console<'_>) -> Result<(), Failure> {
        match self {
            Self::New(command) => command.run(driver, console),
            Self::Parse(command) => command.run(driver, console),
            Self::Fix(command) => command.run(driver, console),
            Self::Tree(command) => command.run(driver, console),
            Self::Tokens(command) => command.run(driver, console),
            Self::Analysis(command) => command.run(driver, console),
            Self::Format(command) => command.run(driver, console),
            Self::Program(command) => command.run(driver, console),
            Self::Convert(command) => command.run(driver, console),
            Self::Grammar(command) => command.run(driver, console),
            Self::Test(command) => command.run(driver, console),
            Self::Lsp(command) => command.run(driver, console),
            Self::Completions(command) => command.run(driver, console),
        }
    }
}
