//! Sets of states in which a search may be, as it walks backwards from a conflict.

use std::collections::BTreeMap;
use std::rc::Rc;

use indexmap::IndexSet;
use ramure::schema::{NonterminalId, Symbol};
use rustc_hash::{FxBuildHasher, FxHashMap};
use typed_index_collections::TiVec;

use crate::lr::{Automaton, Item, StateId};

ramure::ids! {
    /// A set of states.
    pub(super) struct ContextId;
}

/// Items that have one nonterminal after their dot, each with the states that hold it.
type Parents = Rc<[(Item, ContextId)]>;

pub(super) struct Contexts<'a> {
    automaton: &'a Automaton,
    predecessors: TiVec<StateId, Vec<StateId>>,
    sets: IndexSet<Vec<StateId>, FxBuildHasher>,
    earlier: FxHashMap<ContextId, ContextId>,
    parents: FxHashMap<(ContextId, NonterminalId), Parents>,
    /// How many states have been visited, for the budget.
    pub work: usize,
}

impl<'a> Contexts<'a> {
    pub fn new(automaton: &'a Automaton) -> Self {
        Self {
            automaton,
            predecessors: automaton.predecessors(),
            sets: IndexSet::default(),
            earlier: FxHashMap::default(),
            parents: FxHashMap::default(),
            work: 0,
        }
    }

    pub fn of(&mut self, mut states: Vec<StateId>) -> ContextId {
        self.work += states.len();
        states.sort_unstable();
        states.dedup();
        self.sets.insert_full(states).0.into()
    }

    /// The states one symbol earlier.
    pub fn before(&mut self, id: ContextId) -> ContextId {
        if let Some(&known) = self.earlier.get(&id) {
            return known;
        }
        let states = self.sets[id.index()].iter().flat_map(|&state| &self.predecessors[state]);
        let earlier = self.of(states.copied().collect());
        self.earlier.insert(id, earlier);
        earlier
    }

    /// The items for whose sake these states start a nonterminal.
    pub fn parents(&mut self, id: ContextId, child: NonterminalId) -> Parents {
        if let Some(known) = self.parents.get(&(id, child)) {
            return known.clone();
        }
        let states = &self.automaton.states;
        let mut holders = BTreeMap::<_, Vec<_>>::new();
        for &state in &self.sets[id.index()] {
            let Some(after) = states[state].target(Symbol::Nonterminal(child)) else { continue };
            for &item in &states[after].kernel {
                holders.entry(Item { dot: item.dot - 1, ..item }).or_default().push(state);
            }
        }
        let parents: Parents =
            holders.into_iter().map(|(item, set)| (item, self.of(set))).collect();
        self.parents.insert((id, child), parents.clone());
        parents
    }
}
