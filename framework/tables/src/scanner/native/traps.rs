//! Declarations of tokens that are well formed, and that do something else than they seem to.

use ramure::Diagnostic;
use ramure::diagnostic::codes;
use ramure::internal::scanner::{Automaton, LexemeId, Role, State};
use ramure::schema::Symbol;
use ramure_grammar::model::{Lexeme, NativeLexicon};
use ramure_grammar::{Bnf, warning};
use rustc_hash::FxHashSet;

/// A warning for each delimited lexeme over whose opener a comment runs on. `starts` are the modes'.
pub(super) fn swallowed(
    lexicon: &NativeLexicon,
    automaton: &Automaton,
    starts: impl Iterator<Item = State>,
) -> Vec<Diagnostic> {
    let mut warnings = Vec::<Diagnostic>::new();
    let mut pending: Vec<_> = starts.collect();
    let mut seen: FxHashSet<_> = pending.iter().copied().collect();
    let lexeme = |state| automaton.accepted(state).map(|id: LexemeId| &lexicon.lexemes[id]);
    while let Some(state) = pending.pop() {
        pending.extend(
            (0..=255).map(|byte| automaton.step(state, byte)).filter(|&next| seen.insert(next)),
        );
        if let Some(opened) = lexeme(state)
            && let Some(longer) = lexeme(automaton.step(state, b' '))
            && opened.closer.is_some()
            && longer.closer.is_none()
            && matches!(longer.role, Role::Comment | Role::Skip)
            && warnings.iter().all(|known| known.span != opened.span)
        {
            warnings.push(
                warning(codes::SWALLOWED, opened.span, "another pattern runs on over this opener")
                    .with_caption("this is read only where its opener ends the line")
                    .with_label(longer.span, "this match is longer, so it wins")
                    .with_note(
                        "to let the opener win wherever it stands, write `first` after its closer",
                    ),
            );
        }
    }
    warnings
}

/// A warning for `or "/"` on a pattern, all of whose match would be read as that one mark.
pub(super) fn lossy_alternative(bnf: &Bnf, lexeme: &Lexeme) -> Option<Diagnostic> {
    let other = lexeme.details.traits.otherwise?;
    let is_open_ended =
        lexeme.closer.is_some() || lexeme.pattern.to_regex().properties().maximum_len().is_none();
    if !is_open_ended || !bnf.schema.is_literal(other) {
        return None;
    }
    let other = bnf.show(Symbol::Terminal(other));
    let message = format!("`or` reads the whole of this match as one {other}");
    Some(
        warning(codes::INEFFECTIVE, lexeme.span, message)
            .with_caption("the text after its first characters would be lost")
            .with_note(
                "to read this pattern only where the parser can take it, write `when expected`",
            ),
    )
}
