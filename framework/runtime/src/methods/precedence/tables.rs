use std::collections::BTreeMap;
use std::fmt;

use serde::{Deserialize, Serialize};

use crate::methods::Grid;
use crate::schema::data::ProductionId;
use crate::schema::{NonterminalId, Schema, Symbol};

/// A matrix of precedence, and the rules by their right parts.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct PrecedenceTables {
    pub terminal_count: usize,
    /// Symbols by symbols, the terminals first. The end of the text stands at both its ends.
    pub matrix: Grid<Relations>,
    /// The nonterminals that the relations skip, in order.
    pub operands: Vec<NonterminalId>,
    /// The productions by their [`skeleton`](Self::skeleton), without the unit rules of operands.
    pub handles: BTreeMap<Vec<Option<Symbol>>, Vec<ProductionId>>,
    /// For two operands, the first of the unit rules that lead from one down to the other.
    pub chains: BTreeMap<(Symbol, Symbol), ProductionId>,
}

/// Which relations hold between two neighbours.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Relations {
    /// A phrase starts with the second.
    pub less: bool,
    /// They are in one phrase.
    pub equal: bool,
    /// A phrase ends with the first.
    pub greater: bool,
}

impl PrecedenceTables {
    pub fn between(&self, first: Symbol, second: Symbol) -> Relations {
        let index = |symbol| match symbol {
            Symbol::Terminal(terminal) => terminal.index(),
            Symbol::Nonterminal(nonterminal) => self.terminal_count + nonterminal.index(),
        };
        self.matrix[(index(first), index(second))]
    }

    pub fn is_operand(&self, symbol: Symbol) -> bool {
        matches!(symbol, Symbol::Nonterminal(id) if self.operands.binary_search(&id).is_ok())
    }

    /// The operators of a right part, with a hole for each operand.
    pub fn skeleton(&self, symbols: impl Iterator<Item = Symbol>) -> Vec<Option<Symbol>> {
        symbols.map(|symbol| if !self.is_operand(symbol) { Some(symbol) } else { None }).collect()
    }

    pub fn stands_for(&self, found: Symbol, wanted: Symbol) -> bool {
        found == wanted || self.chains.contains_key(&(wanted, found))
    }

    pub(super) fn rules_for(
        &self,
        schema: &Schema,
        handle: &[Symbol],
    ) -> impl Iterator<Item = ProductionId> {
        let candidates = self.handles.get(&self.skeleton(handle.iter().copied()));
        candidates.into_iter().flatten().copied().filter(move |&id| {
            let mut pairs = handle.iter().zip(&schema.productions[id].right);
            pairs.all(|(&found, part)| self.stands_for(found, part.symbol))
        })
    }
}

impl Relations {
    pub fn any(self) -> bool {
        self.less || self.equal || self.greater
    }

    pub fn clash(self) -> bool {
        u8::from(self.less) + u8::from(self.equal) + u8::from(self.greater) > 1
    }
}

impl fmt::Display for Relations {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let signs = [(self.less, "<"), (self.equal, "="), (self.greater, ">")];
        for (_, sign) in signs.into_iter().filter(|&(holds, _)| holds) {
            f.write_str(sign)?;
        }
        Ok(())
    }
}
