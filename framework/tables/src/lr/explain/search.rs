//! Looks for the smallest pair of derivations that take the two actions of a conflict.
//!
//! After Isradisaikul and Myers, "Finding counterexamples from parsing conflicts", 2015. Both
//! derivations grow outwards from the conflict. To the left they share the parser's stack, and to
//! the right their symbols are expanded until they match. The states that the stack may have passed
//! through are kept as one set, so that walking backwards never branches.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use indexmap::IndexMap;
use ramure::internal::schema::{Part, ProductionId};
use ramure::schema::{NonterminalId, Symbol, TerminalId};
use ramure_grammar::Bnf;
use ramure_grammar::sets::{self, PerNonterminal, TerminalSet};
use rustc_hash::FxBuildHasher;

use super::contexts::{ContextId, Contexts};
use super::derivation::{Derivation, Growth};
use crate::lr::{Automaton, Conflict, Item};

/// Nobody would read derivations with more symbols than this.
const LARGEST: usize = 400;
/// Visiting this many states takes about as long as one step.
const STATES_PER_STEP: usize = 32;

/// What the two derivations must have in common.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Likeness {
    /// All their symbols, which proves an ambiguity.
    Whole,
    /// Their symbols up to the terminal of the conflict.
    Start,
}

/// Why a search found nothing.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Failure {
    /// There is no such pair.
    Impossible,
    /// It did not try everything.
    GaveUp,
}

/// What the searches in one automaton share.
pub(super) struct Searcher<'a> {
    bnf: &'a Bnf,
    contexts: Contexts<'a>,
    nullable: PerNonterminal<bool>,
    first: PerNonterminal<TerminalSet>,
    /// How many steps have been taken.
    pub steps: usize,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Pair {
    context: ContextId,
    sides: [Side; 2],
    /// The terminal of the conflict, until both sides have taken it.
    awaited: Option<TerminalId>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Side {
    /// The outermost production so far, with its dot where the shared stack starts.
    top: Item,
    /// The symbols to the right that the other side has yet to match.
    rest: Vec<Symbol>,
}

/// How a pair was reached.
#[derive(Clone, Copy)]
enum Link {
    Start([Item; 2]),
    Match { from: usize },
    Moved { from: usize, side: usize, step: Growth },
}

struct Search<'s, 'a> {
    searcher: &'s mut Searcher<'a>,
    likeness: Likeness,
    pairs: IndexMap<Pair, Link, FxBuildHasher>,
    /// The size of the derivations, and the place of their pair.
    pending: BinaryHeap<Reverse<(usize, usize)>>,
    failure: Failure,
}

impl<'a> Searcher<'a> {
    pub fn new(bnf: &'a Bnf, automaton: &'a Automaton) -> Self {
        let nullable = sets::nullable(&bnf.schema);
        let first = sets::first(bnf, &nullable);
        Self { bnf, contexts: Contexts::new(automaton), nullable, first, steps: 0 }
    }

    /// Derivations that go through one of these pairs of items, within `budget` steps.
    pub fn find(
        &mut self,
        conflict: &Conflict,
        starts: &[[Item; 2]],
        likeness: Likeness,
        budget: usize,
    ) -> Result<[Derivation; 2], Failure> {
        let bnf = self.bnf;
        let limit = self.steps + budget;
        let context = self.contexts.of(vec![conflict.state]);
        let mut search = Search {
            searcher: self,
            likeness,
            pairs: IndexMap::default(),
            pending: BinaryHeap::default(),
            failure: Failure::Impossible,
        };
        for &items in starts {
            let side = |top: Item| Side { top, rest: symbols(after(bnf, top, 0)).collect() };
            let pair = Pair { context, sides: items.map(side), awaited: Some(conflict.terminal) };
            let size = items.iter().map(|item| length(bnf, item.production)).sum();
            search.add(pair, size, Link::Start(items));
        }
        while let Some(Reverse((size, index))) = search.pending.pop() {
            if search.searcher.steps > limit || size > LARGEST {
                return Err(Failure::GaveUp);
            }
            let pair = search.pairs.get_index(index).expect("it was added").0.clone();
            if search.is_finished(&pair) {
                return Ok(search.derivations(index));
            }
            search.advance(&pair, index, size);
        }
        Err(search.failure)
    }

    fn is_nullable(&self, symbol: Symbol) -> bool {
        matches!(symbol, Symbol::Nonterminal(id) if self.nullable[id])
    }

    /// Whether the two can still start alike. Whatever may be empty may be followed by anything.
    fn may_agree(&self, one: &[Symbol], other: &[Symbol]) -> bool {
        let openers = |symbols: &[Symbol]| symbols.iter().position(|&s| !self.is_nullable(s));
        let (Some(last), Some(other_last)) = (openers(one), openers(other)) else { return true };
        one[..=last].iter().any(|&a| {
            other[..=other_last].iter().any(|&b| match (a, b) {
                (Symbol::Terminal(a), Symbol::Terminal(b)) => a == b,
                (Symbol::Terminal(a), Symbol::Nonterminal(b))
                | (Symbol::Nonterminal(b), Symbol::Terminal(a)) => self.first[b][a.index()],
                (Symbol::Nonterminal(a), Symbol::Nonterminal(b)) => {
                    !self.first[a].is_disjoint(&self.first[b])
                }
            })
        })
    }
}

impl Search<'_, '_> {
    fn left(&self, side: &Side) -> NonterminalId {
        self.searcher.bnf.schema.productions[side.top.production].left
    }

    fn is_finished(&self, Pair { sides, awaited, .. }: &Pair) -> bool {
        awaited.is_none()
            && sides.iter().all(|side| side.top.dot == 0 && side.rest.is_empty())
            && self.left(&sides[0]) == self.left(&sides[1])
    }

    fn advance(&mut self, pair: &Pair, from: usize, size: usize) {
        let fronts = [0, 1].map(|side| pair.sides[side].rest.first().copied());
        let is_due = |symbol| pair.awaited.is_none_or(|one| symbol == Symbol::Terminal(one));
        if let [Some(one), Some(other)] = fronts
            && one == other
            && is_due(one)
        {
            // The two might have divided the text of this nonterminal in different ways.
            if matches!(one, Symbol::Nonterminal(_)) {
                self.failure = Failure::GaveUp;
            }
            let mut next = Pair { awaited: None, ..pair.clone() };
            for side in &mut next.sides {
                side.rest.remove(0);
            }
            return self.add(next, size, Link::Match { from });
        }
        let bnf = self.searcher.bnf;
        for side in [0, 1] {
            let take = |search: &mut Self, step, context| {
                let mut next = Pair { context, ..pair.clone() };
                let link = Link::Moved { from, side, step };
                let growth = next.sides[side].take(bnf, step);
                search.add(next, size + growth, link);
            };
            let own = &pair.sides[side];
            let other = &pair.sides[1 - side];
            if let Some(Symbol::Nonterminal(front)) = fronts[side] {
                if self.searcher.nullable[front] {
                    take(self, Growth::Erase, pair.context);
                }
                for &production in &bnf.useful[front] {
                    if !other.rest.is_empty() && length(bnf, production) > 0 {
                        take(self, Growth::Expand(production), pair.context);
                    }
                }
            }
            // A side with nothing left needs a parent, and may have to wait for the other to get one.
            if own.top.dot == 0
                && (own.rest.is_empty() || (other.rest.is_empty() && other.top.dot > 0))
            {
                let parents = self.searcher.contexts.parents(pair.context, self.left(own));
                for &(item, context) in parents.iter() {
                    take(self, Growth::Climb(item), context);
                }
            }
        }
    }

    fn add(&mut self, mut pair: Pair, size: usize, link: Link) {
        let searcher = &mut *self.searcher;
        searcher.steps += 1 + std::mem::take(&mut searcher.contexts.work) / STATES_PER_STEP;
        let [one, other] = &pair.sides;
        let is_hopeful = match pair.awaited.map(Symbol::Terminal) {
            Some(due) => [one, other].iter().all(|side| searcher.may_agree(&side.rest, &[due])),
            None => self.likeness == Likeness::Start || searcher.may_agree(&one.rest, &other.rest),
        };
        if !is_hopeful {
            return;
        }
        while pair.sides.iter().all(|side| side.top.dot > 0) {
            for side in &mut pair.sides {
                side.top.dot -= 1;
            }
            pair.context = searcher.contexts.before(pair.context);
        }
        for Side { rest, .. } in &mut pair.sides {
            if self.likeness != Likeness::Start {
                break;
            }
            // Only what may hold the awaited terminal matters.
            let solid = rest.iter().position(|&symbol| !searcher.is_nullable(symbol));
            rest.truncate(pair.awaited.map_or(0, |_| solid.map_or(rest.len(), |at| at + 1)));
        }
        if let indexmap::map::Entry::Vacant(entry) = self.pairs.entry(pair) {
            self.pending.push(Reverse((size, entry.index())));
            entry.insert(link);
        }
    }

    fn derivations(&self, mut index: usize) -> [Derivation; 2] {
        let mut steps = [Vec::new(), Vec::new()];
        loop {
            index = match self.pairs[index] {
                Link::Match { from } => {
                    for steps in &mut steps {
                        steps.push(Growth::Keep);
                    }
                    from
                }
                Link::Moved { from, side, step } => {
                    steps[side].push(step);
                    from
                }
                Link::Start(items) => {
                    return [0, 1].map(|side| {
                        let steps = steps[side].iter().rev().copied();
                        Derivation::new(self.searcher.bnf, items[side], steps)
                    });
                }
            };
        }
    }
}

impl Side {
    /// Gives how much the derivation grows.
    fn take(&mut self, bnf: &Bnf, step: Growth) -> usize {
        match step {
            Growth::Keep | Growth::Erase => {
                self.rest.remove(0);
                0
            }
            Growth::Expand(production) => {
                self.rest.splice(..1, symbols(&bnf.schema.productions[production].right));
                length(bnf, production)
            }
            Growth::Climb(parent) => {
                self.top = parent;
                self.rest.extend(symbols(after(bnf, parent, 1)));
                length(bnf, parent.production)
            }
        }
    }
}

/// The parts of an item that lie after its dot and `skipped` more.
fn after(bnf: &Bnf, item: Item, skipped: usize) -> &[Part] {
    &bnf.schema.productions[item.production].right[item.dot as usize + skipped..]
}

fn symbols(parts: &[Part]) -> impl Iterator<Item = Symbol> {
    parts.iter().map(|part| part.symbol)
}

fn length(bnf: &Bnf, production: ProductionId) -> usize {
    bnf.schema.productions[production].right.len()
}
