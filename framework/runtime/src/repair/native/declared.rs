//! What `&declared(…)` says of the names of a window, since trial parses declare none.
//!
//! Up to the error, the answers are those of the real parse. After it they are those that hold at
//! the error, but a name that may have been declared since, or have come out of hiding, is in doubt:
//! a trial reads it in the way that parses further. The real parse then goes on with exact answers.

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::change::{Change, Kind};
use super::scene::Scene;
use super::{REACH_AHEAD, costs, fill_window};
use crate::engine::lr::{LrParser, Trial};
use crate::engine::session::{Readings, Session};
use crate::schema::TerminalId;
use crate::schema::data::TestedKindId;
use crate::tree::ramification::Entry;

/// How many tokens before the error may be a declaration that the fault has spoilt: a short one.
const SPOILT: usize = 8;
/// How many tokens settle a doubt. `T * x ;` and `( T ) - x` part within that many.
const DECISIVE: usize = 6;

/// An answer for each token: from the error backwards, and from the error on.
pub(super) struct Answers {
    before: Vec<Answer>,
    after: Vec<Answer>,
}

#[derive(Default)]
struct Answer {
    kinds: SmallVec<[TestedKindId; 2]>,
    is_in_doubt: bool,
}

impl Answers {
    /// For up to `back` tokens before the next one, and the rest of the window.
    pub fn new(parser: &mut LrParser<'_, '_>, back: usize) -> Option<Self> {
        parser.session.track_names();
        let mut tracker = parser.session.tracker.take()?;
        let ahead = fill_window(parser, REACH_AHEAD);
        let session @ Session { entries, scanned, schema, codes, .. } = &*parser.session;
        let name = |token: Entry| {
            let token = token.with_terminal(schema.unguarded(token.terminal()));
            if !session.needs_refining(token) {
                return None;
            }
            Some(scanned.store.text(token))
        };
        let tested = || schema.tested_kinds.keys();
        let past = (parser.floor..entries.len()).rev().filter(|&at| codes.is_token(entries[at]));
        let mut seen: FxHashSet<_> =
            past.clone().take(SPOILT).filter_map(|at| name(entries[at])).collect();
        let after = scanned.queue[scanned.next..][..ahead].iter().map(|&token| match name(token) {
            Some(name) => Answer {
                kinds: tested().filter(|&kind| tracker.is_declared(name, kind)).collect(),
                is_in_doubt: !seen.insert(name)
                    || tested().any(|kind| tracker.is_hiding(name, kind)),
            },
            None => Answer::default(),
        });
        let after = after.collect();
        let before = past.take(back).map(|at| {
            tracker.go_back(at);
            let holds =
                |&kind: &_| name(entries[at]).is_some_and(|name| tracker.is_declared(name, kind));
            Answer { kinds: tested().filter(holds).collect(), is_in_doubt: false }
        });
        let before = before.collect();
        parser.session.tracker = Some(tracker);
        Some(Self { before, after })
    }
}

impl<'a> Scene<'a, '_> {
    /// What a token may be for this trial.
    pub(super) fn likely_readings(&self, trial: &Trial<'a>, at: usize) -> Readings {
        Readings { first: self.likely_terminal(trial, at), ..self.known_readings(trial, at) }
    }

    fn likely_terminal(&self, trial: &Trial<'a>, at: usize) -> TerminalId {
        let known = self.known_terminal(trial, at);
        if !self.answer(at).is_some_and(|answer| answer.is_in_doubt) {
            return known;
        }
        let horizon = self.tokens.len().min(at + DECISIVE);
        let reach = |terminal| {
            let mut trial = self.after(trial, terminal)?;
            let fails = |&next: &usize| {
                let terminal = self.known_terminal(&trial, next);
                !self.shift(&mut trial, terminal)
            };
            Some((at + 1..horizon).find(fails).unwrap_or(horizon))
        };
        let mut others = self.readings(trial, at).filter(|&other| other != known).peekable();
        if others.peek().is_none() {
            return known;
        }
        let known_reach = reach(known);
        others.find(|&other| reach(other) > known_reach).unwrap_or(known)
    }

    /// The changes that read a name as if it had been declared with a kind that could come here.
    pub(super) fn other_readings(&self, at: usize, trial: &Trial<'a>) -> Vec<Change> {
        if self.answers.is_none() {
            return Vec::new();
        }
        let known = self.known_terminal(trial, at);
        let is_other =
            |&other: &_| other != known && self.session.schema.tested_kind(other).is_some();
        let change = |other| Change {
            kind: Kind::Reading,
            ..Change::new(at, 1, &[other], costs::UNDECLARED)
        };
        self.readings(trial, at).filter(is_other).map(change).collect()
    }

    /// The terminals that can come next, of those that a token is under some declaration or none.
    fn readings(&self, trial: &Trial<'a>, at: usize) -> impl Iterator<Item = TerminalId> {
        let schema = self.session.schema;
        let all = self.session.readings(self.tokens[at], &|terminal| trial.expects(terminal));
        all.filter(move |&one| {
            (schema.unguarded(one) == one || schema.tested_kind(one).is_some())
                && trial.expects(one)
        })
    }

    fn known_terminal(&self, trial: &Trial<'a>, at: usize) -> TerminalId {
        self.known_readings(trial, at).first
    }

    fn known_readings(&self, trial: &Trial<'a>, at: usize) -> Readings {
        let is_declared = |kind| self.answer(at).is_some_and(|answer| answer.kinds.contains(&kind));
        self.session.readings_of(self.tokens[at], &|terminal| trial.expects(terminal), is_declared)
    }

    fn answer(&self, at: usize) -> Option<&Answer> {
        let Answers { before, after } = self.answers.as_ref()?;
        match at.checked_sub(self.error) {
            Some(at) => after.get(at),
            None => before.get(self.error - at - 1),
        }
    }
}
