//! The tokens that line ends and indentation stand for.
//!
//! The scanner skips white space as usual. Before the parser takes a token, it asks here what the
//! gap before that token *implies*:
//!
//! ```text
//! if x:          `if` `x` `:`
//!     f(1,       Newline Indent `f` `(` `1` `,`
//!       2)       `2` `)`                          a line end in brackets implies nothing
//! y              Newline Dedent `y`
//!                Newline                          a last line needs no line end
//! ```
//!
//! The answer depends only on a small [`LineState`], which each trial parse carries. So a repair
//! that closes a bracket is judged with the line ends that this brings back.

mod margin;
mod rules;

use std::cell::RefCell;
use std::cmp::Ordering;

use rustc_hash::FxHashMap;
use typed_index_collections::TiVec;

pub(crate) use margin::{Margin, indentation_at};
pub use rules::{Blocks, Bracket, LineEnds, LineRole, LineRules};

use crate::schema::TerminalId;
use crate::schema::data::Bond;
use crate::source::Span;
use crate::tree::Origin;
use crate::tree::ramification::{Entry, TokenStore};

crate::ids! {
    /// A stack of open brackets and blocks. Equal stacks have one id, and 0 is the empty one.
    #[derive(Default)]
    pub(crate) struct LevelId;
}

/// What lies just before a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Gap {
    Touching,
    Space,
    /// A line end that counts.
    Line,
    /// The token itself is implied.
    Implied,
    /// Whichever suits: the token is only supposed.
    Any,
}

/// A token, which may be one that repair only thinks of.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Placed {
    pub terminal: TerminalId,
    pub span: Span,
}

/// All that the text so far means for the next line end.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct LineState {
    pub previous: Option<Placed>,
    pub level: LevelId,
    /// What a trial supposes of the white space.
    pub respacing: Option<Respacing>,
}

/// A repair of white space.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Respacing {
    /// The token at this place has this gap before it.
    Join(Span, Gap),
    /// The lines that start in this span move from one margin to another.
    Move { lines: Span, from: Margin, to: Margin },
}

/// What must come before a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Due {
    Token(TerminalId),
    /// Its line comes back to a margin that no open block has.
    Misaligned,
    /// Its depth depends on the width of a tab.
    MixedTabs,
}

/// The lines of one parse.
pub(crate) struct Lines<'a> {
    pub rules: &'a LineRules,
    /// The repairs of white space that were made, and that still lie ahead.
    pub respacings: Vec<Respacing>,
    levels: RefCell<Levels>,
}

struct Levels {
    all: TiVec<LevelId, Level>,
    ids: FxHashMap<Level, LevelId>,
}

/// The innermost open bracket or block.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
struct Level {
    outer: LevelId,
    /// That of the innermost block.
    margin: Margin,
    is_block: bool,
    is_in_bracket: bool,
    ignores_line_ends: bool,
}

impl Gap {
    /// Whether a token after this gap keeps a bond. Nothing if that is not known.
    pub fn keeps(self, bond: Bond) -> Option<bool> {
        Some(match (self, bond) {
            (Self::Any, _) => return None,
            (gap, Bond::Touching) => gap == Self::Touching,
            (gap, Bond::SameLine) => gap != Self::Line,
            (gap, Bond::Written) => gap != Self::Implied,
        })
    }
}

impl Respacing {
    /// Whether it concerns only tokens that end at or before a place.
    pub fn is_behind(self, place: Span) -> bool {
        let (Self::Join(span, _) | Self::Move { lines: span, .. }) = self;
        span.file() == place.file() && span.end() <= place.start()
    }
}

impl LineState {
    /// Lets trials that supposed different things look alike again.
    #[inline]
    pub fn forget_respacing_before(&mut self, place: Span) {
        self.respacing.take_if(|respacing| respacing.is_behind(place));
    }
}

impl Placed {
    #[inline]
    pub fn new(store: &TokenStore, token: Entry) -> Self {
        Self { terminal: token.terminal(), span: store.span(token) }
    }

    /// An implied token lies at the end of the one before it.
    pub fn implied(terminal: TerminalId, state: &LineState, next: Self) -> Self {
        let span = state.previous.map_or(next.span.at_start(), |previous| previous.span.at_end());
        Self { terminal, span }
    }
}

impl LineRules {
    /// Whether a token of a tree is one that no scanner gave, and no repair.
    pub(crate) fn is_implied(&self, store: &TokenStore, token: Entry) -> bool {
        self.is_layout(token.terminal())
            && store.span(token).is_empty()
            && store.origin(token) == Origin::Written
    }
}

impl<'a> Lines<'a> {
    pub fn new(rules: &'a LineRules) -> Self {
        let levels = Levels { all: vec![Level::default()].into(), ids: FxHashMap::default() };
        Self { rules, respacings: Vec::new(), levels: RefCell::new(levels) }
    }

    pub fn gap(&self, store: &TokenStore, state: &LineState, token: Placed) -> Gap {
        for respacing in self.respacings.iter().chain(&state.respacing) {
            if let &Respacing::Join(place, gap) = respacing
                && place == token.span
            {
                return gap;
            }
        }
        let Some(previous) = state.previous else { return Gap::Line };
        let file = token.span.file();
        let mut has_line_end = token.terminal == TerminalId::END || previous.span.file() != file;
        if !has_line_end {
            if token.span.start() <= previous.span.end() {
                return Gap::Touching;
            }
            let between = Span::new(file, previous.span.end()..token.span.start());
            has_line_end = self.has_line_end(store, between);
        }
        if has_line_end && !self.ignores_line_ends(state) { Gap::Line } else { Gap::Space }
    }

    /// What must come next, before a token. `takes_token` tells whether the parser can take that
    /// token now, and `takes_newline` whether it can take an implied line end.
    pub fn due(
        &self,
        store: &TokenStore,
        state: &LineState,
        token: Placed,
        takes_token: impl Fn(Gap) -> bool,
        takes_newline: impl Fn() -> bool,
    ) -> Option<Due> {
        let rules = self.rules;
        let is_end = token.terminal == TerminalId::END;
        let may_imply = rules.implies_tokens() || (rules.line_ends == LineEnds::Scanned && is_end);
        if !may_imply {
            return None;
        }
        let gap = self.gap(store, state, token);
        let previous = state.previous.map(|previous| previous.terminal);
        let Some(previous) = previous.filter(|&previous| !rules.is_layout(previous)) else {
            return self.due_block(store, state, token, gap);
        };
        let role = rules.roles[token.terminal];
        let ends_line = gap == Gap::Line && rules.roles[previous].ends_line && !role.continues_line;
        let is_needed = || !takes_token(gap) && takes_newline();
        let is_due = match rules.line_ends {
            LineEnds::Always if ends_line => true,
            LineEnds::WhenExpected if ends_line => takes_newline(),
            _ => (ends_line || role.implies_newline) && is_needed(),
        };
        if is_due { Some(Due::Token(rules.newline)) } else { None }
    }

    /// The state after a token. `next` is the written token that an implied one stands before.
    #[inline]
    pub fn pass(&self, store: &TokenStore, state: &mut LineState, token: Placed, next: Span) {
        state.previous = Some(token);
        let bracket = self.rules.roles[token.terminal].bracket;
        let blocks = self.rules.blocks;
        let opens_block = blocks.is_some_and(|blocks| blocks.indent == token.terminal);
        let closes_block = blocks.is_some_and(|blocks| blocks.dedent == token.terminal);
        if bracket.is_none() && !opens_block && !closes_block {
            return;
        }
        let level = self.level(state);
        let inner = Level { outer: state.level, ..level };
        state.level = match bracket {
            // A closer with no opener leaves the blocks alone.
            Some(Bracket::Closing) if level.is_block => state.level,
            Some(Bracket::Closing) => level.outer,
            Some(opener) => self.id(Level {
                is_block: false,
                is_in_bracket: true,
                ignores_line_ends: opener == Bracket::Ignoring,
                ..inner
            }),
            None if opens_block => {
                self.id(Level { is_block: true, margin: self.margin(store, state, next), ..inner })
            }
            None => level.outer,
        };
    }

    /// How many tokens come before the first that may start a line with an implied token, whatever
    /// the parser makes of it.
    pub fn plain_run(&self, store: &TokenStore, state: &LineState, tokens: &[Entry]) -> usize {
        if !matches!(self.rules.line_ends, LineEnds::Always | LineEnds::WhenExpected) {
            return tokens.len();
        }
        let Some(mut previous) = state.previous else { return 0 };
        for (count, &token) in tokens.iter().enumerate() {
            let token = Placed::new(store, token);
            if self.rules.blocks.is_some() || self.rules.roles[previous.terminal].ends_line {
                let file = token.span.file();
                let text = store.sources[file].text().as_bytes();
                let gap = text.get(previous.span.end()..token.span.start());
                if file != previous.span.file() || gap.is_none_or(|gap| gap.contains(&b'\n')) {
                    return count;
                }
            }
            previous = token;
        }
        tokens.len()
    }

    pub fn ignores_line_ends(&self, state: &LineState) -> bool {
        self.level(state).ignores_line_ends
    }

    /// The margins of the open blocks, the innermost first, and last that of the text.
    pub fn open_margins(&self, state: &LineState) -> Vec<Margin> {
        let mut margins = Vec::new();
        let mut level = self.level(state);
        while level.is_block {
            margins.push(level.margin);
            level = self.levels.borrow().all[level.outer];
        }
        margins.push(level.margin);
        margins
    }

    /// The margin of the line on which a token stands.
    pub fn margin(&self, store: &TokenStore, state: &LineState, token: Span) -> Margin {
        let text = store.sources[token.file()].text();
        let mut margin = Margin::of(&text[indentation_at(text, token.start())]);
        for respacing in self.respacings.iter().chain(&state.respacing) {
            if let &Respacing::Move { lines, from, to } = respacing
                && lines.file() == token.file()
                && lines.range().contains(&token.start())
            {
                margin = margin.moved(from, to);
            }
        }
        margin
    }

    /// What the indentation of a token implies, once the line before it has ended.
    fn due_block(
        &self,
        store: &TokenStore,
        state: &LineState,
        token: Placed,
        gap: Gap,
    ) -> Option<Due> {
        let Blocks { indent, dedent } = self.rules.blocks?;
        let level = self.level(state);
        let closes = self.rules.roles[token.terminal].bracket == Some(Bracket::Closing);
        if token.terminal == TerminalId::END || (closes && level.is_in_bracket) {
            return if level.is_block { Some(Due::Token(dedent)) } else { None };
        }
        if gap != Gap::Line {
            return None;
        }
        let has_dedented = state.previous.is_some_and(|previous| previous.terminal == dedent);
        match self.margin(store, state, token.span).compare(level.margin) {
            None => Some(Due::MixedTabs),
            Some(Ordering::Greater) if has_dedented => Some(Due::Misaligned),
            Some(Ordering::Greater) => Some(Due::Token(indent)),
            Some(Ordering::Less) if level.is_block => Some(Due::Token(dedent)),
            Some(Ordering::Less | Ordering::Equal) => None,
        }
    }

    fn has_line_end(&self, store: &TokenStore, gap: Span) -> bool {
        let text = store.sources.text(gap);
        let Some(mark) = &self.rules.continuation else { return text.as_bytes().contains(&b'\n') };
        text.match_indices('\n').any(|(at, _)| {
            let end = gap.start() + at;
            !text[..at].ends_with(mark) || is_in_comment(store, Span::new(gap.file(), end..end))
        })
    }

    fn level(&self, state: &LineState) -> Level {
        self.levels.borrow().all[state.level]
    }

    fn id(&self, level: Level) -> LevelId {
        let Levels { all, ids } = &mut *self.levels.borrow_mut();
        *ids.entry(level).or_insert_with(|| all.push_and_get_key(level))
    }
}

/// Whether a comment holds a place, or ends at it.
fn is_in_comment(store: &TokenStore, place: Span) -> bool {
    let after = store.comments.partition_point(|&comment| store.span(comment) < place);
    store.comments[..after].last().is_some_and(|&comment| store.span(comment).at_end() >= place)
}
