//! The shortest text that would finish what the stack has begun.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashSet;

use super::scene::Scene;
use crate::engine::lr::Trial;
use crate::schema::data::{Part, ProductionRole};
use crate::schema::{Symbol, TerminalId};

/// How many frames one search closes. That is more than a recovery ever adds, and a deeper stack
/// takes several.
const FRAMES: usize = 40;
/// A grammar can make its shortest text exponentially long.
const LONGEST_PART: usize = 1000;
/// What a stop of the search is charged to the budget of repair: it has a few items to try.
const STEPS_PER_STOP: usize = 4;

impl<'a> Scene<'a, '_> {
    /// Terminals that finish the top frames of a trial, the last being the end of the text if they
    /// finish all. Priorities may forbid them, so a trial must confirm them.
    pub(super) fn completion(&self, trial: &Trial<'a>) -> Vec<TerminalId> {
        let productions = &self.session.schema.productions;
        // Dijkstra's search. A stop is a state on top of the trial's first frames, and a step from
        // it finishes one of its items. Each step is kept with the index of the one before.
        let mut steps: Vec<(usize, &[Part])> = vec![(0, &[])];
        let mut pending =
            BinaryHeap::from([Reverse((0_u32, trial.depth() - 1, Some(trial.state()), 0))]);
        let mut seen = FxHashSet::default();
        while let Some(Reverse((cost, below, state, mut step))) = pending.pop() {
            // The search ends with the text, which has no state, or once it has closed enough.
            let has_closed_enough = below + FRAMES <= trial.depth() && cost > 0;
            let (Some(state), false) = (state, has_closed_enough) else {
                let mut parts = Vec::new();
                while step != 0 {
                    parts.extend(steps[step].1.iter().rev());
                    step = steps[step].0;
                }
                return self.shortest_text(parts);
            };
            if !seen.insert((below, state)) {
                continue;
            }
            self.steps.set(self.steps.get() + STEPS_PER_STOP);
            for &(id, dot) in &self.tables.items[state.index()] {
                let production = &productions[id];
                let dot = dot as usize;
                if dot > below {
                    continue;
                }
                let rest = &production.right[dot..];
                let kept = below + 1 - dot;
                let target = self.tables.goto(trial.state_at(kept - 1), production.left);
                if let Some(length) = self.shortest_length(rest)
                    && (target.is_some() || production.role == ProductionRole::Accept)
                {
                    steps.push((step, rest));
                    pending.push(Reverse((
                        cost.saturating_add(length),
                        kept,
                        target,
                        steps.len() - 1,
                    )));
                }
            }
        }
        Vec::new()
    }

    fn shortest_length(&self, parts: &[Part]) -> Option<u32> {
        parts.iter().try_fold(0_u32, |sum, part| match part.symbol {
            Symbol::Terminal(id) => Some(sum.saturating_add(self.hints.terminals[id].length())),
            Symbol::Nonterminal(id) => Some(sum.saturating_add(self.hints.shortest[id]?.0)),
        })
    }

    /// The shortest terminals for some parts, which are given from the last to the first.
    fn shortest_text(&self, mut pending: Vec<Part>) -> Vec<TerminalId> {
        let mut text = Vec::new();
        while text.len() < LONGEST_PART
            && let Some(part) = pending.pop()
        {
            match part.symbol {
                Symbol::Terminal(terminal) => text.push(terminal),
                Symbol::Nonterminal(id) => {
                    if let Some((length, production)) = self.hints.shortest[id]
                        && length > 0
                    {
                        pending
                            .extend(self.session.schema.productions[production].right.iter().rev());
                    }
                }
            }
        }
        text
    }
}
