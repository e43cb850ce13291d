//! Lexical repair: a string or a comment that was left open is closed on its own line.

use std::collections::VecDeque;
use std::ops::Range;

use rustc_hash::FxHashSet;

use super::{Automaton, LexemeId, State};

/// The longest closer that repair will make up. It allows for `"""` and `-->`.
const LONGEST_CLOSER: usize = 4;
/// What most likely follows a string at the end of its line, and is no part of it.
const TRAILERS: &[char] = &[',', ';', ' ', '\t'];

/// A lexeme that lacks only its closer.
pub(super) struct LeftOpen {
    pub lexeme: LexemeId,
    pub end: usize,
    pub closer: String,
}

/// The lexeme that starts at `from`, takes all the rest of its line, and could be closed there.
/// `budget` bounds the bytes read, so that many tries on one line stay linear.
pub(super) fn left_open(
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
