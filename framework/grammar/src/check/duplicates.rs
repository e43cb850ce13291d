use ramure::Diagnostic;
use ramure::diagnostic::codes;
use ramure::internal::schema::ProductionRole;
use ramure::schema::Symbol;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::model::{Expr, ExprKind, Named, Rule};
use crate::{Bnf, Language, error};

pub(super) fn check_rules(language: &Language, bnf: &Bnf, found: &mut Vec<Diagnostic>) {
    let mut seen = FxHashMap::default();
    let mut reported = FxHashSet::default();
    for (production, origin) in bnf.schema.productions.iter().zip(&bnf.origins) {
        let right: Vec<Symbol> = production.right.iter().map(|part| part.symbol).collect();
        let Some(first) = seen.insert((production.left, right), origin) else { continue };
        if production.role == ProductionRole::Accept || !reported.insert(origin.span) {
            continue;
        }
        let diagnostic = if first.rule == origin.rule {
            error(codes::DUPLICATE_RULE, origin.span, "this matches the same symbols in two ways")
                .with_note(
                    "remove one of the equal choices, or the `?` on what can be empty already",
                )
        } else {
            let name = bnf.schema.written_name(production.left);
            error(
                codes::DUPLICATE_RULE,
                origin.span,
                format!("two alternatives of `{name}` match the same symbols"),
            )
            .with_label(first.span, "the first is here")
            .with_note("remove one, and tell the two cases apart in a pass")
        };
        found.push(diagnostic.with_severity(language.settings.lints.duplicate));
    }
}

/// Gives the labels inside `expr`. One may stand twice only on different sides of a `|`.
pub(super) fn check_labels<'a>(
    rule: &'a Rule,
    expr: &Expr,
    found: &mut Vec<Diagnostic>,
) -> FxHashMap<&'a str, &'a Named> {
    if let ExprKind::Slot(slot) = expr.kind {
        return rule.slots[slot].label.iter().map(|label| (label.text.as_str(), label)).collect();
    }
    let mut labels = FxHashMap::default();
    for part in expr.parts() {
        let mut inner: Vec<_> = check_labels(rule, part, found).into_values().collect();
        inner.sort_by_key(|label| label.span);
        for label in inner {
            let first: &Named = labels.entry(label.text.as_str()).or_insert(label);
            if first.span != label.span && !matches!(expr.kind, ExprKind::Choice(_)) {
                found.push(
                    error(
                        codes::DUPLICATE_LABEL,
                        label.span,
                        format!("the label `{}` stands twice in this rule", label.text),
                    )
                    .with_label(first.span, "it is first used here")
                    .with_note("rename one, or write a list such as `items:Item ++ \",\"`"),
                );
            }
        }
    }
    labels
}
