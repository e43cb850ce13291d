use smallvec::SmallVec;

use super::{Action, Frame, LrTables, StateId};
use crate::schema::data::ProductionRole;
use crate::schema::{NonterminalId, Schema, TerminalId};

/// A parse that builds nothing, runs no action, and leaves the real stack as it is.
pub(crate) struct Trial<'a> {
    tables: &'a LrTables,
    schema: &'a Schema,
    real: &'a [Frame],
    /// How many frames are those of the real stack: as many as can be, so equal stacks look alike.
    below: usize,
    above: SmallVec<[StateId; 12]>,
}

/// Repair clones trials by the thousand, and a derived clone would copy the states one by one.
impl Clone for Trial<'_> {
    #[inline]
    fn clone(&self) -> Self {
        Self { above: SmallVec::from_slice(&self.above), ..*self }
    }
}

impl<'a> Trial<'a> {
    pub fn new(tables: &'a LrTables, schema: &'a Schema, stack: &'a [Frame]) -> Self {
        Self { tables, schema, real: stack, below: stack.len(), above: SmallVec::new() }
    }

    pub fn state(&self) -> StateId {
        self.state_at(self.depth() - 1)
    }

    #[inline]
    pub fn depth(&self) -> usize {
        self.below + self.above.len()
    }

    #[inline]
    pub fn state_at(&self, depth: usize) -> StateId {
        match depth.checked_sub(self.below) {
            Some(above) => self.above[above],
            None => self.real[depth].state,
        }
    }

    /// What tells this stack from those of other trials on the same real one.
    pub fn stack_key(&self) -> (usize, &[StateId]) {
        (self.below, &self.above)
    }

    pub fn has_stack_of(&self, other: &Self) -> bool {
        self.stack_key() == other.stack_key()
    }

    /// Whether the terminal can come next.
    pub fn expects(&self, terminal: TerminalId) -> bool {
        self.clone().shift(terminal)
    }

    /// Reduces as the terminal asks, then shifts it. After `false`, the trial is of no more use.
    #[inline]
    pub fn shift(&mut self, terminal: TerminalId) -> bool {
        self.shift_and_watch(terminal, drop)
    }

    /// As [`Self::shift`], telling `reduced` the depth of each frame that a reduction makes.
    #[inline]
    pub fn shift_and_watch(
        &mut self,
        terminal: TerminalId,
        mut reduced: impl FnMut(usize),
    ) -> bool {
        for _ in 0..reduction_limit(self.schema, self.depth()) {
            match self.tables.action(self.state(), terminal) {
                Action::Error => return false,
                Action::Shift(target) => {
                    self.push(target);
                    return true;
                }
                Action::Reduce(id) => {
                    let production = &self.schema.productions[id];
                    if production.role == ProductionRole::Accept {
                        return terminal == TerminalId::END;
                    }
                    self.pop(production.right.len());
                    reduced(self.depth());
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
        if let Some(target) = target {
            self.push(target);
        }
        target.is_some()
    }

    pub fn pop(&mut self, count: usize) {
        let from_above = count.min(self.above.len());
        self.above.truncate(self.above.len() - from_above);
        self.below -= count - from_above;
    }

    #[inline]
    fn push(&mut self, state: StateId) {
        if self.above.is_empty()
            && self.real.get(self.below).is_some_and(|frame| frame.state == state)
        {
            self.below += 1;
        } else {
            self.above.push(state);
        }
    }
}

/// More reductions in a row than this mean that conflicts were settled into a loop.
pub(super) fn reduction_limit(schema: &Schema, depth: usize) -> usize {
    // Each frame may end through a chain of unit and empty rules, and a run of empty rules may use
    // each production a few times. The sum is generous, since it is reached only in a loop.
    const PER_FRAME: usize = 16;
    const PER_PRODUCTION: usize = 4;
    const AT_LEAST: usize = 1000;
    depth * PER_FRAME + schema.productions.len() * PER_PRODUCTION + AT_LEAST
}
