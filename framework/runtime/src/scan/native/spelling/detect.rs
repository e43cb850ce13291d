//! Finds the spelling of a text by reading its start in each one.

use std::cmp::Reverse;
use std::io::ErrorKind;

use super::{Candidates, SpellingId};
use crate::Source;
use crate::diagnostic::Wording;
use crate::scan::native::{Context, NativeScanner, NativeTables};
use crate::scan::{Scanned, Tokens};
use crate::schema::TerminalId;

/// How much of a text is read in each spelling: enough to get past a long opening comment.
const SAMPLE_BYTES: usize = 64 << 10;
/// What a keyword earns. It costs 1 to write a literal in a way that is not the usual one.
const KEYWORD: isize = 3;
/// What a lexical fault costs, or two neighbours that no rule puts together. It outweighs a
/// keyword, which a wrong spelling may find by chance.
const FAULT: isize = 5;
/// A reading that has fallen this low is given up. It is forty faults more than its keywords make
/// up for.
const HOPELESS: isize = -200;

/// The spelling that reads a text best. The earlier wins a tie.
pub(in crate::scan::native) fn detect(
    tables: &NativeTables,
    context: &Context,
    candidates: Candidates<'_>,
    source: &Source,
) -> SpellingId {
    match candidates.members(context).collect::<Vec<_>>()[..] {
        [only] => only,
        ref several => {
            let best =
                several.iter().min_by_key(|&&id| Reverse(score(tables, context, id, source)));
            best.copied().unwrap_or_default()
        }
    }
}

/// Reads the first `limit` bytes of a text in one spelling, for as long as `goes_on` says.
pub(super) fn read(
    tables: &NativeTables,
    context: &Context,
    spelling: SpellingId,
    source: &Source,
    limit: usize,
    mut goes_on: impl FnMut(&NativeScanner<'_>, &Scanned) -> bool,
) -> Scanned {
    let mut scanned = Scanned::new(source.clone(), Wording::default());
    let mut scanner = NativeScanner::new(tables).spelled(spelling);
    // A trial opens no file.
    let loader = |path: &std::path::Path| Source::from_reader(path, Unreadable);
    while scanner.place.offset < limit.min(source.text().len()) {
        let mut tokens = Tokens { scanned: &mut scanned, loader: &loader, expects: &|_| true };
        scanner.scan_in_context(context, source.text(), &mut tokens);
        if !goes_on(&scanner, &scanned) {
            break;
        }
    }
    scanned
}

fn score(tables: &NativeTables, context: &Context, spelling: SpellingId, source: &Source) -> isize {
    let mut score = 0;
    let mut misfits = 0;
    let mut counted = 0;
    read(tables, context, spelling, source, SAMPLE_BYTES, |scanner, scanned| {
        if scanned.queue.len() > counted {
            counted = scanned.queue.len();
            misfits += usize::from(match scanned.queue[..] {
                [.., last] if last.terminal() == TerminalId::UNKNOWN => true,
                [.., before, last] => !context.may_follow(before.terminal(), last.terminal()),
                _ => false,
            });
        }
        let habits = &scanner.habits;
        let faults = misfits + scanned.diagnostics.len();
        score =
            KEYWORD * habits.keywords as isize - habits.unusual as isize - FAULT * faults as isize;
        score > HOPELESS
    });
    score
}

struct Unreadable;

impl std::io::Read for Unreadable {
    fn read(&mut self, _: &mut [u8]) -> std::io::Result<usize> {
        Err(ErrorKind::NotFound.into())
    }
}
