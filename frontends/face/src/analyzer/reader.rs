//! Notes what the analyzer's scanner reads, for the procedures that run behind it.

use std::cell::{Cell, RefCell};
use std::collections::VecDeque;

use ramure::Span;
use ramure::scan::{Scanner, Skipping, Tokens};
use ramure::schema::TerminalId;
use ramure::source::FileId;

use super::Built;
use crate::program::{Grammar, Lexical, RuleNumber};

/// What was read, and has a place in the postfix string.
pub enum Event {
    Word(Lexical, String),
    Skipped(RuleNumber),
}

/// What a reader tells the procedures.
#[derive(Default)]
pub struct Log {
    pub events: RefCell<VecDeque<(Event, Span)>>,
    /// The text has an error, or the program has stopped: nothing more is read or applied.
    pub is_closed: Cell<bool>,
}

pub struct Reader<'a> {
    grammar: &'a Grammar,
    built: &'a Built,
    scanner: Box<dyn Scanner + 'a>,
    log: &'a Log,
    /// How much of the source has had its skipped characters logged.
    logged: usize,
}

impl<'a> Reader<'a> {
    pub fn new(grammar: &'a Grammar, built: &'a Built, log: &'a Log) -> Self {
        Self { grammar, built, scanner: built.analyzer.scanner(), log, logged: 0 }
    }

    fn log_skipped(&mut self, text: &str, end: usize, only: Option<Skipping>) {
        for (offset, character) in text[self.logged..end].char_indices() {
            if let Some((how, _)) = self.grammar.skipped.get(&character)
                && let Some(number) = how.number
                && only.is_none_or(|it| it == how.place)
            {
                let start = self.logged + offset;
                let span = Span::new(FileId::MAIN, start..start + character.len_utf8());
                self.log.events.borrow_mut().push_back((Event::Skipped(RuleNumber(number)), span));
            }
        }
        self.logged = end;
    }
}

impl Scanner for Reader<'_> {
    fn scan(&mut self, tokens: &mut Tokens<'_>) {
        if self.log.is_closed.get() {
            return tokens.finish();
        }
        self.scanner.scan(tokens);
        let text = tokens.source().text();
        let token = tokens.last().filter(|token| token.span.start() >= self.logged);
        self.log.is_closed.set(!tokens.expects(token.map_or(TerminalId::END, |it| it.terminal)));
        self.log_skipped(text, token.map_or(text.len(), |token| token.span.start()), None);
        if let Some(token) = token {
            if let Some(&lexical) = self.built.lowered.lexicals.get(&token.terminal) {
                let word = Event::Word(lexical, token.text.to_owned());
                self.log.events.borrow_mut().push_back((word, token.span));
            }
            self.log_skipped(text, token.span.end(), Some(Skipping::Anywhere));
        }
    }
}
