//! What a language may hold, and a `.ram` file can't say.

use ramure::Diagnostic;
use ramure::diagnostic::codes;
use ramure::internal::schema::{Shape, TerminalForm};
use ramure::schema::{Symbol, TerminalId};
use ramure_grammar::model::{Atom, NativeLexicon, Rule, Terminal};

use super::Printer;
use crate::print::not_converted;

pub(super) fn report(
    printer: &Printer<'_>,
    lexicon: &NativeLexicon,
    warnings: &mut Vec<Diagnostic>,
) {
    let language = printer.language;
    for &(span, what) in &language.extras.foreign {
        warnings.push(ramure_grammar::warning(codes::NOT_CONVERTED, span, what));
    }
    if !lexicon.is_plain() {
        let message = "spellings, and what tokens say of their surroundings, are left out";
        let note = "copy the declarations of the tokens from the original";
        warnings.push(not_converted(language.name.span, message, note));
    }
    let first_use = |terminal| {
        let mut slots = language.rules.iter().flat_map(|rule| &rule.slots);
        slots
            .find(|slot| slot.atom == Atom::Symbol(Symbol::Terminal(terminal)))
            .map(|slot| slot.span)
    };
    if let Some(span) = first_use(TerminalId::END) {
        let name = &printer.terminals[TerminalId::END];
        let message = format!("the end of the text becomes `{name}`, a token that matches nothing");
        warnings.push(not_converted(
            span,
            message,
            "a start symbol is always followed by the end: leave it out",
        ));
    }
    if let Some(span) = language.settings.error_terminal.and_then(first_use) {
        let note = "errors are repaired with no help from the rules: those with it can go";
        warnings.push(not_converted(span, "`error` becomes a token that matches nothing", note));
    }
    if let Some(expected) = language.settings.expected
        && (expected.shift_reduce > Some(0) || expected.reduce_reduce > Some(0))
    {
        let message = "the expected number of conflicts is left out";
        let note = "accept each conflict where it is, with `@shift`: `grammar` shows where";
        warnings.push(not_converted(expected.span, message, note));
    }

    let has_own_priority = |terminal: &&Terminal| {
        matches!(terminal.form, TerminalForm::Guarded { base, .. }
            if language.terminals[base].priority != terminal.priority)
    };
    if let Some(terminal) = language.terminals.iter().find(has_own_priority) {
        let message = "under a predicate, this token no longer has a priority of its own";
        warnings.push(not_converted(terminal.name.span, message, "it has that of the plain token"));
    }

    let guards_nothing = |terminal: &&Terminal| {
        matches!(terminal.form, TerminalForm::Guarded { .. }) && terminal.name.text.is_empty()
    };
    if let Some(terminal) = language.terminals.iter().find(guards_nothing) {
        let message = "a predicate after a nonterminal now guards a token that matches nothing";
        warnings.push(not_converted(
            terminal.name.span,
            message,
            "move it to the token that decides",
        ));
    }

    let renumbered = (1..).zip(&language.rules).find(|&(number, rule)| rule.number != Some(number));
    if let Some((number, rule)) = renumbered {
        let old = match rule.number {
            Some(old) => format!("rule {old}"),
            None => "this rule".to_owned(),
        };
        let message = format!("{old} becomes rule {number}");
        warnings.push(not_converted(
            rule.span,
            message,
            "rules count from 1, so later ones may change too",
        ));
    }

    let mut shapes = |differs: &dyn Fn(&Rule) -> bool, message, note| {
        let first = language.rules.iter().find(|rule| differs(rule));
        if let Some(rule) = first {
            warnings.push(not_converted(rule.span, message, note));
        }
    };
    shapes(
        &|rule| matches!(rule.shape, Some(Shape::Append | Shape::Prepend)),
        "in the tree, this list and its like are now nested",
        "for a flat list, write `Item+` or `Item ++ \",\"` in the place of the recursion",
    );
    shapes(
        &|rule| rule.shape == Some(Shape::Leaf),
        "in the tree, this leaf and its like are now nodes over their token",
        "they keep their names, and their text is that of their only child",
    );
    let is_literal = |atom| {
        matches!(atom, Atom::Symbol(Symbol::Terminal(id))
            if language.terminals[id].form == TerminalForm::Literal)
    };
    shapes(
        &|rule| {
            rule.shape == Some(Shape::Transparent)
                && matches!(&rule.slots.raw[..], [first, .., last]
                    if !is_literal(first.atom) || !is_literal(last.atom))
        },
        "in the tree, this rule and its like now make a node",
        "only a lone symbol, or one with punctuation on both sides, makes none",
    );
}
