//! Changing a file in place, and showing a change as a diff.

use std::fs::{self, File, Metadata, OpenOptions};
use std::io::{self, Write};
use std::path::Path;

use ramure::Source;

use crate::Failure;

/// What saving did.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Saved {
    /// The file held these bytes already, and was not touched.
    Unchanged,
    Changed,
}

/// Gives a file a new content, so that a reader finds either the old one or the new one, whole.
///
/// A symbolic link is followed, and the permissions and the owner stay. A file that a rename would
/// part from its other hard links or from its owner is rewritten in place instead, while a complete
/// copy lies beside it.
pub(crate) fn save(path: &Path, content: &[u8]) -> Result<Saved, Failure> {
    replace(path, content).map_err(|error| {
        let reason = match error.kind() {
            io::ErrorKind::PermissionDenied => "permission denied".into(),
            _ => error.to_string(),
        };
        Failure::Usage(format!("cannot write {}: {reason}", path.display()))
    })
}

/// The change from a source to `text` as a unified diff, which is empty if there is none.
pub(crate) fn diff(source: &Source, text: &str, coloured: bool) -> String {
    let name = source.path().to_string_lossy();
    diff_texts((&name, source.text()), (&name, text), coloured)
}

/// The same for any two texts, each with its name.
pub(crate) fn diff_texts(old: (&str, &str), new: (&str, &str), coloured: bool) -> String {
    let plain = similar::TextDiff::configure()
        .algorithm(similar::Algorithm::Patience)
        .diff_lines(old.1, new.1)
        .unified_diff()
        .header(old.0, new.0)
        .to_string();
    if !coloured {
        return plain;
    }
    let paint = |(index, line): (usize, &str)| match (index, line.as_bytes().first()) {
        (0 | 1, _) => format!("\x1b[1m{line}\x1b[0m\n"),
        (_, Some(b'@')) => format!("\x1b[36m{line}\x1b[0m\n"),
        (_, Some(b'-')) => format!("\x1b[31m{line}\x1b[0m\n"),
        (_, Some(b'+')) => format!("\x1b[32m{line}\x1b[0m\n"),
        _ => format!("{line}\n"),
    };
    plain.lines().enumerate().map(paint).collect()
}

fn replace(path: &Path, content: &[u8]) -> io::Result<Saved> {
    let path = fs::canonicalize(path)?;
    let metadata = fs::metadata(&path)?;
    if !metadata.is_file() {
        return Err(io::Error::other("it is not a regular file"));
    }
    if metadata.len() == content.len() as u64 && fs::read(&path)? == content {
        return Ok(Saved::Unchanged);
    }
    if metadata.permissions().readonly() {
        return Err(io::Error::other("it is read-only"));
    }
    // A rename asks only for the right to write the folder, and must not get round the file's own.
    let mut original = OpenOptions::new().write(true).open(&path)?;
    let folder = path.parent().unwrap_or(&path);
    let mut copy = tempfile::Builder::new().prefix(".ramure-").tempfile_in(folder)?;
    copy.write_all(content)?;
    copy.as_file().sync_all()?;
    if can_stand_for(copy.as_file(), &metadata) {
        drop(original);
        copy.as_file().set_permissions(metadata.permissions())?;
        copy.persist(&path)?;
    } else if let Err(error) = overwrite(&mut original, content) {
        let (_, kept) = copy.keep()?;
        return Err(io::Error::other(format!("{error}; its new text is in {}", kept.display())));
    }
    Ok(Saved::Changed)
}

fn overwrite(file: &mut File, content: &[u8]) -> io::Result<()> {
    file.write_all(content)?;
    file.set_len(content.len() as u64)?;
    file.sync_all()
}

/// Gives a copy the owner of the original, and tells whether it can then take its place unnoticed.
#[cfg(unix)]
fn can_stand_for(copy: &File, original: &Metadata) -> bool {
    use std::os::unix::fs::{MetadataExt, fchown};
    original.nlink() == 1 && fchown(copy, Some(original.uid()), Some(original.gid())).is_ok()
}

#[cfg(not(unix))]
fn can_stand_for(_: &File, _: &Metadata) -> bool {
    true
}
