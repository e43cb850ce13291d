//! Snapshot files, in the form that insta reads and writes: a header, then the text.

use std::path::Path;
use std::{fs, io};

use ramure::Source;

use crate::{Failure, save};

const FENCE: &str = "---\n";

/// The text of a snapshot, if the file exists.
pub(crate) fn read(path: &Path) -> Result<Option<String>, Failure> {
    if !path.exists() {
        return Ok(None);
    }
    let source = Source::read(path)?;
    let header = source.text().strip_prefix(FENCE).and_then(|rest| rest.split_once("\n---\n"));
    Ok(Some(normalized(header.map_or(source.text(), |(_, text)| text))))
}

pub(crate) fn write(path: &Path, text: &str) -> Result<(), Failure> {
    let content = format!("{FENCE}source: ramure test\n{FENCE}{text}");
    if path.exists() {
        return save::save(path, content.as_bytes()).map(drop);
    }
    fs::create_dir_all(crate::input::folder_of(path))
        .and_then(|()| fs::write(path, content))
        .map_err(|error| failure("write", path, &error))
}

pub(crate) fn remove(path: &Path) -> Result<(), Failure> {
    fs::remove_file(path).map_err(|error| failure("remove", path, &error))
}

/// No line ends in white space, which editors and commit hooks would take away.
pub(super) fn normalized(text: &str) -> String {
    text.trim_end().split('\n').flat_map(|line| [line.trim_end(), "\n"]).collect()
}

fn failure(verb: &str, path: &Path, error: &io::Error) -> Failure {
    Failure::Usage(format!("cannot {verb} {}: {error}", path.display()))
}
