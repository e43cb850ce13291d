//! Floyd's operator precedence: left-right precedence in which every nonterminal is an operand.

use ramure_grammar::{Bnf, Language};

use super::{Formula, Grammar, Outcome, left_right};

pub(in crate::method) fn construct(_: &Language, bnf: &Bnf) -> Outcome {
    let grammar = Grammar::new(bnf);
    grammar.construct(&formula(&grammar))
}

pub(super) fn formula(grammar: &Grammar<'_>) -> Formula {
    left_right::formula(grammar, left_right::all_nonterminals(grammar))
}
