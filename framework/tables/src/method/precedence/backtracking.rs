//! Colmerauer's nondeterministic analyzer (section 4.4), for any grammar without empty rules.

use ramure_grammar::{Bnf, Language};

use super::{Grammar, Machine, Outcome, obstacle, simple};

pub(in crate::method) fn construct(_: &Language, bnf: &Bnf) -> Outcome {
    let grammar = Grammar::new(bnf);
    obstacle::refuse(grammar.empty_rules())?;
    Ok((Machine::Backtracking(grammar.tables(&simple::formula(&grammar))), Vec::new()))
}
