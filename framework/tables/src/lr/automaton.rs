use std::sync::Arc;

use ramure::internal::schema::ProductionId;
use ramure::schema::{NonterminalId, Symbol, TerminalId};
use ramure_grammar::Bnf;
use ramure_grammar::sets::TerminalSet;
use rustc_hash::FxHashSet;
use typed_index_collections::TiVec;

/// The automaton of PostgreSQL's grammar has about 6,000 states.
pub(super) const MAX_STATES: usize = 25_000;

ramure::ids! {
    /// A state of an [`Automaton`].
    pub struct StateId;
}

/// The states of an LR parser. The first ones start the goals, in order.
#[derive(Clone, Debug)]
pub struct Automaton {
    /// Its states, as Bison counts them: with the one after the end of the text.
    pub states: TiVec<StateId, State>,
}

/// A set of items, and where it leads.
#[derive(Clone, Debug)]
pub struct State {
    /// The items that the closure starts from, in order.
    pub kernel: Vec<Item>,
    /// Its transitions on terminals, in order. States that have the same ones share them.
    pub shifts: Shifts,
    /// Its transitions on nonterminals, in order.
    pub gotos: Vec<(NonterminalId, StateId)>,
    /// Its complete items, in the order of their productions.
    pub reductions: Vec<Reduction>,
}

/// Where each of some terminals leads.
pub type Shifts = Arc<[(TerminalId, StateId)]>;

/// A production with a dot in it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Item {
    /// The production.
    pub production: ProductionId,
    /// How many of its parts lie before the dot.
    pub dot: u32,
}

/// A complete item.
#[derive(Clone, Debug)]
pub struct Reduction {
    /// What to reduce by.
    pub production: ProductionId,
    /// The terminals on which to do so.
    pub lookahead: TerminalSet,
}

impl Automaton {
    /// For each state, those with a transition to it.
    pub fn predecessors(&self) -> TiVec<StateId, Vec<StateId>> {
        let mut predecessors: TiVec<StateId, _> = vec![Vec::new(); self.states.len()].into();
        for (id, state) in self.states.iter_enumerated() {
            for (_, target) in state.transitions() {
                predecessors[target].push(id);
            }
        }
        predecessors
    }
}

impl State {
    /// Its shifts, then its gotos.
    pub fn transitions(&self) -> impl Iterator<Item = (Symbol, StateId)> {
        let shifts = self.shifts.iter().map(|&(id, target)| (Symbol::Terminal(id), target));
        shifts.chain(self.gotos.iter().map(|&(id, target)| (Symbol::Nonterminal(id), target)))
    }

    /// Whether it can only reduce.
    pub fn is_final(&self) -> bool {
        self.shifts.is_empty() && self.gotos.is_empty()
    }

    /// The terminals on which it has a transition.
    pub fn shifted(&self) -> impl Iterator<Item = TerminalId> {
        self.shifts.iter().map(|&(terminal, _)| terminal)
    }

    /// The productions that have a terminal in their look-ahead, in order.
    pub fn reductions_on(&self, terminal: TerminalId) -> impl Iterator<Item = ProductionId> {
        let reductions = self.reductions.iter();
        reductions.filter(move |one| one.lookahead[terminal.index()]).map(|one| one.production)
    }

    /// Where a symbol leads.
    #[inline]
    pub fn target(&self, symbol: Symbol) -> Option<StateId> {
        match symbol {
            Symbol::Terminal(terminal) => {
                let at = self.shifts.binary_search_by_key(&terminal, |&(terminal, _)| terminal);
                at.ok().map(|at| self.shifts[at].1)
            }
            Symbol::Nonterminal(id) => self.goto_position(id).map(|at| self.gotos[at].1),
        }
    }

    /// The place of a nonterminal among the gotos.
    #[inline]
    pub fn goto_position(&self, nonterminal: NonterminalId) -> Option<usize> {
        self.gotos.binary_search_by_key(&nonterminal, |&(nonterminal, _)| nonterminal).ok()
    }
}

/// Makes one copy of each row of shifts.
#[derive(Default)]
pub(super) struct SharedShifts(FxHashSet<Shifts>);

impl SharedShifts {
    pub fn share(&mut self, shifts: &[(TerminalId, StateId)]) -> Shifts {
        self.0.get(shifts).cloned().unwrap_or_else(|| {
            let shared = Shifts::from(shifts);
            self.0.insert(shared.clone());
            shared
        })
    }
}

impl Item {
    /// A production with the dot at its end.
    pub fn complete(bnf: &Bnf, production: ProductionId) -> Self {
        Self { production, dot: bnf.schema.productions[production].right.len() as u32 }
    }

    /// The symbol after the dot.
    #[inline]
    pub fn next(self, bnf: &Bnf) -> Option<Symbol> {
        bnf.schema.productions[self.production].right.get(self.dot as usize).map(|part| part.symbol)
    }

    /// A kernel, then the items that start each nonterminal after a dot.
    pub fn closure(bnf: &Bnf, kernel: &[Self]) -> Vec<Self> {
        let mut items = kernel.to_vec();
        Self::close(bnf, &mut items, &[]);
        items
    }

    /// Adds the items that start each nonterminal after a dot, unless it is among `started`.
    pub(super) fn close(bnf: &Bnf, items: &mut Vec<Self>, started: &[NonterminalId]) {
        let mut seen = vec![false; bnf.useful.len()];
        let mut done = 0;
        for id in started {
            seen[id.index()] = true;
        }
        while let Some(item) = items.get(done) {
            if let Some(Symbol::Nonterminal(next)) = item.next(bnf)
                && !std::mem::replace(&mut seen[next.index()], true)
            {
                items
                    .extend(bnf.useful[next].iter().map(|&production| Self { production, dot: 0 }));
            }
            done += 1;
        }
    }
}
