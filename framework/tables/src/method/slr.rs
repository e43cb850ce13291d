//! SLR(1): the LR(0) automaton, which reduces on all that may follow a rule's left side.

use ramure_grammar::sets::Sets;
use ramure_grammar::{Bnf, Language};

use super::Outcome;
use crate::lr::{Automaton, Lr};

pub(super) fn construct(language: &Language, bnf: &Bnf) -> Outcome {
    super::settled(Automaton::lr0(language, bnf).map(|mut automaton| {
        let follow = Sets::new(bnf).follow;
        for reduction in automaton.states.iter_mut().flat_map(|state| &mut state.reductions) {
            reduction
                .lookahead
                .union_with(&follow[bnf.schema.productions[reduction.production].left]);
        }
        Lr::settle(language, bnf, automaton)
    }))
}
