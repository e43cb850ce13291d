use ramure::Diagnostic;
use ramure::repair::native::Hints;
use ramure_grammar::{Bnf, Language};

pub(super) fn build(_: &Language, _: &Bnf, _: &mut Vec<Diagnostic>) -> Hints {
    Hints::default()
}
