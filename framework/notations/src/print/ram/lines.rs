//! The declarations of line ends, of indentation and of the tokens that may be cut.

use ramure::internal::lines::LineEnds;
use ramure::schema::TerminalId;

use super::{Printer, quoted};
use crate::print::wrapped;

impl Printer<'_> {
    pub(super) fn lines(&self) -> String {
        let Some(newline) = &self.language.newline else { return String::new() };
        let mut words = vec![self.terminals[newline.terminal].clone()];
        match newline.when {
            LineEnds::WhenExpected => words.push("when expected".to_owned()),
            LineEnds::WhenNeeded => words.push("when needed".to_owned()),
            LineEnds::Always | LineEnds::Blank | LineEnds::Scanned => {}
        }
        for (clause, terminals) in [
            ("after", &newline.after[..]),
            ("unless after", &newline.unless_after),
            ("unless before", &newline.unless_before),
            ("before", &newline.also_before),
            ("ignored in", newline.ignored_in.as_flattened()),
            ("kept in", newline.kept_in.as_flattened()),
        ] {
            if !terminals.is_empty() {
                words.push(clause.to_owned());
                words.extend(self.names(terminals));
            }
        }
        if let Some(mark) = &newline.continuation {
            words.push(format!("continued {}", quoted(mark)));
        }
        let mut text = wrapped("newline", words);
        if let Some(blocks) = newline.blocks {
            text += &wrapped("indentation", self.names(&[blocks.indent, blocks.dedent]));
        }
        text
    }

    pub(super) fn cuts(&self) -> String {
        let mut text = String::new();
        for (id, terminal) in self.language.terminals.iter_enumerated() {
            if !terminal.pieces.is_empty() {
                text += &wrapped(
                    &format!("split {} into", self.terminals[id]),
                    self.names(&terminal.pieces),
                );
            }
        }
        text
    }

    fn names(&self, terminals: &[TerminalId]) -> Vec<String> {
        terminals.iter().map(|&id| self.terminals[id].clone()).collect()
    }
}
