//! What a grammar says of line ends and indentation.

use serde::{Deserialize, Serialize};
use typed_index_collections::TiVec;

use crate::schema::TerminalId;

#[derive(Debug, Serialize, Deserialize)]
pub struct LineRules {
    pub line_ends: LineEnds,
    /// The terminal that a line end stands for, unless they are [`LineEnds::Blank`].
    pub newline: TerminalId,
    pub blocks: Option<Blocks>,
    /// A line that ends with this, outside a comment, goes on over the next.
    pub continuation: Option<String>,
    pub roles: TiVec<TerminalId, LineRole>,
}

/// When a line end is a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum LineEnds {
    /// Never. Only the marks of rules ask about them.
    Blank,
    /// The scanner reads them as tokens, and only the last may be left out.
    Scanned,
    Always,
    /// Where the parser can take that token.
    WhenExpected,
    /// Where the parser can take that token, and can't take the next one without it.
    WhenNeeded,
}

/// The tokens that open and close an indented block.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Blocks {
    pub indent: TerminalId,
    pub dedent: TerminalId,
}

/// What a terminal does to the line ends round it.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct LineRole {
    /// A line end after it counts.
    pub ends_line: bool,
    /// A line end before it does not count.
    pub continues_line: bool,
    /// It needs no line end before it, as a `}` that ends a statement too.
    pub implies_newline: bool,
    pub bracket: Option<Bracket>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Bracket {
    /// It opens a pair in which line ends do not count.
    Ignoring,
    /// It opens a pair in which they count again.
    Keeping,
    Closing,
}

impl Blocks {
    /// Whether a terminal opens or closes a block.
    pub fn has(self, terminal: TerminalId) -> bool {
        terminal == self.indent || terminal == self.dedent
    }
}

impl LineRules {
    /// Whether line ends have a meaning that no scanned token shows.
    pub fn implies_tokens(&self) -> bool {
        !matches!(self.line_ends, LineEnds::Blank | LineEnds::Scanned)
    }

    /// Whether a terminal is one that line ends or indentation stand for.
    pub(crate) fn is_layout(&self, terminal: TerminalId) -> bool {
        (self.line_ends != LineEnds::Blank && terminal == self.newline)
            || self.blocks.is_some_and(|blocks| blocks.has(terminal))
    }
}
