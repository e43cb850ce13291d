//! Interprets and checks what a grammar says of names.

mod declarations;
mod effects;
mod kinds;
mod marks;

use ramure::Diagnostic;
use ramure::internal::name_rules::NameRules;
use ramure_grammar::model::Mark;
use ramure_grammar::{Bnf, Language};

use kinds::Kinds;

/// The marks that concern names.
pub(crate) const MARKS: &[&str] = &[Mark::SCOPE, Mark::DECLARES, Mark::USES];

pub(crate) fn build(
    language: &Language,
    bnf: &Bnf,
    diagnostics: &mut Vec<Diagnostic>,
) -> NameRules {
    let mut kinds = Kinds::new();
    let mut faults = Vec::new();
    let mut rules =
        NameRules { rules: marks::read(language, &mut kinds, &mut faults), ..NameRules::default() };
    declarations::read(language, &mut kinds, &mut rules, &mut faults);
    let tested = language.tested_kinds.iter();
    rules.tested_kinds = tested.map(|kind| kinds.mention(&kind.text, kind.span)).collect();
    if !rules.tested_kinds.is_empty() {
        rules.effects = effects::of_productions(bnf, &rules.rules);
    }
    rules.kinds = kinds.finish(&mut faults);
    // The instances of a rule with parameters repeat its faults.
    faults.sort_by_key(|fault| fault.span);
    faults.dedup();
    diagnostics.extend(faults);
    rules
}
