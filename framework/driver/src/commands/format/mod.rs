use crate::{Console, Driver, Failure};

#[derive(clap::Subcommand)]
pub(crate) enum Commands {}

impl Commands {
    pub fn run(self, _: &Driver, _: &mut Console<'_>) -> Result<(), Failure> {
        match self {}
    }
}
