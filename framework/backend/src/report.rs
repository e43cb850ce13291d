//! The words of a run-time error, which the targets share.

use ramure::Span;
use ramure::source::Sources;

pub(crate) const TOO_DEEP: &str = "the calls go too deep";
pub(crate) const NO_MEMORY: &str = "the program is out of memory";
pub(crate) const WRONG_CALL: &str = "the procedure called does not take these arguments";
pub(crate) const LOST_JUMP: &str = "the jump leads into a procedure that has ended";
pub(crate) const REFUSED: &str = "the system refuses so much memory: ask for less with --memory";

/// How many calls of a long chain are shown at each end. Both ends then fit on a screen.
pub(crate) const CALLS_SHOWN: usize = 8;

/// How many characters of a long line are quoted on each side of the fault. An ordinary line is
/// shorter, and is quoted whole.
const CONTEXT: usize = 100;

/// A place in the source, ready to print.
pub(crate) struct PrintedPlace {
    /// The file, the line and a mark under the span.
    pub excerpt: String,
    /// A line of the chain of calls.
    pub call: String,
}

impl PrintedPlace {
    pub fn new(sources: &Sources, function: &str, span: Span) -> Self {
        let source = &sources[span.file()];
        let position = source.position(span.start());
        let name = format!("{}:{}:{}", source.path().display(), position.line, position.column);
        let (before, after) = source.text().split_at(span.start());
        let in_line = |c: &char| !matches!(c, '\n' | '\r');
        let shown = |c: char| if c.is_control() { ' ' } else { c };
        let before: Vec<_> = before.chars().rev().take_while(in_line).take(CONTEXT).collect();
        let after: String = after.chars().take_while(in_line).take(CONTEXT).map(shown).collect();
        let marked = sources.text(span).chars().take_while(in_line).take(CONTEXT).count();
        let indent = " ".repeat(before.len());
        let marks = "^".repeat(marked.max(1));
        let before: String = before.into_iter().rev().map(shown).collect();
        let line = position.line.to_string();
        let margin = " ".repeat(line.len());
        Self {
            excerpt: format!(
                "{margin} ┌─ {name}\n{margin} │\n{line} │ {before}{after}\n{margin} │ {indent}{marks}\n"
            ),
            call: format!("  in {function}, at {name}\n"),
        }
    }
}
