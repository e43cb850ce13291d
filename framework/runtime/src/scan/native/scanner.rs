use std::path::Path;

use super::automaton::DeadEnds;
use super::{Body, LexemeId, ModeChange, ModeId, NativeTables, Role, State};
use crate::diagnostic::{Diagnostic, Phase};
use crate::scan::{Scanner, Tokens};
use crate::schema::TerminalId;
use crate::source::{FileId, Span};

/// Small enough for a batch to stay in the first-level cache until it is parsed.
const BATCH: usize = 1024;

pub(crate) struct NativeScanner<'a> {
    tables: &'a NativeTables,
    place: Place,
    /// Where to go on in the files that include the current one.
    suspended: Vec<Place>,
    mode: ModeId,
    outer_modes: Vec<ModeId>,
}

struct Place {
    file: FileId,
    offset: usize,
    dead_ends: DeadEnds,
}

impl Place {
    fn start_of(file: FileId) -> Self {
        Self { file, offset: 0, dead_ends: DeadEnds::default() }
    }
}

impl Scanner for NativeScanner<'_> {
    fn scan(&mut self, tokens: &mut Tokens<'_>) {
        let (file, full) = (self.place.file, tokens.scanned.queue.len() + BATCH);
        let source = tokens.sources()[file].clone();
        while self.place.file == file && tokens.scanned.queue.len() < full {
            if self.place.offset < source.text().len() {
                self.scan_one(source.text(), tokens);
            } else if let Some(outer) = self.suspended.pop() {
                self.place = outer;
            } else {
                return tokens.finish();
            }
        }
    }
}

impl<'a> NativeScanner<'a> {
    pub(crate) fn new(tables: &'a NativeTables) -> Self {
        let place = Place::start_of(FileId::MAIN);
        Self { tables, place, suspended: Vec::new(), mode: ModeId::MAIN, outer_modes: Vec::new() }
    }

    #[inline]
    fn scan_one(&mut self, text: &str, tokens: &mut Tokens<'_>) {
        let (file, start) = (self.place.file, self.place.offset);
        let Some((id, mut end)) = self.longest(self.tables.modes[self.mode], text, start) else {
            self.place.offset += text[start..].chars().next().map_or(1, char::len_utf8);
            return tokens.push(TerminalId::UNKNOWN, Span::new(file, start..self.place.offset));
        };
        let lexeme = &self.tables.lexemes[id];
        if let Some(body) = lexeme.body {
            end = self.end_of_body(body, text, end).unwrap_or_else(|| {
                let opener = Span::new(file, start..end);
                tokens.report(Diagnostic::error(
                    Phase::Syntax,
                    "unclosed",
                    opener,
                    "this is never closed",
                ));
                text.len()
            });
        }
        self.place.offset = end;
        let span = Span::new(file, start..end);
        match &lexeme.role {
            Role::Token(terminal) => tokens.push(*terminal, span),
            Role::Comment => tokens.comment(span),
            Role::Skip => {}
            Role::Include { open, close } => self.include(span, open, close, tokens),
        }
        match lexeme.mode_change {
            None => {}
            Some(ModeChange::Push(mode)) => {
                self.outer_modes.push(std::mem::replace(&mut self.mode, mode))
            }
            Some(ModeChange::Switch(mode)) => self.mode = mode,
            Some(ModeChange::Pop) => self.mode = self.outer_modes.pop().unwrap_or(ModeId::MAIN),
        }
    }

    #[inline]
    fn longest(&mut self, start: State, text: &str, from: usize) -> Option<(LexemeId, usize)> {
        self.tables.automaton.longest(start, text.as_bytes(), from, &mut self.place.dead_ends)
    }

    fn end_of_body(&mut self, body: Body, text: &str, mut at: usize) -> Option<usize> {
        let (automaton, mut depth) = (&self.tables.automaton, 1_usize);
        while depth > 0 {
            let may_start = |&byte: &u8| automaton.step(body.start, byte) != State::DEAD;
            at += text.as_bytes()[at..].iter().position(may_start)?;
            match self.longest(body.start, text, at) {
                Some((found, end)) if found == body.closer => (at, depth) = (end, depth - 1),
                Some((_, end)) => (at, depth) = (end, depth + 1),
                None => at += 1,
            }
        }
        Some(at)
    }

    fn include(&mut self, directive: Span, open: &str, close: &str, tokens: &mut Tokens<'_>) {
        tokens.comment(directive);
        let text = tokens.sources().text(directive);
        let after = text.split_once(open).map_or(text, |(_, after)| after);
        let path = after.rsplit_once(close).map_or(after, |(path, _)| path).trim().to_owned();
        match tokens.include(directive.file(), Path::new(&path)) {
            Ok(file) => {
                self.suspended.push(std::mem::replace(&mut self.place, Place::start_of(file)))
            }
            Err(error) => {
                tokens.report(Diagnostic::error(
                    Phase::Syntax,
                    "include",
                    directive,
                    error.to_string(),
                ));
            }
        }
    }
}
