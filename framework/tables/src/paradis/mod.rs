use ramure::Diagnostic;
use ramure::paradis::Pictures;
use ramure_grammar::{Bnf, Language};

pub(crate) fn build(_: &Language, _: &Bnf, _: &mut Vec<Diagnostic>) -> Option<Pictures> {
    None
}
