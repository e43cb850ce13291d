//! The documentation of generated items, from the grammar's comments and rules.

use proc_macro2::TokenStream;
use quote::quote;
use ramure::schema::{RuleId, Symbol};
use ramure_grammar::model::{Atom, Expr, ExprKind, Minimum, Rule};

use super::model::{Member, Model};

/// The attributes for an author's comment, or for `otherwise` if there is none.
pub(super) fn comment(text: &str, otherwise: &str) -> TokenStream {
    let text = if text.trim().is_empty() { otherwise } else { text };
    // Indented or fenced lines would be run as Rust by `cargo test`.
    let lines = text
        .lines()
        .map(|line| format!(" {}", line.trim().replace("```", "`").replace("~~~", "~")));
    quote! { #(#[doc = #lines])* }
}

/// The attributes for a handle: its comment, then its rules.
pub(super) fn of_handle(model: &Model<'_>, member: Member) -> TokenStream {
    let language = model.language;
    let name = model.name_of(member);
    if let Member::Token(terminal) = member {
        let text = match language.terminals.get(terminal) {
            Some(terminal) => &terminal.docs,
            None => "",
        };
        return comment(text, &format!("A token `{name}`."));
    }
    let rules = &model.handles[&member].rules;
    let comments = rules.iter().flat_map(|&id| {
        let rule = &language.rules[id];
        let left = &language.nonterminals[language.rules[id].left];
        [&rule.docs[..], if left.name.text == name { &left.docs } else { "" }]
    });
    let text = comments.into_iter().find(|text| !text.is_empty()).unwrap_or_default();
    let text = comment(text, &format!("A node `{name}`."));
    let rules = rules.iter().map(|&id| format!(" {}", rule(model, id)));
    quote! { #text #[doc = ""] #[doc = " ```text"] #(#[doc = #rules])* #[doc = " ```"] }
}

/// A rule on one line, without its marks.
pub(super) fn rule(model: &Model<'_>, id: RuleId) -> String {
    let rule = &model.language.rules[id];
    let left = &model.language.nonterminals[rule.left].name.text;
    format!("{left} = {}", parts(model, rule, &rule.body).join(" ")).trim_end().to_owned()
}

fn parts(model: &Model<'_>, rule: &Rule, expr: &Expr) -> Vec<String> {
    let grouped = |expr| match &parts(model, rule, expr)[..] {
        [only] => only.clone(),
        several => format!("({})", several.join(" ")),
    };
    vec![match &expr.kind {
        ExprKind::Mark(_) | ExprKind::Join => return Vec::new(),
        ExprKind::Sequence(all) => {
            return all.iter().flat_map(|part| parts(model, rule, part)).collect();
        }
        ExprKind::Slot(id) => {
            let Atom::Symbol(symbol) = rule.slots[*id].atom else { return Vec::new() };
            let name = model.schema.symbol_name(symbol);
            let label = rule.slots[*id]
                .label
                .as_ref()
                .map_or(String::new(), |label| format!("{}:", label.text));
            match symbol {
                Symbol::Terminal(terminal) if model.schema.is_spelt(terminal) => {
                    format!("{label}{name:?}")
                }
                _ => format!("{label}{name}"),
            }
        }
        ExprKind::Choice(all) => {
            let all: Vec<_> = all.iter().map(|part| parts(model, rule, part).join(" ")).collect();
            format!("({})", all.join(" | "))
        }
        ExprKind::Optional(part) => format!("{}?", grouped(part)),
        ExprKind::List { item, separator, minimum } => {
            let sign = if *minimum == Minimum::Zero { '*' } else { '+' };
            match separator {
                Some(separator) => format!("{} {sign}{sign} {}", grouped(item), grouped(separator)),
                None => format!("{}{sign}", grouped(item)),
            }
        }
    }]
}
