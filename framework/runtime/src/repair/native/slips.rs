//! Finds at an error the slips that the grammar knows.

use super::change::Change;
use super::scene::Scene;
use super::{KnownSlip, Matcher};

impl Scene<'_, '_> {
    /// A slip whose first tokens hold the error or end at it, and after which the text goes on.
    pub(super) fn known_slip(&self) -> Option<Change> {
        self.hints.slips.iter().enumerate().find_map(|(index, known)| {
            let head =
                known.pattern.iter().take_while(|matcher| !matches!(matcher, Matcher::Gap)).count();
            let matches =
                |at| Some(Change::new(at, self.end_of(known, at)? - at, &known.meaning, 0));
            let mut changes = (self.error.saturating_sub(head).max(self.first_free)..=self.error)
                .filter_map(matches);
            let change = changes.find(|change| known.ends_text || self.lets_go_on(change))?;
            Some(Change { slip: Some(index), ..change })
        })
    }

    fn lets_go_on(&self, change: &Change) -> bool {
        let Some(mut trial) = self.changed(&self.trial_at(change.at), change) else { return false };
        change.end() == self.tokens.len() || self.step(&mut trial, change.end())
    }

    /// Where a match from `at` ends. A gap is as short as it can be, and holds whole pairs only.
    fn end_of(&self, known: &KnownSlip, mut at: usize) -> Option<usize> {
        let mut depth = None;
        for matcher in &known.pattern {
            loop {
                if at >= self.removable() {
                    return None;
                }
                let terminal = self.terminal(at);
                let matches = match matcher {
                    Matcher::Terminal(wanted) => terminal == *wanted,
                    Matcher::Text(text) => self.text(at).eq_ignore_ascii_case(text),
                    Matcher::Gap => break depth = Some(0_usize),
                };
                at += 1;
                if matches && depth.is_none_or(|depth| depth == 0) {
                    break depth = None;
                }
                let closes = !self.hints.terminals[terminal].openers.is_empty();
                depth = Some(if closes {
                    depth?.checked_sub(1)?
                } else {
                    depth? + usize::from(self.is_bracket(terminal))
                });
            }
        }
        Some(at)
    }
}
