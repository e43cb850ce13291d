//! From trees of choices to the rows of simple automata.

use ramure::internal::descent::DescentTables;
use ramure::internal::descent::bounded_context::{Region, RegionId};
use ramure::internal::descent::top_down::{Action, Escape, StateId};
use ramure::internal::schema::ProductionRole;
use ramure::schema::{NonterminalId, Symbol, TerminalId};
use ramure_grammar::sets::PerNonterminal;
use typed_index_collections::TiVec;

use super::Descent;
use super::graph::{Branch, Graph, Point, Way};
use super::optimize::{self, Row};

/// The regions that are parsed bottom-up. The states of their calls are not yet known.
pub(in crate::method) type Plan = TiVec<RegionId, Region>;

struct Emitter<'a> {
    graph: &'a Graph<'a>,
    regions: PerNonterminal<Option<RegionId>>,
    /// For an automaton that is called from one place, the state after that place. It is written
    /// there, in place of the call.
    inserted: PerNonterminal<Option<StateId>>,
}

impl Graph<'_> {
    pub fn emit(&self, mut regions: Plan) -> Descent {
        let schema = &self.bnf.schema;
        let mut emitter = Emitter {
            graph: self,
            regions: vec![None; schema.nonterminals.len()].into(),
            inserted: PerNonterminal::new(),
        };
        for (id, region) in regions.iter_enumerated() {
            emitter.regions[region.root] = Some(id);
        }
        let mut roots: Vec<_> =
            self.bnf.goals.iter().map(|&goal| schema.productions[goal].left).collect();
        roots.extend(regions.iter().flat_map(|region| &region.calls).map(|&(called, _)| called));
        let is_used = emitter.find_calls(&roots);

        let mut costs = TiVec::from(vec![0; self.points.len()]);
        let rows = self.points.iter_enumerated().rev().map(|(id, point)| {
            let shortest = point.branches.iter().min_by_key(|branch| emitter.cost(branch, &costs));
            let shortest = if is_used[point.owner] { shortest } else { None };
            costs[id] = shortest.map_or(0, |branch| emitter.cost(branch, &costs));
            match shortest {
                Some(shortest) => emitter.row(point, shortest),
                None => Row::unused(),
            }
        });
        let mut rows: TiVec<_, _> = rows.collect();
        rows.reverse();
        let plain_states = rows.iter().filter(|row| !row.actions.is_empty()).count();

        let mut automata =
            optimize::optimize(rows, roots.into_iter().map(Self::entry_of).collect());
        let called = automata.starts.split_off(self.bnf.goals.len());
        let calls = regions.iter_mut().flat_map(|region| &mut region.calls);
        for (call, state) in calls.zip(called) {
            call.1 = state;
        }
        Descent { tables: DescentTables { automata, regions }, plain_states }
    }
}

impl Emitter<'_> {
    /// Fills `inserted`, and tells which nonterminals the roots lead to top-down.
    fn find_calls(&mut self, roots: &[NonterminalId]) -> PerNonterminal<bool> {
        let mut calls: PerNonterminal<Vec<_>> = vec![Vec::new(); self.regions.len()].into();
        let mut pending: Vec<_> = roots.iter().map(|&root| (root, None)).collect();
        while let Some((called, after)) = pending.pop() {
            calls[called].push(after);
            let mut points = vec![Graph::entry_of(called), Graph::loop_of(called)];
            while calls[called].len() == 1
                && let Some(point) = points.pop()
            {
                for branch in &self.graph.points[point].branches {
                    let Way::Over(symbol, next) = branch.way else { continue };
                    points.push(next);
                    if let Symbol::Nonterminal(id) = symbol
                        && self.regions[id].is_none()
                    {
                        pending.push((id, Some(next)));
                    }
                }
            }
        }
        self.inserted =
            calls.iter().map(|calls| if let [only] = calls[..] { only } else { None }).collect();
        calls.iter().map(|calls| !calls.is_empty()).collect()
    }

    fn row(&self, Point { owner, branches }: &Point, shortest: &Branch) -> Row {
        let mut actions = vec![Action::Error; self.graph.bnf.schema.terminals.len()];
        for branch in branches.iter().rev() {
            if !branch.can_be_empty {
                continue;
            }
            let action = self.action(*owner, branch);
            for terminal in self.graph.follow(*owner, branch).ones() {
                actions[terminal] = action;
            }
        }
        for branch in branches {
            for terminal in branch.first.ones() {
                actions[terminal] = self.action(*owner, branch);
            }
        }
        // Actions must run before the next token is looked at, since they may change what it is.
        if let [only] = &branches[..]
            && !matches!(only.way, Way::Over(symbol, _) if self.takes_tokens(symbol))
        {
            actions.fill(self.action(*owner, only));
        }
        let escape = match shortest.way {
            Way::Over(Symbol::Terminal(TerminalId::END), _) => Escape::Take(Action::Error),
            Way::Over(Symbol::Terminal(terminal), next) => Escape::Insert(terminal, next),
            Way::Over(Symbol::Nonterminal(id), next) if !self.is_free(id) => {
                Escape::Supply(id, next)
            }
            _ => Escape::Take(self.action(*owner, shortest)),
        };
        Row { actions, escape }
    }

    fn action(&self, owner: NonterminalId, branch: &Branch) -> Action {
        match branch.way {
            Way::Over(Symbol::Terminal(_), next) => Action::Read(next),
            Way::Over(Symbol::Nonterminal(id), next) => match (self.regions[id], self.inserted[id])
            {
                (Some(region), _) => Action::Climb(region, next),
                (None, Some(_)) => Action::Jump(Graph::entry_of(id)),
                (None, None) => Action::Call(Graph::entry_of(id), next),
            },
            Way::Finish(id) => match self.graph.bnf.schema.productions[id].role {
                ProductionRole::Unit(_) | ProductionRole::Accept => {
                    Action::Jump(Graph::loop_of(owner))
                }
                _ => Action::Reduce(id, Graph::loop_of(owner)),
            },
            Way::Leave => self.inserted[owner].map_or(Action::Return, Action::Jump),
        }
    }

    /// How many symbols recovery must make up to get from a branch to the end of its rule.
    fn cost(&self, branch: &Branch, costs: &TiVec<StateId, usize>) -> usize {
        match branch.way {
            Way::Over(Symbol::Nonterminal(id), next) if self.is_free(id) => 1 + costs[next],
            Way::Over(_, next) => self.graph.points.len() + costs[next],
            _ => 0,
        }
    }

    fn is_free(&self, nonterminal: NonterminalId) -> bool {
        self.graph.sets.nullable[nonterminal] && self.regions[nonterminal].is_none()
    }

    fn takes_tokens(&self, symbol: Symbol) -> bool {
        !matches!(symbol, Symbol::Nonterminal(id) if self.graph.sets.first[id].is_clear())
    }
}
