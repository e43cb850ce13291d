//! FACE's mixed method (chapter 8 of its thesis). It parses top-down, and hands each nonterminal in
//! conflict to a bounded-context parser, which calls back for what it can't tell apart itself.

use ramure::internal::descent::bounded_context::Region;
use ramure::schema::{NonterminalId, Symbol};
use ramure_grammar::sets::{self, PerNonterminal, Sets, TerminalSet};
use ramure_grammar::{Bnf, Language};

use super::top_down::{Graph, Plan, Power};
use super::{Machine, Obstacle, Outcome, bounded_context, obstacle};

/// How many sets of calls are tried for one region. Each builds the region's relations again.
const ATTEMPTS: usize = 200;

struct Planner<'a> {
    bnf: &'a Bnf,
    sets: &'a Sets,
    climbs: PerNonterminal<bool>,
}

pub(super) fn construct(_: &Language, bnf: &Bnf) -> Outcome {
    let sets = Sets::new(bnf);
    let graph = Graph::new(bnf, &sets, Power::TopDown);
    let faults = graph.faults();
    let mut planner = Planner { bnf, sets: &sets, climbs: vec![false; bnf.useful.len()].into() };
    for &(owner, _) in &faults.conflicts {
        planner.climbs[owner] = true;
    }
    let (plan, descends) = planner.plan().or_else(|obstacles| {
        // One region for the whole text has no exits to tell from its own moves.
        for &start in &bnf.schema.starts {
            planner.climbs[start] = true;
        }
        planner.plan().map_err(|_| obstacles)
    })?;
    let settled = faults.empty_choices.into_iter().filter(|&(owner, _)| descends[owner]);
    Ok((Machine::Descent(graph.emit(plan)), settled.map(|(_, obstacle)| obstacle).collect()))
}

impl Planner<'_> {
    /// The regions that a parse can reach, and which nonterminals it can reach top-down.
    fn plan(&self) -> Result<(Plan, PerNonterminal<bool>), Vec<Obstacle>> {
        let productions = &self.bnf.schema.productions;
        let mut plan = Plan::new();
        let mut reached = PerNonterminal::from(vec![false; self.climbs.len()]);
        let mut pending = self.bnf.schema.starts.clone();
        while let Some(next) = pending.pop() {
            if std::mem::replace(&mut reached[next], true) {
                continue;
            }
            if self.climbs[next] {
                let region = self.region(next)?;
                pending.extend(region.calls.iter().map(|&(called, _)| called));
                plan.push(region);
            } else {
                let own = self.bnf.useful[next].iter();
                pending.extend(own.flat_map(|&id| sets::nonterminals_of(&productions[id].right)));
            }
        }
        let descends =
            reached.iter().zip(&self.climbs).map(|(&reached, &climbs)| reached && !climbs);
        Ok((plan, descends.collect()))
    }

    /// Calls back for one more nonterminal in conflict for as long as that leaves fewer conflicts.
    fn region(&self, root: NonterminalId) -> Result<Region, Vec<Obstacle>> {
        let exits = self.exits(root);
        let build = |called: Vec<_>| {
            let (region, obstacles) =
                bounded_context::region(self.bnf, self.sets, root, &exits, &called);
            (region, obstacles, called)
        };
        let mut best = build(Vec::new());
        let mut attempts = ATTEMPTS;
        loop {
            let at_fault = best.1.iter().flat_map(|obstacle| &obstacle.productions);
            let mut suspects: Vec<_> =
                at_fault.map(|&id| self.bnf.schema.productions[id].left).collect();
            // A conflict may also go away with the rule that uses its nonterminal.
            let users = self.bnf.useful_productions().filter(|(_, production)| {
                sets::nonterminals_of(&production.right).any(|id| suspects.contains(&id))
            });
            suspects.extend(users.map(|(_, production)| production.left).collect::<Vec<_>>());
            suspects.retain(|&id| !self.climbs[id]);
            suspects.sort_unstable();
            suspects.dedup();
            suspects.truncate(attempts);
            attempts -= suspects.len();
            let tried =
                suspects.into_iter().map(|suspect| build([&best.2[..], &[suspect]].concat()));
            match tried.min_by_key(|(_, obstacles, _)| obstacles.len()) {
                Some(better) if better.1.len() < best.1.len() => best = better,
                _ => break,
            }
        }
        let (region, mut obstacles, _) = best;
        let name = self.bnf.show_plainly(Symbol::Nonterminal(root));
        for obstacle in &mut obstacles {
            obstacle.message =
                format!("{name} can't go top-down, and bottom-up, {}", obstacle.message);
        }
        obstacle::refuse(obstacles).map(|()| region)
    }

    /// What may follow a nonterminal where a top-down rule calls it.
    fn exits(&self, root: NonterminalId) -> TerminalSet {
        let mut exits = TerminalSet::new();
        for (_, production) in
            self.bnf.useful_productions().filter(|(_, one)| !self.climbs[one.left])
        {
            for (at, part) in production.right.iter().enumerate() {
                if part.symbol == Symbol::Nonterminal(root) {
                    exits.union_with(
                        &self.sets.lookahead(&production.right[at + 1..], production.left),
                    );
                }
            }
        }
        exits
    }
}
