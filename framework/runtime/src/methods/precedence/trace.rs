//! Shows each step of the automaton, which the tree can't tell.

use super::PrecedenceParser;

use crate::schema::Symbol;
use crate::schema::data::ProductionId;

/// A configuration of the two stacks, and what the automaton does in it.
#[derive(Clone, Debug)]
pub struct TracedMove {
    /// The left stack. A phrase opens at each symbol that is marked.
    pub left: Vec<(Symbol, bool)>,
    /// The finished phrases in front of the text, in order.
    pub right: Vec<Symbol>,
    /// How many tokens have been read.
    pub position: usize,
    pub action: Move,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Move {
    Open,
    Extend,
    Reduce(ProductionId),
    /// It sets aside a phrase that may have begun before an error.
    Drop,
    Error,
    Accept,
}

impl PrecedenceParser<'_, '_, '_> {
    pub(super) fn observe(&mut self, action: Move) {
        let Some(observer) = &mut self.observer else { return };
        let opens = |at| self.openings.binary_search(&at).is_ok();
        observer(TracedMove {
            left: self.left.iter().enumerate().map(|(at, item)| (item.symbol, opens(at))).collect(),
            right: self.right.iter().rev().map(|item| item.symbol).collect(),
            position: self.position,
            action,
        });
    }
}
