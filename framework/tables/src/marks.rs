use ramure::Diagnostic;
use ramure::diagnostic::closest;
use ramure_grammar::model::{ExprKind, Named};
use ramure_grammar::{Language, error};

use crate::{layout, names};

/// Reports the marks that no constructor interprets.
pub(crate) fn check(language: &Language, diagnostics: &mut Vec<Diagnostic>) {
    let known = || layout::MARKS.iter().chain(names::MARKS).chain(&["operand"]).copied();
    let parts = language.rules.iter().flat_map(|rule| rule.body.descendants());
    let in_rules = parts.flat_map(|part| {
        let alone = if let ExprKind::Mark(mark) = &part.kind { Some(mark) } else { None };
        part.marks.iter().chain(alone)
    });
    let marks =
        language.nonterminals.iter().flat_map(|nonterminal| &nonterminal.marks).chain(in_rules);
    let mut unknown: Vec<_> = marks
        .map(|mark| &mark.name)
        .filter(|name| !known().any(|mark| mark == name.text))
        .collect();
    unknown.sort_by_key(|name| name.span);
    unknown.dedup();
    diagnostics.extend(unknown.into_iter().map(|Named { text, span }| {
        let diagnostic = error("unknown-mark", *span, format!("`@{text}` has no meaning here"));
        match (text.as_str(), closest(text, known().chain(["shift", "priority"]))) {
            ("shift", _) => {
                diagnostic.with_note("it touches the symbol to shift, as in `\"else\"@shift`")
            }
            ("priority", _) => diagnostic.with_note("it stands apart at the end of an alternative"),
            (_, Some(meant)) => diagnostic.with_caption(format!("did you mean `@{meant}`?")),
            (_, None) => diagnostic.with_note(format!(
                "the marks are @shift, @priority, @{}",
                known().collect::<Vec<_>>().join(", @")
            )),
        }
    }));
}
