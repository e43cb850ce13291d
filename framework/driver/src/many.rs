//! One command on many files and folders: in parallel, yet printed in a stable order.

use std::collections::{BTreeMap, HashSet};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};

use ramure::Source;

use crate::console::{Console, Failure, Status};
use crate::input;
use crate::language::{Chooser, Chosen};
use crate::progress::{PATIENCE, Progress};

/// What the work on one file printed.
#[derive(Default)]
struct Transcript {
    stdout: Vec<u8>,
    stderr: Vec<u8>,
    status: u8,
}

/// The files that paths name: each file as it is given, and those [`under`] each folder.
pub(crate) fn files(
    paths: &[PathBuf],
    chooser: &mut Chooser<'_>,
    console: &mut Console<'_>,
) -> Result<Vec<PathBuf>, Failure> {
    let mut files = Vec::new();
    for path in paths {
        if input::is_stdin(path) || !path.is_dir() {
            files.push(path.clone());
            continue;
        }
        let before = files.len();
        files.extend(under(path, chooser, console)?);
        if files.len() == before {
            console.complain(format!(
                "{} holds no file with an extension that the language declares",
                path.display()
            ));
        }
    }
    let mut seen = HashSet::new();
    files.retain(|file| seen.insert(ramure::internal::without_dots(file)));
    Ok(files)
}

/// The files of a known language under a folder.
pub(crate) fn under(
    folder: &Path,
    chooser: &mut Chooser<'_>,
    console: &mut Console<'_>,
) -> Result<Vec<PathBuf>, Failure> {
    let mut files = Vec::new();
    for entry in walk(folder) {
        match entry {
            Ok(file) if is_file(&file) && chooser.takes(&file, console)? => files.push(file),
            Ok(_) => {}
            Err(error) => console.complain(format!("cannot read {error}")),
        }
    }
    Ok(files)
}

/// All that lies under a folder, by name, but for hidden files and those that git ignores.
pub(crate) fn walk(folder: &Path) -> impl Iterator<Item = Result<PathBuf, ignore::Error>> {
    let entries = ignore::WalkBuilder::new(folder).sort_by_file_name(Ord::cmp).build();
    entries.map(|entry| entry.map(ignore::DirEntry::into_path))
}

/// Does `work` on each file, and goes on past those that can't be read or have no language. The
/// work prints on the console that it is given, as if it were alone.
pub(crate) fn for_each(
    files: &[PathBuf],
    chooser: &mut Chooser<'_>,
    console: &mut Console<'_>,
    work: impl Fn(Source, &Chosen, &mut Console<'_>) -> Result<(), Failure> + Sync,
) -> Result<(), Failure> {
    if let [only] = files {
        let source = input::read(only, console)?;
        return work(source, &chooser.choose(only, console)?, console);
    }
    // Grammars are built here, so that each is reported once and in a fixed place.
    let languages: Vec<_> = files.iter().map(|file| chooser.choose(file, console)).collect();
    let mut piped = Vec::new();
    if files.iter().any(|file| input::is_stdin(file)) {
        let mut limited =
            io::Read::take(&mut console.stdin, ramure::source::MAX_FILE_BYTES as u64 + 1);
        io::copy(&mut limited, &mut piped)
            .map_err(|error| Failure::Usage(format!("cannot read <stdin>: {error}")))?;
    }
    let colours = (console.stdout_has_colour, console.stderr_has_colour);
    let is_abandoned = AtomicBool::new(false);
    let transcribe = |path: &Path, chosen: Result<Chosen, Failure>| {
        let mut transcript = Transcript::default();
        let mut stdin = &piped[..];
        let mut own = Console::new(&mut stdin, &mut transcript.stdout, &mut transcript.stderr);
        (own.stdout_has_colour, own.stderr_has_colour) = colours;
        let result =
            input::read(path, &mut own).and_then(|source| work(source, &chosen?, &mut own));
        transcript.status = own.finish(result);
        transcript
    };
    rayon::in_place_scope_fifo(|scope| {
        let (sender, receiver) = mpsc::channel();
        for (index, (path, chosen)) in files.iter().zip(languages).enumerate() {
            let sender = sender.clone();
            let transcribe = &transcribe;
            let is_abandoned = &is_abandoned;
            scope.spawn_fifo(move |_| {
                if !is_abandoned.load(Ordering::Relaxed) {
                    // Nobody listens once the output is closed.
                    let _ = sender.send((index, transcribe(path, chosen)));
                }
            });
        }
        drop(sender);
        let result = print_in_order(&receiver, files.len(), console);
        is_abandoned.store(true, Ordering::Relaxed);
        result
    })
}

/// A broken link counts, to be reported. A pipe or a device would never end.
fn is_file(path: &Path) -> bool {
    path.metadata().map_or(true, |metadata| metadata.is_file())
}

fn print_in_order(
    receiver: &mpsc::Receiver<(usize, Transcript)>,
    count: usize,
    console: &mut Console<'_>,
) -> Result<(), Failure> {
    let mut progress = Progress::new(count);
    let mut waiting = BTreeMap::new();
    let mut next = 0;

    loop {
        match receiver.recv_timeout(PATIENCE) {
            Ok((index, transcript)) => {
                waiting.insert(index, transcript);
                progress.advance(1);
            }
            Err(RecvTimeoutError::Timeout) => progress.advance(0),
            Err(RecvTimeoutError::Disconnected) => return Ok(()),
        }

        while let Some(Transcript { stdout, stderr, status }) = waiting.remove(&next) {
            next += 1;
            let statuses = [Status::Errors, Status::Usage, Status::RunTime];
            for one in statuses {
                if one as u8 == status {
                    console.raise(one);
                }
            }
            if !stdout.is_empty() || !stderr.is_empty() {
                progress.suspend(|| {
                    console.tell(&String::from_utf8_lossy(&stderr));
                    console.stdout.write_all(&stdout).and_then(|()| console.stdout.flush())
                })?;
            }
        }
    }
}
