mod native;

use ramure::Diagnostic;
use ramure::repair::Strategy;
use ramure_grammar::{Bnf, Language};

pub(crate) fn build(language: &Language, bnf: &Bnf, diagnostics: &mut Vec<Diagnostic>) -> Strategy {
    Strategy::Native(native::build(language, bnf, diagnostics))
}
