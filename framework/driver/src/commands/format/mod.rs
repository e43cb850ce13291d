mod fmt;
mod settings;

pub(crate) use settings::Settings;

use crate::{Console, Driver, Failure};

#[derive(clap::Subcommand)]
pub(crate) enum Commands {
    Fmt(fmt::Command),
}

impl Commands {
    pub fn run(self, driver: &Driver, console: &mut Console<'_>) -> Result<(), Failure> {
        match self {
            Self::Fmt(command) => command.run(driver, console),
        }
    }
}
