//! Colmerauer's total precedence (chapter 2). Where a phrase ends and the next begins, either may
//! be reduced first, so `>` gives way to `<`: it is δ⁺α ∪ (δ⁺αγ⁺ − αγ⁺).

use ramure_grammar::sets::Adjacency;
use ramure_grammar::{Bnf, Language};

use super::{Formula, Grammar, Outcome, simple};

pub(in crate::method) fn construct(_: &Language, bnf: &Bnf) -> Outcome {
    let grammar = Grammar::new(bnf);
    grammar.construct(&formula(&grammar))
}

pub(super) fn formula(grammar: &Grammar<'_>) -> Formula {
    let simple = simple::formula(grammar);
    let Adjacency { alpha, delta, .. } = &grammar.adjacency;
    Formula { greater: simple.greater.minus(&simple.less).or(&delta.plus().then(alpha)), ..simple }
}
