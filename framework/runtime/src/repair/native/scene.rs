//! The tokens round an error, how they are laid out, and trial parses over them.

use std::cell::{Cell, OnceCell};

use super::change::Change;
use super::declared::Answers;
use super::{Hints, rewrite};
use crate::engine::lines::{Due, LineState, Margin, Placed};
use crate::engine::lr::{Frame, LrParser, LrTables, Trial};
use crate::engine::session::{Readings, Session};
use crate::schema::TerminalId;
use crate::source::Span;
use crate::tree::ramification::Entry;

/// How many tokens after the error have their layout read: some ten lines.
pub(super) const SEEN_AHEAD: usize = 80;
/// How far back to look for the start of a line, in bytes. It keeps a text of one line linear.
const LONGEST_LINE: usize = 400;

pub(super) struct Scene<'a, 's> {
    pub session: &'a Session<'s>,
    pub tables: &'a LrTables,
    pub hints: &'a Hints,
    /// The stack before the first of `tokens`.
    pub stack: &'a [Frame],
    lines: LineState,
    /// The window. It stops at the end of the text, or sooner.
    pub tokens: &'a [Entry],
    /// The first token that may be changed. Those before it lie in an earlier repair.
    pub first_free: usize,
    /// The first token that could not be shifted.
    pub error: usize,
    /// A trial that has read the tokens before `error`.
    pub stuck: Trial<'a>,
    pub steps: Cell<usize>,
    /// Nothing if the grammar does not ask what names are declared as.
    pub answers: Option<Answers>,
    places: OnceCell<Vec<LinePlace>>,
}

/// Where a token stands on its line.
#[derive(Clone, Copy, Default)]
pub(super) struct LinePlace {
    pub starts_line: bool,
    /// The width of the white space that starts its line.
    pub indent: usize,
    /// How many bytes of white space come just before it.
    pub gap: usize,
}

impl<'a, 's> Scene<'a, 's> {
    pub fn new(
        parser: &'a LrParser<'_, 's>,
        hints: &'a Hints,
        answers: Option<Answers>,
        error: usize,
        length: usize,
    ) -> Self {
        let session = &*parser.session;
        let scanned = &parser.session.scanned;
        let mut scene = Self {
            session,
            tables: parser.tables,
            hints,
            stack: &parser.stack,
            lines: parser.lines,
            tokens: &scanned.queue[scanned.next..][..length],
            error,
            first_free: 0,
            stuck: parser.trial(),
            steps: Cell::new(0),
            answers,
            places: OnceCell::new(),
        };
        scene.stuck = scene.trial_at(error);
        scene
    }

    /// A trial that has read the tokens before `at`, which is not past the error.
    pub fn trial_at(&self, at: usize) -> Trial<'a> {
        let mut trial = Trial::new(self.tables, self.session.schema, self.stack);
        trial.lines = self.lines;
        self.read(&mut trial, 0, at);
        trial
    }

    /// Shifts the tokens `from..to`, and gives the first that it could not. The trial is left before it.
    pub fn read(&self, trial: &mut Trial<'a>, from: usize, to: usize) -> usize {
        (from..to).find(|&at| !self.step(trial, at)).unwrap_or(to)
    }

    #[inline]
    pub fn step(&self, trial: &mut Trial<'a>, at: usize) -> bool {
        self.step_and_watch(trial, at, drop)
    }

    /// As [`Self::step`], telling `reduced` the depth of each frame that a reduction makes.
    #[inline]
    pub fn step_and_watch(
        &self,
        trial: &mut Trial<'a>,
        at: usize,
        reduced: impl FnMut(usize),
    ) -> bool {
        self.steps.set(self.steps.get() + trial.width());
        trial.read(self.session, self.placed(at), |trial| self.readings_for(trial, at), reduced)
    }

    /// What a token may be for this trial, after contextual keywords and guards.
    #[inline]
    pub fn readings_for(&self, trial: &Trial<'a>, at: usize) -> Readings {
        if self.answers.is_some() {
            return self.likely_readings(trial, at);
        }
        self.session.readings_of(self.tokens[at], &|terminal| trial.expects(terminal), |_| false)
    }

    /// A trial that has read the tokens before `at` and what it can of those implied before it, with
    /// what was due and failed.
    pub fn stuck_at(&self, at: usize) -> (Trial<'a>, Option<Due>) {
        let mut trial = if at == self.error { self.stuck.clone() } else { self.trial_at(at) };
        let readings = |trial: &Trial<'a>| self.readings_for(trial, at);
        let failed = trial.take_implied(self.session, self.placed(at), &readings, &mut drop).err();
        (trial, failed)
    }

    /// Shifts a terminal wherever it may stand.
    #[inline]
    pub fn shift(&self, trial: &mut Trial<'a>, terminal: TerminalId) -> bool {
        self.steps.set(self.steps.get() + trial.width());
        trial.shift(terminal)
    }

    /// The trial after one more terminal, if it can come next.
    pub fn after(&self, trial: &Trial<'a>, terminal: TerminalId) -> Option<Trial<'a>> {
        let mut next = trial.clone();
        if self.shift(&mut next, terminal) { Some(next) } else { None }
    }

    /// Shifts a terminal that a change adds, at the place where it will be written.
    #[inline]
    pub fn add(
        &self,
        trial: &mut Trial<'a>,
        change: &Change,
        terminal: TerminalId,
        reduced: impl FnMut(usize),
    ) -> bool {
        self.steps.set(self.steps.get() + trial.width());
        let span = match self.session.lines {
            Some(_) => rewrite::span_of_added(self, change),
            None => self.span(change.at),
        };
        trial.read(self.session, Placed { terminal, span }, |_| terminal.into(), reduced)
    }

    /// The trial after a change, from the one before it, if all that it adds can come there.
    pub fn changed(&self, trial: &Trial<'a>, change: &Change) -> Option<Trial<'a>> {
        let mut next = trial.clone();
        next.lines.respacing = change.respacing;
        let fits = change.added.iter().all(|&terminal| self.add(&mut next, change, terminal, drop));
        if fits { Some(next) } else { None }
    }

    /// Whether it matters on which side of the gap before a token something is inserted.
    pub fn has_two_sides(&self, at: usize) -> bool {
        self.session.lines.as_ref().is_some_and(|lines| lines.rules.implies_tokens())
            && at < self.removable()
            && self.places().get(at).is_some_and(|place| place.starts_line)
    }

    #[inline]
    pub fn placed(&self, at: usize) -> Placed {
        Placed::new(&self.session.scanned.store, self.tokens[at])
    }

    pub fn terminal(&self, at: usize) -> TerminalId {
        self.tokens[at].terminal()
    }

    pub fn span(&self, at: usize) -> Span {
        self.session.span(self.tokens[at])
    }

    pub fn text(&self, at: usize) -> &'a str {
        self.session.scanned.store.text(self.tokens[at])
    }

    /// The token before the one at `at`, which may lie before the window.
    pub fn previous(&self, at: usize) -> Option<Entry> {
        let earlier =
            || self.session.entries.iter().rfind(|&&entry| self.session.codes.is_token(entry));
        at.checked_sub(1).map(|before| &self.tokens[before]).or_else(earlier).copied()
    }

    /// How many tokens the window has before the end of the text.
    pub fn removable(&self) -> usize {
        self.tokens.len() - usize::from(self.terminal(self.tokens.len() - 1) == TerminalId::END)
    }

    /// The places of the tokens up to a little after the error.
    pub fn places(&self) -> &[LinePlace] {
        self.places.get_or_init(|| {
            let mut places: Vec<LinePlace> = Vec::new();
            for at in 0..self.tokens.len().min(self.error + SEEN_AHEAD) {
                let span = self.span(at);
                let before =
                    &self.session.scanned.store.sources[span.file()].text()[..span.start()];
                let previous = self.previous(at).map(|token| self.session.span(token));
                let between = previous
                    .filter(|it| it.file() == span.file())
                    .and_then(|it| before.get(it.end()..));
                let starts_line = between.is_none_or(|between| between.contains('\n'));
                let indent = match places.last() {
                    Some(last) if !starts_line => last.indent,
                    _ => self.indent(span),
                };
                places.push(LinePlace {
                    starts_line,
                    indent,
                    gap: before.len() - before.trim_end().len(),
                });
            }
            places
        })
    }

    /// The white space that starts the line of a span.
    pub fn margin(&self, span: Span) -> &'a str {
        let before = &self.session.scanned.store.sources[span.file()].text()[..span.start()];
        let nearby = &before.as_bytes()[before.len().saturating_sub(LONGEST_LINE)..];
        let line = match memchr::memrchr(b'\n', nearby) {
            Some(at) => &before[before.len() - nearby.len() + at + 1..],
            None if nearby.len() == before.len() => before,
            None => "",
        };
        &line[..line.len() - line.trim_start().len()]
    }

    pub fn indent(&self, span: Span) -> usize {
        Margin::of(self.margin(span)).columns as usize
    }

    /// The diagnostic of a lexical fault that most likely caused the error.
    pub fn follows_lexical_fault(&self) -> Option<usize> {
        let scanned = &self.session.scanned;
        let error = self.span(self.error);
        let near = match self.previous(self.error) {
            Some(token) => self.session.span(token).to(error),
            None => error,
        };
        // A fault after a guess of the scanner may be the doing of that guess.
        let guess =
            scanned.guesses.get(scanned.guesses.partition_point(|&guess| guess < error.at_start()));
        let is_cause = |fault: &Span| {
            if guess.is_some_and(|guess| guess <= fault) {
                return false;
            }
            let between = fault.to(error).range();
            let text = scanned.store.sources[error.file()].text();
            let on_same_line = || between.len() < LONGEST_LINE && !text[between].contains('\n');
            fault.file() == error.file() && (near.to(*fault) == near || on_same_line())
        };
        let first =
            scanned.suspects.partition_point(|fault| fault.start() + LONGEST_LINE < near.start());
        let nearby = scanned.suspects[first..].iter().take(LONGEST_LINE);
        let cause = nearby
            .take_while(|fault| fault.start() < error.end() + LONGEST_LINE)
            .find(|fault| is_cause(fault))?;
        // The scanner runs ahead, but by no more than the window.
        let mut recent =
            scanned.diagnostics.iter().enumerate().rev().take(2 * self.tokens.len() + LONGEST_LINE);
        recent.find(|(_, diagnostic)| diagnostic.span == *cause).map(|(index, _)| index)
    }
}
