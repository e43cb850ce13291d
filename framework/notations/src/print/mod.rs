//! Writes a language out again.

use ramure::Diagnostic;
use ramure::source::{FileId, Sources};

use crate::{Notation, yacc};

/// A warning for each kind of thing that the files say and that their language does not hold, such
/// as the code of a Yacc file.
pub fn omissions(sources: &Sources) -> Vec<Diagnostic> {
    let main = &sources[FileId::MAIN];
    match Notation::of(main.path()) {
        Some(Notation::Yacc) => yacc::omissions(main),
        _ => Vec::new(),
    }
}
