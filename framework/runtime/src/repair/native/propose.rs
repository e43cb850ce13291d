//! The changes worth a trial, and what the text says of their likelihood.

use super::change::{Change, Kind};
use super::scene::Scene;
use crate::parse::lr::{Action, Trial};
use crate::schema::{Symbol, TerminalId};

/// How many tokens before the error get every single change at first, and then at last.
const NEAR: usize = 3;
const FAR: usize = 30;
/// How many tokens before the error may be a misspelt keyword.
const MISSPELT_REACH: usize = 300;
const MISSPELLING: u32 = 3;
/// What it adds to the cost of a deletion that the parser had taken the token.
const PARSED: u32 = 5;
/// What a gap where none is usual takes off the cost of an insertion.
const GAP_BONUS: u32 = 3;

impl<'a> Scene<'a, '_> {
    /// Every insertion, deletion and replacement of one token, at the error or just before it.
    pub(super) fn propose_near(&self, changes: &mut Vec<Change>) {
        self.for_each_place(self.error.saturating_sub(NEAR), |at, trial| {
            self.singles(at, trial, changes);
            changes.extend(self.other_readings(at, trial));
        });
    }

    /// Changes further back, to which the spelling or the layout points.
    pub(super) fn propose_distant(&self, changes: &mut Vec<Change>) {
        let schema = self.session.schema;
        let keywords: Vec<_> =
            schema.terminals.keys().filter(|&terminal| self.is_keyword(terminal)).collect();
        let end = self.error.saturating_sub(NEAR);
        for at in end.saturating_sub(MISSPELT_REACH)..end {
            if schema.is_literal(self.terminal(at)) {
                continue;
            }
            let alike = keywords.iter().filter(|&&keyword| {
                is_one_slip_apart(self.text(at), &schema.terminals[keyword].name)
            });
            changes.extend(alike.map(|&keyword| Change::new(at, 1, &[keyword], MISSPELLING + 3)));
        }
        for (at, closer) in self.misplaced_closers() {
            let cost = match closer {
                Some(closer) => self.insertion(at, closer),
                None => self.deletion(at),
            };
            if let Some(cost) = cost {
                changes.push(Change::new(
                    at,
                    usize::from(closer.is_none()),
                    closer.as_slice(),
                    cost + 1,
                ));
            }
        }
    }

    /// Single changes earlier in the phrase, and changes of several tokens near the error.
    pub(super) fn propose_bold(&self, changes: &mut Vec<Change>) {
        self.for_each_place(self.error.saturating_sub(FAR), |at, trial| match self.error - at {
            0..=2 => {
                self.multiples(at, trial, changes);
                self.before_misspelling(at, trial, changes);
            }
            NEAR => {}
            _ => self.singles(at, trial, changes),
        });
    }

    /// A bracket and its neighbour, added or removed near the error, as when a line `end;` is lost.
    pub(super) fn propose_brackets(&self, changes: &mut Vec<Change>) {
        self.for_each_place(self.error.saturating_sub(2), |at, trial| {
            let cost = self.deletion(at).zip(self.deletion(at + 1));
            let cost = cost.filter(|_| (at..at + 2).any(|at| self.is_bracket(self.terminal(at))));
            if let Some((first, second)) = cost {
                changes.push(Change::new(at, 2, &[], first + second));
            }
            let is_mark = |&(first, _): &(TerminalId, _)| {
                self.hints.terminals[first].separates || self.is_bracket(first)
            };
            for (first, next) in self.insertable(trial).filter(is_mark) {
                for (second, last) in self.insertable(&next) {
                    if (self.is_bracket(first) || self.is_bracket(second))
                        && self.goes_on(&last, at)
                    {
                        let cost = self.insertion(at, first).zip(self.insertion(at, second));
                        if let Some((one, other)) = cost {
                            changes.push(Change::new(at, 0, &[first, second], one + other));
                        }
                    }
                }
            }
        });
    }

    /// Whether this is a literal that is spelt like a name.
    pub(super) fn is_keyword(&self, terminal: TerminalId) -> bool {
        let schema = self.session.schema;
        schema.is_literal(terminal)
            && schema.symbol_name(Symbol::Terminal(terminal)).starts_with(char::is_alphabetic)
    }

    /// Whether a token looks like a misspelling of a keyword.
    pub(super) fn is_misspelt(&self, at: usize, keyword: TerminalId) -> bool {
        let written = self.text(at);
        let meant = &self.session.schema.terminals[keyword].name;
        let is_two_slips_apart = || {
            meant.len() > 6
                && meant.len().abs_diff(written.len()) <= 2
                && strsim::osa_distance(&written.to_lowercase(), &meant.to_lowercase()) <= 2
        };
        self.is_keyword(keyword)
            && !self.session.schema.is_literal(self.terminal(at))
            && (is_one_slip_apart(written, meant) || is_two_slips_apart())
    }

    /// Whether the white space before a token suggests that something has gone from there.
    pub(super) fn has_odd_gap(&self, at: usize) -> bool {
        let place = self.places()[at];
        let hints = &self.hints.terminals[self.terminal(at)];
        let is_tight =
            hints.separates || (!hints.openers.is_empty() && !self.is_keyword(self.terminal(at)));
        if is_tight { place.gap > 0 } else { place.gap > 1 && !place.starts_line }
    }

    fn for_each_place(&self, first: usize, mut visit: impl FnMut(usize, &Trial<'a>)) {
        let mut trial = self.trial_at(first);
        for at in first..=self.error {
            visit(at, &trial);
            self.step(&mut trial, at);
        }
    }

    fn insertable(&self, trial: &Trial<'a>) -> impl Iterator<Item = (TerminalId, Trial<'a>)> {
        let allowed =
            self.hints.terminals.iter_enumerated().filter(|(_, hints)| hints.insertion.is_some());
        let possible = allowed
            .filter(|&(terminal, _)| self.tables.action(trial.state(), terminal) != Action::Error);
        possible
            .filter_map(|(terminal, _)| Some((terminal, self.after(trial, terminal)?)))
            .filter(|(_, next)| !self.is_in_slip(next))
    }

    /// Whether the last token can only be a part of a rule that has `@error`.
    fn is_in_slip(&self, trial: &Trial<'a>) -> bool {
        let schema = self.session.schema;
        let items = &self.tables.items[trial.state().index()];
        !items.is_empty()
            && items.iter().all(|&(id, _)| schema.slip(&schema.productions[id]).is_some())
    }

    fn goes_on(&self, trial: &Trial<'a>, at: usize) -> bool {
        at < self.tokens.len() && self.step(&mut trial.clone(), at)
    }

    fn singles(&self, at: usize, trial: &Trial<'a>, changes: &mut Vec<Change>) {
        // The nearer to the error, the likelier: a fault seldom lets much more be parsed.
        let distance = (self.error - at).min(NEAR + 1) as u32 / 2;
        let mut add = |removed, added: &[_], cost: Option<u32>| {
            if let Some(cost) = cost {
                changes.push(Change::new(at, removed, added, cost + distance));
            }
        };
        add(1, &[], self.deletion(at));
        for (terminal, next) in self.insertable(trial) {
            if self.goes_on(&next, at) {
                add(0, &[terminal], self.insertion(at, terminal));
            }
            if terminal != self.terminal(at) && self.goes_on(&next, at + 1) {
                add(1, &[terminal], self.replacement(at, terminal));
            }
        }
    }

    /// A token lacks just before a misspelt keyword, so that neither fault can be mended alone.
    fn before_misspelling(&self, at: usize, trial: &Trial<'a>, changes: &mut Vec<Change>) {
        let keywords = self.session.schema.terminals.keys();
        for keyword in keywords {
            if !self.is_misspelt(at, keyword) {
                continue;
            }
            for (first, next) in self.insertable(trial) {
                if self.after(&next, keyword).is_some_and(|last| self.goes_on(&last, at + 1)) {
                    let change = |cost| Change::new(at, 1, &[first, keyword], cost + MISSPELLING);
                    changes.extend(self.insertion(at, first).map(change));
                }
            }
        }
    }

    /// Of two such faults, the first alone: the second then gets a repair and a message of its own.
    /// That one lies at the start of its window, so it is never split again.
    pub(super) fn first_fault(&self, change: Change) -> Change {
        match change.added[..] {
            [first, keyword]
                if change.at > 0 && change.removed == 1 && self.is_misspelt(change.at, keyword) =>
            {
                Change {
                    kind: Kind::BeforeFault,
                    ..Change::new(change.at, 0, &[first], change.cost)
                }
            }
            _ => change,
        }
    }

    fn multiples(&self, at: usize, trial: &Trial<'a>, changes: &mut Vec<Change>) {
        const MOST_REMOVED: usize = 3;
        const WIDEST: usize = 200;
        let mut level = vec![(Change::new(at, 0, &[], 2), trial.clone())];
        for added in 0..=if at == self.error { 3 } else { 2 } {
            for (change, trial) in &level {
                let mut cost = Some(change.cost);
                for removed in 0..=MOST_REMOVED.min(4 - added) {
                    if added.max(removed) > 1
                        && self.goes_on(trial, at + removed)
                        && let Some(cost) = cost
                    {
                        changes.push(Change { removed, cost, ..change.clone() });
                    }
                    cost = cost.zip(self.deletion(at + removed)).map(|(cost, more)| cost + more);
                }
            }
            if added < 2 || (added == 2 && at == self.error) {
                let longer = level.iter().flat_map(|(change, trial)| {
                    self.insertable(trial).filter_map(|(terminal, next)| {
                        let cost = change.cost + self.insertion(at, terminal)?;
                        Some((
                            Change::new(at, 0, &[&change.added[..], &[terminal]].concat(), cost),
                            next,
                        ))
                    })
                });
                level = longer.collect();
                level.sort_by_key(|(change, _)| change.cost);
                level.truncate(if added == 0 { WIDEST } else { WIDEST / 4 });
            }
        }
    }

    fn insertion(&self, at: usize, terminal: TerminalId) -> Option<u32> {
        let hints = &self.hints.terminals[terminal];
        let place = self.places()[at];
        let bonus = if self.has_odd_gap(at) {
            GAP_BONUS
        } else {
            u32::from(hints.separates && place.starts_line)
        };
        Some(hints.insertion?.saturating_sub(bonus).max(1))
    }

    fn deletion(&self, at: usize) -> Option<u32> {
        let hints = &self.hints.terminals[self.tokens.get(at)?.terminal()];
        let cost = hints.deletion?;
        let is_doubled = at > 0 && self.text(at - 1) == self.text(at);
        // An operator that was parsed is likelier to lack its operand than to be there by accident.
        let is_loose = hints.separates || self.is_bracket(self.terminal(at)) || at >= self.error;
        Some(if is_doubled { cost / 2 } else { cost + if is_loose { 0 } else { PARSED } })
    }

    fn replacement(&self, at: usize, terminal: TerminalId) -> Option<u32> {
        let old = &self.hints.terminals[self.terminal(at)];
        let new = &self.hints.terminals[terminal];
        let deletion = old.deletion?;
        let insertion = new.insertion?;
        let schema = self.session.schema;
        if self.is_misspelt(at, terminal) {
            return Some(MISSPELLING);
        }
        let written = self.text(at);
        let meant = &schema.terminals[terminal].name;
        let are_marks = [self.terminal(at), terminal]
            .iter()
            .all(|&it| schema.is_literal(it) && !self.is_keyword(it));
        let are_alike =
            written.contains(meant) || meant.contains(written) || (old.separates && new.separates);
        let are_closers = !old.openers.is_empty() && !new.openers.is_empty();
        Some(match are_marks {
            true if are_alike || are_closers => (deletion + insertion) / 3,
            true => (self.deletion(at)? + insertion) * 2 / 3,
            false => (self.deletion(at)? + insertion) * 3 / 4,
        })
    }
}

/// Whether one letter added, dropped, changed or swapped with the next turns one word into the other.
fn is_one_slip_apart(written: &str, meant: &str) -> bool {
    let written = written.as_bytes();
    let meant = meant.as_bytes();
    if written.len().abs_diff(meant.len()) > 1 || written.len() < 2 {
        return false;
    }
    let common = written.iter().zip(meant).take_while(|(a, b)| a.eq_ignore_ascii_case(b)).count();
    let written = &written[common..];
    let meant = &meant[common..];
    let same_after = |a: usize, b: usize| {
        written.get(a..).zip(meant.get(b..)).is_some_and(|(a, b)| a.eq_ignore_ascii_case(b))
    };
    let is_swap = || matches!((written, meant), ([a, b, ..], [c, d, ..]) if [*b, *a].eq_ignore_ascii_case(&[*c, *d]));
    same_after(0, 0)
        || same_after(1, 0)
        || same_after(0, 1)
        || same_after(1, 1)
        || (is_swap() && same_after(2, 2))
}
