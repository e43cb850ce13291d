use ramure::diagnostic::codes;
use ramure::internal::schema::Bond;
use ramure::schema::{NonterminalId, SlotId, Symbol, TerminalId};
use ramure_grammar::error;
use ramure_grammar::model::{
    Atom, Expr, ExprKind, Mark, Minimum, Named, Priority, Rule, Slot, Value,
};
use typed_index_collections::TiVec;

use super::symbols::{Bindings, hook};
use super::{Lowering, Template};
use crate::ram::ast::{Alternative, Item, ItemKind, Word};

pub(super) const SPLIT: &str = "split";

type Slots = TiVec<SlotId, Slot>;

impl Lowering<'_> {
    /// Lowers the rules of every nonterminal, including the instances that this brings about.
    pub(super) fn lower_rules(&mut self) {
        for addition in std::mem::take(&mut self.additions) {
            let name = &addition.definition.name;
            match self.named_symbol(name, Vec::new()) {
                Some(Symbol::Nonterminal(left)) => self.add_rules(left, addition, &[]),
                Some(Symbol::Terminal(_)) => {
                    self.misplaced(name, "a token", "`|=` adds alternatives to a rule")
                }
                None => {}
            }
        }
        let mut left = NonterminalId::new(0);
        while let Some(((_, arguments), &template)) = self.instances.get_index(left.index()) {
            let parameters = template.definition.parameters.iter().map(|name| name.text.as_str());
            let bindings: Vec<_> = parameters.zip(arguments.iter().copied()).collect();
            self.add_rules(left, template, &bindings);
            left = NonterminalId::new(left.index() + 1);
        }
        self.language.rules.sort_by_key(|rule| rule.number);
    }

    fn add_rules(&mut self, left: NonterminalId, template: Template<'_>, bindings: Bindings<'_>) {
        for (number, alternative) in
            (template.first_number..).zip(&template.definition.alternatives)
        {
            let mut rule = self.rule(
                Rule::plain(number, left, Vec::new(), alternative.span),
                alternative,
                bindings,
            );
            rule.splits |= template.definition.marks.iter().any(|mark| mark.name.text == SPLIT);
            self.language.rules.push(rule);
        }
    }

    fn rule(&mut self, mut rule: Rule, alternative: &Alternative, bindings: Bindings<'_>) -> Rule {
        let ItemKind::Sequence(items) = &alternative.body.kind else { return rule };
        let mut items: Vec<_> = items.iter().collect();
        items.retain(|item| match &item.kind {
            ItemKind::Mark(mark) if mark.name.text == "priority" => {
                rule.priority = self.priority_of(mark);
                false
            }
            ItemKind::Mark(mark) if mark.name.text == SPLIT => {
                rule.splits = true;
                false
            }
            _ => true,
        });
        if let Some(ItemKind::Action(action)) = items.last().map(|item| &item.kind) {
            rule.action = Some(hook(&mut self.language.actions, action));
            items.pop();
        }
        let parts = items.into_iter().map(|item| self.expr(item, bindings, &mut rule.slots));
        let body = Expr::new(ExprKind::Sequence(parts.collect()), alternative.body.span);
        Rule {
            name: alternative.name.clone(),
            body: Expr { placement: alternative.body.placement, ..body },
            docs: alternative.docs.clone(),
            ..rule
        }
    }

    fn expr(&mut self, item: &Item, bindings: Bindings<'_>, slots: &mut Slots) -> Expr {
        let mut inner = |item: &Item| self.expr(item, bindings, slots);
        let kind = match &item.kind {
            ItemKind::Sequence(items) => ExprKind::Sequence(items.iter().map(inner).collect()),
            ItemKind::Choice(items) => ExprKind::Choice(items.iter().map(inner).collect()),
            ItemKind::Optional(part) => ExprKind::Optional(Box::new(inner(part))),
            ItemKind::List { item, separator, minimum } => ExprKind::List {
                item: Box::new(inner(item)),
                separator: separator.as_deref().map(inner).map(Box::new),
                minimum: *minimum,
            },
            ItemKind::Mark(mark) => ExprKind::Mark(mark.clone()),
            ItemKind::Join => ExprKind::Join,
            ItemKind::Action(name) => {
                let action = Atom::Action(hook(&mut self.language.actions, name));
                ExprKind::Slot(slots.push_and_get_key(Slot::new(action, item.span)))
            }
            ItemKind::Symbol(reference) => {
                let symbol = self
                    .resolve(reference, bindings)
                    .unwrap_or(Symbol::Terminal(TerminalId::UNKNOWN));
                ExprKind::Slot(slots.push_and_get_key(Slot::new(Atom::Symbol(symbol), item.span)))
            }
        };
        let mut expr = Expr { kind, span: item.span, placement: item.placement, marks: Vec::new() };
        for mark in &item.marks {
            if mark.name.text == "shift" {
                mark_firsts(&expr, slots, &|slot| slot.prefers_shift = true);
            } else if let Some(&(bond, _)) =
                Bond::MARKS.iter().find(|(_, name)| *name == mark.name.text)
            {
                mark_firsts(&expr, slots, &|slot| slot.bond = Some(bond));
            } else {
                expr.marks.push(mark.clone());
            }
        }
        if let Some(label) = &item.label {
            self.apply_label(&expr, label, slots);
        }
        expr
    }

    /// Labels the symbols of a part, but not its separators, nor the punctuation beside them.
    fn apply_label(&self, expr: &Expr, label: &Named, slots: &mut Slots) {
        let carries_meaning = |slots: &Slots, part: &Expr| {
            part.slots().any(|slot| match slots[slot].atom {
                Atom::Symbol(Symbol::Terminal(id)) => {
                    !self.language.terminals[id].form.is_literal()
                }
                atom => matches!(atom, Atom::Symbol(_)),
            })
        };
        match &expr.kind {
            &ExprKind::Slot(slot) if matches!(slots[slot].atom, Atom::Symbol(_)) => {
                slots[slot].label.get_or_insert_with(|| label.clone());
            }
            ExprKind::List { item, .. } => self.apply_label(item, label, slots),
            kind => {
                let takes_all =
                    !matches!(kind, ExprKind::Sequence(_)) || !carries_meaning(slots, expr);
                for part in expr.parts() {
                    if takes_all || carries_meaning(slots, part) {
                        self.apply_label(part, label, slots);
                    }
                }
            }
        }
    }

    fn priority_of(&mut self, mark: &Mark) -> Option<Priority> {
        let word = match &mark.arguments[..] {
            [] => return Some(Priority::NONE),
            [only] => match &only.value {
                Value::Word(name) if self.levels.contains_key(name.as_str()) => {
                    return Some(self.levels[name.as_str()]);
                }
                Value::Word(name) => Some(Word::Name(Named::new(name, only.span))),
                Value::Text(text) => Some(Word::Literal(Named::new(text, only.span))),
                Value::Number(_) => None,
            },
            _ => None,
        };
        let terminal = word.filter(|word| {
            matches!(word, Word::Literal(_)) || self.names.contains_key(word.named().text.as_str())
        });
        let terminal = terminal.and_then(|word| self.token(&word, "only tokens have priorities"));
        let priority = terminal.and_then(|terminal| self.language.terminals[terminal].priority);
        if priority.is_none() {
            self.diagnostics.push(
                error(
                    codes::UNDEFINED,
                    mark.name.span,
                    "`@priority` takes one token or name that has a priority",
                )
                .with_note("list it after `left`, `right`, `nonassoc` or `precedence`"),
            );
        }
        priority
    }
}

/// Marks the slots with which a part can start, and tells whether it can be empty.
fn mark_firsts(expr: &Expr, slots: &mut Slots, mark: &dyn Fn(&mut Slot)) -> bool {
    match &expr.kind {
        &ExprKind::Slot(slot) => {
            mark(&mut slots[slot]);
            false
        }
        ExprKind::Sequence(parts) => parts.iter().all(|part| mark_firsts(part, slots, mark)),
        kind => {
            let empties = expr.parts().filter(|part| mark_firsts(part, slots, mark)).count();
            empties > 0
                || !matches!(
                    kind,
                    ExprKind::Choice(_) | ExprKind::List { minimum: Minimum::One, .. }
                )
        }
    }
}
