//! FACE's bounded context (1,1), with its conditions D3 to D5 (section 2.5 of its thesis).

use ramure::internal::Grid;
use ramure::internal::descent::bounded_context::{Move, Region, Suffix};
use ramure::internal::descent::top_down::StateId;
use ramure::internal::schema::{Production, ProductionId};
use ramure::schema::{NonterminalId, Symbol, TerminalId};
use ramure_grammar::sets::{self, Adjacency, PerNonterminal, Relation, Sets, TerminalSet};
use ramure_grammar::transform::split_precedence_conflicts;
use ramure_grammar::{Bnf, Language};

use super::top_down::{Graph, Plan, Power};
use super::{Machine, Obstacle, Outcome, obstacle};

const BOTTOM: usize = Region::BOTTOM as usize;

pub(super) fn construct(_: &Language, bnf: &Bnf) -> Outcome {
    let (plan, settled) = match whole(bnf) {
        Ok(plan) => (plan, Vec::new()),
        Err(mut obstacles) => {
            let Ok(mut plan) = whole(&split_precedence_conflicts(bnf)) else {
                return Err(obstacles);
            };
            let rules = plan
                .iter_mut()
                .flat_map(|region| &mut region.suffixes)
                .flat_map(|one| &mut one.rules);
            for rule in rules {
                rule.1 = rule.1.filter(|id| id.index() < bnf.schema.productions.len());
            }
            for one in &mut obstacles {
                one.message += ", which a hidden unit rule settles";
            }
            (plan, obstacles)
        }
    };
    Ok((Machine::Descent(Graph::new(bnf, &Sets::new(bnf), Power::TopDown).emit(plan)), settled))
}

/// A region for each start symbol.
fn whole(bnf: &Bnf) -> Result<Plan, Vec<Obstacle>> {
    let sets = Sets::new(bnf);
    let exits = TerminalSet::from_iter([TerminalId::END.index()]);
    let regions = bnf.schema.starts.iter().map(|&start| {
        let (region, obstacles) = region(bnf, &sets, start, &exits, &[]);
        obstacle::refuse(obstacles).map(|()| region)
    });
    regions.collect()
}

/// The parser of the rules under `root`, down to the nonterminals that are `called` top-down, and
/// the conflicts that it has. `exits` may follow the root.
pub(super) fn region(
    bnf: &Bnf,
    sets: &Sets,
    root: NonterminalId,
    exits: &TerminalSet,
    called: &[NonterminalId],
) -> (Region, Vec<Obstacle>) {
    let schema = &bnf.schema;
    let mut productions = Vec::new();
    let mut reached = vec![false; bnf.useful.len()];
    let mut pending = vec![root];
    while let Some(next) = pending.pop() {
        if !std::mem::replace(&mut reached[next.index()], true) && !called.contains(&next) {
            for &id in &bnf.useful[next] {
                productions.push((id, &schema.productions[id]));
                pending.extend(sets::nonterminals_of(&schema.productions[id].right));
            }
        }
    }
    productions.sort_by_key(|&(id, _)| id);
    let own = || productions.iter().map(|&(_, production)| production);
    let follow =
        sets::follow_within(schema, own(), Some((root, exits)), &sets.nullable, &sets.first);
    let Adjacency { mut alpha, gamma, .. } = Adjacency::new(schema, own());
    alpha.insert(BOTTOM, schema.symbol_index(Symbol::Nonterminal(root)));
    let starts = gamma.star();
    let called = called.iter().copied().filter(|id| reached[id.index()]).collect();
    let context =
        Context { bnf, sets, productions, called, precedes: alpha.then(&starts), starts, follow };

    let mut obstacles = Vec::new();
    let terminals = schema.terminals.len();
    let nonterminals = schema.nonterminals.len();
    let region = Region {
        root,
        exits: exits.ones().map(TerminalId::new).collect(),
        moves: context.moves(&mut obstacles),
        precedes: Grid::new(schema.symbol_count(), nonterminals, |below, id| {
            context.precedes(below, id.into())
        }),
        follows: Grid::new(nonterminals, terminals, |id, next| context.follow.raw[id][next]),
        suffixes: context.suffixes(),
        calls: context.called.iter().map(|&id| (id, StateId::new(0))).collect(),
    };
    context.check_handles(&region.suffixes, &mut obstacles);
    context.check_exits(root, exits, &mut obstacles);
    (region, obstacles)
}

struct Context<'a> {
    bnf: &'a Bnf,
    sets: &'a Sets,
    productions: Vec<(ProductionId, &'a Production)>,
    called: Vec<NonterminalId>,
    /// γ*.
    starts: Relation,
    /// αγ*, which FACE writes ≤.
    precedes: Relation,
    follow: PerNonterminal<TerminalSet>,
}

impl Context<'_> {
    fn index(&self, symbol: Symbol) -> usize {
        self.bnf.schema.symbol_index(symbol)
    }

    fn precedes(&self, below: usize, nonterminal: NonterminalId) -> bool {
        self.precedes.holds(below, self.index(Symbol::Nonterminal(nonterminal)))
    }

    /// D3: one move for each symbol and terminal.
    fn moves(&self, obstacles: &mut Vec<Obstacle>) -> Grid<Move> {
        let schema = &self.bnf.schema;
        let terminals = self.bnf.schema.terminals.len();
        let mut moves = Grid::new(schema.symbol_count(), terminals, |_, _| Move::Error);
        for top in 0..schema.symbol_count() {
            // Each move, its terminals, and the symbol that it would start to read.
            let shifts = self.precedes.row(top).ones().take_while(|&next| next < terminals);
            let mut options: Vec<_> =
                shifts.map(|next| (Move::Shift, TerminalSet::from_iter([next]), next)).collect();
            for (call, &id) in self.called.iter().enumerate() {
                if !self.precedes(top, id) {
                    continue;
                }
                let mut next = self.sets.first[id].clone();
                if self.sets.nullable[id] {
                    next.extend(self.follow[id].ones());
                }
                options.push((Move::Call(call as u16), next, self.index(Symbol::Nonterminal(id))));
            }
            let mut ending = TerminalSet::new();
            for (_, left) in self.ending_with(top) {
                ending.union_with(&self.follow[left]);
            }
            options.push((Move::Reduce, ending, top));

            let mut contested = Vec::new();
            for (action, next, _) in &options {
                for terminal in next.ones() {
                    let before = std::mem::replace(&mut moves[(top, terminal)], *action);
                    if before != Move::Error {
                        contested.push(terminal);
                    }
                }
            }
            let Some(&terminal) = contested.first() else { continue };
            let rivals = options.iter().filter(|(_, next, _)| next.contains(terminal));
            let witnesses = rivals.filter_map(|&(action, _, next)| match action {
                Move::Reduce => self
                    .ending_with(top)
                    .find(|&(_, left)| self.follow[left][terminal])
                    .map(|one| one.0),
                _ => self.going_on(top, next),
            });
            let place = match top.checked_sub(terminals) {
                _ if top == BOTTOM => "at the start".to_owned(),
                Some(id) => {
                    format!("after {}", self.bnf.show_plainly(Symbol::Nonterminal(id.into())))
                }
                None => format!("after {}", self.bnf.show_plainly(Symbol::Terminal(top.into()))),
            };
            let next = obstacle::list(self.bnf, contested.into_iter());
            obstacles.push(Obstacle::new(
                format!("{place}, a phrase may end or go on before {next}"),
                witnesses,
            ));
        }
        moves
    }

    /// The rules that may be reduced with this symbol on top: those that end with it, and the
    /// empty ones that may come after it.
    fn ending_with(&self, top: usize) -> impl Iterator<Item = (ProductionId, NonterminalId)> {
        let fitting =
            self.productions.iter().filter(move |(_, production)| match production.right.last() {
                Some(last) => self.index(last.symbol) == top,
                None => self.precedes(top, production.left),
            });
        fitting.map(|&(id, production)| (id, production.left))
    }

    /// A rule in which `next` may come just after `top`.
    fn going_on(&self, top: usize, next: usize) -> Option<ProductionId> {
        let found = self.productions.iter().find(|(_, production)| {
            let mut pairs = production
                .right
                .windows(2)
                .map(|pair| [0, 1].map(|at| self.index(pair[at].symbol)));
            pairs.any(|[first, second]| first == top && self.starts.holds(second, next))
        });
        found.map(|&(id, _)| id)
    }

    fn suffixes(&self) -> Vec<Suffix> {
        let mut suffixes = vec![Suffix::default()];
        for &(id, production) in &self.productions {
            let whole = production.right.iter().rfold(0, |suffix: usize, part| {
                let symbol = self.index(part.symbol) as u32;
                let fresh = suffixes.len();
                let longer = &mut suffixes[suffix].longer;
                match longer.binary_search_by_key(&symbol, |&(symbol, _)| symbol) {
                    Ok(at) => longer[at].1 as usize,
                    Err(at) => {
                        longer.insert(at, (symbol, fresh as u32));
                        suffixes.push(Suffix::default());
                        fresh
                    }
                }
            });
            suffixes[whole].rules.push((production.left, Some(id)));
        }
        suffixes
    }

    /// D4 and D5: the neighbours of a handle tell it from the right parts that it ends with.
    fn check_handles(&self, suffixes: &[Suffix], obstacles: &mut Vec<Obstacle>) {
        for &(id, Production { left, right, .. }) in &self.productions {
            let mut suffix = &suffixes[0];
            let mut before = right.iter().rev();
            loop {
                let below = before.next().map(|part| self.index(part.symbol));
                let rival = suffix.rules.iter().find(|&&(other, rival)| {
                    let precedes_both =
                        |below| self.precedes(below, other) && self.precedes(below, *left);
                    !self.follow[other].is_disjoint(&self.follow[*left])
                        && match below {
                            Some(below) => self.precedes(below, other),
                            None => {
                                rival < Some(id)
                                    && (0..self.bnf.schema.symbol_count()).any(precedes_both)
                            }
                        }
                });
                if let Some(&(other, rival)) = rival {
                    let next = obstacle::list(
                        self.bnf,
                        self.follow[other].intersection(&self.follow[*left]),
                    );
                    let message =
                        format!("before {next}, one symbol of context can't tell two rules apart");
                    obstacles.push(Obstacle::new(message, rival.into_iter().chain([id])));
                }
                let longer =
                    suffix.longer.iter().find(|&&(symbol, _)| Some(symbol as usize) == below);
                let Some(&(_, longer)) = longer else { break };
                suffix = &suffixes[longer as usize];
            }
        }
    }

    /// A lone root must not be able both to return and to grow.
    fn check_exits(&self, root: NonterminalId, exits: &TerminalSet, obstacles: &mut Vec<Obstacle>) {
        for &(id, Production { left, right, .. }) in &self.productions {
            let [first, rest @ ..] = &right[..] else { continue };
            if first.symbol != Symbol::Nonterminal(root) || !self.precedes(BOTTOM, *left) {
                continue;
            }
            let mut next = TerminalSet::new();
            if self.sets.add_first(rest, &mut next) {
                next.union_with(&self.follow[*left]);
            }
            // Only a cycle could grow the root at the end of the text.
            let common: Vec<_> =
                next.intersection(exits).filter(|&id| id != TerminalId::END.index()).collect();
            if !common.is_empty() {
                let name = self.bnf.show_plainly(first.symbol);
                let next = obstacle::list(self.bnf, common.into_iter());
                obstacles
                    .push(Obstacle::new(format!("{name} may end or go on before {next}"), [id]));
            }
        }
    }
}
