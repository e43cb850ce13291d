use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};

use clap::ValueEnum;
use ramure_backend::{C, Checks, Target};

use super::{ProgramOptions, TargetOptions, refusal};
use crate::input::is_stdin;
use crate::{Console, Driver, Failure};

/// Make a native program, through C and the compiler that CC names
#[derive(clap::Args)]
#[command(after_help = "Example:\n  ramure build queens.pas -o queens")]
pub(crate) struct Command {
    #[command(flatten)]
    program: ProgramOptions,
    #[command(flatten)]
    target: TargetOptions,
    /// The file to make [default: the source's name without its extension; for C, standard output]
    #[arg(short, long, value_name = "PATH")]
    output: Option<PathBuf>,
    /// What to make
    #[arg(long, value_enum, default_value_t)]
    emit: Emit,
}

#[derive(Clone, Copy, Default, ValueEnum)]
enum Emit {
    /// A native program
    #[default]
    Program,
    /// One file of C99
    C,
}

impl Command {
    pub fn run(self, driver: &Driver, console: &mut Console<'_>) -> Result<(), Failure> {
        let checked = self.program.check(driver, console)?;
        let program = self.program.lower(&checked, Checks::Cheap, self.target.passes(), console)?;
        let source = C.translate(&program, self.target.limits()).map_err(refusal)?;
        match (self.emit, &self.output) {
            (Emit::C, None) => Ok(write!(console.stdout, "{source}")?),
            (Emit::C, Some(_)) => {
                let path = self.destination()?;
                fs::write(&path, source.to_string()).map_err(|error| {
                    Failure::Usage(format!("cannot write {}: {error}", path.display()))
                })
            }
            (Emit::Program, _) => source.compile(&self.destination()?).map_err(refusal),
        }
    }

    fn destination(&self) -> Result<PathBuf, Failure> {
        let file = &self.program.file;
        let stem = match file.file_stem() {
            Some(stem) if !is_stdin(file) => Some(Path::new(".").join(stem)),
            _ => None,
        };
        let path = self
            .output
            .clone()
            .or(stem)
            .ok_or_else(|| Failure::Usage("name the program with -o".into()))?;
        if path.canonicalize().is_ok_and(|path| file.canonicalize().is_ok_and(|file| file == path))
        {
            return Err(Failure::Usage(format!(
                "{} is the source itself: name another file with -o",
                path.display()
            )));
        }
        Ok(path)
    }
}
