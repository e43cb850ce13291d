//! Native repair: the change that the author most likely meant, from the grammar and the text alone.
//!
//! At an error the parser backs up over a window of tokens, the `scene`. `propose` lists changes to it, `race`
//! finds those after which parsing goes furthest, and their cost and the `indentation` choose among
//! them. Where none fits, `recover` skips and completes as little as it can. Every budget counts
//! steps, and the steps allowed grow with the tokens read, so any text takes linear time.

mod change;
mod complete;
mod declared;
mod expected;
mod hints;
mod indentation;
mod propose;
mod race;
mod recover;
pub(crate) mod report;
mod rewrite;
mod sample;
mod scene;
mod slips;

use std::ops::ControlFlow;

pub use hints::{Class, Hints, KnownSlip, Matcher, TerminalHints};

use super::Repairer;
use crate::diagnostic::Diagnostic;
use crate::parse::lr::{LrParser, Step, Trial};
use crate::schema::TerminalId;
use crate::source::Span;
use crate::tree::Origin;
use change::{Change, Kind};
use declared::Answers;
use scene::Scene;

/// How many tokens before an error a repair may lie.
const REACH_BACK: usize = 3000;
/// How many tokens after an error may tell two repairs apart.
const REACH_AHEAD: usize = 2000;
/// An error this few tokens after a recovery is a part of the same fault.
const QUIET: usize = 8;
/// The steps of trial parsing allowed at first, and those that each entry of the tree adds.
const FIRST_STEPS: usize = 5_000_000;
const STEPS_PER_ENTRY: usize = 50;

/// How hard to look. It is sparing while the steps allowed so far are spent.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Effort {
    Thorough,
    Sparing,
}

pub(super) struct NativeRepairer<'a> {
    hints: &'a Hints,
    steps: usize,
    /// The diagnostic of the last fault, if its repair was a mere recovery.
    last: Option<usize>,
    /// The length of the ramification after the last repair.
    resumed: usize,
    /// How many repairs in a row have been of no use.
    stalls: usize,
}

impl Hints {
    pub(super) fn start(&self) -> NativeRepairer<'_> {
        NativeRepairer { hints: self, steps: 0, last: None, resumed: 0, stalls: 0 }
    }
}

impl Repairer for NativeRepairer<'_> {
    fn repair(&mut self, parser: &mut LrParser<'_, '_>) -> ControlFlow<()> {
        let allowed =
            FIRST_STEPS + STEPS_PER_ENTRY * (parser.session.dropped + parser.session.entries.len());
        let effort = if self.steps < allowed { Effort::Thorough } else { Effort::Sparing };
        let since = parser
            .session
            .entries
            .iter()
            .skip(self.resumed.saturating_sub(parser.session.dropped))
            .filter(|&&entry| parser.session.codes.is_token(entry));
        let quiet = self.last.filter(|_| since.take(QUIET).count() < QUIET);

        parser.undo_reductions();
        let trial = Trial::new(parser.tables, parser.session.schema, &parser.stack);
        if parser.session.read_again(&|terminal| trial.expects(terminal)) {
            return ControlFlow::Continue(());
        }
        drop(trial);
        let reach_back = if effort == Effort::Thorough { REACH_BACK } else { 2 };
        let answers = Answers::new(parser, reach_back);
        let error = (0..reach_back).take_while(|_| parser.undo_token()).count();
        let length = fill_window(parser, error + REACH_AHEAD);
        let scene = Scene::new(parser, self.hints, answers, error, length);
        let local = || scene.best_local(effort).map(|change| scene.first_fault(change));
        let change = scene.known_slip().or_else(local).or_else(|| scene.recovery());
        let cause = scene.follows_lexical_fault();
        let diagnostic = match &change {
            Some(change) => report::repaired(&scene, change),
            None => report::hopeless(&scene),
        };
        let pieces = change.as_ref().map(|change| rewrite::pieces(&scene, change));
        self.steps += scene.steps.get();

        let slip =
            change.as_ref().and_then(|change| change.slip).map(|slip| &self.hints.slips[slip]);
        let scanned = &mut parser.session.scanned;
        let index = match (slip, quiet.or(cause)) {
            (Some(known), _) => Some(scanned.say_slip(&known.slip, diagnostic.span)),
            (None, Some(earlier)) => {
                absorb(&mut scanned.diagnostics[earlier], diagnostic);
                Some(earlier)
            }
            (None, None) => {
                scanned.diagnostics.push(diagnostic);
                Some(scanned.diagnostics.len() - 1)
            }
        };

        let (Some(change), Some(pieces)) =
            (change.filter(|_| !slip.is_some_and(|slip| slip.ends_text)), pieces)
        else {
            advance(parser, error);
            return ControlFlow::Break(());
        };
        let is_good = apply(parser, &change, &pieces, error);
        self.stalls = if is_good { 0 } else { self.stalls + 1 };
        parser.floor = parser.session.entries.len();
        self.resumed = parser.session.dropped + parser.floor;
        self.last = index.filter(|_| change.is_recovery() || !is_good);
        // A trial runs no action, so a predicate may answer the real parse otherwise.
        match self.stalls {
            0..2 => ControlFlow::Continue(()),
            _ if parser.peek(0).terminal() == TerminalId::END => ControlFlow::Break(()),
            _ => {
                parser.session.skip();
                ControlFlow::Continue(())
            }
        }
    }
}

/// Has `wanted` tokens wait, or all up to the end of the text, and tells how many that is.
fn fill_window(parser: &mut LrParser<'_, '_>, wanted: usize) -> usize {
    loop {
        let waiting = &parser.session.scanned.queue[parser.session.scanned.next..];
        let before_end = waiting.partition_point(|token| token.terminal() != TerminalId::END);
        if before_end < waiting.len() || before_end >= wanted {
            return wanted.min(before_end + 1);
        }
        parser.peek(before_end);
    }
}

/// Gives an earlier diagnostic the edits of one that it caused, and its warning of what is made up.
fn absorb(earlier: &mut Diagnostic, later: Diagnostic) {
    if let Some(suggestion) = &mut earlier.suggestion
        && let Some(more) = later.suggestion
    {
        suggestion.edits.extend(more.edits);
        suggestion.invented.extend(more.invented);
    }
}

/// Shifts `count` tokens, but never the end of the text, and tells whether it could.
fn advance(parser: &mut LrParser<'_, '_>, count: usize) -> bool {
    (0..count)
        .all(|_| parser.peek(0).terminal() == TerminalId::END || parser.advance() == Step::Shifted)
}

/// Makes a change for real, and parses on past the error. `pieces` has the place and text of each
/// token that it adds.
fn apply(
    parser: &mut LrParser<'_, '_>,
    change: &Change,
    pieces: &[(Span, String)],
    error: usize,
) -> bool {
    if !advance(parser, change.at) {
        return false;
    }
    if let Some(terminal) = change.reading() {
        let token = parser.peek(0).with_terminal(terminal);
        parser.session.scanned.queue[parser.session.scanned.next] = token;
        return advance(parser, error + 1 - change.at);
    }
    let is_replacement = change.is_replacement() && change.slip.is_none();
    for _ in 0..change.removed {
        if is_replacement { parser.session.scanned.next += 1 } else { parser.session.skip() }
    }
    let origin = if is_replacement { Origin::Replaced } else { Origin::Inserted };
    for (&terminal, (span, text)) in change.added.iter().zip(pieces) {
        let token = parser.session.scanned.store.rare_token(terminal, *span, Some(text), origin);
        parser.unread(token);
        if parser.advance() != Step::Shifted {
            parser.session.scanned.next += 1;
            let written = if is_replacement { Some(token) } else { None };
            parser.session.scanned.store.skipped.extend(written);
            return false;
        }
    }
    let sure_end = match change.kind {
        Kind::BeforeFault => change.end(),
        Kind::Recovery => error,
        Kind::Correction | Kind::Reading => error + 1,
    };
    advance(parser, sure_end.saturating_sub(change.end()))
}
