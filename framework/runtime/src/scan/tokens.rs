use std::fmt;
use std::path::{Path, PathBuf};

use rustc_hash::{FxHashMap, FxHashSet};

use super::native::Slip;
use crate::diagnostic::{Diagnostic, Phase, Wording, codes};
use crate::scan::Lookahead;
use crate::schema::TerminalId;
use crate::source::path::without_dots;
use crate::source::{FileId, ReadError, Source, Sources, Span};
use crate::tree::Origin;
use crate::tree::ramification::{Entry, TokenStore};

/// How many times one text may include a file, all levels together. Files that each include the
/// next twice would otherwise double the text at each level.
const MAX_INCLUDES: usize = 10_000;

/// Reads the files that a text includes.
pub type Loader<'a> = &'a dyn Fn(&Path) -> Result<Source, ReadError>;

/// Where a [`Scanner`](super::Scanner) finds its text and puts its tokens.
pub struct Tokens<'a> {
    pub(crate) scanned: &'a mut Scanned,
    pub(crate) loader: Loader<'a>,
    pub(crate) expects: &'a dyn Fn(TerminalId) -> bool,
}

/// Why a file was not included.
#[derive(Debug)]
#[non_exhaustive]
pub enum IncludeError {
    /// It could not be read.
    Unreadable(ReadError),
    /// It is being included already.
    Cycle(PathBuf),
    /// The text has included 10,000 files.
    TooMany,
}

/// What a scanner has given so far.
#[derive(Default)]
pub(crate) struct Scanned {
    pub store: TokenStore,
    pub diagnostics: Vec<Diagnostic>,
    /// The tokens from `next` on are waiting for the parser.
    pub queue: Vec<Entry>,
    pub next: usize,
    pub is_finished: bool,
    /// For each included file, the one that included it.
    pub includers: Vec<FileId>,
    pub wording: Wording,
    /// How this text writes the literals that it does not write as the grammar does.
    pub spellings: FxHashMap<TerminalId, String>,
    /// The places of lexical faults. A syntax error just beside one is its doing.
    pub suspects: Vec<Span>,
    /// Where the scanner guessed what the parser would want. What follows may be read again.
    pub guesses: Vec<Span>,
    /// The stray tokens that another mode has, with the mode in which each was met.
    pub foreign_literals: FxHashMap<Span, String>,
    /// The scanner's own diagnostics: those that it may take back, those that it may not, and those
    /// that it has.
    lexical: Vec<usize>,
    vouched: Vec<usize>,
    withdrawn: Vec<usize>,
    /// The messages that are said only once, and have been.
    said: FxHashMap<String, usize>,
}

impl Scanned {
    pub fn new(main: Source, wording: Wording) -> Self {
        Self { store: TokenStore::new(main.into()), wording, ..Self::default() }
    }

    #[cold]
    pub fn report_slip(&mut self, slip: &Slip, span: Span) {
        // A slip that is said once is read as what it means, and causes no other error.
        if !slip.once {
            self.suspects.push(span);
        }
        let count = self.diagnostics.len();
        if self.say_slip(slip, span) == count {
            self.lexical.push(count);
        }
    }

    /// Forgets the comments and the faults from a place on, which the scanner will read again.
    pub fn withdraw_from(&mut self, place: Span) {
        let is_after = |span: Span| span.file() == place.file() && span.start() >= place.start();
        while self.store.comments.last().is_some_and(|&last| is_after(self.store.span(last))) {
            self.store.comments.pop();
        }
        for places in [&mut self.suspects, &mut self.guesses] {
            while places.pop_if(|&mut span| is_after(span)).is_some() {}
        }
        while let Some(index) =
            self.lexical.pop_if(|&mut index| is_after(self.diagnostics[index].span))
        {
            self.said.retain(|_, said| *said != index);
            self.withdrawn.push(index);
        }
    }

    /// Keeps a diagnostic for good, since it now stands for a syntax error too.
    pub fn vouch_for(&mut self, index: usize) {
        if let Ok(at) = self.lexical.binary_search(&index) {
            self.lexical.remove(at);
            self.vouched.push(index);
        }
    }

    /// Drops the diagnostics that were taken back, and sorts the others. No index holds after this.
    pub fn finish_diagnostics(&mut self) {
        let withdrawn: FxHashSet<_> = self.withdrawn.drain(..).collect();
        self.keep_diagnostics(|index| !withdrawn.contains(&index));
        crate::diagnostic::sort(&mut self.diagnostics);
    }

    pub fn keep_lexical_diagnostics(&mut self) {
        let lexical: FxHashSet<_> = self.lexical.drain(..).chain(self.vouched.drain(..)).collect();
        self.keep_diagnostics(|index| lexical.contains(&index));
    }

    fn keep_diagnostics(&mut self, is_kept: impl Fn(usize) -> bool) {
        let mut indexes = 0..;
        self.diagnostics.retain(|_| indexes.next().is_some_and(&is_kept));
    }

    /// Reports a slip, unless it has been and once is enough. Gives the index of its diagnostic.
    pub fn say_slip(&mut self, Slip { message, once }: &Slip, span: Span) -> usize {
        if let Some(&index) = self.said.get(message) {
            return index;
        }
        if *once {
            self.said.insert(message.clone(), self.diagnostics.len());
        }
        self.diagnostics.push(Diagnostic::error(Phase::Syntax, codes::KNOWN_SLIP, span, message));
        self.diagnostics.len() - 1
    }
}

impl Tokens<'_> {
    /// The main file. Clone it, which is cheap, to read it while you push tokens.
    pub fn source(&self) -> &Source {
        &self.sources()[FileId::MAIN]
    }

    /// The main file and those included so far.
    pub fn sources(&self) -> &Sources {
        &self.scanned.store.sources
    }

    /// Adds a token. Give [`TerminalId::UNKNOWN`] for characters that make none.
    #[inline]
    pub fn push(&mut self, terminal: TerminalId, span: Span) {
        let token = self.scanned.store.token(terminal, span);
        self.scanned.queue.push(token);
    }

    /// Adds a token whose text is not the text of its span.
    pub fn push_kept(&mut self, terminal: TerminalId, span: Span, kept: &str) {
        let token = self.entry(terminal, span, kept);
        self.scanned.queue.push(token);
    }

    /// Adds a comment.
    pub fn comment(&mut self, span: Span) {
        let comment = self.scanned.store.token(TerminalId::UNKNOWN, span);
        self.scanned.store.comments.push(comment);
    }

    /// Adds a comment whose text is not the text of its span.
    pub fn comment_kept(&mut self, span: Span, kept: &str) {
        let comment = self.entry(TerminalId::UNKNOWN, span, kept);
        self.scanned.store.comments.push(comment);
    }

    /// Reports a lexical fault.
    pub fn report(&mut self, diagnostic: Diagnostic) {
        self.scanned.lexical.push(self.scanned.diagnostics.len());
        self.scanned.diagnostics.push(diagnostic);
    }

    /// Tells repair how this text writes a literal, where the grammar writes it otherwise.
    pub fn set_spelling(&mut self, literal: TerminalId, text: impl Into<String>) {
        self.scanned.spellings.insert(literal, text.into());
    }

    /// Says that the text has no more tokens.
    pub fn finish(&mut self) {
        self.scanned.is_finished = true;
    }

    /// Whether the parser can take this terminal next. This speaks of the first token of a batch,
    /// so a scanner that asks should give one token at a time.
    pub fn expects(&self, terminal: TerminalId) -> bool {
        (self.expects)(terminal)
    }

    /// Whether the token is wanted ahead of the parser, as it is by repair. Every terminal is then
    /// [expected](Self::expects).
    pub fn is_reading_ahead(&self) -> bool {
        self.expects(TerminalId::UNKNOWN)
    }

    /// The last token that was given, unless the parser has taken it. It tells a scanner that wraps
    /// another one what that one has read.
    pub fn last(&self) -> Option<Lookahead<'_>> {
        let Scanned { store, queue, next, .. } = &*self.scanned;
        queue[*next..].last().map(|&token| Lookahead::new(store, token))
    }

    /// Reads the file that `from` names, relative to the folder of `from`, to scan it next.
    pub fn include(&mut self, from: FileId, path: &Path) -> Result<FileId, IncludeError> {
        let folder = self.sources()[from].path().parent().unwrap_or(Path::new(""));
        let path = without_dots(&folder.join(path));
        let includers = &self.scanned.includers;
        let includer = |file: &FileId| Some(includers[file.index().checked_sub(1)?]);
        let mut open = std::iter::successors(Some(from), includer);
        if open.any(|file| without_dots(self.sources()[file].path()) == path) {
            return Err(IncludeError::Cycle(path));
        }
        if includers.len() >= MAX_INCLUDES {
            return Err(IncludeError::TooMany);
        }
        let source = (self.loader)(&path).map_err(IncludeError::Unreadable)?;
        self.scanned.includers.push(from);
        Ok(self.scanned.store.sources.add(source))
    }

    fn entry(&mut self, terminal: TerminalId, span: Span, kept: &str) -> Entry {
        let store = &mut self.scanned.store;
        if store.sources[span.file()].text().get(span.range()) == Some(kept) {
            store.token(terminal, span)
        } else {
            store.rare_token(terminal, span, Some(kept), Origin::Written)
        }
    }
}

impl fmt::Display for IncludeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unreadable(error) => error.fmt(f),
            Self::Cycle(path) => write!(f, "{} includes itself", path.display()),
            Self::TooMany => write!(f, "a text may include at most {MAX_INCLUDES} files"),
        }
    }
}

impl std::error::Error for IncludeError {}
