//! Interprets and checks what a grammar says of names.

mod declarations;
mod kinds;
mod marks;

use ramure::Diagnostic;
use ramure::names::NameRules;
use ramure_grammar::{Bnf, Language};

use kinds::Kinds;

/// The marks that concern names.
pub(crate) const MARKS: &[&str] = &["scope", "declares", "uses"];

pub(crate) fn build(language: &Language, _: &Bnf, diagnostics: &mut Vec<Diagnostic>) -> NameRules {
    let (mut kinds, mut faults) = (Kinds::new(), Vec::new());
    let mut rules =
        NameRules { rules: marks::read(language, &mut kinds, &mut faults), ..NameRules::default() };
    declarations::read(language, &mut kinds, &mut rules, &mut faults);
    rules.kinds = kinds.finish(&mut faults);
    // The instances of a rule with parameters repeat its faults.
    faults.sort_by_key(|fault| fault.span);
    faults.dedup();
    diagnostics.extend(faults);
    rules
}
