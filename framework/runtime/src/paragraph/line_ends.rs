//! Where lines must end, and where they may not, in a language that gives them a meaning.

use crate::engine::lines::{Bracket, LineEnds, LineRules};
use crate::layout::{Break, Gap};
use crate::schema::TerminalId;

pub(super) struct LineKeeper<'t> {
    rules: &'t LineRules,
    brackets: Vec<Bracket>,
    /// How many indented blocks are open.
    depth: u32,
    previous: Option<TerminalId>,
    /// Whether the gap before the next token implies a line end.
    has_newline: bool,
}

impl<'t> LineKeeper<'t> {
    pub fn new(rules: &'t LineRules) -> Self {
        Self { rules, brackets: Vec::new(), depth: 0, previous: None, has_newline: false }
    }

    /// Takes note of a token with no text.
    pub fn pass_implied(&mut self, terminal: TerminalId) {
        self.has_newline |= terminal == self.rules.newline;
        match self.rules.blocks {
            Some(blocks) if terminal == blocks.indent => self.depth += 1,
            Some(blocks) if terminal == blocks.dedent => self.depth = self.depth.saturating_sub(1),
            _ => {}
        }
    }

    /// Makes the gap before a token imply what it does in the source. Gives the depth at which the
    /// token must start its line, if that has a meaning.
    pub fn keep(&mut self, gap: &mut Gap, next: TerminalId, has_line_end: bool) -> Option<u32> {
        let rules = self.rules;
        let role = rules.roles[next];
        let mut depth = None;
        if std::mem::take(&mut self.has_newline) {
            if has_line_end {
                if !gap.kind.is_drawn() {
                    gap.comment_level = gap.level;
                }
                gap.kind = Break::Line;
                depth = rules.blocks.map(|_| self.depth);
            }
        } else if matches!(rules.line_ends, LineEnds::Always | LineEnds::WhenExpected) {
            let would_count = self.brackets.last() != Some(&Bracket::Ignoring)
                && self.previous.is_some_and(|previous| rules.roles[previous].ends_line)
                && !role.continues_line;
            if would_count && !has_line_end {
                gap.kind = Break::Never;
            }
        }
        match role.bracket {
            Some(Bracket::Closing) => _ = self.brackets.pop(),
            opener => self.brackets.extend(opener),
        }
        self.previous = Some(next);
        depth
    }
}
