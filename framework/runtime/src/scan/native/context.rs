//! The lexemes that depend on more than their pattern: on the spelling of the text, on the token
//! before them or on what follows. A grammar that has none never comes here.

use std::borrow::Cow;

use serde::{Deserialize, Serialize};
use typed_index_collections::TiVec;

use super::automaton::DeadEnds;
use super::conditions::Decision;
use super::{
    Automaton, LexemeId, ModeId, NativeScanner, NativeTables, Role, SpellingId, SpellingInfo, State,
};
use crate::scan::Tokens;
use crate::schema::TerminalId;
use crate::source::Span;

/// What a set of stops accepts for a word with no marks, which counts only as a whole word.
pub const BARE_STOP: LexemeId = LexemeId::new(1);

#[derive(Debug, Serialize, Deserialize)]
pub struct Context {
    /// A grammar that declares no spelling has one, with no name.
    pub spellings: TiVec<SpellingId, SpellingTables>,
    pub details: TiVec<LexemeId, Details>,
    /// For each terminal, those that may come just after it, in order.
    pub followers: TiVec<TerminalId, Vec<TerminalId>>,
}

#[derive(Debug, Serialize, Deserialize)]
pub struct SpellingTables {
    pub info: SpellingInfo,
    pub modes: TiVec<ModeId, State>,
    /// For each mode, the lexemes that may only start a line.
    pub margins: TiVec<ModeId, State>,
    /// The lexemes that may only open a text.
    pub opening: State,
    /// The tokens that a comment with no delimiters follows, and what stops it.
    pub trailers: Vec<(TerminalId, State)>,
}

#[derive(Debug, Serialize, Deserialize)]
pub struct Details {
    pub traits: Traits,
    /// The further pieces of the token, which blanks may part.
    pub continuation: Option<State>,
    /// What a match may not hold.
    pub without: Option<State>,
}

/// What is said of a lexeme that needs no automaton.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Traits {
    /// The spelling that it belongs to.
    pub spelling: SpellingId,
    /// Whether it is, or opens with, a keyword.
    pub word: Option<Marking>,
    /// How to write the opener and the closer of a comment.
    pub frame: Option<(String, String)>,
    /// The kept text lies between these two.
    pub between: Option<(String, String)>,
    /// Texts, and what the kept text has in their place.
    pub replacements: Vec<(String, String)>,
    /// Its slip is none after these tokens, or before the first token.
    pub allowed_after: Vec<TerminalId>,
    /// What it is after a token that its own terminal never follows.
    pub otherwise: Option<TerminalId>,
}

/// How a keyword differs from a name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Marking {
    /// It is reserved, so it must be a whole word.
    Bare,
    /// It has quotes or the like.
    Marked,
}

impl Context {
    pub(super) fn may_follow(&self, before: TerminalId, after: TerminalId) -> bool {
        before == TerminalId::UNKNOWN || self.followers[before].binary_search(&after).is_ok()
    }
}

impl NativeTables {
    /// Whether what stands at an offset may owe its meaning to being in the first column.
    pub(crate) fn holds_to_margin(&self, text: &str, offset: usize) -> bool {
        let Some(context) = &self.context else { return false };
        if !starts_line(text, offset) {
            return false;
        }
        let mut starts = context.spellings.iter().flat_map(|spelling| &spelling.margins);
        starts.any(|&start| {
            let dead_ends = &mut DeadEnds::default();
            self.automaton.longest(start, text.as_bytes(), offset, dead_ends).is_some()
        })
    }
}

fn starts_line(text: &str, offset: usize) -> bool {
    text.as_bytes()[..offset].last().is_none_or(|&byte| byte == b'\n')
}

impl Traits {
    fn kept<'t>(&self, written: &'t str) -> Cow<'t, str> {
        let inside = match self.between.as_ref() {
            Some((open, close)) => {
                let rest = written.strip_prefix(open).unwrap_or(written);
                rest.strip_suffix(close).unwrap_or(rest)
            }
            None => written,
        };
        if self.replacements.is_empty() {
            return inside.into();
        }
        replaced(inside, self.replacements.iter().map(|(from, to)| (&**from, &**to))).into()
    }

    /// The usual way to write a kept text.
    pub(super) fn written(&self, kept: &str) -> String {
        let inside = replaced(kept, self.replacements.iter().map(|(from, to)| (&**to, &**from)));
        match &self.between {
            Some((open, close)) => format!("{open}{inside}{close}"),
            None => inside,
        }
    }
}

impl NativeScanner<'_> {
    pub(super) fn scan_in_context(
        &mut self,
        context: &Context,
        text: &str,
        tokens: &mut Tokens<'_>,
    ) {
        let start = self.place.offset;
        let spelling = &context.spellings[self.spelling];
        let opening = if start == 0 { self.longest(spelling.opening, text, 0) } else { None };
        let mut found = self.guarded(opening, text);
        if found.is_none() {
            let mut anywhere = self.fitting(context, text, start);
            if anywhere.is_some_and(|(id, _)| self.tables.lexemes[id].condition.is_some()) {
                let Decision::Made(decided) = self.decide(text, tokens) else {
                    return self.ends_batch = true;
                };
                anywhere = decided;
            }
            let margin = self.at_margin(spelling, text, start);
            let margin = self.guarded(margin, text);
            found = margin
                .filter(|&(_, end)| anywhere.is_none_or(|(_, other)| other <= end))
                .or(anywhere);
        }
        let Some((id, opener_end)) = found else {
            if self.leave_mode() {
                return;
            }
            self.previous = Some(TerminalId::UNKNOWN);
            return self.scan_fault(text, tokens);
        };
        let lexeme = &self.tables.lexemes[id];
        let details = &context.details[id];
        if let Some(fence) = lexeme.fence.as_ref().filter(|fence| fence.is_below) {
            return self.open_document(lexeme, fence, opener_end, tokens);
        }
        let mut end = self.end_of_lexeme(lexeme, text, opener_end, tokens);
        let mut kept = details.traits.kept(&text[start..end]);
        while let Some(piece) = self.next_piece(context, details, text, end) {
            end = piece.end;
            *kept.to_mut() += &details.traits.kept(&text[piece]);
        }

        let span = Span::new(self.place.file, start..end);
        let allowed = &details.traits.allowed_after;
        let is_allowed =
            !allowed.is_empty() && self.previous.is_none_or(|token| allowed.contains(&token));
        if let Some(slip) = lexeme.slip.as_ref()
            && !is_allowed
        {
            tokens.scanned.report_slip(slip, span);
        }
        self.place.offset = end;
        self.habits.keywords += usize::from(details.traits.word.is_some());
        match lexeme.role {
            Role::Token(terminal) => {
                let terminal = match (details.traits.otherwise, self.previous) {
                    (Some(other), Some(previous)) if !context.may_follow(previous, terminal) => {
                        other
                    }
                    _ => terminal,
                };
                tokens.push_kept(terminal, span, &kept);
                self.previous = Some(terminal);
                self.habits.observe(&spelling.info, terminal, &text[start..end], tokens);
                if let Some(&(_, stops)) = spelling.trailers.iter().find(|(t, _)| *t == terminal) {
                    self.scan_trailer(stops, text, tokens);
                }
            }
            _ => self.play_role(lexeme, span, tokens),
        }
        self.change_mode(lexeme.mode_change);
    }

    /// The match of an anchored lexeme, unless what follows forbids it.
    fn guarded(
        &mut self,
        found: Option<(LexemeId, usize)>,
        text: &str,
    ) -> Option<(LexemeId, usize)> {
        let (id, end) = found?;
        let Some(condition) = &self.tables.lexemes[id].condition else { return found };
        if self.is_followed_well(condition, text, end) { found } else { None }
    }

    fn at_margin(
        &mut self,
        spelling: &SpellingTables,
        text: &str,
        from: usize,
    ) -> Option<(LexemeId, usize)> {
        if !starts_line(text, from) {
            return None;
        }
        self.longest(spelling.margins[self.mode()], text, from)
    }

    /// The longest lexeme that its surroundings allow.
    pub(super) fn fitting(
        &mut self,
        context: &Context,
        text: &str,
        from: usize,
    ) -> Option<(LexemeId, usize)> {
        let state = self.start_state();
        let automaton = &self.tables.automaton;
        let mut found = self.longest(state, text, from);
        while let Some((id, end)) = found {
            let Details { traits, without, .. } = &context.details[id];
            let is_cut = traits.word == Some(Marking::Bare) && is_inside_word(text, end);
            let holds = |stops| first_stop(automaton, stops, &text[from..end]).is_some();
            if !is_cut && !without.is_some_and(holds) {
                break;
            }
            let shorter = &text.as_bytes()[..end - 1];
            found = automaton.longest(state, shorter, from, &mut DeadEnds::default());
        }
        found
    }

    /// The piece that continues a token after any blanks, unless a keyword starts there.
    fn next_piece(
        &mut self,
        context: &Context,
        details: &Details,
        text: &str,
        mut at: usize,
    ) -> Option<std::ops::Range<usize>> {
        let continuation = details.continuation?;
        let own_role = |id: LexemeId| &self.tables.lexemes[id].role;
        loop {
            match self.fitting(context, text, at) {
                Some((id, end)) if *own_role(id) == Role::Skip => at = end,
                Some((id, _)) if context.details[id].traits.word.is_some() => return None,
                Some((id, _))
                    if *own_role(id) == Role::Token(TerminalId::UNKNOWN)
                        && !std::ptr::eq(details, &context.details[id]) =>
                {
                    return None;
                }
                _ => return self.longest(continuation, text, at).map(|(_, end)| at..end),
            }
        }
    }

    fn scan_trailer(&mut self, stops: State, text: &str, tokens: &mut Tokens<'_>) {
        let from = self.place.offset;
        let rest = &text[self.place.offset..];
        let stretch =
            &rest[..first_stop(&self.tables.automaton, stops, rest).unwrap_or(rest.len())];
        let start = from + stretch.len() - stretch.trim_start().len();
        if start < from + stretch.len() {
            tokens.comment(Span::new(self.place.file, start..from + stretch.trim_end().len()));
        }
        self.place.offset = from + stretch.len();
    }
}

fn first_stop(automaton: &Automaton, stops: State, text: &str) -> Option<usize> {
    let mut at = 0;
    let mut dead_ends = DeadEnds::default();
    loop {
        at += automaton.first_live(stops, &text.as_bytes()[at..])?;
        match automaton.longest(stops, text.as_bytes(), at, &mut dead_ends) {
            Some((BARE_STOP, end)) if is_inside_word(text, at) || is_inside_word(text, end) => {}
            Some(_) => return Some(at),
            None => {}
        }
        at += 1;
    }
}

fn is_inside_word(text: &str, at: usize) -> bool {
    text[..at].ends_with(char::is_alphanumeric) && text[at..].starts_with(char::is_alphanumeric)
}

/// Replaces from left to right, in one pass. The first pair that applies wins.
fn replaced<'a>(text: &str, pairs: impl Iterator<Item = (&'a str, &'a str)> + Clone) -> String {
    let mut result = String::with_capacity(text.len());
    let mut rest = text;
    while let Some(first) = rest.chars().next() {
        let plain = &rest[..first.len_utf8()];
        let found = pairs.clone().find(|(from, _)| !from.is_empty() && rest.starts_with(from));
        let (from, to) = found.map_or((plain, plain), |(from, to)| (from, to));
        result += to;
        rest = &rest[from.len()..];
    }
    result
}
