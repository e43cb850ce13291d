//! Walks the automaton again, with a copy of a state for each way that disagrees on an outcome.

use std::collections::VecDeque;

use fixedbitset::FixedBitSet;
use indexmap::IndexSet;
use ramure::Diagnostic;
use ramure::schema::TerminalId;
use ramure_grammar::Language;
use rustc_hash::{FxBuildHasher, FxHashMap};
use typed_index_collections::TiVec;

use super::sources::{Source, Sources};
use super::stakes::{Outcome, Stake, Stakes};
use crate::lr::automaton::{MAX_STATES, SharedShifts};
use crate::lr::{Automaton, StateId};

ramure::ids! {
    struct VariantId;
}

/// A copy of a state of the merged automaton, which is its core.
struct Variant {
    core: StateId,
    /// Which of the watched look-aheads of its core it has.
    lookaheads: FixedBitSet,
    /// The outcome of each stake of its core. Once there is one, it never changes.
    outcomes: Vec<Option<Outcome>>,
    targets: Vec<VariantId>,
    is_pending: bool,
}

#[derive(Default)]
struct Core {
    /// The kernel positions and terminals that its stakes ask about.
    watched: IndexSet<(usize, TerminalId), FxBuildHasher>,
    variants: Vec<VariantId>,
    /// The variant that took each set of look-aheads so far.
    taken: FxHashMap<FixedBitSet, VariantId>,
}

struct Splitter<'a> {
    language: &'a Language,
    sources: &'a Sources<'a>,
    stakes: &'a Stakes,
    cores: TiVec<StateId, Core>,
    variants: TiVec<VariantId, Variant>,
    pending: VecDeque<VariantId>,
}

/// The automaton after splitting, with empty look-ahead sets, unless no state needs it.
pub(super) fn split(
    language: &Language,
    sources: &Sources<'_>,
    stakes: &Stakes,
) -> Result<Option<Automaton>, Box<Diagnostic>> {
    if stakes.iter().all(IndexSet::is_empty) {
        return Ok(None);
    }
    let watches = |stake: &Stake| stake.positions().map(|at| (at, stake.terminal)).collect();
    let cores = stakes.iter().map(|stakes| Core {
        watched: stakes.iter().flat_map::<Vec<_>, _>(watches).collect(),
        ..Core::default()
    });
    let cores = cores.collect();
    let variants = TiVec::new();
    let pending = VecDeque::new();
    let mut splitter = Splitter { language, sources, stakes, cores, variants, pending };
    for start in (0..sources.bnf.goals.len()).map(StateId::new) {
        splitter.place(start, FixedBitSet::with_capacity(splitter.cores[start].watched.len()));
    }
    while let Some(id) = splitter.pending.pop_front() {
        if splitter.variants.len() > MAX_STATES {
            return Err(crate::too_large(language, format!("{MAX_STATES} parser states")).into());
        }
        splitter.variants[id].is_pending = false;
        let transitions = sources.automaton.states[splitter.variants[id].core].transitions();
        let targets = transitions.map(|(_, core)| splitter.follow(id, core)).collect();
        splitter.variants[id].targets = targets;
    }
    Ok((splitter.variants.len() > splitter.cores.len()).then(|| splitter.automaton()))
}

impl Splitter<'_> {
    /// The variant of `core` that comes after `from`.
    fn follow(&mut self, from: VariantId, core: StateId) -> VariantId {
        let from = &self.variants[from];
        let Core { watched, variants, .. } = &self.cores[core];
        if let (true, &[only]) = (watched.is_empty(), &variants[..]) {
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

    /// Adds look-aheads to the first variant of `core` that agrees with them, or to a new one.
    fn place(&mut self, id: StateId, lookaheads: FixedBitSet) -> VariantId {
        let core = &mut self.cores[id];
        if let Some(&known) = core.taken.get(&lookaheads) {
            return known;
        }
        let outcomes = self.stakes[id].iter().map(|stake| {
            let follows = |at| core.has(&lookaheads, at, stake.terminal);
            stake.outcome(self.language, self.sources.bnf, follows)
        });
        let outcomes: Vec<_> = outcomes.collect();
        let agreeing = core.variants.iter().copied().find(|&variant| {
            let mut pairs = self.variants[variant].outcomes.iter().zip(&outcomes);
            pairs.all(|(old, new)| old.is_none() || new.is_none() || old == new)
        });
        let chosen = agreeing.unwrap_or_else(|| {
            core.variants.push(self.variants.next_key());
            self.variants.push_and_get_key(Variant {
                core: id,
                lookaheads: lookaheads.clone(),
                outcomes: outcomes.clone(),
                targets: Vec::new(),
                is_pending: false,
            })
        });
        let variant = &mut self.variants[chosen];
        if agreeing.is_none() || !lookaheads.is_subset(&variant.lookaheads) {
            variant.lookaheads.union_with(&lookaheads);
            for (old, new) in variant.outcomes.iter_mut().zip(outcomes) {
                *old = old.or(new);
            }
            if !std::mem::replace(&mut variant.is_pending, true) {
                self.pending.push_back(chosen);
            }
        }
        core.taken.insert(lookaheads, chosen);
        chosen
    }

    /// The variants that can still be reached, now that every transition has its last target.
    fn automaton(&self) -> Automaton {
        let mut reached: IndexSet<_, FxBuildHasher> =
            (0..self.sources.bnf.goals.len()).map(VariantId::new).collect();
        let mut states = TiVec::new();
        let mut rows = SharedShifts::default();
        while let Some(&id) = reached.get_index(states.len()) {
            let variant = &self.variants[id];
            let mut state = self.sources.automaton.states[variant.core].clone();
            let mut targets = variant.targets.iter().map(|&it| reached.insert_full(it).0.into());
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
