mod native;

use ramure::Diagnostic;
use ramure::internal::analyzer::Strategy;
use ramure_grammar::model::RepairSource;
use ramure_grammar::{Bnf, Language};

pub(crate) fn build(language: &Language, bnf: &Bnf, diagnostics: &mut Vec<Diagnostic>) -> Strategy {
    match &language.repair {
        RepairSource::Rules => Strategy::Native(native::build(language, bnf, diagnostics)),
        RepairSource::Recor(recor) => Strategy::Recor(recor.clone()),
    }
}
