//! The constructors of scanners.

mod lecl;
mod native;
mod nearest;

use ramure::Diagnostic;
use ramure::internal::analyzer::ScannerTables;
use ramure::source::ColumnUnit;
use ramure_grammar::model::Lexicon;
use ramure_grammar::{Bnf, Language};

pub use nearest::with_native_lexicon;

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
        Lexicon::Directed(lexicon) => {
            let tables = native::directed::build(language, bnf, lexicon, diagnostics)?;
            for vocabulary in &tables.vocabularies {
                let mut numbered = vocabulary.skipped.clone();
                numbered.retain(|skipped| skipped.number.is_some());
                for &start in &vocabulary.starts {
                    bnf.schema.numbered_skips.push((start, numbered.clone()));
                }
            }
            Some(ScannerTables::Directed(tables))
        }
        Lexicon::Lecl(lexicon) => {
            bnf.schema.columns = ColumnUnit::Bytes;
            Some(ScannerTables::Lecl(Box::new(lecl::build(lexicon, bnf))))
        }
    }
}

/// A warning for each choice that a LECL scanner makes by default. Finding them takes time.
pub fn conflicts(language: &Language, tables: &ScannerTables) -> Vec<Diagnostic> {
    match (&language.lexicon, tables) {
        (Lexicon::Lecl(lexicon), ScannerTables::Lecl(tables)) => lecl::conflicts(lexicon, tables),
        _ => Vec::new(),
    }
}
