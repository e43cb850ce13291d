//! The lexemes that match only at some places: where the parser can take them, or before some text.
//!
//! They are in the automaton of their mode like any other, and win its ties. So the scanner comes
//! here only when one of them has the longest match, and other tokens cost nothing more.

use std::cmp::Reverse;
use std::collections::VecDeque;
use std::ops::Range;

use serde::{Deserialize, Serialize};
use smallvec::SmallVec;
use typed_index_collections::TiVec;

use super::modes::ModeStack;
use super::{LexemeId, ModeId, NativeScanner, NativeTables, SpellingId, State};
use crate::scan::{Lookahead, Tokens};
use crate::schema::TerminalId;
use crate::source::Span;

/// How many of its latest choices the scanner can take back: more than the tokens that repair
/// has in sight.
const KEPT_CHOICES: usize = 8192;

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Condition {
    /// Where the automaton starts for this lexeme alone.
    pub start: State,
    /// Whether the parser must be able to take its token.
    pub asks_parser: bool,
    /// What must follow it, and what must not.
    pub before: Option<State>,
    pub unless_before: Option<State>,
}

#[derive(Debug, Default, Serialize, Deserialize)]
pub struct Conditions {
    pub contests: Vec<Contest>,
    /// For each terminal, those that may come just after it. Empty if no lexeme asks the parser.
    pub followers: TiVec<TerminalId, Vec<TerminalId>>,
}

/// The lexemes of a mode in which some have a condition.
#[derive(Debug, Serialize, Deserialize)]
pub struct Contest {
    pub spelling: SpellingId,
    pub mode: ModeId,
    pub conditional: Vec<LexemeId>,
    /// Where the automaton starts for all the others.
    pub others: State,
}

/// A lexeme, and where its match ends.
type Match = (LexemeId, usize);

pub(super) enum Decision {
    Made(Option<Match>),
    /// The parser must first take the tokens before this one.
    Postponed,
}

/// A choice that depended on the parser, with all that it takes to make it again.
pub(super) struct Choice {
    place: Span,
    asking: SmallVec<[Match; 2]>,
    otherwise: Option<Match>,
    chosen: Match,
    modes: ModeStack,
    previous: Option<TerminalId>,
    bodies: VecDeque<Range<usize>>,
}

impl NativeTables {
    pub(crate) fn asks_parser(&self) -> bool {
        !self.conditions.followers.is_empty()
    }
}

impl NativeScanner<'_> {
    /// The match here, given that a lexeme with a condition has the longest.
    #[cold]
    pub(super) fn decide(&mut self, text: &str, tokens: &mut Tokens<'_>) -> Decision {
        let tables = self.tables;
        let from = self.place.offset;
        let is_own =
            |contest: &&Contest| contest.spelling == self.spelling && contest.mode == self.mode();
        let Some(contest) = tables.conditions.contests.iter().find(is_own) else {
            return Decision::Made(None);
        };
        let mut otherwise = self.longest(contest.others, text, from);
        let mut matches = SmallVec::<[Match; 2]>::new();
        for &id in &contest.conditional {
            if let Some(condition) = &tables.lexemes[id].condition
                && let Some((_, end)) = self.longest(condition.start, text, from)
                && otherwise.is_none_or(|(_, other)| other <= end)
                && self.is_followed_well(condition, text, end)
            {
                matches.push((id, end));
            }
        }
        matches.sort_by_key(|&(id, end)| (Reverse(end), id));
        let asks = |id: LexemeId| tables.lexemes[id].condition.is_some_and(|it| it.asks_parser);
        if let Some(sure) = matches.iter().position(|&(id, _)| !asks(id)) {
            otherwise = Some(matches[sure]);
            matches.truncate(sure);
        }
        let Some(&longest) = matches.first() else { return Decision::Made(otherwise) };
        let place = Span::new(self.place.file, from..from);
        let chosen = if tokens.is_reading_ahead() {
            tokens.scanned.guesses.push(place);
            self.guess(text, tokens, &matches, otherwise)
        } else if tokens.scanned.next < tokens.scanned.queue.len() {
            return Decision::Postponed;
        } else {
            self.ask(tokens, &matches)
        };
        let chosen = chosen.or(otherwise).unwrap_or(longest);
        if self.choices.len() == KEPT_CHOICES {
            self.choices.pop_front();
        }
        self.choices.push_back(Choice {
            place,
            asking: matches,
            otherwise,
            chosen,
            modes: self.modes,
            previous: self.previous,
            bodies: self.place.bodies.clone(),
        });
        // The choice may be made again, and what was read after it would then be wasted.
        self.ends_batch = true;
        Decision::Made(Some(chosen))
    }

    /// Goes back to a token, if it was a choice that the parser would now make otherwise.
    pub(super) fn choose_again(&mut self, token: Lookahead<'_>, tokens: &Tokens<'_>) -> bool {
        let place = token.span.at_start();

        let later = self.choices.iter().rev().take_while(|choice| choice.place >= place).count();
        let first_later = self.choices.len() - later;
        let Some(choice) = self.choices.get(first_later).filter(|choice| choice.place == place)
        else {
            return false;
        };
        let now = self.ask(tokens, &choice.asking).or(choice.otherwise);
        if place.file() != self.place.file || now.is_none_or(|now| now == choice.chosen) {
            return false;
        }
        self.modes = choice.modes;
        self.previous = choice.previous;
        self.place.go_to(place.start());
        self.place.bodies.clone_from(&choice.bodies);
        self.choices.truncate(first_later);
        self.has_gone_back = true;
        true
    }

    pub(super) fn is_followed_well(
        &mut self,
        condition: &Condition,
        text: &str,
        end: usize,
    ) -> bool {
        // A last line needs no line end.
        let (text, end) = if end == text.len() { ("\n", 0) } else { (text, end) };
        let automaton = &self.tables.automaton;
        let mut follows = |start| {
            automaton.longest(start, text.as_bytes(), end, &mut self.place.dead_ends).is_some()
        };
        condition.before.is_none_or(&mut follows) && !condition.unless_before.is_some_and(follows)
    }

    fn ask(&self, tokens: &Tokens<'_>, asking: &[Match]) -> Option<Match> {
        asking
            .iter()
            .copied()
            .find(|&(id, _)| self.terminal(id).is_some_and(|it| tokens.expects(it)))
    }

    /// What the parser will most likely want, going by the token before.
    fn guess(
        &self,
        text: &str,
        tokens: &Tokens<'_>,
        asking: &[Match],
        otherwise: Option<Match>,
    ) -> Option<Match> {
        let previous = tokens.scanned.queue.last()?.terminal();
        let followers = &self.tables.conditions.followers[previous];
        let may_follow =
            |id| self.terminal(id).is_some_and(|it| followers.binary_search(&it).is_ok());
        let likely = asking.iter().copied().find(|&(id, _)| may_follow(id))?;
        let Some((other, end)) = otherwise else { return Some(likely) };
        // Where both may come, the other is most often an operator, and spaced alike on both sides.
        let is_lopsided = text[..self.place.offset].ends_with(char::is_whitespace)
            && !text[end..].starts_with(char::is_whitespace);
        if is_lopsided || !may_follow(other) { Some(likely) } else { None }
    }

    fn terminal(&self, id: LexemeId) -> Option<TerminalId> {
        self.tables.lexemes[id].terminal()
    }
}
