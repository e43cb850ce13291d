use std::ffi::OsString;

use ramure_backend::{Checks, Interpreter, RunError, Streams, Target};

use super::{ProgramOptions, TargetOptions, refusal};
use crate::console::Status;
use crate::{Console, Driver, Failure};

/// Check a program and run it
#[derive(clap::Args)]
#[command(after_help = "Examples:
  ramure run queens.pas
  ramure run calculator.face sums.txt")]
pub(crate) struct Command {
    #[command(flatten)]
    program: ProgramOptions,
    #[command(flatten)]
    target: TargetOptions,
    /// The program's own arguments, such as the files that it reads and writes
    arguments: Vec<OsString>,
}

impl Command {
    pub fn run(self, driver: &Driver, console: &mut Console<'_>) -> Result<(), Failure> {
        let checked = self.program.check(driver, console)?;
        let outcome = if let Some(runner) = checked.execution.runner {
            runner(&checked.analysis, &self.arguments, streams(console))
        } else {
            let program =
                self.program.lower(&checked, Checks::All, self.target.passes(), console)?;
            let code = Interpreter.translate(&program, self.target.limits()).map_err(refusal)?;
            code.run(&self.arguments, streams(console)).map(|()| 0)
        };
        let status = match outcome {
            Ok(0) => Status::Success,
            Ok(1) => Status::Errors,
            Ok(2) => Status::Usage,
            Ok(_) => Status::RunTime,
            Err(RunError::Output(error)) => return Err(error.into()),
            Err(fault) => {
                console.tell(&fault.to_string());
                Status::RunTime
            }
        };
        console.raise(status);
        Ok(())
    }
}

fn streams<'a>(console: &'a mut Console<'_>) -> Streams<'a> {
    Streams { input: console.stdin, output: &mut console.stdout, errors: console.stderr }
}
