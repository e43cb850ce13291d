//! The choices that lie ahead of each state, and depend on how it was reached.

use std::cell::LazyCell;

use indexmap::IndexSet;
use ramure::Diagnostic;
use ramure::internal::schema::ProductionId;
use ramure::schema::{Symbol, TerminalId};
use ramure_grammar::model::RivalReductions;
use ramure_grammar::{Bnf, Language};
use rustc_hash::{FxBuildHasher, FxHashMap};
use typed_index_collections::TiVec;

use super::sources::{Source, Sources};
use crate::lr::{Conflict, Item, StateId, settle};

/// This bounds time and memory on a contrived grammar: real ones need far fewer.
const MAX_ANNOTATIONS: usize = 10_000_000;

/// The paper's annotation: the actions that may compete on a terminal, in this state or in one that it leads to.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Annotation {
    pub terminal: TerminalId,
    has_shift: bool,
    /// Each reduction, in order, and when it competes.
    reductions: Vec<(ProductionId, Source)>,
}

pub(super) type Annotations = TiVec<StateId, IndexSet<Annotation, FxBuildHasher>>;

/// The paper's dominant contribution: what the parser does in the end.
/// If two sets of actions have one outcome, so has their union.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Dominant {
    Shift,
    Reduce(ProductionId),
    /// Where priorities choose among reductions, they do so only if all have one. A choice made
    /// without them must therefore stay apart from one made with them.
    ReduceByDefault(ProductionId),
    Error,
}

pub(super) fn trace(
    language: &Language,
    sources: &Sources<'_>,
) -> Result<Annotations, Box<Diagnostic>> {
    let bnf = sources.bnf;
    let states = &sources.automaton.states;
    let mut annotations: Annotations = states.iter().map(|_| IndexSet::default()).collect();
    let mut pending = Vec::new();
    let predecessors = LazyCell::new(|| sources.automaton.predecessors());
    for (id, state) in states.iter_enumerated() {
        let mut contested = settle::contested(bnf, state);
        if contested.is_clear() {
            continue;
        }
        contested.difference_with(&settle::preferred(bnf, &sources.first, state));
        // Most choices, as those between operators, are seen to be closed before they are traced.
        let mut certain = FxHashMap::default();
        for terminal in contested.ones().map(TerminalId::new) {
            let reductions = state.reductions_on(terminal).map(|production| {
                let find = || sources.certain(id, production, &predecessors);
                let source = if certain.entry(production).or_insert_with(find)[terminal.index()] {
                    Source::Always
                } else {
                    sources.of(id, [Item::complete(bnf, production)], terminal)
                };
                (production, source)
            });
            let has_shift = state.target(Symbol::Terminal(terminal)).is_some();
            let annotation = Annotation { terminal, has_shift, reductions: reductions.collect() };
            if annotation.is_open(language, bnf) {
                pending.push((id, annotations[id].insert_full(annotation).0));
            }
        }
    }

    let mut count = 0;
    while let Some((state, index)) = pending.pop() {
        count += 1;
        if count > MAX_ANNOTATIONS {
            let limit = format!("{MAX_ANNOTATIONS} steps to tell its LR(1) states apart");
            return Err(crate::too_large(language, limit).into());
        }
        for &predecessor in &predecessors[state] {
            let earlier = annotations[state][index].before(sources, predecessor, state);
            if !annotations[predecessor].contains(&earlier)
                && earlier.is_open(language, bnf)
                && let (index, true) = annotations[predecessor].insert_full(earlier)
            {
                pending.push((predecessor, index));
            }
        }
    }
    Ok(annotations)
}

impl Annotation {
    /// The positions of the kernel items on whose look-ahead the outcome depends.
    pub fn positions(&self) -> impl Iterator<Item = usize> {
        self.reductions.iter().flat_map(|(_, source)| match source {
            Source::Always => [].iter().copied(),
            Source::Kernel(positions) => positions.iter().copied(),
        })
    }

    /// The outcome, given which kernel items the terminal follows. None if no action is left.
    pub fn outcome(
        &self,
        language: &Language,
        bnf: &Bnf,
        follows: impl Fn(usize) -> bool,
    ) -> Option<Dominant> {
        self.outcome_with(language, bnf, |_, positions| positions.iter().any(|&at| follows(at)))
    }

    /// Whether a reduction that may or may not compete can change the outcome.
    fn is_open(&self, language: &Language, bnf: &Bnf) -> bool {
        let mut doubtful =
            self.reductions.iter().filter(|(_, source)| *source != Source::Always).peekable();
        if doubtful.peek().is_none() {
            return false;
        }
        let without = self.outcome_with(language, bnf, |_, _| false);
        doubtful.any(|&(added, _)| self.outcome_with(language, bnf, |id, _| id == added) != without)
    }

    fn outcome_with(
        &self,
        language: &Language,
        bnf: &Bnf,
        competes: impl Fn(ProductionId, &[usize]) -> bool,
    ) -> Option<Dominant> {
        let reductions = self.reductions.iter().filter(|(production, source)| match source {
            Source::Always => true,
            Source::Kernel(positions) => competes(*production, positions),
        });
        let mut conflict = Conflict {
            // Priorities speak alike in every state.
            state: StateId::new(0),
            terminal: self.terminal,
            has_shift: self.has_shift,
            reductions: reductions.map(|&(production, _)| production).collect(),
        };
        if conflict.apply_priorities(language, bnf) {
            return Some(Dominant::Error);
        }
        match conflict.reductions[..] {
            _ if conflict.has_shift => Some(Dominant::Shift),
            [] => None,
            [first, ..]
                if language.settings.rival_reductions != RivalReductions::NotCompared
                    && conflict.reductions.iter().any(|&id| bnf.origins[id].priority.is_none()) =>
            {
                Some(Dominant::ReduceByDefault(first))
            }
            [first, ..] => Some(Dominant::Reduce(first)),
        }
    }

    /// The same annotation, seen from one state earlier.
    fn before(&self, sources: &Sources<'_>, predecessor: StateId, state: StateId) -> Self {
        let reductions = self.reductions.iter().filter_map(|(production, source)| {
            let source = match source {
                Source::Always => Source::Always,
                Source::Kernel(positions) => {
                    sources.before(predecessor, state, positions, self.terminal)
                }
            };
            if source == Source::Kernel(Vec::new()) {
                return None;
            }
            Some((*production, source))
        });
        Self { reductions: reductions.collect(), ..*self }
    }
}
