use ramure::Diagnostic;
use ramure::repair::Strategy;
use ramure_grammar::{Bnf, Language};

pub(crate) fn build(_: &Language, _: &Bnf, _: &mut Vec<Diagnostic>) -> Strategy {
    Strategy::Native
}
