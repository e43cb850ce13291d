//! What the text says of the likelihood of a change. The numbers are in [`costs`].

use super::costs;
use super::scene::Scene;
use crate::schema::{Symbol, TerminalId};

/// A keyword of at least this many letters is still known with two slips in it. A shorter one would
/// be two slips from many ordinary names.
const LONG_KEYWORD: usize = 7;

impl Scene<'_, '_> {
    /// The cost of inserting a terminal before the token `at`, if that is allowed.
    pub(super) fn insertion(&self, at: usize, terminal: TerminalId) -> Option<u32> {
        let hints = &self.hints.terminals[terminal];
        let bonus = if self.has_odd_gap(at) {
            costs::ODD_GAP_BONUS
        } else if hints.separates && self.places()[at].starts_line {
            costs::LINE_END_BONUS
        } else {
            0
        };
        Some(hints.insertion?.saturating_sub(bonus).max(costs::CHEAPEST_INSERTION))
    }

    /// The cost of deleting the token `at`, if there is one and that is allowed.
    pub(super) fn deletion(&self, at: usize) -> Option<u32> {
        let terminal = self.tokens.get(at)?.terminal();
        let hints = &self.hints.terminals[terminal];
        let cost = hints.deletion?;
        if at > 0 && self.text(at - 1) == self.text(at) {
            return Some(costs::DOUBLED_TOKEN.of(cost));
        }
        if at < self.error && !hints.separates && !self.is_bracket(terminal) {
            return Some(cost + costs::ALREADY_PARSED);
        }
        Some(cost)
    }

    /// The cost of writing a terminal in the place of the token `at`, if that is allowed.
    pub(super) fn replacement(&self, at: usize, terminal: TerminalId) -> Option<u32> {
        let old = &self.hints.terminals[self.terminal(at)];
        let new = &self.hints.terminals[terminal];
        let plain_deletion = old.deletion?;
        let insertion = new.insertion?;
        if self.is_misspelt(at, terminal) {
            return Some(costs::MISSPELLING);
        }
        if !self.is_mark(self.terminal(at)) || !self.is_mark(terminal) {
            return Some(costs::TOKEN_FOR_TOKEN.of(self.deletion(at)? + insertion));
        }
        let written = self.text(at);
        let meant = &self.session.schema.terminals[terminal].name;
        let look_alike = written.contains(meant) || meant.contains(written);
        let are_separators = old.separates && new.separates;
        let are_closers = !old.openers.is_empty() && !new.openers.is_empty();
        if look_alike || are_separators || are_closers {
            return Some(costs::MARK_FOR_LIKE_MARK.of(plain_deletion + insertion));
        }
        Some(costs::MARK_FOR_MARK.of(self.deletion(at)? + insertion))
    }

    /// Whether this is a literal that is spelt like a name.
    pub(super) fn is_keyword(&self, terminal: TerminalId) -> bool {
        let schema = self.session.schema;
        schema.is_spelt(terminal)
            && schema.symbol_name(Symbol::Terminal(terminal)).starts_with(char::is_alphabetic)
    }

    fn is_mark(&self, terminal: TerminalId) -> bool {
        self.session.schema.is_spelt(terminal) && !self.is_keyword(terminal)
    }

    /// Whether a token looks like a misspelling of a keyword.
    pub(super) fn is_misspelt(&self, at: usize, keyword: TerminalId) -> bool {
        let schema = self.session.schema;
        if !self.is_keyword(keyword) || schema.is_literal(self.terminal(at)) {
            return false;
        }
        let written = self.text(at);
        let meant = &schema.terminals[keyword].name;
        is_one_slip_apart(written, meant) || is_two_slips_from_long_word(written, meant)
    }

    /// Whether the white space before a token suggests that something has gone from there.
    pub(super) fn has_odd_gap(&self, at: usize) -> bool {
        let place = self.places()[at];
        let terminal = self.terminal(at);
        let hints = &self.hints.terminals[terminal];
        let is_closing_mark = !hints.openers.is_empty() && !self.is_keyword(terminal);
        // People write no space before `,` or `)`, and one before anything else.
        if hints.separates || is_closing_mark {
            place.gap > 0
        } else {
            place.gap > 1 && !place.starts_line
        }
    }
}

/// Whether one letter added, dropped, changed or swapped with the next turns one word into the other.
pub(super) fn is_one_slip_apart(written: &str, meant: &str) -> bool {
    let written = written.as_bytes();
    let meant = meant.as_bytes();
    // Any single letter is one slip from many short keywords.
    if written.len().abs_diff(meant.len()) > 1 || written.len() < 2 {
        return false;
    }
    let common = written.iter().zip(meant).take_while(|(a, b)| a.eq_ignore_ascii_case(b)).count();
    let written = &written[common..];
    let meant = &meant[common..];
    let agree_after = |in_written: usize, in_meant: usize| match (
        written.get(in_written..),
        meant.get(in_meant..),
    ) {
        (Some(written), Some(meant)) => written.eq_ignore_ascii_case(meant),
        _ => false,
    };
    if agree_after(0, 0) || agree_after(1, 0) || agree_after(0, 1) || agree_after(1, 1) {
        return true;
    }
    match (written, meant) {
        ([a, b, ..], [c, d, ..]) => [*b, *a].eq_ignore_ascii_case(&[*c, *d]) && agree_after(2, 2),
        _ => false,
    }
}

fn is_two_slips_from_long_word(written: &str, meant: &str) -> bool {
    meant.len() >= LONG_KEYWORD
        && meant.len().abs_diff(written.len()) <= 2
        && strsim::osa_distance(&written.to_lowercase(), &meant.to_lowercase()) <= 2
}
