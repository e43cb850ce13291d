//! DeRemer and Pennello, "Efficient computation of LALR(1) look-ahead sets", 1982.
//!
//! The paper follows each production from each goto on its left part. Where it starts with a
//! terminal, the way depends only on the shifts of the first state, and many states have the same
//! shifts. So their gotos are first joined in one more vertex of *includes*, and followed once.

use std::sync::Arc;

use indexmap::IndexSet;
use ramure::internal::schema::ProductionId;
use ramure::schema::Symbol;
use ramure_grammar::Bnf;
use ramure_grammar::sets::{self, PerNonterminal, TerminalSet};
use rustc_hash::{FxBuildHasher, FxHashMap};
use typed_index_collections::TiVec;

use super::{Automaton, StateId};

/// The paper's relations. Their vertices are the gotos, state after state, and then the joins.
struct Relations<'a> {
    bnf: &'a Bnf,
    automaton: &'a Automaton,
    nullable: PerNonterminal<bool>,
    /// The number of the first goto of each state.
    firsts: TiVec<StateId, usize>,
    includes: Vec<Vec<usize>>,
    /// A state, a production that ends there, and the vertex that it looks back to.
    lookbacks: Vec<(StateId, ProductionId, usize)>,
}

pub(super) fn set_lookaheads(bnf: &Bnf, automaton: &mut Automaton) {
    let mut relations = Relations::new(bnf, automaton);
    let mut follow = relations.read_sets();
    relations.follow_productions();
    let Relations { includes, lookbacks, .. } = relations;
    follow.resize(includes.len(), TerminalSet::with_capacity(bnf.schema.terminals.len()));
    sets::close_over(&includes, &mut follow);
    for (state, production, vertex) in lookbacks {
        let reductions = &mut automaton.states[state].reductions;
        let at = reductions.partition_point(|reduction| reduction.production < production);
        reductions[at].lookahead.union_with(&follow[vertex]);
    }
}

impl<'a> Relations<'a> {
    fn new(bnf: &'a Bnf, automaton: &'a Automaton) -> Self {
        let mut firsts = TiVec::new();
        let mut count = 0;
        for state in &automaton.states {
            firsts.push(count);
            count += state.gotos.len();
        }
        let nullable = sets::nullable(&bnf.schema);
        let includes = vec![Vec::new(); count];
        Self { bnf, automaton, nullable, firsts, includes, lookbacks: Vec::new() }
    }

    /// For each goto, the terminals that can be shifted next, after nothing but empty phrases.
    fn read_sets(&self) -> Vec<TerminalSet> {
        let states = &self.automaton.states;
        let terminals = self.bnf.schema.terminals.len();
        // The set depends only on where the goto leads.
        let mut targets = IndexSet::<_, FxBuildHasher>::default();
        let gotos = states.iter().flat_map(|state| &state.gotos);
        let of_gotos: Vec<_> = gotos.map(|&(_, target)| targets.insert_full(target).0).collect();
        let mut sets = Vec::new();
        let mut reads = Vec::new();
        for state in targets.iter().map(|&target| &states[target]) {
            let mut set = TerminalSet::with_capacity(terminals);
            for terminal in state.shifted() {
                set.insert(terminal.index());
            }
            sets.push(set);
            let empty = state.gotos.iter().filter(|&&(id, _)| self.nullable[id]);
            reads.push(empty.filter_map(|(_, target)| targets.get_index_of(target)).collect());
        }
        sets::close_over(&reads, &mut sets);
        of_gotos.into_iter().map(|target| sets[target].clone()).collect()
    }

    fn follow_productions(&mut self) {
        let bnf = self.bnf;
        let automaton = self.automaton;
        let starts_with_terminal = |&id: &ProductionId| {
            let first = bnf.schema.productions[id].right.first();
            first.is_some_and(|part| matches!(part.symbol, Symbol::Terminal(_)))
        };
        let productions: PerNonterminal<(Vec<_>, Vec<_>)> = bnf
            .useful
            .iter()
            .map(|all| all.iter().copied().partition(starts_with_terminal))
            .collect();
        let mut joins = FxHashMap::default();
        let mut goto = 0;
        for (origin, state) in automaton.states.iter_enumerated() {
            for &(left, _) in &state.gotos {
                let (shared, own) = &productions[left];
                for &production in own {
                    self.follow(origin, production, goto);
                }
                if !shared.is_empty() {
                    let join = joins.entry((Arc::as_ptr(&state.shifts), left));
                    let &mut join = join.or_insert_with(|| {
                        let join = self.includes.len();
                        self.includes.push(Vec::new());
                        for &production in shared {
                            self.follow(origin, production, join);
                        }
                        join
                    });
                    self.includes[join].push(goto);
                }
                goto += 1;
            }
        }
    }

    /// Follows a production from a state, for a vertex that stands for the goto on its left part.
    fn follow(&mut self, mut id: StateId, production: ProductionId, vertex: usize) {
        let right = &self.bnf.schema.productions[production].right;
        for (at, part) in right.iter().enumerate() {
            let state = &self.automaton.states[id];
            if let Symbol::Nonterminal(nonterminal) = part.symbol
                && sets::all_hold(&right[at + 1..], &self.nullable)
                && let Some(position) = state.goto_position(nonterminal)
            {
                self.includes[self.firsts[id] + position].push(vertex);
            }
            id = state.target(part.symbol).expect("the closure has this item");
        }
        self.lookbacks.push((id, production, vertex));
    }
}
