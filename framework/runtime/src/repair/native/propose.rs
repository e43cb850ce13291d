//! The changes worth a trial. Each is proposed only if the token after it can then be read.

use super::change::{Change, Kind};
use super::costs;
use super::likelihood::is_one_slip_apart;
use super::scene::Scene;
use crate::engine::lr::Trial;

/// How many tokens before the error get every single change at first. An LR parser stops at the
/// first token that can't go on, which is seldom more than a few after the fault.
const NEAR: usize = 3;
/// How many get them when nothing near convinces: about the length of a long statement.
const FAR: usize = 30;
/// How many tokens before the error a change of several tokens may start. There are very many such.
const SEVERAL_REACH: usize = 2;
/// How many tokens before the error may be a misspelt keyword. `whle x do` reads as a name, and the
/// fault may show only at the end of its block.
const MISSPELT_REACH: usize = 300;

/// A change of several tokens removes and adds at most so many, and so many in all. Wider ones fit
/// anywhere, and so say nothing of what was meant.
const MOST_REMOVED: usize = 3;
const MOST_ADDED_AT_ERROR: usize = 3;
const MOST_ADDED_BEFORE_ERROR: usize = 2;
const MOST_CHANGED: usize = 4;
/// How many of the cheapest insertions of one token are made longer, and of several. The first is
/// above the number of terminals that can come next in any usual grammar.
const SINGLES_EXTENDED: usize = 200;
const SEQUENCES_EXTENDED: usize = 50;

impl<'a> Scene<'a, '_> {
    /// Every insertion, deletion and replacement of one token, at the error or just before it.
    pub(super) fn propose_near(&self, changes: &mut Vec<Change>) {
        self.visit_places(NEAR, |at, trial| {
            self.singles(at, trial, changes);
            changes.extend(self.other_readings(at, trial));
            self.propose_respacings(at, trial, changes);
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
            for &keyword in &keywords {
                if is_one_slip_apart(self.text(at), &schema.terminals[keyword].name) {
                    let cost = costs::MISSPELLING + costs::DISTANT_MISSPELLING;
                    changes.push(Change::new(at, 1, &[keyword], cost));
                }
            }
        }
        for (at, lacking) in self.misplaced_closers() {
            let (removed, cost) = match lacking {
                Some(closer) => (0, self.insertion(at, closer)),
                None => (1, self.deletion(at)),
            };
            if let Some(cost) = cost {
                let cost = cost + costs::DISTANT_CLOSER;
                changes.push(Change::new(at, removed, lacking.as_slice(), cost));
            }
        }
    }

    /// Single changes earlier in the phrase, and changes of several tokens near the error.
    pub(super) fn propose_bold(&self, changes: &mut Vec<Change>) {
        self.visit_places(FAR, |at, trial| {
            let distance = self.error - at;
            if distance <= SEVERAL_REACH {
                self.multiples(at, trial, changes);
                self.before_misspelling(at, trial, changes);
            } else if distance > NEAR {
                self.singles(at, trial, changes);
            }
        });
    }

    /// A bracket and its neighbour, added or removed near the error, as when a line `end;` is lost.
    pub(super) fn propose_brackets(&self, changes: &mut Vec<Change>) {
        self.visit_places(SEVERAL_REACH, |at, trial| {
            if let Some(first) = self.deletion(at)
                && let Some(second) = self.deletion(at + 1)
                && (self.is_bracket(self.terminal(at)) || self.is_bracket(self.terminal(at + 1)))
            {
                changes.push(Change::new(at, 2, &[], first + second));
            }
            for (single, after_first) in self.additions(&Change::new(at, 0, &[], 0), trial) {
                let first = single.added[0];
                if !self.hints.terminals[first].separates && !self.is_bracket(first) {
                    continue;
                }
                for (both, after_both) in self.additions(&single, &after_first) {
                    let second = both.added[1];
                    if (self.is_bracket(first) || self.is_bracket(second))
                        && self.goes_on(&after_both, at)
                        && let Some(first_cost) = self.insertion(at, first)
                        && let Some(second_cost) = self.insertion(at, second)
                    {
                        changes.push(Change { cost: both.cost + first_cost + second_cost, ..both });
                    }
                }
            }
        });
    }

    /// Of a token that lacks just before a misspelt keyword, the first fault alone: the second then
    /// gets a repair and a message of its own. That one lies at the start of its window, so it is
    /// never split again.
    pub(super) fn first_fault(&self, change: Change) -> Change {
        if let [lacking, keyword] = change.added[..]
            && change.at > 0
            && change.removed == 1
            && self.is_misspelt(change.at, keyword)
        {
            let insertion = Change::new(change.at, 0, &[lacking], change.cost);
            return Change { kind: Kind::BeforeFault, ..insertion };
        }
        change
    }

    /// Shows `visit` each token from `reach` before the error to the error, with the trial before it.
    fn visit_places(&self, reach: usize, mut visit: impl FnMut(usize, &Trial<'a>)) {
        let first = self.error.saturating_sub(reach);
        let mut trial = self.trial_at(first);
        for at in first..=self.error {
            visit(at, &trial);
            self.step(&mut trial, at);
        }
    }

    /// Each way to make a change add one more terminal, with the trial after it. `trial` is the one
    /// after the change. The new terminal is not yet paid for.
    fn additions(&self, change: &Change, trial: &Trial<'a>) -> Vec<(Change, Trial<'a>)> {
        let has_two_sides =
            change.removed == 0 && change.added.is_empty() && self.has_two_sides(change.at);
        let mut found = Vec::new();
        for (terminal, hints) in self.hints.terminals.iter_enumerated() {
            // The table rules most terminals out, and spares a trial for each.
            if hints.insertion.is_none()
                || (self.session.lines.is_none() && !trial.may_expect(terminal))
            {
                continue;
            }
            let mut longer = change.clone();
            longer.added.push(terminal);
            let across = if has_two_sides {
                Some(Change {
                    is_across: true,
                    cost: longer.cost + costs::UNUSUAL_SIDE,
                    ..longer.clone()
                })
            } else {
                None
            };
            for longer in [longer].into_iter().chain(across) {
                let mut next = trial.clone();
                if self.add(&mut next, &longer, terminal, drop) && !self.is_in_slip(&next) {
                    found.push((longer, next));
                }
            }
        }
        found
    }

    /// Whether the last token can only be a part of a rule that has `@error`.
    fn is_in_slip(&self, trial: &Trial<'a>) -> bool {
        let schema = self.session.schema;
        let items = &self.tables.items[trial.state().index()];
        !items.is_empty()
            && items.iter().all(|&(id, _)| schema.slip(&schema.productions[id]).is_some())
    }

    /// Whether a trial can read the token `at`.
    fn goes_on(&self, trial: &Trial<'a>, at: usize) -> bool {
        at < self.tokens.len() && self.step(&mut trial.clone(), at)
    }

    fn singles(&self, at: usize, trial: &Trial<'a>, changes: &mut Vec<Change>) {
        let distance = costs::DISTANCE[(self.error - at).min(costs::DISTANCE.len() - 1)];
        if let Some(cost) = self.deletion(at) {
            changes.push(Change::new(at, 1, &[], cost + distance));
        }
        let mut candidates = self.additions(&Change::new(at, 0, &[], distance), trial);
        if at < self.removable() {
            candidates.extend(self.additions(&Change::new(at, 1, &[], distance), trial));
        }
        candidates.sort_by_key(|(change, _)| change.added[0]);
        for (change, next) in candidates {
            let terminal = change.added[0];
            let cost = match change.removed {
                0 => self.insertion(at, terminal),
                _ if terminal == self.terminal(at) => None,
                _ => self.replacement(at, terminal),
            };
            if let Some(cost) = cost
                && self.goes_on(&next, change.end())
            {
                changes.push(Change { cost: change.cost + cost, ..change });
            }
        }
    }

    /// A token lacks just before a misspelt keyword, so that neither fault can be mended alone.
    fn before_misspelling(&self, at: usize, trial: &Trial<'a>, changes: &mut Vec<Change>) {
        for keyword in self.session.schema.terminals.keys() {
            if !self.is_misspelt(at, keyword) {
                continue;
            }
            for (insertion, next) in self.additions(&Change::new(at, 0, &[], 0), trial) {
                let lacking = insertion.added[0];
                if !insertion.is_across
                    && let Some(after_keyword) =
                        self.changed(&next, &Change::new(at, 1, &[keyword], 0))
                    && self.goes_on(&after_keyword, at + 1)
                    && let Some(cost) = self.insertion(at, lacking)
                {
                    let cost = cost + costs::MISSPELLING;
                    changes.push(Change::new(at, 1, &[lacking, keyword], cost));
                }
            }
        }
    }

    /// The changes that remove or add several tokens, by a search in breadth over what is added.
    fn multiples(&self, at: usize, trial: &Trial<'a>, changes: &mut Vec<Change>) {
        let most_added =
            if at == self.error { MOST_ADDED_AT_ERROR } else { MOST_ADDED_BEFORE_ERROR };
        let mut insertions = vec![(Change::new(at, 0, &[], costs::SEVERAL_TOKENS), trial.clone())];
        for added in 0..=most_added {
            for (insertion, trial) in &insertions {
                self.with_removals(insertion, trial, changes);
            }
            if added < most_added {
                insertions = self.one_token_longer(&insertions);
                insertions.truncate(if added == 0 { SINGLES_EXTENDED } else { SEQUENCES_EXTENDED });
            }
        }
    }

    /// An insertion, with each number of tokens that it may take the place of.
    fn with_removals(&self, insertion: &Change, trial: &Trial<'a>, changes: &mut Vec<Change>) {
        let added = insertion.added.len();
        let mut cost = insertion.cost;
        for removed in 0..=MOST_REMOVED.min(MOST_CHANGED - added) {
            let is_several = added > 1 || removed > 1;
            if is_several && self.goes_on(trial, insertion.at + removed) {
                changes.push(Change { removed, cost, ..insertion.clone() });
            }
            let Some(deletion) = self.deletion(insertion.at + removed) else { return };
            cost += deletion;
        }
    }

    /// Each way to add one more token to some insertions, the cheapest first.
    fn one_token_longer(&self, insertions: &[(Change, Trial<'a>)]) -> Vec<(Change, Trial<'a>)> {
        let mut longer = Vec::new();
        for (insertion, trial) in insertions {
            for (mut change, next) in self.additions(insertion, trial) {
                let terminal = change.added[insertion.added.len()];
                let Some(cost) = self.insertion(insertion.at, terminal) else { continue };
                change.cost += cost;
                longer.push((change, next));
            }
        }
        longer.sort_by_key(|(change, _)| change.cost);
        longer
    }
}
