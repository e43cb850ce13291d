//! FACE's bottom-up analyzer, which decides by one symbol of the stack and one token.

use serde::{Deserialize, Serialize};

use super::top_down::StateId;
use crate::methods::Grid;
use crate::schema::data::ProductionId;
use crate::schema::{NonterminalId, TerminalId};

crate::ids! {
    #[derive(Serialize, Deserialize)]
    pub struct RegionId;
}

/// The part of a grammar under one nonterminal. Symbols go by their indexes, the terminals first.
/// Those beyond the schema's come from the rewriting of conflicts, and make no node.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Region {
    pub root: NonterminalId,
    /// The terminals on which a lone root ends the region, in order.
    pub exits: Vec<TerminalId>,
    /// The top of the stack by the next terminal.
    pub moves: Grid<Move>,
    /// Symbols by nonterminals: whether the second may lie just above the first.
    pub precedes: Grid<bool>,
    /// Nonterminals by terminals: whether the second may follow the first.
    pub follows: Grid<bool>,
    /// The right parts as a tree, read from their ends. The first is its root.
    pub suffixes: Vec<Suffix>,
    /// The nonterminals that are parsed top-down, each with its first state.
    pub calls: Vec<(NonterminalId, StateId)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Move {
    Error,
    Shift,
    Reduce,
    /// With an index of [`Region::calls`].
    Call(u16),
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Suffix {
    /// For each symbol that may come before it, the longer suffix, in order.
    pub longer: Vec<(u32, u32)>,
    /// The rules of which it is the whole right part.
    pub rules: Vec<(NonterminalId, Option<ProductionId>)>,
}

/// What to reduce, and to what.
pub(super) struct Handle {
    pub length: usize,
    pub left: NonterminalId,
    pub production: Option<ProductionId>,
}

impl Region {
    /// What lies under the symbols of a region. The end of the text is never among them.
    pub const BOTTOM: u32 = TerminalId::END.index() as u32;

    pub(super) fn index_of(&self, nonterminal: NonterminalId) -> u32 {
        (self.moves.width() + nonterminal.index()) as u32
    }

    /// The one rule that fits the top of a stack, which is read downwards, and both its neighbours.
    pub(super) fn handle(
        &self,
        stack: impl Iterator<Item = u32>,
        next: TerminalId,
    ) -> Option<Handle> {
        let mut suffix = &self.suffixes[0];
        for (length, below) in stack.enumerate() {
            let fits = |left: NonterminalId| {
                self.precedes[(below as usize, left.index())]
                    && self.follows[(left.index(), next.index())]
            };
            if let Some(&(left, production)) = suffix.rules.iter().find(|rule| fits(rule.0)) {
                return Some(Handle { length, left, production });
            }
            let at = suffix.longer.binary_search_by_key(&below, |&(symbol, _)| symbol).ok()?;
            suffix = &self.suffixes[suffix.longer[at].1 as usize];
        }
        None
    }

    pub fn size_in_bytes(&self) -> usize {
        let suffix = |one: &Suffix| size_of_val(&one.longer[..]) + size_of_val(&one.rules[..]);
        self.moves.size_in_bytes()
            + self.precedes.size_in_bytes()
            + self.follows.size_in_bytes()
            + self.suffixes.iter().map(suffix).sum::<usize>()
    }
}
