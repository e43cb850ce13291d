//! Global recovery, after Röhrich ("Methods for the automatic construction of error correcting
//! parsers", 1980): skip some tokens, and add a start of the shortest completion, so that the text
//! can go on. Nothing is popped, so every finished subtree stays where it is.

use super::change::{Change, Kind};
use super::costs;
use super::scene::Scene;
use crate::schema::TerminalId;

/// How many tokens one recovery looks at. If none will do, it skips them and another starts.
const MOST_SKIPPED: usize = 64;
/// How many tokens it may add: enough to close a dozen nested phrases.
const MOST_ADDED: usize = 24;
/// How many tokens must parse after a recovery: one more than after a repair, since it has more
/// ways to fit by chance. At a key token, which the author vouches for, fewer will do.
const ENOUGH: usize = 4;
const ENOUGH_AT_KEY: usize = 2;
/// Up to this many, each further token that parses makes one recovery better than another.
const PLENTY: usize = 24;

impl Scene<'_, '_> {
    pub(super) fn recovery(&self) -> Option<Change> {
        let change = self.resumption().or_else(|| match self.removable() - self.error {
            rest if rest > MOST_SKIPPED || self.removable() == self.tokens.len() => {
                Some(Change::new(self.error, rest.min(MOST_SKIPPED), &[], 0))
            }
            rest => Some(Change::new(self.error, rest, &self.ending()?, 0)),
        })?;
        Some(Change { kind: Kind::Recovery, ..change })
    }

    fn resumption(&self) -> Option<Change> {
        let (start, _) = self.stuck_at(self.error);
        let completion = self.completion(&start);
        // The trial after each start of the completion.
        let mut trials = vec![start];
        for &terminal in completion
            .iter()
            .take(MOST_ADDED)
            .take_while(|&&terminal| self.hints.terminals[terminal].insertion.is_some())
        {
            let Some(next) = self.after(&trials[trials.len() - 1], terminal) else { break };
            trials.push(next);
        }
        let mut best = None::<Change>;
        let mut skipping = 0;
        for resume in (self.error..self.tokens.len()).take(MOST_SKIPPED) {
            if best.as_ref().is_some_and(|best| best.cost <= skipping) {
                break;
            }
            let horizon = self.tokens.len().min(resume + PLENTY);
            let hints = &self.hints.terminals[self.terminal(resume)];
            for (added, trial) in trials.iter().enumerate().skip(usize::from(resume == self.error))
            {
                let mut change =
                    Change::new(self.error, resume - self.error, &completion[..added], 0);
                // Where lines matter, so does the place at which the tokens are added.
                let trial = match self.session.lines {
                    Some(_) => self.changed(&self.stuck, &change),
                    None => Some(trial.clone()),
                };
                let Some(mut trial) = trial else { continue };
                let reach = self.read(&mut trial, resume, horizon);
                let is_landmark = hints.is_key
                    || self.places().get(resume).is_some_and(|place| place.starts_line);
                let unparsed = horizon - reach;
                let mut cost = skipping + costs::RECOVERY_TOKEN * (added + unparsed) as u32;
                if !is_landmark {
                    cost += costs::RECOVERY_MID_LINE;
                }
                let enough = if hints.is_key { ENOUGH_AT_KEY } else { ENOUGH };
                let is_enough = reach == horizon || reach >= resume + enough;
                if is_enough && best.as_ref().is_none_or(|best| cost < best.cost) {
                    change.cost = cost;
                    best = Some(change);
                }
            }
            let is_precious = hints.is_key || hints.deletion.is_none();
            skipping += if is_precious { costs::RECOVERY_SKIP_KEY } else { costs::RECOVERY_SKIP };
        }
        best
    }

    /// All that it takes to end the text at the error.
    fn ending(&self) -> Option<Vec<TerminalId>> {
        let mut trial = self.stuck.clone();
        let mut added = Vec::new();
        // Each search closes a frame at least, unless priorities send the parser another way.
        for _ in 0..=trial.depth() {
            for terminal in self.completion(&trial) {
                if !self.shift(&mut trial, terminal) {
                    return None;
                }
                if terminal == TerminalId::END {
                    return Some(added);
                }
                // The end of the text closes the blocks by itself.
                if !self.session.lines.as_ref().is_some_and(|lines| {
                    lines.rules.blocks.is_some_and(|blocks| blocks.dedent == terminal)
                }) {
                    added.push(terminal);
                }
            }
        }
        None
    }
}
