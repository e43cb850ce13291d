//! Walks the automaton again, with a copy of a state for each way that disagrees on an outcome.

use std::collections::VecDeque;

use fixedbitset::FixedBitSet;
use indexmap::IndexSet;
use ramure::Diagnostic;
use ramure::schema::TerminalId;
use ramure_grammar::Language;
use rustc_hash::{FxBuildHasher, FxHashMap};
use typed_index_collections::TiVec;

use super::annotations::{Annotation, Annotations, Dominant};
use super::sources::{Source, Sources};
use crate::lr::automaton::{MAX_STATES, SharedShifts};
use crate::lr::{Automaton, StateId};

ramure::ids! {
    struct IsocoreId;
}

/// A copy of a state of the merged automaton, which is its core.
struct Isocore {
    core: StateId,
    /// Which of the watched look-aheads of its core it has.
    lookaheads: FixedBitSet,
    /// The outcome of each annotation of its core. Once there is one, it never changes.
    outcomes: Vec<Option<Dominant>>,
    targets: Vec<IsocoreId>,
    is_pending: bool,
}

#[derive(Default)]
struct Core {
    /// The kernel positions and terminals that its annotations ask about.
    watched: IndexSet<(usize, TerminalId), FxBuildHasher>,
    isocores: Vec<IsocoreId>,
    /// The isocore that took each set of look-aheads so far.
    taken: FxHashMap<FixedBitSet, IsocoreId>,
}

struct Splitter<'a> {
    language: &'a Language,
    sources: &'a Sources<'a>,
    annotations: &'a Annotations,
    cores: TiVec<StateId, Core>,
    isocores: TiVec<IsocoreId, Isocore>,
    pending: VecDeque<IsocoreId>,
}

/// The automaton after splitting, with empty look-ahead sets, unless no state needs it.
pub(super) fn split(
    language: &Language,
    sources: &Sources<'_>,
    annotations: &Annotations,
) -> Result<Option<Automaton>, Box<Diagnostic>> {
    if annotations.iter().all(IndexSet::is_empty) {
        return Ok(None);
    }
    let watches = |annotation: &Annotation| {
        annotation.positions().map(|at| (at, annotation.terminal)).collect()
    };
    let cores = annotations.iter().map(|annotations| Core {
        watched: annotations.iter().flat_map::<Vec<_>, _>(watches).collect(),
        ..Core::default()
    });
    let cores = cores.collect();
    let isocores = TiVec::new();
    let pending = VecDeque::new();
    let mut splitter = Splitter { language, sources, annotations, cores, isocores, pending };
    for start in (0..sources.bnf.goals.len()).map(StateId::new) {
        splitter.place(start, FixedBitSet::with_capacity(splitter.cores[start].watched.len()));
    }
    while let Some(id) = splitter.pending.pop_front() {
        if splitter.isocores.len() > MAX_STATES {
            return Err(crate::too_large(language, format!("{MAX_STATES} parser states")).into());
        }
        splitter.isocores[id].is_pending = false;
        let transitions = sources.automaton.states[splitter.isocores[id].core].transitions();
        let targets = transitions.map(|(_, core)| splitter.follow(id, core)).collect();
        splitter.isocores[id].targets = targets;
    }
    if splitter.isocores.len() <= splitter.cores.len() {
        return Ok(None);
    }
    Ok(Some(splitter.automaton()))
}

impl Splitter<'_> {
    /// The isocore of `core` that comes after `from`.
    fn follow(&mut self, from: IsocoreId, core: StateId) -> IsocoreId {
        let from = &self.isocores[from];
        let Core { watched, isocores, .. } = &self.cores[core];
        if watched.is_empty()
            && let &[only] = &isocores[..]
        {
            return only;
        }
        let mut lookaheads = FixedBitSet::with_capacity(watched.len());
        for (bit, &(position, terminal)) in watched.iter().enumerate() {
            let has = match self.sources.before(from.core, core, &[position], terminal) {
                Source::Always => true,
                Source::Kernel(positions) => positions
                    .into_iter()
                    .any(|at| self.cores[from.core].has(&from.lookaheads, at, terminal)),
            };
            lookaheads.set(bit, has);
        }
        self.place(core, lookaheads)
    }

    /// Adds look-aheads to the first isocore of `core` that agrees with them, or to a new one.
    fn place(&mut self, id: StateId, lookaheads: FixedBitSet) -> IsocoreId {
        let core = &mut self.cores[id];
        if let Some(&known) = core.taken.get(&lookaheads) {
            return known;
        }
        let outcomes = self.annotations[id].iter().map(|annotation| {
            let follows = |at| core.has(&lookaheads, at, annotation.terminal);
            annotation.outcome(self.language, self.sources.bnf, follows)
        });
        let outcomes: Vec<_> = outcomes.collect();
        let agreeing = core.isocores.iter().copied().find(|&isocore| {
            let mut pairs = self.isocores[isocore].outcomes.iter().zip(&outcomes);
            pairs.all(|(old, new)| old.is_none() || new.is_none() || old == new)
        });
        let chosen = agreeing.unwrap_or_else(|| {
            core.isocores.push(self.isocores.next_key());
            self.isocores.push_and_get_key(Isocore {
                core: id,
                lookaheads: lookaheads.clone(),
                outcomes: outcomes.clone(),
                targets: Vec::new(),
                is_pending: false,
            })
        });
        let isocore = &mut self.isocores[chosen];
        if agreeing.is_none() || !lookaheads.is_subset(&isocore.lookaheads) {
            isocore.lookaheads.union_with(&lookaheads);
            for (old, new) in isocore.outcomes.iter_mut().zip(outcomes) {
                *old = old.or(new);
            }
            if !std::mem::replace(&mut isocore.is_pending, true) {
                self.pending.push_back(chosen);
            }
        }
        core.taken.insert(lookaheads, chosen);
        chosen
    }

    /// The isocores that can still be reached, now that every transition has its last target.
    fn automaton(&self) -> Automaton {
        let mut reached: IndexSet<_, FxBuildHasher> =
            (0..self.sources.bnf.goals.len()).map(IsocoreId::new).collect();
        let mut states = TiVec::new();
        let mut rows = SharedShifts::default();
        while let Some(&id) = reached.get_index(states.len()) {
            let isocore = &self.isocores[id];
            let mut state = self.sources.automaton.states[isocore.core].clone();
            let mut targets = isocore.targets.iter().map(|&it| reached.insert_full(it).0.into());
            state.shifts = rows.share(&Vec::from_iter(state.shifted().zip(&mut targets)));
            for (goto, target) in state.gotos.iter_mut().zip(targets) {
                goto.1 = target;
            }
            for reduction in &mut state.reductions {
                reduction.lookahead.clear();
            }
            states.push(state);
        }
        Automaton { states }
    }
}

impl Core {
    /// A look-ahead that is not watched changes no outcome, and counts as absent.
    fn has(&self, lookaheads: &FixedBitSet, position: usize, terminal: TerminalId) -> bool {
        self.watched.get_index_of(&(position, terminal)).is_some_and(|bit| lookaheads[bit])
    }
}
