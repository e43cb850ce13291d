use std::collections::VecDeque;
use std::ops::Range;
use std::path::Path;

use super::automaton::DeadEnds;
use super::conditions::{Choice, Decision};
use super::faults;
use super::modes::ModeStack;
use super::shortcuts::Job;
use super::spelling::{self, Candidates, Habits};
use super::{Body, Lexeme, LexemeId, NativeTables, Role, SpellingId, State};
use crate::diagnostic::codes;
use crate::diagnostic::{Diagnostic, Phase};
use crate::scan::{Lookahead, Scanner, Tokens};
use crate::schema::TerminalId;
use crate::source::{FileId, Span};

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
    pub(super) modes: ModeStack,
    pub(super) outer_modes: Vec<ModeStack>,
    /// An offset, and how many modes were left there with nothing read.
    pub(super) fruitless_changes: (usize, usize),
    /// The latest choices that depended on the parser.
    pub(super) choices: VecDeque<Choice>,
    /// Whether a choice was taken back, so that the comments and faults after it must go too.
    pub(super) has_gone_back: bool,
    pub(super) ends_batch: bool,
    pub(super) spelling: SpellingId,
    /// Where to look for the spelling, until it is known.
    candidates: Option<Candidates<'a>>,
    pub(super) previous: Option<TerminalId>,
    pub(super) habits: Habits,
}

pub(super) struct Cursor {
    pub file: FileId,
    pub offset: usize,
    pub dead_ends: DeadEnds,
    /// How many bytes were read in vain, to find that something is left open.
    pub wasted: usize,
    /// The bodies of the here-documents that this line has opened.
    pub bodies: VecDeque<Range<usize>>,
}

impl Cursor {
    fn start_of(file: FileId) -> Self {
        Self { file, offset: 0, dead_ends: DeadEnds::default(), wasted: 0, bodies: VecDeque::new() }
    }

    pub fn go_to(&mut self, offset: usize) {
        self.offset = offset;
        // They may have been found in a text that was cut short at a here-document.
        self.dead_ends = DeadEnds::default();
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
        if std::mem::take(&mut self.has_gone_back) {
            tokens.scanned.withdraw_from(Span::new(file, self.place.offset..self.place.offset));
        }
        self.ends_batch = false;
        let mut slow_until = 0;
        while self.place.file == file && tokens.scanned.queue.len() < full && !self.ends_batch {
            if self.pass_document(text, tokens) {
                continue;
            }
            let text = &text[..self.place.bodies.front().map_or(text.len(), |body| body.start)];
            // The fast path writes short entries, which can only point into the main file.
            if let Some(shortcuts) = &self.tables.modes[self.mode()].shortcuts
                && self.place.bodies.is_empty()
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

    fn read_again(&mut self, token: Lookahead<'_>, tokens: &Tokens<'_>) -> bool {
        self.choose_again(token, tokens)
    }
}

impl<'a> NativeScanner<'a> {
    pub(crate) fn new(tables: &'a NativeTables) -> Self {
        Self {
            tables,
            place: Cursor::start_of(FileId::MAIN),
            suspended: Vec::new(),
            modes: ModeStack::MAIN,
            outer_modes: Vec::new(),
            fruitless_changes: (0, 0),
            choices: VecDeque::new(),
            has_gone_back: false,
            ends_batch: false,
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
            None => self.tables.modes[self.mode()].start,
            Some(context) => context.spellings[self.spelling].modes[self.mode()],
        }
    }

    #[inline]
    fn scan_one(&mut self, text: &str, tokens: &mut Tokens<'_>) {
        let start = self.place.offset;
        let mut found = self.longest(self.tables.modes[self.mode()].start, text, start);
        if found.is_some_and(|(id, _)| self.tables.lexemes[id].condition.is_some()) {
            let Decision::Made(decided) = self.decide(text, tokens) else {
                return self.ends_batch = true;
            };
            found = decided;
        }
        let Some((id, end)) = found else {
            if !self.leave_mode() {
                self.scan_fault(text, tokens);
            }
            return;
        };
        let lexeme = &self.tables.lexemes[id];
        if let Some(fence) = lexeme.fence.as_ref().filter(|fence| fence.is_below) {
            return self.open_document(lexeme, fence, end, tokens);
        }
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
        if let Some(fence) = &lexeme.fence {
            return self.end_of_fenced(lexeme, fence, text, end, tokens);
        }
        let Some(body) = lexeme.body else { return end };
        self.end_of_body(body, text, end).unwrap_or_else(|| {
            let closer =
                faults::closer_for(&self.tables.automaton, body, &text[self.place.offset..end]);
            self.close_with_line(lexeme, closer, text, end, tokens)
        })
    }

    #[inline]
    pub(super) fn deliver(&mut self, lexeme: &Lexeme, end: usize, tokens: &mut Tokens<'_>) {
        let span = Span::new(self.place.file, self.place.offset..end);
        self.place.offset = end;
        if let Some(slip) = &lexeme.slip {
            tokens.scanned.report_slip(slip, span);
        }
        self.play_role(lexeme, span, tokens);
        self.change_mode(lexeme.mode_change);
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
        let reach = self.reach(text, from);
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

    /// How far to look for a closer. Once the budget is spent, that is only nearby.
    pub(super) fn reach(&self, text: &str, from: usize) -> usize {
        if self.budget(text) > 0 { text.len() } else { text.len().min(from + NEARBY_CLOSER) }
    }

    pub(super) fn budget(&self, text: &str) -> usize {
        (text.len() * FAILED_READINGS).saturating_sub(self.place.wasted)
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
