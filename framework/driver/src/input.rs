//! The text that a command reads.

use std::path::Path;

use ramure::Source;

use crate::console::{Console, Failure};

pub(crate) fn is_stdin(path: &Path) -> bool {
    path == Path::new("-")
}

pub(crate) fn read(path: &Path, console: &mut Console<'_>) -> Result<Source, Failure> {
    Ok(if is_stdin(path) {
        Source::from_reader("<stdin>", &mut console.stdin)
    } else {
        Source::read(path)
    }?)
}

/// The folder of a file, which is empty for the current one.
pub(crate) fn folder_of(file: &Path) -> &Path {
    file.parent().unwrap_or(file)
}
