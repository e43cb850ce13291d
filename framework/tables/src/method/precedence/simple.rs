//! Wirth and Weber's simple precedence: `=` is α, `<` is αγ⁺, and `>` is δ⁺αγ*.

use ramure_grammar::sets::{Adjacency, Relation};
use ramure_grammar::{Bnf, Language};

use super::{Formula, Grammar, Outcome};

pub(in crate::method) fn construct(_: &Language, bnf: &Bnf) -> Outcome {
    let grammar = Grammar::new(bnf);
    grammar.construct(&formula(&grammar))
}

pub(super) fn formula(grammar: &Grammar<'_>) -> Formula {
    let Adjacency { alpha, gamma, delta } = &grammar.adjacency;
    let less = (Relation::identity(grammar.size(), |_| true), gamma.plus());
    grammar.formula(alpha.clone(), vec![less], vec![(delta.plus(), gamma.star())])
}
