use crate::{Console, Driver, Failure};

/// What a front end gives to these commands.
#[derive(Clone, Default)]
pub(crate) struct Settings {}

#[derive(clap::Subcommand)]
pub(crate) enum Commands {}

impl Commands {
    pub fn run(self, _: &Driver, _: &mut Console<'_>) -> Result<(), Failure> {
        match self {}
    }
}
