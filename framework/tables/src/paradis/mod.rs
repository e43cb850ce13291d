use ramure::Diagnostic;
use ramure::paradis::Pictures;
use ramure_grammar::{Bnf, Language};

/// The reader has made the pictures: their rules are plain, so each is one production.
pub(crate) fn build(language: &Language, _: &Bnf, _: &mut Vec<Diagnostic>) -> Option<Pictures> {
    language.extras.pictures.clone()
}
