//! One module for each command, with its options and a `run`.

mod grammar;
mod parse;
mod tokens;
mod tree;

use crate::{Console, Driver, Failure};

/// A whole front end from one description of a language.
#[derive(clap::Parser)]
pub(crate) enum CommandLine {
    Parse(parse::Command),
    Tree(tree::Command),
    Tokens(tokens::Command),
    Grammar(grammar::Command),
}

impl CommandLine {
    pub fn run(self, driver: &Driver, console: &mut Console<'_>) -> Result<(), Failure> {
        match self {
            Self::Parse(command) => command.run(driver, console),
            Self::Tree(command) => command.run(driver, console),
            Self::Tokens(command) => command.run(driver, console),
            Self::Grammar(command) => command.run(driver, console),
        }
    }
}
