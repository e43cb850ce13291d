//! The storage of a tree: eight bytes for each token and each production, in postfix order.
//!
//! The text `a + b * c` gives these entries. Each node holds the index where its subtree starts:
//!
//! ```text
//! index    0    1    2    3    4    5        6      7
//! entry    a    +    b    *    c    Product  Sum    end of text
//! start                             2        0
//! ```
//!
//! Invariants, which [`Codes::check`] tests on every tree of a debug build:
//!
//! - A subtree is a contiguous range that ends with its root, and the root holds the range's start.
//!   So a node's last child is just before it, and a child's left sibling just before its range.
//! - The node of a production has exactly one child for each part of the production. Only an error
//!   node has a free number of children.
//! - White space is not stored: it is what lies between tokens, comments and skipped tokens.

use crate::schema::data::ProductionId;
use crate::schema::{NonterminalId, Schema, Symbol, TerminalId};
use crate::source::{FileId, Sources, Span};

/// How many terminals, productions and nonterminals a language may have in all.
pub const MAX_CODES: usize = u16::MAX as usize;

/// The `length` of a token whose `link` indexes [`TokenStore::rare`].
const RARE: u16 = u16::MAX;

/// A token or a node.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(C, align(8))]
pub struct Entry {
    /// See [`Codes`].
    pub code: u16,
    /// The length of a token.
    length: u16,
    /// The offset of a token in the main file, or where the subtree of a node starts.
    link: u32,
}

/// What an entry is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Content {
    Token(TerminalId),
    Production(ProductionId),
    /// It stands for a nonterminal that the text lacks or spoils.
    Error(NonterminalId),
}

/// Numbers the terminals, then the productions, then an error node for each nonterminal.
#[derive(Clone, Copy, Debug)]
pub struct Codes {
    productions: usize,
    errors: usize,
}

/// Where a token comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Origin {
    /// The author wrote it.
    Written,
    /// Repair inserted it. Its span is empty.
    Inserted,
    /// Repair put it in the place of what its span holds.
    Replaced,
}

/// All that tokens refer to.
#[derive(Debug, Default)]
pub struct TokenStore {
    pub sources: Sources,
    pub comments: Vec<Entry>,
    pub skipped: Vec<Entry>,
    rare: Vec<RareToken>,
}

/// A token that does not fit in an entry.
#[derive(Debug)]
struct RareToken {
    span: Span,
    kept: Option<Box<str>>,
    origin: Origin,
}

impl Entry {
    /// A written token of the main file that is shorter than 65,535 bytes.
    #[inline]
    pub const fn short_token(code: u16, start: u32, length: u16) -> Self {
        Self { code, length, link: start }
    }

    /// A node whose subtree starts at the entry `start`.
    #[inline]
    pub const fn node(code: u16, start: u32) -> Self {
        Self { code, length: 0, link: start }
    }

    /// The terminal of a token.
    #[inline]
    pub fn terminal(self) -> TerminalId {
        TerminalId::new(self.code.into())
    }

    /// The same token as another terminal.
    #[inline]
    pub fn with_terminal(self, terminal: TerminalId) -> Self {
        Self { code: terminal.index() as u16, ..self }
    }
}

impl Codes {
    pub fn new(schema: &Schema) -> Self {
        let productions = schema.terminals.len();
        Self { productions, errors: productions + schema.productions.len() }
    }

    #[inline]
    pub fn code(self, content: Content) -> u16 {
        (match content {
            Content::Token(terminal) => terminal.index(),
            Content::Production(production) => self.productions + production.index(),
            Content::Error(nonterminal) => self.errors + nonterminal.index(),
        }) as u16
    }

    #[inline]
    pub fn content(self, entry: Entry) -> Content {
        match usize::from(entry.code) {
            code if code < self.productions => Content::Token(code.into()),
            code if code < self.errors => Content::Production((code - self.productions).into()),
            code => Content::Error((code - self.errors).into()),
        }
    }

    #[inline]
    pub fn is_token(self, entry: Entry) -> bool {
        usize::from(entry.code) < self.productions
    }

    /// The symbol that an entry was shifted or reduced as.
    #[inline]
    pub fn symbol(self, schema: &Schema, entry: Entry) -> Symbol {
        match self.content(entry) {
            Content::Token(terminal) => Symbol::Terminal(terminal),
            Content::Production(id) => Symbol::Nonterminal(schema.productions[id].left),
            Content::Error(nonterminal) => Symbol::Nonterminal(nonterminal),
        }
    }

    /// Where the subtree of the entry at `root` starts.
    #[inline]
    pub fn subtree_start(self, entries: &[Entry], root: usize) -> usize {
        let entry = entries[root];
        if self.is_token(entry) { root } else { entry.link as usize }
    }

    /// Checks the invariants of a whole ramification, in linear time.
    pub fn check(self, schema: &Schema, entries: &[Entry]) -> Result<(), String> {
        // Where each finished subtree starts, from left to right.
        let mut starts = Vec::new();
        for (index, &entry) in entries.iter().enumerate() {
            let start = self.subtree_start(entries, index);
            let kept = starts.partition_point(|&other| other < start);
            if starts.get(kept).copied().unwrap_or(index) != start {
                return Err(format!("the subtree of entry {index} starts inside another"));
            }
            if let Content::Production(id) = self.content(entry)
                && starts.len() - kept != schema.productions[id].right.len()
            {
                return Err(format!("entry {index} has not one child for each part"));
            }
            starts.truncate(kept);
            starts.push(start);
        }
        match starts[..] {
            [0, end] if entries[end].terminal() == TerminalId::END => Ok(()),
            _ => Err("the entries are not one subtree, then the end of the text".to_owned()),
        }
    }

    /// The roots of the subtrees that fill `range`, from right to left.
    #[inline]
    pub fn roots(
        self,
        entries: &[Entry],
        range: std::ops::Range<usize>,
    ) -> impl Iterator<Item = usize> {
        let mut end = range.end;
        std::iter::from_fn(move || {
            if end <= range.start {
                return None;
            }
            let root = end - 1;
            end = self.subtree_start(entries, root);
            Some(root)
        })
    }
}

impl TokenStore {
    pub fn new(sources: Sources) -> Self {
        Self { sources, ..Self::default() }
    }

    /// A written token whose text is that of its span.
    #[inline]
    pub fn token(&mut self, terminal: TerminalId, span: Span) -> Entry {
        match u16::try_from(span.range().len()) {
            Ok(length) if length != RARE && span.file() == FileId::MAIN => {
                Entry::short_token(terminal.index() as u16, span.start() as u32, length)
            }
            _ => self.rare_token(terminal, span, None, Origin::Written),
        }
    }

    /// Any token. `kept` is its text, where that is not the text of its span.
    pub fn rare_token(
        &mut self,
        terminal: TerminalId,
        span: Span,
        kept: Option<&str>,
        origin: Origin,
    ) -> Entry {
        self.rare.push(RareToken { span, kept: kept.map(Box::from), origin });
        Entry { code: terminal.index() as u16, length: RARE, link: self.rare.len() as u32 - 1 }
    }

    #[inline]
    pub fn span(&self, token: Entry) -> Span {
        let start = token.link as usize;
        match self.rare(token) {
            Some(rare) => rare.span,
            None => Span::new(FileId::MAIN, start..start + usize::from(token.length)),
        }
    }

    #[inline]
    pub fn text(&self, token: Entry) -> &str {
        match self.rare(token) {
            Some(RareToken { kept: Some(kept), .. }) => kept,
            _ => self.sources.text(self.span(token)),
        }
    }

    #[inline]
    pub fn origin(&self, token: Entry) -> Origin {
        self.rare(token).map_or(Origin::Written, |rare| rare.origin)
    }

    #[inline]
    fn rare(&self, token: Entry) -> Option<&RareToken> {
        if token.length != RARE {
            return None;
        }
        Some(&self.rare[token.link as usize])
    }
}
