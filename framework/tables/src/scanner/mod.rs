//! The constructors of scanners.

mod native;

use ramure::Diagnostic;
use ramure::scan::ScannerTables;
use ramure_grammar::model::Lexicon;
use ramure_grammar::{Bnf, Language};

/// Builds the scanner of a language. Gives nothing, and says why, if it can't.
pub(crate) fn build(
    language: &Language,
    bnf: &mut Bnf,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<ScannerTables> {
    match &language.lexicon {
        Lexicon::Native(lexicon) => {
            native::build(language, bnf, lexicon, diagnostics).map(ScannerTables::Native)
        }
    }
}
