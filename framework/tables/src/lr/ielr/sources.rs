//! Where the look-ahead of an item comes from, within one state.

use std::cell::OnceCell;

use fixedbitset::FixedBitSet;
use ramure::internal::schema::ProductionId;
use ramure::schema::{NonterminalId, Symbol, TerminalId};
use ramure_grammar::Bnf;
use ramure_grammar::sets::{self, PerNonterminal, TerminalSet};
use typed_index_collections::TiVec;

use crate::lr::{Automaton, Item, StateId};

/// When a terminal may follow an item.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Source {
    /// However the state was reached.
    Always,
    /// When it may follow one of the kernel items at these positions.
    Kernel(Vec<usize>),
}

pub(super) struct Sources<'a> {
    pub bnf: &'a Bnf,
    pub automaton: &'a Automaton,
    pub first: PerNonterminal<TerminalSet>,
    nullable: PerNonterminal<bool>,
    /// Most states lie on the way to no choice, so this is computed on demand.
    follows: TiVec<StateId, OnceCell<Follows>>,
}

/// For each goto of a state, the terminals that always follow it, and after those bits, one for
/// each kernel item whose look-ahead it inherits.
type Follows = Vec<FixedBitSet>;

impl<'a> Sources<'a> {
    pub fn new(bnf: &'a Bnf, automaton: &'a Automaton) -> Self {
        let nullable = sets::nullable(&bnf.schema);
        let follows = automaton.states.iter().map(|_| OnceCell::new()).collect();
        Self { bnf, automaton, first: sets::first(bnf, &nullable), nullable, follows }
    }

    /// When `terminal` may follow one of these items of a state.
    pub fn of(
        &self,
        state: StateId,
        items: impl IntoIterator<Item = Item>,
        terminal: TerminalId,
    ) -> Source {
        let terminals = self.bnf.schema.terminals.len();
        let mut positions = Vec::new();
        for item in items {
            if let Ok(position) = self.automaton.states[state].kernel.binary_search(&item) {
                positions.push(position);
                continue;
            }
            let follow = self.follow(state, item.production);
            if follow[terminal.index()] {
                return Source::Always;
            }
            if follow.contains_any_in_range(terminals..) {
                positions.extend((0..follow.len() - terminals).filter(|at| follow[terminals + at]));
            }
        }
        positions.sort_unstable();
        positions.dedup();
        Source::Kernel(positions)
    }

    /// When `terminal` may follow some kernel items of `state`, in terms of a predecessor.
    pub fn before(
        &self,
        predecessor: StateId,
        state: StateId,
        positions: &[usize],
        terminal: TerminalId,
    ) -> Source {
        let items = positions.iter().map(|&at| self.automaton.states[state].kernel[at]);
        self.of(predecessor, items.map(|item| Item { dot: item.dot - 1, ..item }), terminal)
    }

    /// Terminals that follow a production which ends in this state, however that was reached: each
    /// state where it can start has them for itself.
    pub fn certain(
        &self,
        state: StateId,
        production: ProductionId,
        predecessors: &TiVec<StateId, Vec<StateId>>,
    ) -> FixedBitSet {
        let mut origins = vec![state];
        for _ in &self.bnf.schema.productions[production].right {
            origins = origins.iter().flat_map(|&state| &predecessors[state]).copied().collect();
            origins.sort_unstable();
            origins.dedup();
        }
        let mut certain = FixedBitSet::with_capacity(self.bnf.schema.terminals.len());
        if !self.bnf.goals.contains(&production) {
            certain.insert_range(..);
            for &origin in &origins {
                certain.intersect_with(self.follow(origin, production));
            }
        }
        certain
    }

    /// What follows the left part of a production that starts in this state.
    fn follow(&self, state: StateId, production: ProductionId) -> &FixedBitSet {
        let goto = self.goto(state, self.bnf.schema.productions[production].left);
        &self.follows[state].get_or_init(|| self.follows(state))[goto]
    }

    fn goto(&self, state: StateId, nonterminal: NonterminalId) -> usize {
        let position = self.automaton.states[state].goto_position(nonterminal);
        position.expect("the closure has this nonterminal")
    }

    fn follows(&self, id: StateId) -> Follows {
        let state = &self.automaton.states[id];
        let terminals = self.bnf.schema.terminals.len();
        let gotos = state.gotos.len();
        let mut follows = vec![FixedBitSet::with_capacity(terminals + state.kernel.len()); gotos];
        let mut edges = vec![Vec::new(); gotos];
        for (position, item) in Item::closure(self.bnf, &state.kernel).into_iter().enumerate() {
            let Some(Symbol::Nonterminal(next)) = item.next(self.bnf) else { continue };
            let production = &self.bnf.schema.productions[item.production];
            let goto = self.goto(id, next);
            let mut rest = production.right[item.dot as usize + 1..].iter();
            let ends = rest.all(|part| match part.symbol {
                Symbol::Terminal(terminal) => {
                    follows[goto].insert(terminal.index());
                    false
                }
                Symbol::Nonterminal(nonterminal) => {
                    follows[goto].union_with(&self.first[nonterminal]);
                    self.nullable[nonterminal]
                }
            });
            if ends && position < state.kernel.len() {
                follows[goto].insert(terminals + position);
            } else if ends {
                edges[goto].push(self.goto(id, production.left));
            }
        }
        sets::close_over(&edges, &mut follows);
        follows
    }
}
