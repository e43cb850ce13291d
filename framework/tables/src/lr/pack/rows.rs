//! The rows of the table, with default reductions and without unit rules.
//!
//! After a symbol, the parser may climb a chain of unit rules, each leading to another successor of
//! the same state. A row stands for all the states of that chain, and has for each terminal the
//! action at which the climb would end (Pager, "Eliminating unit productions from LR parsers", 1977).

use indexmap::IndexSet;
use ramure::internal::lr;
use ramure::internal::lr::{Action, Condition};
use ramure::internal::schema::{ProductionId, ProductionRole};
use ramure::schema::{NonterminalId, Symbol, TerminalId};
use ramure_grammar::Bnf;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use typed_index_collections::TiVec;

use crate::lr::{Conflict, Lr, StateId};

pub(super) struct Matrix {
    pub rows: Vec<Row>,
    pub forks: Vec<Fork>,
}

/// Some actions, and when each is taken.
pub(super) type Fork = Vec<(Action, Condition)>;

pub(super) struct Row {
    /// By the index of their symbol, in order.
    pub entries: Vec<(usize, Action)>,
    pub default: Action,
    pub items: Vec<(ProductionId, u32)>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Units {
    Skipped,
    Reduced,
}

struct Builder<'a> {
    bnf: &'a Bnf,
    lr: &'a Lr,
    units: Units,
    defaults: TiVec<StateId, Option<ProductionId>>,
    chains: IndexSet<Vec<StateId>, FxBuildHasher>,
    /// For each state, the terminals on which all its actions are followed.
    splits: TiVec<StateId, Vec<TerminalId>>,
    forks: IndexSet<Fork, FxBuildHasher>,
    /// Whether one symbol may lead on from two states of a chain, so that no row can join them.
    clashes: FxHashMap<Vec<StateId>, bool>,
}

impl Matrix {
    /// Gives nothing if there would be more than `limit` rows. The first ones start the goals.
    pub fn new(
        bnf: &Bnf,
        lr: &Lr,
        followed: &[Conflict],
        units: Units,
        limit: usize,
    ) -> Option<Self> {
        let defaults = lr.automaton.states.iter().map(|state| {
            let commonest = state
                .reductions
                .iter()
                .rev()
                .max_by_key(|reduction| reduction.lookahead.count_ones(..))?;
            let accepts =
                bnf.schema.productions[commonest.production].role == ProductionRole::Accept;
            if accepts || !commonest.lookahead.is_clear() {
                Some(commonest.production)
            } else {
                None
            }
        });
        let chains = (0..bnf.goals.len()).map(|start| vec![StateId::new(start)]).collect();
        let mut splits = TiVec::from(vec![Vec::new(); lr.automaton.states.len()]);
        for conflict in lr.splits.iter().chain(followed) {
            let terminals: &mut Vec<_> = &mut splits[conflict.state];
            terminals.push(conflict.terminal);
        }
        let mut builder = Builder {
            splits,
            forks: IndexSet::default(),
            bnf,
            lr,
            units,
            defaults: defaults.collect(),
            chains,
            clashes: FxHashMap::default(),
        };
        let mut rows = Vec::new();
        while let Some(chain) = builder.chains.get_index(rows.len()).cloned() {
            rows.push(builder.row(&chain));
            if builder.chains.len() + builder.forks.len() > limit {
                return None;
            }
        }
        Some(Self { rows, forks: builder.forks.into_iter().collect() })
    }
}

impl Builder<'_> {
    fn row(&mut self, chain: &[StateId]) -> Row {
        let schema = &self.bnf.schema;
        let mut fork = Fork::new();
        let mut actions = Vec::new();
        for terminal in schema.terminals.keys() {
            fork.clear();
            self.climb(chain, chain[0], terminal, Condition::Always, &mut fork);
            actions.push(match fork[..] {
                [] => Action::Error,
                [(only, Condition::Always)] => only,
                _ => Action::Fork(self.forks.insert_full(fork.clone()).0.into()),
            });
        }
        let mut others: Vec<_> = actions
            .iter()
            .copied()
            .filter(|action| !matches!(action, Action::Shift(_) | Action::Fork(_)))
            .collect();
        others.sort_unstable();
        let default = match others.chunk_by(|a, b| a == b).max_by_key(|run| run.len()) {
            Some(run) => run[0],
            None => Action::Error,
        };
        let mut entries: Vec<_> =
            actions.into_iter().enumerate().filter(|&(_, action)| action != default).collect();
        for &state in chain {
            for nonterminal in self.gotos(state).collect::<Vec<_>>() {
                let symbol = Symbol::Nonterminal(nonterminal);
                entries.push((schema.symbol_index(symbol), self.shift(state, symbol)));
            }
        }
        entries.sort_unstable();
        // Going round a left-recursive rule once more never shortens a completion.
        let leads_out = |&(id, dot): &(ProductionId, u32)| {
            let production = &schema.productions[id];
            dot != 1 || production.right[0].symbol != Symbol::Nonterminal(production.left)
        };
        let kernels = chain.iter().flat_map(|&state| &self.lr.automaton.states[state].kernel);
        Row {
            entries,
            default,
            items: kernels.map(|item| (item.production, item.dot)).filter(leads_out).collect(),
        }
    }

    /// Adds the actions at which the climb from one state of a chain ends.
    fn climb(
        &mut self,
        chain: &[StateId],
        id: StateId,
        terminal: TerminalId,
        mut condition: Condition,
        fork: &mut Fork,
    ) {
        let lr = self.lr;
        let symbol = Symbol::Terminal(terminal);
        let state = &lr.automaton.states[id];
        if lr.forbidden[id].contains(&terminal) {
            return;
        }
        let is_split = self.splits[id].contains(&terminal);
        let mut default = self.defaults[id];
        if self.shifts(id, terminal) {
            let bond =
                lr.bonds[id].iter().find(|&&(own, _)| own == terminal).map(|&(_, bond)| bond);
            fork.push((self.shift(id, symbol), bond.map_or(condition, Condition::If)));
            default = None;
            match bond {
                _ if is_split => {}
                Some(bond) => condition = Condition::Unless(bond),
                None => return,
            }
        }
        let mut asked = state.reductions_on(terminal);
        let first = asked.next().or(default);
        let others = if is_split { usize::MAX } else { 0 };
        for production in first.into_iter().chain(asked.take(others)) {
            let above = self.unit_left(production).map(Symbol::Nonterminal);
            match chain.iter().find(|&&other| above.is_some() && self.entered_by(other) == above) {
                Some(&next) => self.climb(chain, next, terminal, condition, fork),
                None => fork.push((Action::Reduce(production), condition)),
            }
        }
    }

    fn shifts(&self, id: StateId, terminal: TerminalId) -> bool {
        self.lr.automaton.states[id].target(Symbol::Terminal(terminal)).is_some()
            && !self.lr.unshifted[id].contains(&terminal)
    }

    fn shift(&mut self, from: StateId, symbol: Symbol) -> Action {
        let states = &self.lr.automaton.states;
        let after = |left| states[from].target(Symbol::Nonterminal(left));
        let mut first = states[from].target(symbol).expect("the state has this transition");
        while states[first].is_final()
            && let [only] = &states[first].reductions[..]
            && let Some(next) = self.unit_left(only.production).and_then(after)
        {
            first = next;
        }
        let mut chain = vec![first];
        let mut done = 0;
        while let Some(&state) = chain.get(done) {
            for reduction in &states[state].reductions {
                let next = self.unit_left(reduction.production).and_then(after);
                chain.extend(next.filter(|next| !chain.contains(next)));
            }
            done += 1;
        }
        if chain.len() > 1 && self.clashes(&chain) {
            chain.truncate(1);
        }
        Action::Shift(lr::StateId::new(self.chains.insert_full(chain).0))
    }

    fn clashes(&mut self, chain: &[StateId]) -> bool {
        if !self.clashes.contains_key(chain) {
            let mut seen = FxHashSet::default();
            let clashes =
                !chain.iter().flat_map(|&state| self.gotos(state)).all(|goto| seen.insert(goto));
            // Undoing a step must know which shift was taken, so a fork has one at most.
            let mut forked = chain.iter().flat_map(|&state| {
                self.splits[state]
                    .iter()
                    .copied()
                    .chain(self.lr.bonds[state].iter().map(|&(terminal, _)| terminal))
            });
            let shifts_twice = forked.any(|terminal| {
                chain.iter().filter(|&&state| self.shifts(state, terminal)).count() > 1
            });
            drop(forked);
            self.clashes.insert(chain.to_vec(), clashes || shifts_twice);
        }
        self.clashes[chain]
    }

    fn gotos(&self, state: StateId) -> impl Iterator<Item = NonterminalId> {
        self.lr.automaton.states[state].gotos.iter().map(|&(nonterminal, _)| nonterminal)
    }

    fn entered_by(&self, state: StateId) -> Option<Symbol> {
        let item = self.lr.automaton.states[state].kernel[0];
        Some(
            self.bnf.schema.productions[item.production].right[item.dot.checked_sub(1)? as usize]
                .symbol,
        )
    }

    /// The left side of a production that is to be skipped.
    fn unit_left(&self, production: ProductionId) -> Option<NonterminalId> {
        let production = &self.bnf.schema.productions[production];
        if self.units != Units::Skipped || !matches!(production.role, ProductionRole::Unit(_)) {
            return None;
        }
        Some(production.left)
    }
}
