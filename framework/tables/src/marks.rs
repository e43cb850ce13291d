use std::collections::BTreeSet;

use ramure::Diagnostic;
use ramure::diagnostic::{closest, codes};
use ramure_grammar::model::{ExprKind, Mark, Named, Rule};
use ramure_grammar::{Language, error};

use crate::method::precedence;
use crate::{layout, names};

/// The marks that the reader has turned into fields of the model, if they stood in their place.
const LOWERED: [&str; 6] = ["shift", "priority", "split", "same_line", "touching", "written"];

/// Reports the marks that no constructor interprets, and each malformed `@error`.
pub(crate) fn check(language: &Language, diagnostics: &mut Vec<Diagnostic>) {
    let known = || {
        layout::MARKS
            .iter()
            .chain(names::MARKS)
            .chain(precedence::MARKS)
            .chain(&[Mark::ERROR, Mark::PREFER, Mark::AVOID])
            .copied()
    };
    let parts = language.rules.iter().flat_map(|rule| rule.body.descendants());
    let in_rules = parts.flat_map(|part| {
        let alone = if let ExprKind::Mark(mark) = &part.kind { Some(mark) } else { None };
        part.marks.iter().chain(alone)
    });
    let marks =
        language.nonterminals.iter().flat_map(|nonterminal| &nonterminal.marks).chain(in_rules);
    let marks: Vec<_> = marks.collect();
    diagnostics.extend(malformed_errors(language, &marks));
    diagnostics.extend(misplaced_preferences(language));
    let mut unknown: Vec<_> = marks
        .into_iter()
        .map(|mark| &mark.name)
        .filter(|name| !known().any(|mark| mark == name.text))
        .collect();
    unknown.sort_by_key(|name| name.span);
    unknown.dedup();
    diagnostics.extend(unknown.into_iter().map(|Named { text, span }| {
        let diagnostic =
            error(codes::UNKNOWN_MARK, *span, format!("`@{text}` has no meaning here"));
        match (text.as_str(), closest(text, known().chain(LOWERED))) {
            ("same_line" | "touching" | "written", _) => diagnostic
                .with_note(format!("it touches the part that it is about, as in `Expr@{text}`")),
            ("split", _) => diagnostic
                .with_note("it stands apart in an alternative, or after the name of a rule"),
            ("shift", _) => {
                diagnostic.with_note("it touches the symbol to shift, as in `\"else\"@shift`")
            }
            ("priority", _) => diagnostic.with_note("it stands apart at the end of an alternative"),
            (_, Some(meant)) => diagnostic.with_caption(format!("did you mean `@{meant}`?")),
            (_, None) => diagnostic.with_note(format!(
                "the marks are @{}",
                LOWERED.into_iter().chain(known()).collect::<Vec<_>>().join(", @")
            )),
        }
    }));
}

/// `@prefer` and `@avoid` are about a whole alternative.
fn misplaced_preferences(language: &Language) -> Vec<Diagnostic> {
    let mut spans = BTreeSet::new();
    for rule in &language.rules {
        for part in rule.body.descendants() {
            let is_inner = !rule.body.parts().any(|own| std::ptr::eq(own, part));
            let alone = match &part.kind {
                ExprKind::Mark(mark) if is_inner => Some(mark),
                _ => None,
            };
            let names = part.marks.iter().chain(alone).map(|mark| &mark.name);
            spans.extend(
                names
                    .filter(|name| [Mark::PREFER, Mark::AVOID].contains(&&*name.text))
                    .map(|name| name.span),
            );
        }
    }
    let message = "this mark stands apart in an alternative, or after the name of a rule";
    spans.into_iter().map(|span| error(codes::UNKNOWN_MARK, span, message)).collect()
}

fn malformed_errors(language: &Language, marks: &[&Mark]) -> impl Iterator<Item = Diagnostic> {
    let errors = marks.iter().filter(|mark| mark.name.text == Mark::ERROR);
    let mut spans: BTreeSet<_> = errors.map(|mark| mark.name.span).collect();
    for sound in language.rules.iter().filter_map(Rule::slip).filter(|mark| mark.text().is_some()) {
        spans.remove(&sound.name.span);
    }
    spans.into_iter().map(|span| {
        error(
            codes::REPAIR_HINT,
            span,
            "`@error` stands apart in an alternative, once, with a message",
        )
        .with_note("for example: Late: Declaration  @error(\"declarations come first\")")
    })
}
