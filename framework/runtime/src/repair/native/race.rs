//! Parses on after every change at once, and keeps those that get furthest.
//!
//! In `x := 1 y := 2; z := 3`, the error is at `y`. Each change starts a *runner*, a trial parse:
//!
//! ```text
//!                 y    :=    2    ;    z  …
//! insert `;`      ─────────────────────────▶  reaches the horizon
//! insert `+`      ─────✗                      `1 + y :=` fails
//! delete `y`           ✗                      `1 :=` fails
//! ```
//!
//! Runners that reach the same stack at the same token have the same future, so they go on as one
//! that carries all their changes. The race is therefore soon as cheap as a single parse. Cost
//! counts only among the changes that got equally far.

use std::cmp::Reverse;

use super::Effort;
use super::change::Change;
use super::scene::{SEEN_AHEAD, Scene};
use crate::engine::lr::Trial;

/// How many tokens must parse after a change and the error, for it to count as a repair. Yacc
/// asks for as many: almost any change lets one or two pass.
const ENOUGH: usize = 3;
/// A repair that fails only after this many tokens, some three lines, has most likely met another
/// fault.
const CONVINCING: usize = 24;
/// How many of the changes that go furthest have their indentation judged. Each takes a parse
/// of the whole window, and the dearer ones could hardly win.
const MOST_JUDGED: usize = 48;

struct Runner<'a> {
    trial: Trial<'a>,
    /// The next token that it reads.
    next: usize,
    changes: Vec<Change>,
}

impl<'a> Scene<'a, '_> {
    /// The cheapest of the changes after which parsing goes furthest, if that is far enough.
    pub(super) fn best_local(&self, effort: Effort) -> Option<Change> {
        let mut changes = Vec::new();
        let mut horizon = self.tokens.len();
        self.propose_near(&mut changes);
        match effort {
            Effort::Thorough => {
                self.propose_distant(&mut changes);
                self.propose_brackets(&mut changes);
            }
            Effort::Sparing => horizon = horizon.min(self.error + SEEN_AHEAD),
        }
        let (mut reach, mut finalists) = self.race(changes, horizon);
        if reach < horizon.min(self.error + CONVINCING) && effort == Effort::Thorough {
            let mut bolder = Vec::new();
            self.propose_bold(&mut bolder);
            let (further, others) = self.race(bolder, horizon);
            // A bolder change that only hides the start of a second fault is no better.
            if finalists.is_empty() || further == horizon || further > reach + ENOUGH {
                reach = further;
                finalists = others;
            }
        }
        self.choose(finalists, reach)
    }

    /// The furthest token that any change lets the parser reach, and the changes that do.
    fn race(&self, mut changes: Vec<Change>, horizon: usize) -> (usize, Vec<Change>) {
        changes.retain(|change| change.at >= self.first_free);
        changes.sort_by_key(|change| Reverse(change.at));
        let Some(first) = changes.last().map(|change| change.at) else { return (0, changes) };
        let mut unchanged = self.trial_at(first);
        let mut runners = Vec::new();
        let mut best = (0, Vec::new());
        for at in first..horizon {
            while let Some(change) = changes.pop_if(|change| change.at == at) {
                if let Some(trial) = self.changed(&unchanged, &change) {
                    runners.push(Runner { trial, next: change.end(), changes: vec![change] });
                }
            }
            if at < self.error {
                self.step(&mut unchanged, at);
            }
            runners.retain_mut(|runner| {
                // It is still passing over tokens that its change removed.
                if runner.next > at {
                    return true;
                }
                runner.next += 1;
                if self.step(&mut runner.trial, at) {
                    runner.trial.lines.forget_respacing_before(self.span(at).at_end());
                    // One that is back on the stack of the unchanged text will meet the same error.
                    return at >= self.error || runner.trial.key() != unchanged.key();
                }

                runner.changes.retain(|change| at >= change.end().max(self.error) + ENOUGH);
                if at > best.0 && !runner.changes.is_empty() {
                    best = (at, Vec::new());
                }
                best.1.append(&mut runner.changes);
                false
            });
            merge(&mut runners, at + 1);
            if runners.is_empty() && changes.is_empty() {
                return best;
            }
        }
        let mut finalists = Vec::new();
        for runner in runners {
            if runner.next == horizon {
                finalists.extend(runner.changes);
            }
        }
        if finalists.is_empty() { best } else { (horizon, finalists) }
    }

    /// The likeliest of changes that all let the parser reach one token.
    fn choose(&self, mut finalists: Vec<Change>, reach: usize) -> Option<Change> {
        let seen = &self.tokens[..self.places().len()];
        let frequency = |change: &Change| {
            let &added = change.added.first()?;
            Some(seen.iter().filter(|token| token.terminal() == added).count())
        };
        finalists.sort_by_key(|change| (change.cost, Reverse(change.at)));
        finalists.truncate(MOST_JUDGED);
        let moves_a_bracket = |change: &Change| {
            let removed = (change.at..change.end()).map(|at| self.terminal(at));
            removed.chain(change.added.iter().copied()).any(|terminal| self.is_bracket(terminal))
        };
        if finalists.len() > 1 && moves_a_bracket(&finalists[0]) {
            for change in &mut finalists {
                change.cost += self.misfit(change, reach);
            }
        }
        let cheapest = finalists.iter().map(|change| change.cost).min()?;
        finalists.retain(|change| change.cost == cheapest);
        // A tie goes to the change nearest the error, then to the token that this text uses most.
        finalists.into_iter().min_by_key(|change| (Reverse(change.at), Reverse(frequency(change))))
    }
}

/// Makes one runner of those that will read the token `next` with the same stack.
fn merge(runners: &mut Vec<Runner<'_>>, next: usize) {
    if runners.len() < 2 {
        return;
    }
    runners.sort_by(|a, b| (a.next, a.trial.key()).cmp(&(b.next, b.trial.key())));
    runners.dedup_by(|later, kept| {
        let is_same =
            later.next == next && kept.next == next && later.trial.key() == kept.trial.key();
        if is_same {
            kept.changes.append(&mut later.changes);
        }
        is_same
    });
}
