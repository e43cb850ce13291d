//! Finds round an error the slips that the grammar knows.

use super::Matcher;
use super::change::Change;
use super::scene::Scene;

/// How many tokens before the error a slip may start.
const REACH: usize = 12;
/// How many ways to end a gap are tried.
const MOST_ENDS: usize = 24;

impl Scene<'_, '_> {
    pub(super) fn known_slips(&self) -> Vec<Change> {
        let mut changes = Vec::new();
        for (index, known) in self.hints.slips.iter().enumerate() {
            for at in self.error.saturating_sub(REACH)..=self.error {
                let ends = known
                    .pattern
                    .iter()
                    .fold(vec![at], |starts, matcher| self.ends_of(matcher, &starts));
                for (tried, end) in ends.into_iter().filter(|&end| end >= self.error).enumerate() {
                    changes.push(Change {
                        slip: Some(index),
                        ..Change::new(at, end - at, &known.meaning, tried as u32 / 8)
                    });
                }
            }
        }
        changes
    }

    fn ends_of(&self, matcher: &Matcher, starts: &[usize]) -> Vec<usize> {
        let matches = |&&at: &&usize| match matcher {
            _ if at >= self.removable() => false,
            Matcher::Terminal(terminal) => self.terminal(at) == *terminal,
            Matcher::Text(text) => self.text(at).eq_ignore_ascii_case(text),
            Matcher::Gap => true,
        };
        match (matcher, starts.first()) {
            (Matcher::Gap, Some(&first)) => (first..self.removable()).collect(),
            _ => starts.iter().filter(matches).map(|at| at + 1).take(MOST_ENDS).collect(),
        }
    }
}
