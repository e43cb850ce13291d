//! The state of the scanner, and what actions do to it.

use std::borrow::Cow;

use super::bytes::{bytes_of, text_of};
use super::input::Input;
use super::tables::{Action, Count};
use crate::diagnostic::{Diagnostic, Phase, codes};
use crate::schema::TerminalId;
use crate::source::Span;

/// How often, and how many characters, actions may give back before a new one is read. A real file
/// gives a token back once or twice, so only a loop gets there.
const MAX_RELEASES: usize = 256;
const MAX_RELEASED: usize = 1 << 24;

/// The code of a LECL file's `@n` and `&n`. See [`Analyzer::lecl_scanner`](crate::Analyzer::lecl_scanner).
pub trait LeclHooks {
    /// Runs the action `@number`, once its path through the expressions is the only one left.
    fn action(&mut self, number: u32, scanning: &mut Scanning);

    /// Answers the predicate `&number` about a character. It may be asked several times.
    fn predicate(&self, number: u32, character: Character<'_>) -> bool;
}

/// The token that is being scanned, as an action may see and change it.
pub struct Scanning {
    pub(super) input: Input,
    /// The byte of the file at which the token starts.
    pub(super) start: usize,
    pub(super) kept: Vec<u8>,
    pub(super) mark: usize,
    pub(super) counters: Counters,
    pub(super) terminal: Option<TerminalId>,
    pub(super) added: Vec<(TerminalId, String)>,
    pub(super) diagnostics: Vec<Diagnostic>,
    releases: Releases,
}

/// The character that a predicate is asked about.
#[derive(Clone, Copy)]
pub struct Character<'a> {
    pub(super) scanning: &'a Scanning,
    pub(super) ahead: usize,
}

#[derive(Clone, Default)]
pub(super) struct Counters(Vec<i32>);

/// What has been given back since the scanner first reached `furthest`.
#[derive(Default)]
struct Releases {
    furthest: Option<Span>,
    count: usize,
    bytes: usize,
    are_stopped: bool,
}

impl Scanning {
    /// The text kept so far.
    pub fn kept(&self) -> Cow<'_, str> {
        text_of(&self.kept, self.input.source.encoding())
    }

    /// Replaces the kept text.
    pub fn set_kept(&mut self, text: &str) {
        self.mark = 0;
        self.set_marked(text);
    }

    /// The text kept since the last `@Mark`, or all of it if there was none.
    pub fn marked(&self) -> Cow<'_, str> {
        text_of(&self.kept[self.mark..], self.input.source.encoding())
    }

    /// Replaces [`Self::marked`], and uses up the mark.
    pub fn set_marked(&mut self, text: &str) {
        self.kept.truncate(std::mem::take(&mut self.mark));
        self.kept.extend_from_slice(&bytes_of(text, self.input.source.encoding()));
    }

    /// What has been read of the token.
    pub fn span(&self) -> Span {
        self.input.span_from(self.start)
    }

    /// The byte `ahead` places after the next one to read.
    pub fn peek(&self, ahead: usize) -> Option<u8> {
        self.input.peek(ahead)
    }

    /// Reads one more byte as a part of the token, and does not keep it.
    pub fn read(&mut self) -> Option<u8> {
        self.peek(0).inspect(|_| self.input.advance())
    }

    /// Makes `text` the next thing to read, as `@Release` does.
    pub fn unread(&mut self, text: &str) {
        self.release(&bytes_of(text, self.input.source.encoding()));
    }

    /// The value of a counter.
    pub fn counter(&self, number: u8) -> i32 {
        self.counters.get(number)
    }

    /// Sets a counter.
    pub fn set_counter(&mut self, number: u8, value: i32) {
        self.counters.set(number, value);
    }

    /// In a post-action, the terminal that the token is.
    pub fn terminal(&self) -> Option<TerminalId> {
        self.terminal
    }

    /// In a post-action, makes the token another terminal, or drops it.
    pub fn set_terminal(&mut self, terminal: Option<TerminalId>) {
        self.terminal = terminal;
    }

    /// Adds a token after this one, with an empty span.
    pub fn add_token(&mut self, terminal: TerminalId, text: impl Into<String>) {
        self.added.push((terminal, text.into()));
    }

    /// Adds a diagnostic to those of the parse.
    pub fn report(&mut self, diagnostic: Diagnostic) {
        self.diagnostics.push(diagnostic);
    }

    pub(super) fn new(input: Input) -> Self {
        let start = 0;
        let mark = 0;
        let terminal = None;
        Self {
            input,
            start,
            kept: Vec::new(),
            mark,
            counters: Counters::default(),
            terminal,
            added: Vec::new(),
            diagnostics: Vec::new(),
            releases: Releases::default(),
        }
    }

    #[inline]
    pub(super) fn run(&mut self, actions: &[Action], hooks: &mut Option<&mut dyn LeclHooks>) {
        for &action in actions {
            let last = self.kept.len().saturating_sub(1);
            match action {
                Action::UpperCase => self.kept.make_ascii_uppercase(),
                Action::LowerCase => self.kept.make_ascii_lowercase(),
                Action::LastToUpper => self.kept[last..].make_ascii_uppercase(),
                Action::LastToLower => self.kept[last..].make_ascii_lowercase(),
                Action::Put(byte) => self.kept.push(byte),
                Action::Mark => self.mark = self.kept.len(),
                Action::Erase => self.set_marked(""),
                Action::Release => {
                    let released = self.kept.split_off(std::mem::take(&mut self.mark));
                    self.release(&released);
                }
                Action::Count(number, count) => self.counters.apply(number, count),
                Action::User(number) => {
                    if let Some(hooks) = hooks {
                        hooks.action(number, self);
                    }
                }
            }
        }
    }

    fn release(&mut self, bytes: &[u8]) {
        let here = self.input.span_from(self.input.cursor.at);
        let releases = &mut self.releases;
        if releases.are_stopped {
            return;
        }
        if releases
            .furthest
            .is_none_or(|furthest| furthest.file() != here.file() || furthest < here)
        {
            *releases = Releases { furthest: Some(here), ..Releases::default() };
        }
        releases.count += 1;
        if releases.count > MAX_RELEASES || releases.bytes > MAX_RELEASED {
            releases.are_stopped = true;
            let message = "the scanner gives the same text back again and again";
            let fault = Diagnostic::error(Phase::Syntax, codes::SCANNER_LOOP, self.span(), message);
            return self.report(fault.with_note("`@Release` gives nothing back from here on"));
        }
        releases.bytes += bytes.len();
        self.input.unread(bytes, self.start);
    }
}

impl<'a> Character<'a> {
    /// The byte `ahead` places after this one, which is `byte(0)`.
    pub fn byte(self, ahead: usize) -> Option<u8> {
        self.scanning.peek(self.ahead + ahead)
    }

    /// Its column, from 1.
    pub fn column(self) -> usize {
        self.scanning.input.column(self.ahead)
    }

    /// The token before or around it.
    pub fn scanning(self) -> &'a Scanning {
        self.scanning
    }
}

impl Counters {
    pub fn get(&self, number: u8) -> i32 {
        self.0.get(usize::from(number)).copied().unwrap_or(0)
    }

    pub fn apply(&mut self, number: u8, count: Count) {
        let value = match count {
            Count::Set => 1,
            Count::Reset => 0,
            Count::Increment => self.get(number).saturating_add(1),
            Count::Decrement => self.get(number).saturating_sub(1),
        };
        self.set(number, value);
    }

    fn set(&mut self, number: u8, value: i32) {
        self.0.resize(self.0.len().max(usize::from(number) + 1), 0);
        self.0[usize::from(number)] = value;
    }
}
