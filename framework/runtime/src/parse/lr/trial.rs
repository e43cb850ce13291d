use smallvec::SmallVec;

use super::{Action, Frame, LrTables, StateId};
use crate::schema::{NonterminalId, ProductionRole, Schema, TerminalId};

/// A parse that builds nothing, runs no action, and leaves the real stack as it is.
#[derive(Clone)]
pub(crate) struct Trial<'a> {
    tables: &'a LrTables,
    schema: &'a Schema,
    /// What remains of the real stack.
    below: &'a [Frame],
    above: SmallVec<[StateId; 8]>,
}

impl<'a> Trial<'a> {
    pub fn new(tables: &'a LrTables, schema: &'a Schema, stack: &'a [Frame]) -> Self {
        Self { tables, schema, below: stack, above: SmallVec::new() }
    }

    pub fn state(&self) -> StateId {
        self.above.last().copied().unwrap_or_else(|| self.below[self.below.len() - 1].state)
    }

    /// Whether the terminal can come next.
    pub fn expects(&self, terminal: TerminalId) -> bool {
        self.clone().shift(terminal)
    }

    /// Reduces as the terminal asks, then shifts it. After `false`, the trial is of no more use.
    pub fn shift(&mut self, terminal: TerminalId) -> bool {
        for _ in 0..reduction_limit(self.schema, self.below.len() + self.above.len()) {
            match self.tables.action(self.state(), terminal) {
                Action::Error => return false,
                Action::Shift(target) => {
                    self.above.push(target);
                    return true;
                }
                Action::Reduce(id) => {
                    let production = &self.schema.productions[id];
                    if production.role == ProductionRole::Accept {
                        return terminal == TerminalId::END;
                    }
                    self.pop(production.right.len());
                    if !self.supply(production.left) {
                        return false;
                    }
                }
            }
        }
        false
    }

    /// Goes on as if a whole nonterminal had been parsed, if one can come here with no reduction.
    pub fn supply(&mut self, nonterminal: NonterminalId) -> bool {
        let target = self.tables.goto(self.state(), nonterminal);
        self.above.extend(target);
        target.is_some()
    }

    pub fn pop(&mut self, count: usize) {
        let from_above = count.min(self.above.len());
        self.above.truncate(self.above.len() - from_above);
        self.below = &self.below[..self.below.len() - (count - from_above)];
    }
}

/// More reductions in a row than this mean that conflicts were settled into a loop.
pub(super) fn reduction_limit(schema: &Schema, depth: usize) -> usize {
    depth * 16 + schema.productions.len() * 4 + 1000
}
