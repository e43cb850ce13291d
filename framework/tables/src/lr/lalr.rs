//! DeRemer and Pennello, "Efficient computation of LALR(1) look-ahead sets", 1982.

use indexmap::IndexMap;
use ramure::schema::{NonterminalId, Symbol};
use ramure_grammar::Bnf;
use ramure_grammar::sets::{self, TerminalSet};
use rustc_hash::FxBuildHasher;
use typed_index_collections::TiVec;

use super::{Automaton, StateId};

/// The transitions on nonterminals, numbered state after state.
struct Gotos {
    all: Vec<(StateId, NonterminalId, StateId)>,
    /// The number of the first goto after those of each state.
    ends: TiVec<StateId, usize>,
}

pub(super) fn set_lookaheads(bnf: &Bnf, automaton: &mut Automaton) {
    let (states, productions) = (&automaton.states, &bnf.schema.productions);
    let (gotos, nullable) = (Gotos::new(automaton), sets::nullable(&bnf.schema));

    let mut follow = vec![TerminalSet::with_capacity(bnf.schema.terminals.len()); gotos.all.len()];
    let mut reads = vec![Vec::new(); gotos.all.len()];
    for (goto, &(_, _, target)) in gotos.all.iter().enumerate() {
        for (position, &(symbol, _)) in states[target].transitions.iter().enumerate() {
            match symbol {
                Symbol::Terminal(terminal) => follow[goto].insert(terminal.index()),
                Symbol::Nonterminal(id) if nullable[id] => {
                    reads[goto].push(gotos.number(automaton, target, position))
                }
                Symbol::Nonterminal(_) => {}
            }
        }
    }
    sets::close_over(&reads, &mut follow);

    let (mut includes, mut lookbacks) =
        (vec![Vec::new(); gotos.all.len()], IndexMap::<_, Vec<_>, FxBuildHasher>::default());
    // Every walk starts at the origin of its goto, so that state's transitions are indexed.
    let (mut indexed, mut positions) = (None, vec![0; bnf.schema.symbol_count()]);
    for (goto, &(origin, nonterminal, _)) in gotos.all.iter().enumerate() {
        if indexed.replace(origin) != Some(origin) {
            for (position, &(symbol, _)) in states[origin].transitions.iter().enumerate() {
                positions[bnf.schema.symbol_index(symbol)] = position;
            }
        }
        let mut ends = Vec::with_capacity(bnf.useful[nonterminal].len());
        for &production in &bnf.useful[nonterminal] {
            let (right, mut state) = (&productions[production].right, origin);
            for (at, part) in right.iter().enumerate() {
                let position = if at == 0 {
                    positions[bnf.schema.symbol_index(part.symbol)]
                } else {
                    states[state].position(part.symbol).expect("the closure has this item")
                };
                if matches!(part.symbol, Symbol::Nonterminal(_))
                    && sets::all_hold(&right[at + 1..], &nullable)
                {
                    includes[gotos.number(automaton, state, position)].push(goto);
                }
                state = states[state].transitions[position].1;
            }
            ends.push(state);
        }
        // Most gotos on a nonterminal look back to the same states, and are then joined first.
        lookbacks.entry((nonterminal, ends)).or_default().push(goto);
    }
    sets::close_over(&includes, &mut follow);

    for ((nonterminal, ends), group) in lookbacks {
        let mut lookahead = TerminalSet::new();
        group.into_iter().for_each(|goto| lookahead.union_with(&follow[goto]));
        for (state, &production) in ends.into_iter().zip(&bnf.useful[nonterminal]) {
            let reductions = &mut automaton.states[state].reductions;
            let at = reductions.partition_point(|reduction| reduction.production < production);
            reductions[at].lookahead.union_with(&lookahead);
        }
    }
}

impl Gotos {
    fn new(automaton: &Automaton) -> Self {
        let (mut all, mut ends) = (Vec::new(), TiVec::new());
        for (id, state) in automaton.states.iter_enumerated() {
            for &(symbol, target) in &state.transitions {
                if let Symbol::Nonterminal(nonterminal) = symbol {
                    all.push((id, nonterminal, target));
                }
            }
            ends.push(all.len());
        }
        Self { all, ends }
    }

    /// The number of the goto at this position among a state's transitions, where gotos come last.
    fn number(&self, automaton: &Automaton, state: StateId, position: usize) -> usize {
        self.ends[state] - (automaton.states[state].transitions.len() - position)
    }
}
