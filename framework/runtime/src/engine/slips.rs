//! Reports the nodes of the rules that have `@error`. It waits until they are final, since repair
//! may undo them.

use std::ops::Range;

use super::session::Session;
use crate::diagnostic::{Diagnostic, Phase, codes};
use crate::source::{FileId, Span};
use crate::tree::Origin;
use crate::tree::ramification::{Content, Entry};

impl Session<'_> {
    pub fn report_slips(&mut self, entries: Range<usize>) {
        let schema = self.schema;
        if schema.rules.iter().all(|rule| rule.slip.is_none()) {
            return;
        }
        for root in entries {
            if let Content::Production(id) = self.codes.content(self.entries[root])
                && let Some(message) = schema.slip(&schema.productions[id])
                && let Some(span) = self.written_span(root)
            {
                self.report(Diagnostic::error(Phase::Syntax, codes::KNOWN_SLIP, span, message));
            }
        }
    }

    /// The place of a subtree, unless repair made up one of its ends, and so has reported it.
    fn written_span(&self, root: usize) -> Option<Span> {
        let store = &self.scanned.store;
        let start = self.codes.subtree_start(&self.entries, root);
        let is_token = |entry: &&Entry| self.codes.is_token(**entry);
        let Some(&last) = self.entries[..root].iter().rfind(is_token) else {
            return Some(Span::new(FileId::MAIN, 0..0));
        };
        let Some(&first) = self.entries[start..root].iter().find(is_token) else {
            return Some(store.span(last).at_end());
        };
        let is_written = [first, last].iter().all(|&end| store.origin(end) == Origin::Written);
        if !is_written {
            return None;
        }
        Some(store.span(first).to(store.span(last)))
    }
}
