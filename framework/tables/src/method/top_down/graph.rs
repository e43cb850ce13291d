//! The rules of each nonterminal as a tree of choices, which shares their common beginnings.
//!
//! `A = A α | β` is read as `β α*`: a finished rule leads to a loop, where another `α` may start.

use ramure::internal::descent::top_down::StateId;
use ramure::internal::schema::{NonterminalRole, Production, ProductionId};
use ramure::schema::{NonterminalId, Symbol};
use ramure_grammar::Bnf;
use ramure_grammar::sets::{self, PerNonterminal, Sets, TerminalSet};
use typed_index_collections::TiVec;

use crate::method::{Obstacle, obstacle};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::method) enum Power {
    Ll1,
    TopDown,
}

pub(in crate::method) struct Graph<'a> {
    pub(super) bnf: &'a Bnf,
    pub(super) sets: &'a Sets,
    power: Power,
    /// Each nonterminal has two to begin with. A branch always leads to a later one.
    pub(super) points: TiVec<StateId, Point>,
    /// What follows each nonterminal, apart from its own loop.
    outer_follow: PerNonterminal<TerminalSet>,
}

pub(super) struct Point {
    pub owner: NonterminalId,
    pub branches: Vec<Branch>,
}

pub(super) struct Branch {
    pub way: Way,
    /// The first production that takes it, and how many of its parts lie behind.
    item: Option<(ProductionId, usize)>,
    prefers_shift: bool,
    /// The terminals that can start it, before the end of the rule.
    pub first: TerminalSet,
    pub can_be_empty: bool,
}

#[derive(Clone, Copy)]
pub(super) enum Way {
    Over(Symbol, StateId),
    Finish(ProductionId),
    /// Out of the loop.
    Leave,
}

/// What one token can't decide, by nonterminal.
#[derive(Default)]
pub(in crate::method) struct Faults {
    pub conflicts: Vec<(NonterminalId, Obstacle)>,
    /// Several ways to match the empty text, of which the first is taken.
    pub empty_choices: Vec<(NonterminalId, Obstacle)>,
}

impl<'a> Graph<'a> {
    pub fn new(bnf: &'a Bnf, sets: &'a Sets, power: Power) -> Self {
        let points = bnf
            .useful
            .keys()
            .flat_map(|owner| [(); 2].map(|()| Point { owner, branches: Vec::new() }));
        let outer_follow = vec![TerminalSet::new(); bnf.useful.len()].into();
        let mut graph = Self { bnf, sets, power, points: points.collect(), outer_follow };
        for (id, production) in bnf.useful_productions() {
            graph.add(id, production);
        }
        for nonterminal in bnf.useful.keys() {
            graph.points[Self::loop_of(nonterminal)].branches.push(Branch::new(Way::Leave, None));
        }
        for point in graph.points.keys().rev() {
            let mut branches = std::mem::take(&mut graph.points[point].branches);
            for branch in &mut branches {
                graph.look_ahead(branch);
            }
            graph.points[point].branches = branches;
        }
        graph
    }

    pub(super) fn entry_of(nonterminal: NonterminalId) -> StateId {
        StateId::new(2 * nonterminal.index())
    }

    pub(super) fn loop_of(nonterminal: NonterminalId) -> StateId {
        StateId::new(2 * nonterminal.index() + 1)
    }

    /// What comes after a branch that matches nothing.
    pub(super) fn follow(&self, owner: NonterminalId, branch: &Branch) -> &TerminalSet {
        match branch.way {
            Way::Leave => &self.outer_follow[owner],
            _ => &self.sets.follow[owner],
        }
    }

    pub fn faults(&self) -> Faults {
        let mut faults = Faults { conflicts: self.left_recursions(), ..Faults::default() };
        let recursive: Vec<_> = faults.conflicts.iter().map(|&(owner, _)| owner).collect();
        for Point { owner, branches } in
            self.points.iter().filter(|one| !recursive.contains(&one.owner))
        {
            for (at, second) in branches.iter().enumerate() {
                let mut earlier = branches[..at].iter();
                let conflict =
                    earlier.clone().find_map(|first| self.conflict(*owner, first, second));
                if let Some(conflict) = conflict {
                    faults.conflicts.push((*owner, conflict));
                }
                if let Some(first) = earlier.find(|first| first.can_be_empty && second.can_be_empty)
                {
                    let name = self.name(*owner);
                    let (list, message) = match self.power {
                        Power::Ll1 => (&mut faults.conflicts, ""),
                        Power::TopDown => (&mut faults.empty_choices, ": the first is taken"),
                    };
                    let message =
                        format!("{name} has two ways to match the empty text here{message}");
                    list.push((*owner, Obstacle::new(message, productions_of([first, second]))));
                }
            }
        }
        faults
    }

    fn add(&mut self, id: ProductionId, production: &Production) {
        let Production { left, right, .. } = production;
        let skipped = usize::from(self.loops(production));
        let mut point = if skipped == 1 { Self::loop_of(*left) } else { Self::entry_of(*left) };
        for (at, part) in right.iter().enumerate().skip(skipped) {
            if let Symbol::Nonterminal(used) = part.symbol {
                self.outer_follow[used].union_with(&self.sets.lookahead(&right[at + 1..], *left));
            }
            let fresh = self.points.next_key();
            let shared =
                self.points[point].branches.iter().position(|one| self.shares(one, id, at));
            let branches = &mut self.points[point].branches;
            let index = shared.unwrap_or_else(|| {
                branches.push(Branch::new(Way::Over(part.symbol, fresh), Some((id, at))));
                branches.len() - 1
            });
            branches[index].prefers_shift |= self.bnf.origins[id].prefers_shift.contains(&at);
            if let Way::Over(_, next) = branches[index].way {
                point = next;
            }
            if point == fresh {
                self.points.push(Point { owner: *left, branches: Vec::new() });
            }
        }
        self.points[point].branches.push(Branch::new(Way::Finish(id), Some((id, right.len()))));
    }

    /// Whether a production is directly left-recursive, and may be.
    fn loops(&self, production: &Production) -> bool {
        let is_written =
            self.bnf.schema.nonterminals[production.left].role == NonterminalRole::Written;
        production
            .right
            .first()
            .is_some_and(|part| part.symbol == Symbol::Nonterminal(production.left))
            && !(is_written && self.power == Power::Ll1)
    }

    /// Whether a part of a production may take a branch that another made.
    fn shares(&self, branch: &Branch, id: ProductionId, at: usize) -> bool {
        let (Way::Over(symbol, _), Some((other, _))) = (branch.way, branch.item) else {
            return false;
        };
        let place = |id: ProductionId| {
            (self.bnf.origins[id].rule, self.bnf.schema.productions[id].right[at].slot)
        };
        symbol == self.bnf.schema.productions[id].right[at].symbol
            && (self.power == Power::TopDown || place(id) == place(other))
    }

    fn look_ahead(&self, branch: &mut Branch) {
        let (Way::Over(_, next), Some((id, at))) = (branch.way, branch.item) else { return };
        let part = &self.bnf.schema.productions[id].right[at..=at];
        let after = &self.points[next].branches;
        let is_nullable = self.sets.add_first(part, &mut branch.first);
        let reached = if is_nullable { &after[..] } else { &[] };
        for later in reached {
            branch.first.union_with(&later.first);
        }
        branch.can_be_empty = is_nullable && after.iter().any(|later| later.can_be_empty);
    }

    fn conflict(&self, owner: NonterminalId, first: &Branch, second: &Branch) -> Option<Obstacle> {
        let at_fault = || productions_of([first, second]);
        if !first.first.is_disjoint(&second.first) {
            let common = obstacle::list(self.bnf, first.first.intersection(&second.first));
            let message = format!("{} has two ways to go on with {common}", self.name(owner));
            return Some(Obstacle::new(message, at_fault()));
        }
        [(first, second), (second, first)].into_iter().find_map(|(going, ending)| {
            let follow = self.follow(owner, ending);
            if ending.can_be_empty && !going.prefers_shift && !going.first.is_disjoint(follow) {
                let common = obstacle::list(self.bnf, going.first.intersection(follow));
                Some(Obstacle::new(
                    format!("{} may end or go on before {common}", self.name(owner)),
                    at_fault(),
                ))
            } else {
                None
            }
        })
    }

    /// The left recursions that no loop takes, one for each nonterminal.
    fn left_recursions(&self) -> Vec<(NonterminalId, Obstacle)> {
        let nullable = &self.sets.nullable;
        let productions = &self.bnf.schema.productions;
        let corners = sets::left_corners(self.bnf, nullable);
        let found = self.bnf.useful.iter_enumerated().filter_map(|(owner, own)| {
            let culprit = own.iter().find(|&&id| {
                let leading = sets::leading(&productions[id].right, nullable);
                let leading = &leading[usize::from(self.loops(&productions[id]))..];
                sets::nonterminals_of(leading)
                    .any(|id| id == owner || corners.holds(id.index(), owner.index()))
            })?;
            let how = if self.power == Power::Ll1 { "" } else { ", and not directly" };
            Some((
                owner,
                Obstacle::new(format!("{} is left-recursive{how}", self.name(owner)), [*culprit]),
            ))
        });
        found.collect()
    }

    fn name(&self, nonterminal: NonterminalId) -> String {
        self.bnf.show_plainly(Symbol::Nonterminal(nonterminal))
    }
}

impl Branch {
    fn new(way: Way, item: Option<(ProductionId, usize)>) -> Self {
        Self { way, item, prefers_shift: false, first: TerminalSet::new(), can_be_empty: true }
    }
}

fn productions_of(branches: [&Branch; 2]) -> impl Iterator<Item = ProductionId> {
    branches.into_iter().filter_map(|branch| Some(branch.item?.0))
}
