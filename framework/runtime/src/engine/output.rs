//! How to write to the ramification with no positions on a stack.

use crate::engine::session::Session;
use crate::schema::data::ProductionId;
#[cfg(feature = "top-down")]
use crate::{schema::NonterminalId, tree::ramification::Content};

impl Session<'_> {
    /// Reduces the last subtrees, one for each part of the production.
    pub fn reduce_last(&mut self, production: ProductionId) {
        let start = self.start_of_last(self.schema.productions[production].right.len());
        self.reduce(production, start);
    }

    #[cfg(feature = "top-down")]
    /// Wraps the last `count` subtrees in an error node.
    pub fn wrap_last(&mut self, count: usize, nonterminal: NonterminalId) {
        self.close(Content::Error(nonterminal), self.start_of_last(count));
    }

    /// Moves past the next token, which enters the tree later.
    pub fn pass(&mut self) {
        self.scanned.next += 1;
    }

    fn start_of_last(&self, count: usize) -> usize {
        (0..count)
            .fold(self.entries.len(), |end, _| self.codes.subtree_start(&self.entries, end - 1))
    }
}
