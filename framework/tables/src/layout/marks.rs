//! The marks of layout, and where each may stand.

use ramure::Diagnostic;
use ramure::diagnostic::{closest, codes};
use ramure::schema::RuleId;
use ramure_grammar::model::{Expr, ExprKind, Mark, Rule, Value};
use ramure_grammar::{Language, error};

/// The marks that concern layout.
pub(crate) const MARKS: &[&str] = &[WRAP, FIT, FILL, BLANK, INSET, HUG, FLUSH];

pub(super) const WRAP: &str = "wrap";
pub(super) const FIT: &str = "fit";
pub(super) const FILL: &str = "fill";
pub(super) const BLANK: &str = "blank";
pub(super) const INSET: &str = "inset";
pub(super) const HUG: &str = "hug";
pub(super) const FLUSH: &str = "flush";

#[derive(Clone, Copy, PartialEq, Eq)]
enum Site {
    Nonterminal,
    Alone,
    List,
    OtherPart,
}

/// The marks that touch a part. Those after a list's separator are the list's.
pub(super) fn on(expr: &Expr) -> impl Iterator<Item = &Mark> {
    let separator = match &expr.kind {
        ExprKind::List { separator, .. } => separator.as_deref(),
        _ => None,
    };
    expr.marks.iter().chain(separator.into_iter().flat_map(|separator| &separator.marks))
}

pub(super) fn touches(expr: &Expr, name: &str) -> bool {
    on(expr).any(|mark| mark.name.text == name)
}

pub(super) fn stands_alone(expr: &Expr, name: &str) -> bool {
    matches!(&expr.kind, ExprKind::Mark(mark) if mark.name.text == name)
}

/// Whether a mark speaks of a whole rule: it follows its name, or stands alone in it.
pub(super) fn is_on_whole(language: &Language, rule: &Rule, name: &str) -> bool {
    language.nonterminals[rule.left].marks.iter().any(|mark| mark.name.text == name)
        || rule.body.descendants().any(|part| stands_alone(part, name))
}

/// The rules that an argument of `@hug` or `@flush` names, by their own name or their nonterminal's.
pub(super) fn rules_named(language: &Language, value: &Value) -> Vec<RuleId> {
    let Value::Word(word) = value else { return Vec::new() };
    let named = language.rules.iter_enumerated().filter(|(_, rule)| {
        rule.name.iter().chain([&language.nonterminals[rule.left].name]).any(|n| n.text == *word)
    });
    named.map(|(id, _)| id).collect()
}

pub(super) fn check(language: &Language, diagnostics: &mut Vec<Diagnostic>) {
    let on_nonterminals = language.nonterminals.iter().flat_map(|nonterminal| &nonterminal.marks);
    let mut sites: Vec<_> = on_nonterminals.map(|mark| (mark, Site::Nonterminal)).collect();
    for part in language.rules.iter().flat_map(|rule| rule.body.descendants()) {
        match &part.kind {
            ExprKind::Mark(mark) => sites.push((mark, Site::Alone)),
            ExprKind::List { .. } => sites.extend(on(part).map(|mark| (mark, Site::List))),
            _ => sites.extend(on(part).map(|mark| (mark, Site::OtherPart))),
        }
    }
    // A list comes before its separator, and the instances of a rule share their marks.
    sites.sort_by_key(|(mark, _)| mark.name.span);
    sites.dedup_by_key(|(mark, _)| mark.name.span);
    diagnostics.extend(sites.into_iter().filter_map(|(mark, site)| fault(language, mark, site)));
}

fn fault(language: &Language, mark: &Mark, site: Site) -> Option<Diagnostic> {
    let name = mark.name.text.as_str();
    let touches = matches!(site, Site::List | Site::OtherPart);
    let (is_in_place, place) = match name {
        WRAP => (site == Site::Alone, "stands alone between two parts, as in `a @wrap b`"),
        FIT => (
            site != Site::OtherPart,
            "follows the name of a rule, stands alone in an alternative, or touches a list",
        ),
        FILL => (site == Site::List, "touches a list, as in `Name ++ \",\"@fill`"),
        INSET => (touches, "touches a part, as in `Routine*@blank@inset`"),
        HUG => (touches, "touches a part, as in `Statement@hug(Block)`"),
        FLUSH => (
            touches && !mark.arguments.is_empty(),
            "touches a part and names nodes, as in `Statement@flush(Block)`",
        ),
        BLANK => (true, "stands anywhere"),
        _ => return None,
    };
    if !is_in_place {
        return Some(error(codes::LAYOUT, mark.name.span, format!("`@{name}` {place}")));
    }
    if !matches!(name, HUG | FLUSH) {
        let extra = mark.arguments.first()?;
        return Some(error(codes::LAYOUT, extra.span, format!("`@{name}` takes no argument")));
    }
    let unknown = mark.arguments.iter().find(|one| rules_named(language, &one.value).is_empty())?;
    let diagnostic = error(codes::LAYOUT, unknown.span, "no rule or alternative has this name");
    let alternatives = language.rules.iter().filter_map(|rule| rule.name.as_ref());
    let names = alternatives.chain(language.nonterminals.iter().map(|one| &one.name));
    let Value::Word(word) = &unknown.value else { return Some(diagnostic) };
    Some(match closest(word, names.map(|name| name.text.as_str())) {
        Some(meant) => diagnostic.with_caption(format!("did you mean `{meant}`?")),
        None => diagnostic,
    })
}
