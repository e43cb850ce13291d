use ramure::diagnostic::codes;
use ramure::source::FileId;
use ramure::{Diagnostic, Span};
use ramure_grammar::model::{Lexicon, RepairSource};
use ramure_grammar::{Bnf, Language, warning};

/// The same language with the nearest lexicon by longest match that a `.ram` file may have: one
/// with no pattern that can never win, as happens where only a context told two units apart.
pub fn with_native_lexicon(
    language: &Language,
    bnf: &Bnf,
    warnings: &mut Vec<Diagnostic>,
) -> Language {
    let mut converted = language.clone();
    if matches!(language.lexicon, Lexicon::Native(_)) {
        return converted;
    }
    let mut lexicon = language.lexicon.to_native(warnings);
    // The check speaks of declarations, which it tells apart by their spans.
    let mut numbered = lexicon.clone();
    let mut faults = Vec::new();
    for (index, lexeme) in numbered.lexemes.iter_mut().enumerate() {
        lexeme.span = Span::new(FileId::MAIN, index..index);
    }
    converted.settings.lints.hidden_tokens = true;
    super::native::build(&converted, bnf, &numbered, &mut faults);
    faults.retain(|fault| fault.code == codes::HIDDEN_TOKEN);
    let mut hidden: Vec<_> = faults.iter().map(|fault| fault.span.start()).collect();
    hidden.sort();
    for index in hidden.into_iter().rev() {
        let lexeme = lexicon.lexemes.raw.remove(index);
        let message =
            "a pattern of this token is left out: by longest match, others take all its texts";
        let loss = warning(codes::NOT_CONVERTED, lexeme.span, message);
        if !warnings.contains(&loss) {
            warnings.push(loss);
        }
    }
    Language {
        lexicon: Lexicon::Native(lexicon),
        repair: RepairSource::Rules,
        settings: language.settings,
        ..converted
    }
}
