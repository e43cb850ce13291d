//! Lexical repair: a string or a comment that was left open is closed on its own line, and
//! characters that start no token are handed to the parser.

use std::collections::VecDeque;
use std::ops::Range;

use rustc_hash::FxHashSet;

use super::{Automaton, Lexeme, LexemeId, NativeScanner, Role, State};
use crate::diagnostic::{Diagnostic, Message, Phase, codes};
use crate::scan::Tokens;
use crate::schema::TerminalId;
use crate::source::{Edit, Span};

/// The longest closer that repair will make up. It allows for `"""` and `-->`.
const LONGEST_CLOSER: usize = 4;
/// What most likely follows a string at the end of its line, and is no part of it.
const TRAILERS: &[char] = &[',', ';', ' ', '\t'];

/// A lexeme that lacks only its closer.
struct LeftOpen {
    pub lexeme: LexemeId,
    pub end: usize,
    pub closer: String,
}

impl NativeScanner<'_> {
    /// Ends with its line a lexeme whose closer never comes.
    #[cold]
    pub(super) fn close_with_line(
        &mut self,
        lexeme: &Lexeme,
        closer: Option<String>,
        text: &str,
        from: usize,
        tokens: &mut Tokens<'_>,
    ) -> usize {
        self.place.wasted += text.len() - from;
        let line = text[from..].lines().next().unwrap_or_default();
        let end = from + line.trim_end().len();

        self.report_open(lexeme, from, end, closer, tokens);
        end
    }

    /// Gives a token that was left open, or else the characters that start none.
    #[cold]
    pub(super) fn scan_fault(&mut self, text: &str, tokens: &mut Tokens<'_>) {
        let automaton = &self.tables.automaton;
        let state = self.start_state();
        let start = self.place.offset;
        let mut budget = self.budget(text);
        let open = left_open(automaton, state, text, start, &mut budget);
        self.place.wasted += self.budget(text) - budget;
        if let Some(LeftOpen { lexeme, end, closer }) = open {
            let lexeme = &self.tables.lexemes[lexeme];
            self.report_open(lexeme, end, end, Some(closer), tokens);
            return self.deliver(lexeme, end, tokens);
        }
        if let Some(end) = self.literal_of_other_mode(text) {
            let span = Span::new(self.place.file, start..end);
            tokens
                .scanned
                .foreign_literals
                .insert(span, self.tables.modes[self.mode()].name.clone());
            self.place.offset = end;
            return tokens.push(TerminalId::UNKNOWN, span);
        }
        let may_start = |&(at, character): &(usize, char)| {
            let mut bytes = text[start + at..].bytes().take(character.len_utf8());
            bytes
                .try_fold(state, |state, byte| {
                    Some(automaton.step(state, byte)).filter(|&next| next != State::DEAD)
                })
                .is_some()
        };
        self.place.offset = text[start..]
            .char_indices()
            .skip(1)
            .find(may_start)
            .map_or(text.len(), |(at, _)| start + at);
        tokens.push(TerminalId::UNKNOWN, Span::new(self.place.file, start..self.place.offset));
    }

    /// Where a keyword or a mark ends that stands here, and that only other modes have.
    fn literal_of_other_mode(&mut self, text: &str) -> Option<usize> {
        let tables = self.tables;
        let others = tables.modes.iter_enumerated().filter(|&(id, _)| id != self.mode());
        let starts: Vec<_> = others.map(|(_, mode)| mode.start).collect();
        starts.into_iter().find_map(|start| {
            let (id, end) = self.longest(start, text, self.place.offset)?;
            let lexeme = &tables.lexemes[id];
            let is_token =
                matches!(lexeme.role, Role::Token(_)) && lexeme.is_literal && lexeme.is_simple();
            if is_token && lexeme.body.is_none() { Some(end) } else { None }
        })
    }

    pub(super) fn report_open(
        &self,
        lexeme: &Lexeme,
        shown_end: usize,
        end: usize,
        closer: Option<String>,
        tokens: &mut Tokens<'_>,
    ) {
        let span = Span::new(self.place.file, self.place.offset..shown_end);
        let (code, message) = match lexeme.role {
            Role::Token(_) => (codes::UNCLOSED_TOKEN, Message::UnclosedToken),
            _ => (codes::UNCLOSED_COMMENT, Message::UnclosedComment),
        };
        let wording = &tokens.scanned.wording;
        let mut diagnostic =
            Diagnostic::error(Phase::Syntax, code, span, wording.say(message, &[]));
        if let Some(text) = closer {
            let advice = wording.say(Message::CloseWith, &[("expected", &format!("`{text}`"))]);
            diagnostic = diagnostic.with_suggestion(
                advice,
                vec![Edit { span: Span::new(span.file(), end..end), text }],
            );
        }
        tokens.scanned.suspects.push(span);
        tokens.report(diagnostic);
    }
}

/// The lexeme that starts at `from`, takes all the rest of its line, and could be closed there.
/// `budget` bounds the bytes read, so that many tries on one line stay linear.
fn left_open(
    automaton: &Automaton,
    start: State,
    text: &str,
    from: usize,
    budget: &mut usize,
) -> Option<LeftOpen> {
    let run = |range: Range<usize>, budget: &mut usize| {
        let mut state = start;
        for (at, byte) in text[range.clone()].bytes().enumerate() {
            if byte == b'\n' {
                return Some((state, range.start + at));
            }
            *budget = budget.checked_sub(1)?;
            state = Some(automaton.step(state, byte)).filter(|&next| next != State::DEAD)?;
        }
        Some((state, range.end))
    };
    let (_, line_end) = run(from..text.len(), budget)?;
    let opener = text[from..].chars().next()?.len_utf8();
    let end = from + opener + likely_content(text.get(from + opener..line_end)?).len();
    let (state, _) = run(from..end, budget)?;
    // Only what can hold a space is a string: the first half of an operator is a stray character.
    Some(automaton.step(state, b' ')).filter(|&next| next != State::DEAD)?;
    let (closer, lexeme) = completions(automaton, state).into_iter().next()?;
    Some(LeftOpen { lexeme, end, closer })
}

/// The rest of a line, up to a bracket that closes what was opened before it, and without trailers.
fn likely_content(rest: &str) -> &str {
    let mut depth = 0;
    let outer = rest.find(|character| {
        depth += i32::from("([{".contains(character)) - i32::from(")]}".contains(character));
        depth < 0
    });
    match outer {
        Some(at) => &rest[..at],
        None => rest.trim_end_matches(TRAILERS),
    }
}

/// The closer that suits an opener best: one of the same length, or else the shortest.
pub(super) fn closer_for(automaton: &Automaton, body: super::Body, opener: &str) -> Option<String> {
    let closers =
        completions(automaton, body.start).into_iter().filter(|&(_, lexeme)| lexeme == body.closer);
    closers.map(|(text, _)| text).min_by_key(|text| text.len() != opener.len())
}

/// A shortest match from a state, if there is a short one.
pub(super) fn shortest_match(automaton: &Automaton, from: State) -> Option<String> {
    if automaton.accepted(from).is_some() {
        return Some(String::new());
    }
    completions(automaton, from).into_iter().next().map(|(text, _)| text)
}

/// Short texts of printable ASCII that lead from a state to one that accepts, the shortest first.
fn completions(automaton: &Automaton, from: State) -> Vec<(String, LexemeId)> {
    let mut pending = VecDeque::from([(from, String::new())]);
    let mut seen = FxHashSet::default();
    let mut found = Vec::new();
    while let Some((state, text)) =
        pending.pop_front().filter(|(_, text)| text.len() < LONGEST_CLOSER)
    {
        for byte in (b'!'..=b'~').rev() {
            let next = automaton.step(state, byte);
            if next != State::DEAD && seen.insert((state, next)) {
                let longer = format!("{text}{}", char::from(byte));
                match automaton.accepted(next) {
                    Some(lexeme) => found.push((longer, lexeme)),
                    None => pending.push_back((next, longer)),
                }
            }
        }
    }
    found
}
