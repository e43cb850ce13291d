//! What a grammar says of line ends and indentation.

use ramure::Span;
use ramure::internal::lines::{Blocks, LineEnds};
use ramure::schema::TerminalId;

/// The token that a line end stands for, and when.
#[derive(Clone, Debug)]
pub struct Newline {
    /// What it stands for.
    pub terminal: TerminalId,
    /// What the parser has to say in it.
    pub when: LineEnds,
    /// It counts only after these. With none, it counts after any token.
    pub after: Vec<TerminalId>,
    /// It does not count after these.
    pub unless_after: Vec<TerminalId>,
    /// It does not count before these.
    pub unless_before: Vec<TerminalId>,
    /// These need no line end before them.
    pub also_before: Vec<TerminalId>,
    /// The pairs of brackets in which it does not count.
    pub ignored_in: Vec<[TerminalId; 2]>,
    /// The pairs in which it counts again.
    pub kept_in: Vec<[TerminalId; 2]>,
    /// A line that ends with this goes on over the next.
    pub continuation: Option<String>,
    /// The tokens that indentation stands for.
    pub blocks: Option<Blocks>,
    /// Where it is declared.
    pub span: Span,
}
