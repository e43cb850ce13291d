//! The rows of the table, with default reductions and without unit rules.
//!
//! After a symbol, the parser may climb a chain of unit rules, each leading to another successor of
//! the same state. A row stands for all the states of that chain, and has for each terminal the
//! action at which the climb would end (Pager, "Eliminating unit productions from LR parsers", 1977).

use indexmap::IndexSet;
use ramure::internal::lr;
use ramure::internal::lr::Action;
use ramure::internal::schema::{ProductionId, ProductionRole};
use ramure::schema::{NonterminalId, Symbol, TerminalId};
use ramure_grammar::Bnf;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use typed_index_collections::TiVec;

use crate::lr::{Lr, StateId};

pub(super) struct Matrix {
    pub rows: Vec<Row>,
}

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
    /// Whether two states of a chain have a goto on one nonterminal, so that no row can join them.
    clashes: FxHashMap<Vec<StateId>, bool>,
}

impl Matrix {
    /// Gives nothing if there would be more than `limit` rows. The first ones start the goals.
    pub fn new(bnf: &Bnf, lr: &Lr, units: Units, limit: usize) -> Option<Self> {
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
        let mut builder = Builder {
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
            if builder.chains.len() > limit {
                return None;
            }
        }
        Some(Self { rows })
    }
}

impl Builder<'_> {
    fn row(&mut self, chain: &[StateId]) -> Row {
        let schema = &self.bnf.schema;
        let actions: Vec<_> =
            schema.terminals.keys().map(|terminal| self.action(chain, terminal)).collect();
        let mut others: Vec<_> =
            actions.iter().copied().filter(|action| !matches!(action, Action::Shift(_))).collect();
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

    fn action(&mut self, chain: &[StateId], terminal: TerminalId) -> Action {
        let lr = self.lr;
        let symbol = Symbol::Terminal(terminal);
        let mut id = chain[0];
        loop {
            let state = &lr.automaton.states[id];
            if lr.forbidden[id].contains(&terminal) {
                return Action::Error;
            }
            if state.target(symbol).is_some() && !lr.unshifted[id].contains(&terminal) {
                return self.shift(id, symbol);
            }
            let asked =
                state.reductions.iter().find(|reduction| reduction.lookahead[terminal.index()]);
            let Some(production) =
                asked.map(|reduction| reduction.production).or(self.defaults[id])
            else {
                return Action::Error;
            };
            let above = self.unit_left(production).map(Symbol::Nonterminal);
            match chain.iter().find(|&&other| above.is_some() && self.entered_by(other) == above) {
                Some(&next) => id = next,
                None => return Action::Reduce(production),
            }
        }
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
            self.clashes.insert(chain.to_vec(), clashes);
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
