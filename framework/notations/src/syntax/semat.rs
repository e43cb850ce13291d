//! SEMAT: the name after a rule, and the name of its nonterminal, shape the abstract tree.

use ramure::Diagnostic;
use ramure::diagnostic::codes;
use ramure::internal::schema::{Shape, TerminalForm};
use ramure::schema::{NonterminalId, Symbol, TerminalId};
use ramure_grammar::model::{Atom, Named, Rule};
use ramure_grammar::{Language, error};
use rustc_hash::FxHashMap;

use super::bnf::WrittenRule;
use super::words::{Item, Word, is_identifier};

pub(super) fn name_nodes(
    language: &mut Language,
    written: &[WrittenRule<'_>],
    diagnostics: &mut Vec<Diagnostic>,
) {
    let children: Vec<_> = language.rules.iter().map(|rule| children(language, rule)).collect();
    let steps = language.rules.iter().zip(&children);
    let steps: Vec<_> = steps.map(|(rule, children)| list_step(language, rule, children)).collect();
    let mut is_list = vec![false; language.nonterminals.len()];
    for (rule, step) in language.rules.iter().zip(&steps) {
        is_list[rule.left.index()] |= step.is_some();
    }
    let nonterminals = &language.nonterminals;
    let has_list_name = |id: NonterminalId| nonterminals[id].name.text.ends_with("_LIST");

    let mut arities = FxHashMap::default();
    let mut list_names = FxHashMap::default();
    for (index, rule) in language.rules.iter_mut().enumerate() {
        let children = &children[index][..];
        let in_list = is_list[rule.left.index()];
        rule.name = node_name(&written[index], diagnostics);
        let shape = match (steps[index], &rule.name, children) {
            (Some(step), name, _) => {
                diagnostics.extend(check_step(rule, name.as_ref(), children));
                step
            }
            (_, None, []) if !in_list => {
                rule.name = Some(Named::new("VOID", rule.span));
                Shape::Node
            }
            (_, None, &[Symbol::Nonterminal(only)]) if has_list_name(only) => Shape::Transparent,
            (_, None, [_]) if !in_list => Shape::Transparent,
            (_, None, [_, _, ..]) => {
                diagnostics.push(
                    error(
                        codes::UNNAMED_NODE,
                        rule.span,
                        "a rule with several children needs a name",
                    )
                    .with_note("write it after the `;`, as in `; \"ASSIGN\"`"),
                );
                Shape::Node
            }
            (_, Some(_), [Symbol::Terminal(_)]) if !in_list => Shape::Leaf,
            _ => Shape::Node,
        };
        rule.shape = Some(shape);
        if in_list && shape == Shape::Node {
            list_names.entry(rule.left).or_insert_with(|| rule.name.clone());
        } else if !in_list && let Some(name) = &rule.name {
            let arity = if shape == Shape::Leaf { 0 } else { children.len() };
            let (first, place) = *arities.entry(name.text.clone()).or_insert((arity, name.span));
            if first != arity {
                let message = format!("the nodes named `{}` differ in their children", name.text);
                diagnostics.push(
                    error(codes::NODE_ARITY, name.span, message)
                        .with_caption(format!("this one has {arity}"))
                        .with_label(place, format!("this one has {first}")),
                );
            }
        }
    }
    for (rule, _) in language.rules.iter_mut().zip(steps).filter(|(_, step)| step.is_some()) {
        rule.name = list_names.get(&rule.left).cloned().flatten();
    }
}

/// A PARADIS file may be a SEMAT file too. It is one if it has names, and they make no fault.
pub(super) fn name_nodes_if_meant(language: &mut Language, written: &[WrittenRule<'_>]) {
    if written.iter().any(|rule| node_name(rule, &mut Vec::new()).is_some()) {
        let mut named = language.clone();
        let mut faults = Vec::new();
        name_nodes(&mut named, written, &mut faults);
        if faults.is_empty() {
            *language = named;
        }
    }
}

fn children(language: &Language, rule: &Rule) -> Vec<Symbol> {
    let is_generic = |id: TerminalId| match language.terminals[id].form {
        TerminalForm::Guarded { base, .. } => language.terminals[base].form,
        form => form,
    } == TerminalForm::Generic;
    let child = |atom| match atom {
        Atom::Symbol(Symbol::Terminal(id)) if !is_generic(id) => None,
        Atom::Symbol(symbol) => Some(symbol),
        Atom::Action(_) => None,
    };
    rule.slots.iter().filter_map(|slot| child(slot.atom)).collect()
}

/// The shape of a rule that adds to a list.
fn list_step(language: &Language, rule: &Rule, children: &[Symbol]) -> Option<Shape> {
    let name = &language.nonterminals[rule.left].name.text;
    let itself = Symbol::Nonterminal(rule.left);
    if name.ends_with("_RIGHT_LIST") && children.last() == Some(&itself) {
        Some(Shape::Prepend)
    } else {
        if name.ends_with("_LIST") && children.first() == Some(&itself) {
            Some(Shape::Append)
        } else {
            None
        }
    }
}

fn check_step(rule: &Rule, name: Option<&Named>, children: &[Symbol]) -> Option<Diagnostic> {
    if let Some(name) = name {
        let fault =
            error(codes::LIST_RULE, name.span, "the recursive rule of a list takes no name");
        return Some(fault.with_note("put the name on the rule that starts the list"));
    }
    if children.len() == 2 {
        return None;
    }
    Some(
        error(codes::LIST_RULE, rule.span, "the recursive rule of a list must add one element")
            .with_note("an element is a nonterminal or a generic terminal"),
    )
}

fn node_name(rule: &WrittenRule<'_>, diagnostics: &mut Vec<Diagnostic>) -> Option<Named> {
    let mut after = rule.after.clone();
    after.skip_blanks();
    if !after.rest().starts_with('"') {
        return None;
    }
    match after.word() {
        Ok(Some(Item { word: Word::Literal(name), span })) if is_identifier(&name) => {
            return Some(Named::new(name, span));
        }
        Ok(item) => {
            if let Some(item) = item {
                diagnostics.push(error(
                    codes::SYNTAX,
                    item.span,
                    "the name of a node is made of letters, digits and `_`",
                ));
            }
        }
        Err(fault) => diagnostics.push(*fault),
    }
    None
}
