//! Reads a text one terminal at a time, among those that the analyzer can take.

use std::cell::{Cell, RefCell};
use std::cmp::Reverse;
use std::collections::VecDeque;

use ramure::scan::{Scanner, Tokens};
use ramure::schema::TerminalId;
use ramure::source::FileId;
use ramure::{Source, Span};
use regex_automata::{Anchored, Input};

use super::Lowered;
use crate::program::{Grammar, Lexical, Program, RuleNumber, Terminal};

/// What was read, and has a place in the postfix string.
pub enum Event {
    Word(Lexical, String),
    Skipped(RuleNumber),
}

/// What a reader tells the procedures, which run behind it.
#[derive(Default)]
pub struct Log {
    pub events: RefCell<VecDeque<(Event, Span)>>,
    /// The text has an error, or the program has stopped: nothing more is read or applied.
    pub is_closed: Cell<bool>,
    /// Two terminals of one morphology that could both be read.
    pub rivals: Cell<Option<[Span; 2]>>,
}

pub struct Reader<'a> {
    program: &'a Program,
    grammar: &'a Grammar,
    lowered: &'a Lowered,
    /// Without one, the reader goes on after an error.
    log: Option<&'a Log>,
    source: Source,
    /// The text without the characters that are skipped anywhere.
    text: String,
    /// For each of those, where it would stand in `text`, and how many bytes are gone with it.
    gaps: Vec<(usize, usize)>,
    at: usize,
    /// How much of the source has had its skipped characters logged.
    logged: usize,
}

struct Match<'a> {
    terminal: &'a Terminal,
    id: TerminalId,
    written: Span,
    length: usize,
}

impl<'a> Reader<'a> {
    pub fn new(
        program: &'a Program,
        grammar: &'a Grammar,
        lowered: &'a Lowered,
        source: &Source,
        log: Option<&'a Log>,
    ) -> Self {
        let (mut text, mut gaps) = (String::new(), Vec::new());
        for (offset, character) in source.text().char_indices() {
            if grammar.skipped.get(&character).is_some_and(|how| how.even_in_terminals) {
                gaps.push((text.len(), offset + character.len_utf8() - text.len()));
            } else {
                text.push(character);
            }
        }
        let source = source.clone();
        Self { program, grammar, lowered, log, source, text, gaps, at: 0, logged: 0 }
    }

    /// Where a byte of `text` lies in the source.
    fn offset(&self, at: usize) -> usize {
        let before = self.gaps.partition_point(|&(place, _)| place <= at);
        at + self.gaps[..before].last().map_or(0, |&(_, gone)| gone)
    }

    /// The wanted terminals that stand here: the longest first, then a literal, then the earliest.
    fn matches(&self, is_wanted: impl Fn(TerminalId) -> bool) -> Vec<Match<'a>> {
        let rest = &self.text[self.at..];
        let mut found = Vec::new();
        for (terminal, &(id, written)) in &self.lowered.terminals {
            let length = match terminal {
                Terminal::Literal(text) => {
                    (rest.starts_with(text.as_str()) && is_wanted(id)).then_some(text.len())
                }
                Terminal::Morphology(..) if !is_wanted(id) => None,
                Terminal::Morphology(morphology, _) => {
                    let regex = &self.program.morphologies[morphology].regex;
                    let end = regex.search_half(&Input::new(rest).anchored(Anchored::Yes));
                    end.map(|end| end.offset())
                }
            };
            found.extend(length.map(|length| Match { terminal, id, written, length }));
        }
        found.sort_by_key(|it| {
            (Reverse(it.length), matches!(it.terminal, Terminal::Morphology(..)))
        });
        found
    }

    fn log_skipped(&mut self, log: &Log, end: usize, is_in_terminal: bool) {
        for (offset, character) in self.source.text()[self.logged..end].char_indices() {
            if let Some(how) = self.grammar.skipped.get(&character)
                && let Some(number) =
                    how.number.filter(|_| how.even_in_terminals || !is_in_terminal)
            {
                let start = self.logged + offset;
                let span = Span::new(FileId::MAIN, start..start + character.len_utf8());
                log.events.borrow_mut().push_back((Event::Skipped(number), span));
            }
        }
        self.logged = end;
    }

    fn log_terminal(&mut self, log: &Log, found: &[Match<'_>], span: Span) {
        let Some((best, others)) = found.split_first() else { return log.is_closed.set(true) };
        if let Terminal::Morphology(own, lexical) = *best.terminal {
            let is_rival =
                |it: &&Match<'_>| matches!(it.terminal, Terminal::Morphology(id, _) if *id == own);
            if let Some(rival) = others.iter().find(is_rival) {
                log.rivals.set(Some([best.written, rival.written]));
                log.is_closed.set(true);
            }
            let word = self.text[self.at..][..best.length].to_owned();
            log.events.borrow_mut().push_back((Event::Word(lexical, word), span));
        }
        self.log_skipped(log, span.end(), true);
    }
}

impl Scanner for Reader<'_> {
    fn scan(&mut self, tokens: &mut Tokens<'_>) {
        if self.log.is_some_and(|log| log.is_closed.get()) {
            return tokens.finish();
        }
        let skipped = &self.grammar.skipped;
        let rest = self.text[self.at..].trim_start_matches(|it: char| skipped.contains_key(&it));
        let next = rest.chars().next();
        self.at = self.text.len() - rest.len();
        let start = self.offset(self.at);
        if let Some(log) = self.log {
            self.log_skipped(log, start, false);
        }
        let Some(next) = next else {
            if let Some(log) = self.log.filter(|_| !tokens.expects(TerminalId::END)) {
                log.is_closed.set(true);
            }
            return tokens.finish();
        };
        let expected = self.matches(|id| tokens.expects(id));
        let reading = |found: &Match<'_>| (found.id, found.length);
        let (id, length) = (expected.first().map(reading))
            .or_else(|| self.matches(|_| true).first().map(reading))
            .unwrap_or((TerminalId::UNKNOWN, next.len_utf8()));
        let span = Span::new(FileId::MAIN, start..self.offset(self.at + length - 1) + 1);
        if let Some(log) = self.log {
            self.log_terminal(log, &expected, span);
        }
        tokens.push(id, span);
        self.at += length;
    }
}
