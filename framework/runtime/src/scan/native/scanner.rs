use std::path::Path;

use super::automaton::DeadEnds;
use super::faults::{self, LeftOpen};
use super::shortcuts::Job;
use super::spelling::{self, Candidates, Habits};
use super::{Body, Lexeme, LexemeId, ModeChange, ModeId, NativeTables, Role, SpellingId, State};
use crate::diagnostic::{Diagnostic, Phase};
use crate::diagnostic::{Message, codes};
use crate::scan::{Scanner, Tokens};
use crate::schema::TerminalId;
use crate::source::{Edit, FileId, Span};

/// Scanning and parsing push each other's tables out of the first-level cache, so they take long
/// turns. A batch still stays in the second until it is parsed.
const BATCH: usize = 4096;
/// How many times over a file may be read in searches for closers that fail. A few open comments
/// get an exact answer, and a file full of them stays linear.
const FAILED_READINGS: usize = 8;
/// How many bytes away a closer is still looked for after that: a few lines.
const NEARBY_CLOSER: usize = 256;

pub(crate) struct NativeScanner<'a> {
    pub(super) tables: &'a NativeTables,
    pub(super) place: Cursor,
    /// Where to go on in the files that include the current one.
    suspended: Vec<Cursor>,
    pub(super) mode: ModeId,
    outer_modes: Vec<ModeId>,
    pub(super) spelling: SpellingId,
    /// Where to look for the spelling, until it is known.
    candidates: Option<Candidates<'a>>,
    pub(super) previous: Option<TerminalId>,
    pub(super) habits: Habits,
}

pub(super) struct Cursor {
    pub file: FileId,
    pub offset: usize,
    dead_ends: DeadEnds,
    /// How many bytes were read in vain, to find that something is left open.
    wasted: usize,
}

impl Cursor {
    fn start_of(file: FileId) -> Self {
        Self { file, offset: 0, dead_ends: DeadEnds::default(), wasted: 0 }
    }
}

impl Scanner for NativeScanner<'_> {
    fn scan(&mut self, tokens: &mut Tokens<'_>) {
        if let (Some(candidates), Some(context)) = (self.candidates.take(), &self.tables.context) {
            self.spelling = spelling::detect(self.tables, context, candidates, tokens.source());
            Habits::begin(&context.spellings[self.spelling].info, tokens);
        }
        let file = self.place.file;
        let full = tokens.scanned.queue.len() + BATCH;
        let source = tokens.sources()[file].clone();
        let text = source.text();
        let mut slow_until = 0;
        while self.place.file == file && tokens.scanned.queue.len() < full {
            // The fast path writes short entries, which can only point into the main file.
            if let Some(shortcuts) = &self.tables.modes[self.mode].shortcuts
                && file == FileId::MAIN
                && slow_until <= self.place.offset
            {
                let stop = shortcuts.scan(Job {
                    automaton: &self.tables.automaton,
                    text: text.as_bytes(),
                    from: self.place.offset,
                    tokens: &mut tokens.scanned.queue,
                    comments: &mut tokens.scanned.store.comments,
                    full,
                });
                self.place.offset = stop.resume;
                slow_until = stop.slow_until;
            }
            if self.place.offset < text.len() {
                match &self.tables.context {
                    None => self.scan_one(text, tokens),
                    Some(context) => self.scan_in_context(context, text, tokens),
                }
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
        Self {
            tables,
            place: Cursor::start_of(FileId::MAIN),
            suspended: Vec::new(),
            mode: ModeId::MAIN,
            outer_modes: Vec::new(),
            spelling: SpellingId::default(),
            candidates: Some(Candidates::All),
            previous: None,
            habits: Habits::default(),
        }
    }

    pub(super) fn among(self, candidates: Candidates<'a>) -> Self {
        Self { candidates: Some(candidates), ..self }
    }

    pub(super) fn spelled(self, spelling: SpellingId) -> Self {
        Self { spelling, candidates: None, ..self }
    }

    pub(super) fn start_state(&self) -> State {
        match &self.tables.context {
            None => self.tables.modes[self.mode].start,
            Some(context) => context.spellings[self.spelling].modes[self.mode],
        }
    }

    #[inline]
    fn scan_one(&mut self, text: &str, tokens: &mut Tokens<'_>) {
        let start = self.place.offset;
        let Some((id, end)) = self.longest(self.tables.modes[self.mode].start, text, start) else {
            return self.scan_fault(text, tokens);
        };
        let lexeme = &self.tables.lexemes[id];
        let end = self.end_of_lexeme(lexeme, text, end, tokens);
        self.deliver(lexeme, end, tokens);
    }

    /// Where a lexeme ends whose pattern has matched up to `end`.
    #[inline]
    pub(super) fn end_of_lexeme(
        &mut self,
        lexeme: &Lexeme,
        text: &str,
        end: usize,
        tokens: &mut Tokens<'_>,
    ) -> usize {
        let Some(body) = lexeme.body else { return end };
        self.end_of_body(body, text, end)
            .unwrap_or_else(|| self.close_body(lexeme, body, text, end, tokens))
    }

    #[inline]
    fn deliver(&mut self, lexeme: &Lexeme, end: usize, tokens: &mut Tokens<'_>) {
        let span = Span::new(self.place.file, self.place.offset..end);
        self.place.offset = end;
        if let Some(slip) = &lexeme.slip {
            tokens.scanned.report_slip(slip, span);
        }
        self.play_role(lexeme, span, tokens);
        self.change_mode(lexeme);
    }

    #[inline]
    pub(super) fn play_role(&mut self, lexeme: &Lexeme, span: Span, tokens: &mut Tokens<'_>) {
        match &lexeme.role {
            Role::Token(terminal) => tokens.push(*terminal, span),
            Role::Comment => tokens.comment(span),
            Role::Skip => {}
            Role::Include { open, close } => self.include(span, open, close, tokens),
        }
    }

    #[inline]
    pub(super) fn change_mode(&mut self, lexeme: &Lexeme) {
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
    pub(super) fn longest(
        &mut self,
        start: State,
        text: &str,
        from: usize,
    ) -> Option<(LexemeId, usize)> {
        self.tables.automaton.longest(start, text.as_bytes(), from, &mut self.place.dead_ends)
    }

    fn end_of_body(&mut self, body: Body, text: &str, from: usize) -> Option<usize> {
        let automaton = &self.tables.automaton;
        let mut at = from;
        let mut depth = 1_usize;
        // Once the budget is spent, a closer is looked for only nearby.
        let reach =
            if self.budget(text) > 0 { text.len() } else { text.len().min(from + NEARBY_CLOSER) };
        while depth > 0 {
            at += automaton.first_live(body.start, text.as_bytes().get(at..reach)?)?;
            match self.longest(body.start, text, at) {
                Some((found, end)) if found == body.closer => {
                    at = end;
                    depth -= 1;
                }
                Some((_, end)) => {
                    at = end;
                    depth += 1;
                }
                None => at += 1,
            }
        }
        Some(at)
    }

    fn budget(&self, text: &str) -> usize {
        (text.len() * FAILED_READINGS).saturating_sub(self.place.wasted)
    }

    /// Ends with its line a lexeme whose closer never comes.
    #[cold]
    fn close_body(
        &mut self,
        lexeme: &Lexeme,
        body: Body,
        text: &str,
        from: usize,
        tokens: &mut Tokens<'_>,
    ) -> usize {
        self.place.wasted += text.len() - from;
        let line = text[from..].lines().next().unwrap_or_default();
        let end = from + line.trim_end().len();
        let closer =
            faults::closer_for(&self.tables.automaton, body, &text[self.place.offset..from]);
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
        let open = faults::left_open(automaton, state, text, start, &mut budget);
        self.place.wasted += self.budget(text) - budget;
        if let Some(LeftOpen { lexeme, end, closer }) = open {
            let lexeme = &self.tables.lexemes[lexeme];
            self.report_open(lexeme, end, end, Some(closer), tokens);
            return self.deliver(lexeme, end, tokens);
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

    fn report_open(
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

    fn include(&mut self, directive: Span, open: &str, close: &str, tokens: &mut Tokens<'_>) {
        tokens.comment(directive);
        let text = tokens.sources().text(directive);
        let after = text.split_once(open).map_or(text, |(_, after)| after);
        let path = after.rsplit_once(close).map_or(after, |(path, _)| path).trim().to_owned();
        match tokens.include(directive.file(), Path::new(&path)) {
            Ok(file) => {
                self.suspended.push(std::mem::replace(&mut self.place, Cursor::start_of(file)))
            }
            Err(error) => {
                tokens.report(Diagnostic::error(
                    Phase::Syntax,
                    codes::INCLUDE,
                    directive,
                    error.to_string(),
                ));
            }
        }
    }
}
