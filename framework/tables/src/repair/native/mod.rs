//! The hints of native repair: what the grammar implies, then what its author declares.

mod declared;
mod derived;

use ramure::Diagnostic;
use ramure::repair::native::Hints;
use ramure_grammar::model::{Tool, YaccSettings};
use ramure_grammar::{Bnf, Language};

pub(super) fn build(language: &Language, bnf: &Bnf, diagnostics: &mut Vec<Diagnostic>) -> Hints {
    let unwritable = match language.policy.tool {
        Tool::Yacc(YaccSettings { error, .. }) => error,
        _ => bnf.schema.literal(""),
    };
    let mut hints = derived::hints(bnf, unwritable);
    for directive in &language.directives {
        if directive.keyword.text == "repair"
            && let Some(error) = declared::apply(&bnf.schema, directive, &mut hints).err()
        {
            diagnostics.push(*error);
        }
    }
    hints
}
