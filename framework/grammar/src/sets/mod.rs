//! The sets that constructors and checks compute from productions.

mod relation;

use fixedbitset::FixedBitSet;
use ramure::internal::schema::{Part, Production, ProductionId};
use ramure::schema::{NonterminalId, Schema, Symbol};
use typed_index_collections::TiVec;

pub use relation::{Adjacency, Relation};

use crate::Bnf;

/// A set of terminals, by their indexes.
pub type TerminalSet = FixedBitSet;

/// A fact about each nonterminal.
pub type PerNonterminal<T> = TiVec<NonterminalId, T>;

/// The three classic sets of a grammar.
#[derive(Clone, Debug)]
pub struct Sets {
    /// See [`nullable`].
    pub nullable: PerNonterminal<bool>,
    /// See [`first`].
    pub first: PerNonterminal<TerminalSet>,
    /// See [`follow`].
    pub follow: PerNonterminal<TerminalSet>,
}

impl Sets {
    /// Computes all three.
    pub fn new(bnf: &Bnf) -> Self {
        let nullable = nullable(&bnf.schema);
        let first = first(bnf, &nullable);
        Self { follow: follow(bnf, &nullable, &first), nullable, first }
    }

    /// The terminals that can come next when these parts remain of a rule for `left`.
    pub fn lookahead(&self, parts: &[Part], left: NonterminalId) -> TerminalSet {
        let mut set = TerminalSet::with_capacity(self.follow[left].len());
        if self.add_first(parts, &mut set) {
            set.union_with(&self.follow[left]);
        }
        set
    }

    /// Adds to `set` the terminals that can start these parts, and tells if they can be empty.
    pub fn add_first(&self, parts: &[Part], set: &mut TerminalSet) -> bool {
        parts.iter().all(|part| match part.symbol {
            Symbol::Terminal(terminal) => {
                set.grow_and_insert(terminal.index());
                false
            }
            Symbol::Nonterminal(id) => {
                set.union_with(&self.first[id]);
                self.nullable[id]
            }
        })
    }
}

/// Which nonterminals can match the empty text.
pub fn nullable(schema: &Schema) -> PerNonterminal<bool> {
    derivable(schema, |_| false)
}

/// Which nonterminals can match some text.
pub fn productive(schema: &Schema) -> PerNonterminal<bool> {
    derivable(schema, |symbol| matches!(symbol, Symbol::Terminal(_)))
}

/// Whether every one of these parts is a nonterminal for which `fact` holds.
pub fn all_hold(parts: &[Part], fact: &PerNonterminal<bool>) -> bool {
    parts.iter().all(|part| matches!(part.symbol, Symbol::Nonterminal(id) if fact[id]))
}

/// The terminals with which each nonterminal can start.
pub fn first(bnf: &Bnf, nullable: &PerNonterminal<bool>) -> PerNonterminal<TerminalSet> {
    let count = bnf.schema.nonterminals.len();
    let mut sets = vec![TerminalSet::with_capacity(bnf.schema.terminals.len()); count];
    let mut edges = vec![Vec::new(); count];
    for (_, production) in bnf.useful_productions() {
        for part in &production.right {
            match part.symbol {
                Symbol::Terminal(terminal) => {
                    sets[production.left.index()].insert(terminal.index())
                }
                Symbol::Nonterminal(id) => edges[production.left.index()].push(id.index()),
            }
            if !all_hold(&[*part], nullable) {
                break;
            }
        }
    }
    close_over(&edges, &mut sets);
    sets.into()
}

/// The terminals that can come just after each nonterminal, the end of the text among them.
pub fn follow(
    bnf: &Bnf,
    nullable: &PerNonterminal<bool>,
    first: &PerNonterminal<TerminalSet>,
) -> PerNonterminal<TerminalSet> {
    let productions = bnf.useful_productions().map(|(_, production)| production);
    follow_within(&bnf.schema, productions, None, nullable, first)
}

/// FOLLOW in a part of a grammar: some productions under a root, which given terminals follow.
pub fn follow_within<'a>(
    schema: &Schema,
    productions: impl Iterator<Item = &'a Production>,
    root: Option<(NonterminalId, &TerminalSet)>,
    nullable: &PerNonterminal<bool>,
    first: &PerNonterminal<TerminalSet>,
) -> PerNonterminal<TerminalSet> {
    let empty = TerminalSet::with_capacity(schema.terminals.len());
    let mut sets = vec![empty.clone(); first.len()];
    let mut edges = vec![Vec::new(); first.len()];
    if let Some((root, after)) = root {
        sets[root.index()].union_with(after);
    }
    for production in productions {
        let mut after = empty.clone();
        let mut is_last = true;
        for part in production.right.iter().rev() {
            if let Symbol::Nonterminal(id) = part.symbol {
                sets[id.index()].union_with(&after);
                if is_last {
                    edges[id.index()].push(production.left.index());
                }
            }
            if !all_hold(&[*part], nullable) {
                after.clear();
                is_last = false;
            }
            match part.symbol {
                Symbol::Terminal(terminal) => after.insert(terminal.index()),
                Symbol::Nonterminal(id) => after.union_with(&first[id]),
            }
        }
    }
    close_over(&edges, &mut sets);
    sets.into()
}

/// For each nonterminal, those that can start it after nothing but empty ones.
pub fn left_corners(bnf: &Bnf, nullable: &PerNonterminal<bool>) -> Relation {
    let mut corners = Relation::empty(nullable.len());
    for (_, production) in bnf.useful_productions() {
        for corner in nonterminals_of(leading(&production.right, nullable)) {
            corners.insert(production.left.index(), corner.index());
        }
    }
    corners.plus()
}

/// The parts up to the first that can't be empty, with that one.
pub fn leading<'a>(parts: &'a [Part], nullable: &PerNonterminal<bool>) -> &'a [Part] {
    let solid = parts.iter().position(|&part| !all_hold(&[part], nullable));
    &parts[..solid.map_or(parts.len(), |at| at + 1)]
}

/// Adds to each set all those that its vertex can reach, with one union for each edge.
///
/// This is the "digraph" algorithm of DeRemer and Pennello (1982), with a stack of its own.
pub fn close_over(edges: &[Vec<usize>], sets: &mut [FixedBitSet]) {
    const DONE: usize = usize::MAX;
    let mut low = vec![0; edges.len()];
    let mut open = Vec::new();
    for root in 0..edges.len() {
        // A vertex, its depth in `open`, and how many of its edges have been followed.
        let mut path = Vec::new();
        if low[root] == 0 {
            open.push(root);
            low[root] = open.len();
            path.push((root, open.len(), 0));
        }
        while let Some((vertex, depth, followed)) = path.last_mut() {
            let vertex = *vertex;
            match edges[vertex].get(*followed) {
                Some(&next) if low[next] == 0 => {
                    open.push(next);
                    low[next] = open.len();
                    path.push((next, open.len(), 0));
                }
                Some(&next) => {
                    *followed += 1;
                    low[vertex] = low[vertex].min(low[next]);
                    if let Ok([set, other]) = sets.get_disjoint_mut([vertex, next]) {
                        set.union_with(other);
                    }
                }
                None => {
                    if low[vertex] == *depth {
                        for member in open.drain(*depth - 1..) {
                            low[member] = DONE;
                            if let Ok([set, whole]) = sets.get_disjoint_mut([member, vertex]) {
                                set.clone_from(whole);
                            }
                        }
                    }
                    path.pop();
                }
            }
        }
    }
}

/// The productions of each nonterminal that a start symbol leads to, among those that `keep` takes.
pub(crate) fn reachable(
    bnf: &Bnf,
    keep: impl Fn(&[Part]) -> bool,
) -> PerNonterminal<Vec<ProductionId>> {
    let productions = &bnf.schema.productions;
    let mut unseen: PerNonterminal<_> = vec![Vec::new(); bnf.schema.nonterminals.len()].into();
    let mut reached = unseen.clone();
    for (id, production) in productions.iter_enumerated() {
        if keep(&production.right) {
            unseen[production.left].push(id);
        }
    }
    let mut pending: Vec<_> = bnf.goals.iter().map(|&goal| productions[goal].left).collect();
    while let Some(nonterminal) = pending.pop() {
        for id in std::mem::take(&mut unseen[nonterminal]) {
            reached[nonterminal].push(id);
            pending.extend(nonterminals_of(&productions[id].right));
        }
    }
    reached
}

pub(crate) fn useful_productions(bnf: &Bnf) -> PerNonterminal<Vec<ProductionId>> {
    let productive = productive(&bnf.schema);
    reachable(bnf, |right| nonterminals_of(right).all(|id| productive[id]))
}

/// The nonterminals among these parts.
pub fn nonterminals_of(parts: &[Part]) -> impl Iterator<Item = NonterminalId> {
    parts.iter().filter_map(|part| match part.symbol {
        Symbol::Nonterminal(id) => Some(id),
        Symbol::Terminal(_) => None,
    })
}

/// Which nonterminals derive a string of `given` symbols. Linear in the size of the grammar.
fn derivable(schema: &Schema, given: impl Fn(Symbol) -> bool) -> PerNonterminal<bool> {
    let mut holds: PerNonterminal<_> = vec![false; schema.nonterminals.len()].into();
    let mut waiting: PerNonterminal<_> = vec![Vec::new(); holds.len()].into();
    let mut lacking = TiVec::<ProductionId, _>::new();
    let mut found = Vec::new();
    for (id, production) in schema.productions.iter_enumerated() {
        lacking.push(production.right.iter().filter(|part| !given(part.symbol)).count());
        for needed in nonterminals_of(&production.right) {
            waiting[needed].push(id);
        }
        if lacking[id] == 0 {
            found.push(production.left);
        }
    }
    while let Some(nonterminal) = found.pop() {
        holds[nonterminal] = true;
        for id in std::mem::take(&mut waiting[nonterminal]) {
            lacking[id] -= 1;
            if lacking[id] == 0 {
                found.push(schema.productions[id].left);
            }
        }
    }
    holds
}
