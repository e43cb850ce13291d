//! One command on many files and folders: in parallel, yet printed in a stable order.

use std::collections::{BTreeMap, HashSet};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use ramure::Source;

use crate::console::{Console, Failure, Status};
use crate::input::{self, Chooser, Chosen};

/// Work that ends sooner shows no progress.
const PATIENCE: Duration = Duration::from_millis(500);

/// What the work on one file printed.
#[derive(Default)]
struct Transcript {
    stdout: Vec<u8>,
    stderr: Vec<u8>,
    status: u8,
}

/// The files that paths name: each file as it is given, and for a folder the files of a known
/// language under it, by name. Hidden files and those that git ignores are left out of a folder.
pub(crate) fn files(
    paths: &[PathBuf],
    chooser: &Chooser<'_>,
    console: &mut Console<'_>,
) -> Vec<PathBuf> {
    let mut files = Vec::new();
    for path in paths {
        if input::is_stdin(path) || !path.is_dir() {
            files.push(path.clone());
            continue;
        }
        let before = files.len();
        for entry in ignore::WalkBuilder::new(path).sort_by_file_name(Ord::cmp).build() {
            match entry.map(ignore::DirEntry::into_path) {
                Ok(file) if is_source(&file, chooser) => files.push(file),
                Ok(_) => {}
                Err(error) => console.complain(format!("cannot read {error}")),
            }
        }
        if files.len() == before {
            console.complain(format!(
                "{} holds no file with an extension that the language declares",
                path.display()
            ));
        }
    }
    let mut seen = HashSet::new();
    files.retain(|file| seen.insert(ramure::source::without_dots(file)));
    files
}

/// Does `work` on each file, and goes on past those that can't be read or have no language. The
/// work prints on the console that it is given, as if it were alone.
pub(crate) fn for_each(
    files: &[PathBuf],
    chooser: &Chooser<'_>,
    console: &mut Console<'_>,
    work: impl Fn(Source, &Chosen, &mut Console<'_>) -> Result<(), Failure> + Sync,
) -> Result<(), Failure> {
    let one = |path: &Path, console: &mut Console<'_>| {
        let source = input::read(path, console)?;
        work(source, &chooser.choose(path)?, console)
    };
    if let [only] = files {
        return one(only, console);
    }
    let mut piped = Vec::new();
    if files.iter().any(|file| input::is_stdin(file)) {
        let mut limited =
            io::Read::take(&mut console.stdin, ramure::source::MAX_FILE_BYTES as u64 + 1);
        io::copy(&mut limited, &mut piped)
            .map_err(|error| Failure::Usage(format!("cannot read <stdin>: {error}")))?;
    }
    let colours = (console.stdout_has_colour, console.stderr_has_colour);
    let is_abandoned = AtomicBool::new(false);
    let transcribe = |path: &Path| {
        let (mut transcript, mut stdin) = (Transcript::default(), &piped[..]);
        let mut own = Console::new(&mut stdin, &mut transcript.stdout, &mut transcript.stderr);
        (own.stdout_has_colour, own.stderr_has_colour) = colours;
        let result = one(path, &mut own);
        transcript.status = own.finish(result);
        transcript
    };
    rayon::in_place_scope_fifo(|scope| {
        let (sender, receiver) = mpsc::channel();
        for (index, path) in files.iter().enumerate() {
            let (sender, transcribe, is_abandoned) = (sender.clone(), &transcribe, &is_abandoned);
            scope.spawn_fifo(move |_| {
                if !is_abandoned.load(Ordering::Relaxed) {
                    // Nobody listens once the output is closed.
                    let _ = sender.send((index, transcribe(path)));
                }
            });
        }
        drop(sender);
        let result = print_in_order(&receiver, files.len(), console);
        is_abandoned.store(true, Ordering::Relaxed);
        result
    })
}

fn is_source(path: &Path, chooser: &Chooser<'_>) -> bool {
    let Some(extension) = path.extension() else { return false };
    let is_own = |chosen: Chosen| {
        chosen.analyzer.schema().extensions().iter().any(|own| extension.eq_ignore_ascii_case(own))
    };
    // A broken link is kept, to be reported. A pipe or a device would never end.
    let is_file = || path.metadata().map_or(true, |metadata| metadata.is_file());
    chooser.choose(path).is_ok_and(is_own) && is_file()
}

fn print_in_order(
    receiver: &mpsc::Receiver<(usize, Transcript)>,
    count: usize,
    console: &mut Console<'_>,
) -> Result<(), Failure> {
    let style = ProgressStyle::with_template("{bar:30} {pos}/{len} files")
        .expect("the template is well formed");
    let bar =
        ProgressBar::hidden().with_style(style).with_finish(indicatif::ProgressFinish::AndClear);
    bar.set_length(count as u64);
    let (mut waiting, mut next, mut start) = (BTreeMap::new(), 0, Some(Instant::now()));
    loop {
        match receiver.recv_timeout(PATIENCE) {
            Ok((index, transcript)) => {
                waiting.insert(index, transcript);
                bar.inc(1);
            }
            Err(RecvTimeoutError::Timeout) => bar.tick(),
            Err(RecvTimeoutError::Disconnected) => return Ok(()),
        }
        if start.take_if(|start| start.elapsed() >= PATIENCE).is_some() {
            // This target draws nothing unless standard error is a terminal.
            bar.set_draw_target(ProgressDrawTarget::stderr());
        }
        while let Some(Transcript { stdout, stderr, status }) = waiting.remove(&next) {
            next += 1;
            let statuses = [Status::Errors, Status::Usage, Status::RunTime];
            statuses
                .into_iter()
                .filter(|&one| one as u8 == status)
                .for_each(|one| console.raise(one));
            if !stdout.is_empty() || !stderr.is_empty() {
                bar.suspend(|| {
                    console.tell(&String::from_utf8_lossy(&stderr));
                    console.stdout.write_all(&stdout).and_then(|()| console.stdout.flush())
                })?;
            }
        }
    }
}
