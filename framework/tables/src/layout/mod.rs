use ramure::Diagnostic;
use ramure::paragraph::Layout;
use ramure_grammar::{Bnf, Language};

/// The marks that concern layout.
pub(crate) const MARKS: &[&str] = &[];

pub(crate) fn build(_: &Language, _: &Bnf, _: &mut Vec<Diagnostic>) -> Layout {
    Layout::default()
}
