use ramure::Diagnostic;
use ramure::names::NameRules;
use ramure_grammar::{Bnf, Language};

/// The marks that concern names.
pub(crate) const MARKS: &[&str] = &["scope", "declares", "uses"];

pub(crate) fn build(_: &Language, _: &Bnf, _: &mut Vec<Diagnostic>) -> NameRules {
    NameRules::default()
}
