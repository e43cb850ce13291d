//! Gives a nonterminal of its own to each scope and declared name within a rule, in a grammar that
//! has a `&declared(…)`. The parser then learns of it when the part ends, and not only when the rule
//! does. Like lists, equal parts are shared, so that rules do not conflict over them.

use ramure::internal::schema::{NonterminalRole, ProductionRole};
use ramure::schema::{NonterminalId, SlotId, Symbol};
use rustc_hash::FxHashMap;

use super::{Expander, Piece, Rights, Structure};
use crate::bnf::Marked;
use crate::model::{Atom, Expr, ExprKind, Language, Mark, Priority, Rule, Value};

/// The arguments of the `@declares` on each slot that has one, if the parser follows names.
pub(super) fn declarations(language: &Language, rule: &Rule) -> FxHashMap<SlotId, Vec<Value>> {
    let mut found = FxHashMap::default();
    if language.tested_kinds.is_empty() {
        return found;
    }
    for part in rule.body.descendants() {
        for mark in &part.marks {
            if mark.name.text == Mark::DECLARES {
                let arguments: Vec<_> =
                    mark.arguments.iter().map(|one| one.value.clone()).collect();
                found
                    .extend(language.named_slots(rule, part).map(|slot| (slot, arguments.clone())));
            }
        }
    }
    found
}

impl Expander<'_> {
    pub(super) fn is_scope(&self, expr: &Expr) -> bool {
        expr.marks.iter().any(|mark| self.is_followed_scope(mark))
    }

    /// Whether this is a `@scope` that covers the rest of its sequence.
    pub(super) fn opens_scope(&self, expr: &Expr) -> bool {
        matches!(&expr.kind, ExprKind::Mark(mark) if self.is_followed_scope(mark))
    }

    /// What tells a part from one with other marks.
    pub(super) fn marks_of(&self, expr: &Expr) -> impl Iterator<Item = Structure> {
        let arguments = match expr.kind {
            ExprKind::Slot(slot) => self.declarations.get(&slot).cloned(),
            _ => None,
        };
        let scope = if self.is_scope(expr) || self.opens_scope(expr) {
            Some(Structure::Scope)
        } else {
            None
        };
        scope.into_iter().chain(arguments.map(Structure::Declaration))
    }

    /// The right parts for a scope followed by `rest`. `inside` gives its own, from a base.
    pub(super) fn scope(
        &mut self,
        parts: &[Expr],
        inside: impl FnOnce(&mut Self, u32) -> Rights,
        base: u32,
        mut rest: Rights,
    ) -> Rights {
        let Some(first) = parts.iter().flat_map(Expr::slots).next() else { return rest };
        let mut rights = inside(self, first.index() as u32);
        // An empty scope is left out, so that the parser need not decide on it in advance.
        let mut absent = Vec::new();
        if rights.extract_if(.., |right| right.is_empty()).count() > 0 {
            rest = self.as_one(rest);
            absent.clone_from(&rest);
        }
        let mut key = vec![Structure::Scope];
        for part in parts {
            self.structure(part, &mut key);
        }
        let scope = self.marked(key, parts, rights, Marked::Scope);
        let piece = Piece::helper(scope, first.index() as u32 - base);
        for right in &mut rest {
            right.push(piece);
        }
        [rest, absent].concat()
    }

    /// What stands for `piece`, if its slot declares a name.
    pub(super) fn declaration(&mut self, expr: &Expr, slot: SlotId, piece: Piece) -> Option<Piece> {
        let key = vec![
            Structure::Declaration(self.declarations.get(&slot)?.clone()),
            Structure::Slot(Atom::Symbol(piece.symbol), piece.prefers_shift, piece.bond),
        ];
        let rights = vec![vec![Piece { slot: 0, ..piece }]];
        let marked = Marked::Declaration(self.rule, slot);
        let helper = self.marked(key, std::slice::from_ref(expr), rights, marked);
        Some(Piece::helper(helper, piece.slot))
    }

    fn marked(
        &mut self,
        key: Vec<Structure>,
        parts: &[Expr],
        rights: Rights,
        marked: Marked,
    ) -> NonterminalId {
        if let Some(&known) = self.shared.get(&key) {
            return known;
        }
        let slots: Vec<_> = parts.iter().flat_map(Expr::slots).collect();
        let span = parts.iter().fold(parts[0].span, |span, part| span.to(part.span));
        let mark = if matches!(marked, Marked::Scope) { Mark::SCOPE } else { Mark::DECLARES };
        let name = format!("{}@{mark}", self.show(slots.iter().copied()));
        let helper = self.helper(name, NonterminalRole::Marked { slots: slots.len() as u32 });
        self.shared.insert(key, helper);
        self.bnf.marked.push((helper, marked));
        let inherited = self.priority_before(slots[0]);
        for right in rights {
            let production = self.add(helper, right, ProductionRole::Helper, span);
            let priority = &mut self.bnf.origins[production].priority;
            *priority = priority.or(inherited);
        }
        helper
    }

    /// In `"in" Expr@scope` the scope must end where the rule would, so it has the same priority.
    fn priority_before(&self, slot: SlotId) -> Option<Priority> {
        let rule = &self.language.rules[self.rule];
        let last = rule.slots[..slot].iter().rev().find_map(|slot| match slot.atom {
            Atom::Symbol(Symbol::Terminal(terminal)) => Some(terminal),
            _ => None,
        })?;
        if rule.priority.is_none() { self.language.terminals[last].priority } else { None }
    }

    fn is_followed_scope(&self, mark: &Mark) -> bool {
        !self.language.tested_kinds.is_empty() && mark.name.text == Mark::SCOPE
    }
}
