use indexmap::IndexSet;
use ramure::Diagnostic;
use ramure::schema::{ProductionId, Symbol, TerminalId};
use ramure_grammar::sets::TerminalSet;
use ramure_grammar::{Bnf, Language};
use rustc_hash::FxBuildHasher;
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
    /// Its shifts and gotos, in the order of their symbols.
    pub transitions: Vec<(Symbol, StateId)>,
    /// Its complete items, in the order of their productions.
    pub reductions: Vec<Reduction>,
}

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
    /// The LR(0) automaton, with empty look-ahead sets.
    pub fn lr0(language: &Language, bnf: &Bnf) -> Result<Self, Box<Diagnostic>> {
        let schema = &bnf.schema;
        let start = |&production| vec![Item { production, dot: 0 }];
        let mut kernels: IndexSet<_, FxBuildHasher> = bnf.goals.iter().map(start).collect();
        let mut states = TiVec::new();
        let mut moved = vec![Vec::new(); schema.symbol_count()];
        // Most kernels are one item that has just started. Those are found with no hashing.
        let mut started = vec![None; schema.productions.len()];
        while let Some(kernel) = kernels.get_index(states.len()).cloned() {
            if kernels.len() > MAX_STATES {
                return Err(
                    crate::too_large(language, format!("{MAX_STATES} parser states")).into()
                );
            }
            let (mut symbols, mut reductions) = (Vec::new(), Vec::new());
            for item in Item::closure(bnf, &kernel) {
                let Some(symbol) = item.next(bnf) else {
                    let lookahead = TerminalSet::with_capacity(schema.terminals.len());
                    reductions.push(Reduction { production: item.production, lookahead });
                    continue;
                };
                let items = &mut moved[schema.symbol_index(symbol)];
                symbols.extend(items.is_empty().then_some(symbol));
                items.push(Item { dot: item.dot + 1, ..item });
            }
            symbols.sort();
            reductions.sort_by_key(|reduction| reduction.production);
            let transitions = symbols.into_iter().map(|symbol| {
                let items = &mut moved[schema.symbol_index(symbol)];
                items.sort_unstable();
                let mut find = || {
                    kernels
                        .get_index_of(items)
                        .unwrap_or_else(|| kernels.insert_full(items.clone()).0)
                };
                let target = match items[..] {
                    [Item { production, dot: 1 }] => {
                        *started[production.index()].get_or_insert_with(find)
                    }
                    _ => find(),
                };
                items.clear();
                (symbol, target.into())
            });
            states.push(State { transitions: transitions.collect(), kernel, reductions });
        }
        Ok(Self { states })
    }

    /// For each state, those with a transition to it.
    pub fn predecessors(&self) -> TiVec<StateId, Vec<StateId>> {
        let mut predecessors: TiVec<StateId, _> = vec![Vec::new(); self.states.len()].into();
        for (id, state) in self.states.iter_enumerated() {
            state.transitions.iter().for_each(|&(_, target)| predecessors[target].push(id));
        }
        predecessors
    }
}

impl State {
    /// The terminals on which it has a transition.
    pub fn shifts(&self) -> impl Iterator<Item = TerminalId> {
        self.transitions.iter().map_while(|&(symbol, _)| match symbol {
            Symbol::Terminal(terminal) => Some(terminal),
            Symbol::Nonterminal(_) => None,
        })
    }

    /// The productions that have a terminal in their look-ahead, in order.
    pub fn reductions_on(&self, terminal: TerminalId) -> impl Iterator<Item = ProductionId> {
        let reductions = self.reductions.iter();
        reductions.filter(move |one| one.lookahead[terminal.index()]).map(|one| one.production)
    }

    /// Where a symbol leads.
    #[inline]
    pub fn target(&self, symbol: Symbol) -> Option<StateId> {
        self.position(symbol).map(|at| self.transitions[at].1)
    }

    /// The place of a symbol among the transitions.
    #[inline]
    pub fn position(&self, symbol: Symbol) -> Option<usize> {
        self.transitions.binary_search_by_key(&symbol, |&(symbol, _)| symbol).ok()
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
        let (mut items, mut seen, mut done) = (kernel.to_vec(), vec![false; bnf.useful.len()], 0);
        while let Some(item) = items.get(done) {
            if let Some(Symbol::Nonterminal(next)) = item.next(bnf)
                && !std::mem::replace(&mut seen[next.index()], true)
            {
                items
                    .extend(bnf.useful[next].iter().map(|&production| Self { production, dot: 0 }));
            }
            done += 1;
        }
        items
    }
}
