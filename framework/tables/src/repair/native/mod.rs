//! The hints of native repair: what the grammar implies, then what its author declares.

mod declared;
mod derived;

use ramure::Diagnostic;
use ramure::internal::repair::Hints;

use ramure_grammar::{Bnf, Language};

pub(super) fn build(language: &Language, bnf: &Bnf, diagnostics: &mut Vec<Diagnostic>) -> Hints {
    // The empty literal carries a question to a predicate, and takes no token.
    let unwritable = language.settings.error_terminal.or(bnf.schema.literal(""));
    let mut hints =
        derived::hints(bnf, unwritable, language.newline.as_ref().map(|newline| newline.terminal));
    for directive in &language.directives {
        if directive.keyword.text == "repair"
            && let Err(error) = declared::apply(&bnf.schema, directive, &mut hints)
        {
            diagnostics.push(*error);
        }
    }
    hints
}
