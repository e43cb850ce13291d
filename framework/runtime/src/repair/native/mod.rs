//! Native repair: the change that the author most likely meant, from the grammar and the text alone.
//!
//! At an error the parser backs up over a window of tokens, the `scene`. `propose` lists changes to
//! it, and `race` finds those after which parsing goes furthest. Their `likelihood` and the
//! `indentation` choose among those, by the numbers in `costs`. Where none fits, `recover` skips and
//! completes as little as it can. `rewrite` turns the change into an edit, and `report` words it.
//!
//! Every budget counts steps, and the steps allowed grow with the tokens read, so any text takes
//! linear time.

pub mod costs;

mod change;
mod complete;
mod declared;
mod expected;
mod hints;
mod indentation;
mod likelihood;
mod propose;
mod race;
mod recover;
pub(crate) mod report;
mod respace;
mod rewrite;

mod scene;
mod slips;

use std::ops::ControlFlow;

pub use hints::{Class, Hints, KnownSlip, Matcher, TerminalHints};

use crate::diagnostic::Diagnostic;
use crate::engine::lr::{LrParser, Progress, Repairer};
use crate::engine::session::Session;
use crate::schema::TerminalId;
use crate::source::Span;
use crate::tree::Origin;
use change::{Change, Kind};
use declared::Answers;
use scene::Scene;

/// How many tokens before an error a repair may lie. A missing `end` shows only where the block round
/// it ends, and this covers some 400 lines.
const REACH_BACK: usize = 3000;
/// The same while the budget is spent: only as far as changes of several tokens go.
const SPARING_REACH_BACK: usize = 2;
/// How many tokens after an error may tell two repairs apart. A wrong closer may parse until the end
/// of its routine, and this covers a long one.
const REACH_AHEAD: usize = 2000;
/// The same while the budget is spent: more than a recovery looks at.
const SPARING_REACH_AHEAD: usize = 256;

/// An error this few tokens after a recovery is a part of the same fault. It is about one line.
const QUIET: usize = 8;
/// The steps of trial parsing allowed at first: enough for some hundred thorough repairs, so that
/// no text that a person wrote runs out.
const FIRST_STEPS: usize = 5_000_000;
/// Those that each entry of the tree adds, so that a long file gets thorough repairs all along.
const STEPS_PER_ENTRY: usize = 50;
/// After so many useless repairs in a row, a token is skipped to make sure of progress.
const MOST_STALLS: usize = 2;

/// How hard to look. It is sparing while the steps allowed so far are spent.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Effort {
    Thorough,
    Sparing,
}

pub(crate) struct NativeRepairer<'a> {
    hints: &'a Hints,
    steps: usize,
    /// The diagnostic of the last fault, if its repair was a mere recovery.
    last: Option<usize>,
    /// The length of the ramification after the last repair.
    resumed: usize,
    /// Where the token after the last repair starts. No later change lies before it.
    mended: Option<Span>,
    /// How many repairs in a row have been of no use.
    stalls: usize,
}

impl Hints {
    pub(crate) fn start(&self) -> NativeRepairer<'_> {
        NativeRepairer { hints: self, steps: 0, last: None, resumed: 0, mended: None, stalls: 0 }
    }
}

impl NativeRepairer<'_> {
    fn effort(&self, session: &Session<'_>) -> Effort {
        let allowed = FIRST_STEPS + STEPS_PER_ENTRY * (session.dropped + session.entries.len());
        if self.steps < allowed { Effort::Thorough } else { Effort::Sparing }
    }

    /// The diagnostic of the last recovery, if that is so near that this error is a part of it.
    fn same_fault(&self, session: &Session<'_>) -> Option<usize> {
        let last = self.last?;
        let since = session.entries.iter().skip(self.resumed.saturating_sub(session.dropped));
        let tokens = since.filter(|&&entry| session.codes.is_token(entry));
        if tokens.take(QUIET).count() < QUIET { Some(last) } else { None }
    }
}

impl Repairer for NativeRepairer<'_> {
    fn repair(&mut self, parser: &mut LrParser<'_, '_>) -> ControlFlow<()> {
        let effort = self.effort(parser.session);
        let same_fault = self.same_fault(parser.session);
        parser.undo_reductions();
        // The token may only have been scanned too early, for another state.
        if parser.read_again() {
            return ControlFlow::Continue(());
        }
        let reach_back = if effort == Effort::Thorough { REACH_BACK } else { SPARING_REACH_BACK };
        let answers = Answers::new(parser, reach_back);
        // The window starts as far back as the parser can go, so this is the error's index in it.
        let mut error = 0;
        while error < reach_back && parser.undo_token() {
            error += 1;
        }
        let reach_ahead =
            if effort == Effort::Thorough { REACH_AHEAD } else { SPARING_REACH_AHEAD };
        let known_guesses = parser.session.scanned.guesses.len();
        let length = fill_window(parser, error + reach_ahead);
        // What follows a guess of the scanner may have to be scanned again.
        if parser.session.scanned.guesses.len() > known_guesses {
            self.steps += length;
        }
        let mut scene = Scene::new(parser, self.hints, answers, error, length);
        scene.first_free =
            (0..=error).rfind(|&at| Some(scene.span(at).at_start()) == self.mended).unwrap_or(0);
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
        let index = if let Some(known) = slip {
            scanned.say_slip(&known.slip, diagnostic.span)
        } else if let Some(earlier) = same_fault.or(cause) {
            scanned.vouch_for(earlier);
            absorb(&mut scanned.diagnostics[earlier], diagnostic);
            earlier
        } else {
            scanned.diagnostics.push(diagnostic);
            scanned.diagnostics.len() - 1
        };

        let ends_text = slip.is_some_and(|slip| slip.ends_text);
        let (Some(change), Some(pieces), false) = (change, pieces, ends_text) else {
            advance(parser, error);
            return ControlFlow::Break(());
        };
        let is_good = apply(parser, &change, &pieces, error);
        self.stalls = if is_good { 0 } else { self.stalls + 1 };
        parser.seal();
        self.resumed = parser.session.dropped + parser.floor;
        self.last = if change.is_recovery() || !is_good { Some(index) } else { None };
        // A trial runs no action, so a predicate may answer the real parse otherwise.
        if self.stalls >= MOST_STALLS {
            if parser.peek(0).terminal() == TerminalId::END {
                return ControlFlow::Break(());
            }
            parser.session.skip();
        }
        self.mended = None;
        if parser.is_split() {
            let next = parser.peek(0);
            self.mended = Some(parser.session.span(next).at_start());
        }
        ControlFlow::Continue(())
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
    (0..count).all(|_| {
        parser.peek(0).terminal() == TerminalId::END || parser.advance() == Progress::Shifted
    })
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
    if let Some(respacing) = change.respacing {
        let next = parser.peek(0);
        let place = parser.session.span(next).at_start();
        if let Some(lines) = &mut parser.session.lines {
            lines.respacings.retain(|earlier| !earlier.is_behind(place));
            lines.respacings.push(respacing);
        }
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
        if parser.advance() != Progress::Shifted {
            parser.session.scanned.next += 1;
            if is_replacement {
                // What the author wrote there must stay in the tree.
                parser.session.scanned.store.skipped.push(token);
            }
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
