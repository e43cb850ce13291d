//! The LR(0) construction.
//!
//! Most of a state's closure depends only on the nonterminals after its dots, and many states have
//! the same ones. That part is worked out once, as a *prediction*, and merged with each kernel.

use indexmap::IndexSet;
use ramure::Diagnostic;
use ramure::internal::schema::ProductionId;
use ramure::schema::{NonterminalId, Symbol, TerminalId};
use ramure_grammar::sets::TerminalSet;
use ramure_grammar::{Bnf, Language};
use rustc_hash::{FxBuildHasher, FxHashMap};
use typed_index_collections::TiVec;

use super::automaton::{MAX_STATES, SharedShifts};
use super::{Automaton, Item, Reduction, Shifts, State, StateId};

ramure::ids! {
    /// Items that have just started, with one symbol.
    struct GroupId;
}

/// What the closure adds to a kernel.
struct Prediction {
    shifts: Vec<(TerminalId, GroupId)>,
    gotos: Vec<(NonterminalId, GroupId)>,
    empty_productions: Vec<ProductionId>,
    /// The shifts of a state whose kernel adds none, once there is one.
    row: Option<Shifts>,
}

/// Items past their next symbol, in the order of those symbols, and the complete productions.
#[derive(Default)]
struct Advanced {
    shifts: Vec<(TerminalId, Item)>,
    gotos: Vec<(NonterminalId, Item)>,
    complete: Vec<ProductionId>,
}

type ItemSets = IndexSet<Vec<Item>, FxBuildHasher>;

struct Construction<'a> {
    bnf: &'a Bnf,
    kernels: ItemSets,
    groups: ItemSets,
    /// The state whose kernel is just this group, once there is one.
    group_states: TiVec<GroupId, Option<StateId>>,
    rows: SharedShifts,
}

impl Automaton {
    /// The LR(0) automaton, with empty look-ahead sets.
    pub fn lr0(language: &Language, bnf: &Bnf) -> Result<Self, Box<Diagnostic>> {
        let start = |&production| vec![Item { production, dot: 0 }];
        let kernels = bnf.goals.iter().map(start).collect();
        let mut construction = Construction {
            bnf,
            kernels,
            groups: ItemSets::default(),
            group_states: TiVec::new(),
            rows: SharedShifts::default(),
        };
        let mut states = TiVec::new();
        let mut predictions = FxHashMap::default();
        while let Some(kernel) = construction.kernels.get_index(states.len()).cloned() {
            if construction.kernels.len() > MAX_STATES {
                let limit = format!("{MAX_STATES} parser states");
                return Err(crate::too_large(language, limit).into());
            }
            let wanted = kernel.iter().filter_map(|item| match item.next(bnf)? {
                Symbol::Nonterminal(id) => Some(id),
                Symbol::Terminal(_) => None,
            });
            let mut wanted: Vec<_> = wanted.collect();
            wanted.sort_unstable();
            wanted.dedup();
            let prediction =
                predictions.entry(wanted).or_insert_with_key(|wanted| construction.predict(wanted));
            states.push(construction.state(kernel, prediction));
        }
        Ok(Self { states })
    }
}

impl Construction<'_> {
    fn predict(&mut self, wanted: &[NonterminalId]) -> Prediction {
        let bnf = self.bnf;
        let firsts = wanted.iter().flat_map(|&id| &bnf.useful[id]);
        let mut items: Vec<_> = firsts.map(|&production| Item { production, dot: 0 }).collect();
        Item::close(bnf, &mut items, wanted);
        let Advanced { shifts, gotos, complete } = Advanced::new(bnf, &items);
        let shifts = self.group(&shifts);
        let gotos = self.group(&gotos);
        Prediction { shifts, gotos, empty_productions: complete, row: None }
    }

    fn group<S: Copy + Eq>(&mut self, moved: &[(S, Item)]) -> Vec<(S, GroupId)> {
        let groups = moved.chunk_by(|one, other| one.0 == other.0).map(|group| {
            let (index, is_new) = self.groups.insert_full(group.iter().map(|it| it.1).collect());
            if is_new {
                self.group_states.push(None);
            }
            (group[0].0, GroupId::new(index))
        });
        groups.collect()
    }

    fn state(&mut self, kernel: Vec<Item>, prediction: &mut Prediction) -> State {
        let Advanced { shifts, gotos, mut complete } = Advanced::new(self.bnf, &kernel);
        let mut make_row = || {
            let row = self.transitions(&shifts, &prediction.shifts);
            self.rows.share(&row)
        };
        let shifts = match shifts[..] {
            [] => prediction.row.get_or_insert_with(make_row).clone(),
            _ => make_row(),
        };
        let gotos = self.transitions(&gotos, &prediction.gotos);

        complete.extend(&prediction.empty_productions);
        complete.sort_unstable();
        let reduction = |&production| Reduction {
            production,
            lookahead: TerminalSet::with_capacity(self.bnf.schema.terminals.len()),
        };
        State { kernel, shifts, gotos, reductions: complete.iter().map(reduction).collect() }
    }

    /// Merges the moves of a kernel with those that it predicts.
    fn transitions<S: Copy + Ord>(
        &mut self,
        moved: &[(S, Item)],
        mut predicted: &[(S, GroupId)],
    ) -> Vec<(S, StateId)> {
        let mut transitions = Vec::with_capacity(predicted.len() + moved.len());
        for own in moved.chunk_by(|one, other| one.0 == other.0) {
            let symbol = own[0].0;
            let mut items = Vec::from_iter(own.iter().map(|it| it.1));
            let (before, rest) = predicted.split_at(predicted.partition_point(|it| it.0 < symbol));
            transitions.extend(before.iter().map(|&(symbol, group)| (symbol, self.enter(group))));
            predicted = rest;
            if let [(same, group), rest @ ..] = predicted
                && *same == symbol
            {
                items.extend(&self.groups[group.index()]);
                items.sort_unstable();
                predicted = rest;
            }
            transitions.push((symbol, self.kernels.insert_full(items).0.into()));
        }
        transitions.extend(predicted.iter().map(|&(symbol, group)| (symbol, self.enter(group))));
        transitions
    }

    fn enter(&mut self, group: GroupId) -> StateId {
        let add = || self.kernels.insert_full(self.groups[group.index()].clone()).0.into();
        *self.group_states[group].get_or_insert_with(add)
    }
}

impl Advanced {
    fn new(bnf: &Bnf, items: &[Item]) -> Self {
        let mut advanced = Self::default();
        for &item in items {
            let moved = Item { dot: item.dot + 1, ..item };
            match item.next(bnf) {
                Some(Symbol::Terminal(id)) => advanced.shifts.push((id, moved)),
                Some(Symbol::Nonterminal(id)) => advanced.gotos.push((id, moved)),
                None => advanced.complete.push(item.production),
            }
        }
        advanced.shifts.sort_unstable();
        advanced.gotos.sort_unstable();
        advanced
    }
}
