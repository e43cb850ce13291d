//! What the language's own scanner says of the text that the paragrapher writes.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::ScannerMaker;
use super::comments::Note;
use crate::Analyzer;
use crate::scan::native::{Lexeme, ModeChange, ModeId, NativeTables, Role, Spelling, State};
use crate::scan::{Loader, Scanned, Scanner, Tokens};
use crate::schema::{NonterminalId, TerminalId};
use crate::source::Source;
use crate::tree::ramification::Entry;

/// How many tokens that touch are scanned again with the next one. One token can swallow several,
/// as `1.e5` does `1`, `.` and `e5`, but seldom more than this.
const LOOKBACK: usize = 4;

/// Starts the scanner that reads a tree's source.
#[derive(Clone, Copy)]
pub(super) struct Reader<'a> {
    pub analyzer: &'a Analyzer,
    pub start: NonterminalId,
    pub own: Option<&'a dyn ScannerMaker>,
    /// A piece of a text is too short to tell its spelling.
    pub spelling: Option<Spelling<'a>>,
}

/// A text being scanned.
pub(super) struct Rescan<'a> {
    scanner: Box<dyn Scanner + 'a>,
    loader: Loader<'a>,
    pub scanned: Scanned,
}

/// Decides whether tokens may touch. Those that touched in the source need no question.
pub(super) struct Joints<'a> {
    reader: Reader<'a>,
    /// The latest texts that touch in the output, and where each ends.
    text: String,
    ends: Vec<usize>,
    starts_with_comment: bool,
    /// For how many more tokens something that the source lacks is within sight.
    doubt: usize,
    answers: FxHashMap<String, Option<Vec<Range<usize>>>>,
}

/// The white space that the scanner passes over at some place.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Freedom {
    None,
    Spaces,
    Lines,
}

/// Follows the modes of the scanner through the source: in a string, a space may be a token.
pub(super) struct Modes<'a> {
    /// Nothing for a scanner with one mode.
    tables: Option<&'a NativeTables>,
    /// Each with whether it lay in a string.
    outer: Vec<(ModeId, bool)>,
    is_in_string: bool,
    mode: ModeId,
    freedom: Freedom,
}

impl<'a> Reader<'a> {
    pub fn scanner(self) -> Box<dyn Scanner + 'a> {
        match (self.own, self.spelling) {
            (Some(own), _) => own.start(),
            (None, Some(spelling)) => Box::new(spelling.scanner()),
            (None, None) => self.analyzer.parts().scanner.start(self.start),
        }
    }

    pub fn scan(self, source: Source, loader: Loader<'a>) -> Rescan<'a> {
        Rescan {
            scanner: self.scanner(),
            loader,
            scanned: Scanned::new(source, Default::default()),
        }
    }

    /// The tokens of a short text, unless it has a fault.
    pub fn scan_alone(self, text: &str) -> Option<Vec<(TerminalId, Range<usize>)>> {
        let mut rescan = self.scan(Source::new("", text), &|path| Ok(Source::new(path, "")));
        let mut tokens = Vec::new();
        while let Some(token) = rescan.next(&|_| true) {
            tokens.push((token.terminal(), rescan.scanned.store.span(token).range()));
        }
        if !rescan.scanned.diagnostics.is_empty() {
            return None;
        }
        Some(tokens)
    }
}

impl Rescan<'_> {
    #[inline]
    pub fn next(&mut self, expects: &dyn Fn(TerminalId) -> bool) -> Option<Entry> {
        let scanned = &mut self.scanned;
        while scanned.next == scanned.queue.len() {
            if scanned.is_finished {
                return None;
            }
            scanned.queue.clear();
            scanned.next = 0;
            self.scanner.scan(&mut Tokens { scanned, loader: self.loader, expects });
        }
        scanned.next += 1;
        Some(scanned.queue[scanned.next - 1]).filter(|token| token.terminal() != TerminalId::END)
    }
}

impl<'a> Joints<'a> {
    pub fn new(reader: Reader<'a>) -> Self {
        Self {
            reader,
            text: String::new(),
            ends: Vec::new(),
            starts_with_comment: false,
            doubt: 0,
            answers: FxHashMap::default(),
        }
    }

    /// White space was written.
    #[inline]
    pub fn part(&mut self) {
        self.text.clear();
        self.ends.clear();
        self.starts_with_comment = false;
        self.doubt = 0;
    }

    pub fn start_with_comment(&mut self, text: &str) {
        self.part();
        self.add_token(text, true);
        self.starts_with_comment = true;
    }

    #[inline]
    pub fn add_token(&mut self, text: &str, is_as_written: bool) {
        if self.ends.len() == LOOKBACK {
            let oldest = self.ends.remove(0);
            self.text.drain(..oldest);
            for end in &mut self.ends {
                *end -= oldest;
            }
            self.starts_with_comment = false;
        }
        self.text.push_str(text);
        self.ends.push(self.text.len());
        self.doubt = if is_as_written { self.doubt.saturating_sub(1) } else { LOOKBACK };
    }

    #[inline]
    pub fn can_join(&mut self, next: &str, touched: bool) -> bool {
        if !touched {
            self.doubt = LOOKBACK;
        }
        self.doubt == 0 || self.ask(next)
    }

    fn ask(&mut self, next: &str) -> bool {
        let length = self.text.len();
        self.text.push_str(next);
        if !self.answers.contains_key(&self.text) {
            let tokens = self.reader.scan_alone(&self.text);
            let ranges = tokens.map(|tokens| tokens.into_iter().map(|(_, range)| range).collect());
            self.answers.insert(self.text.clone(), ranges);
        }
        let starts = [0].into_iter().chain(self.ends.iter().copied());
        let ends = self.ends.iter().copied().chain([self.text.len()]);
        let wanted = starts.zip(ends).map(|(start, end)| start..end);
        let wanted = wanted.skip(usize::from(self.starts_with_comment));
        let answer = self.answers[&self.text].as_ref();
        let is_same = answer.is_some_and(|found| found.iter().cloned().eq(wanted));
        self.text.truncate(length);
        is_same
    }
}

impl Freedom {
    fn of(is_skipped: impl Fn(&str) -> bool) -> Self {
        match (is_skipped(" "), is_skipped("\n")) {
            (true, true) => Self::Lines,
            (true, false) => Self::Spaces,
            (false, _) => Self::None,
        }
    }
}

impl<'a> Modes<'a> {
    pub fn new(reader: Reader<'a>) -> Self {
        let tables = reader.analyzer.parts().scanner.as_native();
        let tables = tables.filter(|tables| tables.modes.len() > 1 && reader.own.is_none());
        let freedom = Freedom::of(|blank| reader.scan_alone(blank).is_some_and(|t| t.is_empty()));
        Self { tables, outer: Vec::new(), is_in_string: false, mode: ModeId::MAIN, freedom }
    }

    /// Whether this is code inside a string: in a mode entered from one that skips no space, and
    /// that is not the outermost.
    #[inline]
    pub fn is_in_string(&self) -> bool {
        self.is_in_string
    }

    /// Goes over a gap, and tells how it may be changed.
    #[inline]
    pub fn pass_gap(&mut self, source: &str, gap: Range<usize>, notes: &[Note<'_>]) -> Freedom {
        let freedom = self.freedom;
        if self.tables.is_some() {
            let mut done = gap.start;
            for (start, text) in
                notes.iter().map(|note| (note.start, note.text)).chain([(gap.end, "")])
            {
                while let Some(length) = self.pass_lexeme(&source[done..start]) {
                    done += length;
                }
                self.pass_lexeme(text);
                done = start + text.len();
            }
        }
        if freedom == self.freedom { freedom } else { Freedom::None }
    }

    /// Goes over the lexeme that starts a text, and gives the length of its match.
    #[inline]
    pub fn pass_lexeme(&mut self, text: &str) -> Option<usize> {
        let tables = self.tables?;
        // A mode in which nothing matches may have a way out.
        for _ in 0..tables.modes.len() + self.outer.len() {
            match tables.modes[self.mode].otherwise {
                Some(change) if !text.is_empty() && self.longest(text).is_none() => {
                    self.change(change)
                }
                _ => break,
            }
        }
        let (lexeme, length) = self.longest(text)?;
        if let Some(change) = lexeme.mode_change {
            self.change(change);
        }
        Some(length)
    }

    fn change(&mut self, change: ModeChange) {
        match change {
            ModeChange::Push(mode) => {
                let is_string = self.freedom == Freedom::None && !self.outer.is_empty();
                self.outer.push((std::mem::replace(&mut self.mode, mode), self.is_in_string));
                self.is_in_string |= is_string;
            }
            ModeChange::Switch(mode) => self.mode = mode,
            ModeChange::Pop => {
                (self.mode, self.is_in_string) = self.outer.pop().unwrap_or((ModeId::MAIN, false))
            }
        }
        self.freedom = Freedom::of(|blank| {
            let found = self.longest(blank);
            found.is_some_and(|(lexeme, _)| {
                lexeme.role == Role::Skip && lexeme.mode_change.is_none()
            })
        });
    }

    #[inline]
    fn longest(&self, text: &str) -> Option<(&'a Lexeme, usize)> {
        let tables = self.tables?;
        let states = text.bytes().scan(tables.modes[self.mode].start, |state, byte| {
            *state = tables.automaton.step(*state, byte);
            if *state == State::DEAD {
                return None;
            }
            Some(*state)
        });
        let accepted =
            |(state, length)| Some((&tables.lexemes[tables.automaton.accepted(state)?], length));
        states.zip(1..).filter_map(accepted).last()
    }
}
