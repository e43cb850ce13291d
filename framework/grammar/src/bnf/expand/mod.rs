//! Turns `?`, `*`, `+` and groups into productions, without multiplying them.
//!
//! An optional part or a choice is written out in place, so the parser need not decide on it before
//! it has seen it. What follows it, if that has alternatives too, becomes a *tail*: a nonterminal
//! that is reduced only when the rule is. So this has the power of the full expansion, at linear
//! size. A repetition is left-recursive, and is shared by the rules that repeat the same thing, so
//! that they do not conflict over it.

mod marked;

use ramure::Span;
use ramure::internal::schema::{
    Bond, NonterminalInfo, NonterminalRole, Part, Production, ProductionId, ProductionRole,
};
use ramure::schema::{ActionId, NonterminalId, RuleId, SlotId, Symbol, TerminalId};
use rustc_hash::FxHashMap;
use typed_index_collections::TiVec;

use super::{Bnf, Origin};
use crate::model::{Atom, Expr, ExprKind, Language, Minimum, Priority, Slot, Value};

/// A choice of operators is multiplied with what follows it, to keep their priorities, up to this.
/// That is several times the operators of any language, and keeps the expansion linear.
const LARGEST_PRODUCT: usize = 256;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Piece {
    symbol: Symbol,
    slot: u32,
    prefers_shift: bool,
    bond: Option<Bond>,
}

impl Piece {
    fn helper(id: NonterminalId, slot: u32) -> Self {
        Self { symbol: Symbol::Nonterminal(id), slot, prefers_shift: false, bond: None }
    }
}

/// Right parts, each from its last symbol to its first.
type Rights = Vec<Vec<Piece>>;

/// The structure of a part of a rule, in prefix order.
#[derive(PartialEq, Eq, Hash)]
enum Structure {
    Slot(Atom, bool, Option<Bond>),
    Sequence(usize),
    Choice(usize),
    Optional,
    List(Minimum, usize),
    Scope,
    Declaration(Vec<Value>),
}

struct Expander<'a> {
    language: &'a Language,
    bnf: &'a mut Bnf,
    rule: RuleId,
    tails: usize,
    /// The lists and the marked parts.
    shared: FxHashMap<Vec<Structure>, NonterminalId>,
    /// The arguments of the `@declares` on each slot of the rule, if the parser follows names.
    declarations: FxHashMap<SlotId, Vec<Value>>,
    markers: FxHashMap<ActionId, NonterminalId>,
}

/// Adds all productions to `bnf`, and gives the symbol of each slot of each rule.
pub(super) fn expand(language: &Language, bnf: &mut Bnf) -> TiVec<RuleId, Vec<Symbol>> {
    let mut expander = Expander {
        language,
        bnf,
        rule: RuleId::new(0),
        tails: 0,
        shared: FxHashMap::default(),
        declarations: FxHashMap::default(),
        markers: FxHashMap::default(),
    };
    let mut symbols = TiVec::new();
    for (id, rule) in language.rules.iter_enumerated() {
        expander.rule = id;
        expander.declarations = marked::declarations(language, rule);
        for right in expander.before(&rule.body, 0, vec![Vec::new()]) {
            let production = expander.add(rule.left, right, ProductionRole::Rule(id), rule.span);
            expander.bnf.schema.productions[production].action = rule.action;
        }
        symbols.push(rule.slots.keys().map(|slot| expander.symbol(slot)).collect());
    }
    for &start in &language.starts {
        let name = &language.nonterminals[start].name;
        let left = expander.helper(format!("{}'", name.text), NonterminalRole::Goal);
        let right = [Symbol::Nonterminal(start), Symbol::Terminal(TerminalId::END)];
        let right = right.map(|symbol| Part { symbol, slot: 0 }).into();
        let production = Production { left, right, role: ProductionRole::Accept, action: None };
        let bnf = &mut *expander.bnf;
        bnf.goals.push(bnf.schema.productions.push_and_get_key(production));
        bnf.origins.push(Origin {
            rule: None,
            span: name.span,
            priority: None,
            prefers_shift: Vec::new(),
            bonds: Vec::new(),
            splits: false,
        });
    }
    symbols
}

impl Expander<'_> {
    /// The right parts for `expr` followed by `rest`, with slots counted from `base`.
    fn before(&mut self, expr: &Expr, base: u32, rest: Rights) -> Rights {
        if self.is_scope(expr) {
            let inside = |this: &mut Self, base| this.unscoped(expr, base, vec![Vec::new()]);
            self.scope(std::slice::from_ref(expr), inside, base, rest)
        } else {
            self.unscoped(expr, base, rest)
        }
    }

    /// As [`Self::before`], whether or not the part is a scope.
    fn unscoped(&mut self, expr: &Expr, base: u32, mut rest: Rights) -> Rights {
        match &expr.kind {
            ExprKind::Mark(_) | ExprKind::Join => rest,
            &ExprKind::Slot(slot) => {
                let Slot { prefers_shift, bond, .. } = self.language.rules[self.rule].slots[slot];
                let piece = Piece {
                    symbol: self.symbol(slot),
                    slot: slot.index() as u32 - base,
                    prefers_shift,
                    bond,
                };
                let piece = self.declaration(expr, slot, piece).unwrap_or(piece);
                for right in &mut rest {
                    right.push(piece);
                }
                rest
            }
            ExprKind::Sequence(parts) => self.sequence(parts, base, rest),
            ExprKind::Choice(parts) => {
                if !self.has_priorities(expr) || parts.len() * rest.len() > LARGEST_PRODUCT {
                    rest = self.as_one(rest);
                }
                parts.iter().flat_map(|part| self.before(part, base, rest.clone())).collect()
            }
            ExprKind::Optional(part) => {
                let rest = self.as_one(rest);
                [self.before(part, base, rest.clone()), rest].concat()
            }
            ExprKind::List { item, separator, minimum } => {
                let Some(first) = expr.slots().next().map(|slot| slot.index() as u32) else {
                    return rest;
                };
                let list = self.list(expr, item, separator.as_deref(), first);
                let piece = Piece::helper(list, first - base);
                let mut absent = Vec::new();
                if *minimum == Minimum::Zero {
                    rest = self.as_one(rest);
                    absent.clone_from(&rest);
                }
                for right in &mut rest {
                    right.push(piece);
                }
                [rest, absent].concat()
            }
        }
    }

    fn sequence(&mut self, mut parts: &[Expr], base: u32, mut rest: Rights) -> Rights {
        if let Some(at) = parts.iter().position(|part| self.opens_scope(part)) {
            let scoped = &parts[at + 1..];
            let inside = |this: &mut Self, base| this.sequence(scoped, base, vec![Vec::new()]);
            parts = &parts[..at];
            rest = self.scope(scoped, inside, base, rest);
        }
        parts.iter().rev().fold(rest, |rest, part| self.before(part, base, rest))
    }

    fn as_one(&mut self, rest: Rights) -> Rights {
        if rest.len() == 1 {
            return rest;
        }
        let rule = &self.language.rules[self.rule];
        let owner = rule.name.as_ref().unwrap_or(&self.language.nonterminals[rule.left].name);
        self.tails += 1;
        let tail = self.helper(format!("{}.rest{}", owner.text, self.tails), NonterminalRole::Tail);
        for right in rest {
            self.add(tail, right, ProductionRole::Helper, rule.span);
        }
        vec![vec![Piece::helper(tail, 0)]]
    }

    fn list(
        &mut self,
        whole: &Expr,
        item: &Expr,
        separator: Option<&Expr>,
        base: u32,
    ) -> NonterminalId {
        let mut key = Vec::new();
        for part in whole.parts() {
            self.structure(part, &mut key);
        }
        if let Some(&list) = self.shared.get(&key) {
            if self.language.rules[self.rule].splits {
                for (production, origin) in
                    self.bnf.schema.productions.iter().zip(&mut self.bnf.origins)
                {
                    origin.splits |= production.left == list;
                }
            }
            return list;
        }
        let name = match separator {
            Some(separator) => {
                format!("({} ++ {})", self.show(item.slots()), self.show(separator.slots()))
            }
            None => format!("{}+", self.show(item.slots())),
        };
        let list = self.helper(name, NonterminalRole::List { slots: whole.slots().count() as u32 });
        self.shared.insert(key, list);
        let firsts = self.before(item, base, vec![Vec::new()]);
        let mut steps = match separator {
            Some(separator) => self.before(separator, base, firsts.clone()),
            None => firsts.clone(),
        };
        let before = Piece::helper(list, 0);
        for step in &mut steps {
            step.push(before);
        }
        for right in firsts.into_iter().chain(steps) {
            self.add(list, right, ProductionRole::Helper, whole.span);
        }
        list
    }

    fn structure(&self, expr: &Expr, key: &mut Vec<Structure>) {
        let parts: Vec<_> = expr
            .parts()
            .filter(|part| {
                !matches!(part.kind, ExprKind::Mark(_) | ExprKind::Join) || self.opens_scope(part)
            })
            .collect();
        key.extend(self.marks_of(expr));
        key.extend(match expr.kind {
            ExprKind::Slot(slot) => {
                let slot = &self.language.rules[self.rule].slots[slot];
                Some(Structure::Slot(slot.atom, slot.prefers_shift, slot.bond))
            }
            ExprKind::Sequence(_) => {
                if parts.len() != 1 {
                    Some(Structure::Sequence(parts.len()))
                } else {
                    None
                }
            }
            ExprKind::Choice(_) => Some(Structure::Choice(parts.len())),
            ExprKind::Optional(_) => Some(Structure::Optional),
            ExprKind::List { minimum, .. } => Some(Structure::List(minimum, parts.len())),
            ExprKind::Mark(_) | ExprKind::Join => None,
        });
        for part in parts {
            self.structure(part, key);
        }
    }

    /// A short name for a part: its symbol, or its first symbol and an ellipsis.
    fn show(&mut self, slots: impl Iterator<Item = SlotId>) -> String {
        let slots: Vec<_> = slots.take(2).collect();
        let Some(&first) = slots.first() else { return "()".into() };
        let symbol = self.symbol(first);
        let shown = self.bnf.show(symbol);
        if slots.len() == 1 { shown } else { format!("({shown} …)") }
    }

    fn has_priorities(&self, expr: &Expr) -> bool {
        expr.slots().any(|slot| match self.language.rules[self.rule].slots[slot].atom {
            Atom::Symbol(Symbol::Terminal(terminal)) => {
                self.language.terminals[terminal].priority.is_some()
            }
            _ => false,
        })
    }

    fn symbol(&mut self, slot: SlotId) -> Symbol {
        let slot = &self.language.rules[self.rule].slots[slot];
        let action = match slot.atom {
            Atom::Symbol(symbol) => return symbol,
            Atom::Action(action) => action,
        };
        if !self.markers.contains_key(&action) {
            let name = format!("{{{}}}", self.language.actions[action].text);
            let marker = self.helper(name, NonterminalRole::Marker);
            let production = self.add(marker, Vec::new(), ProductionRole::Helper, slot.span);
            self.bnf.schema.productions[production].action = Some(action);
            self.bnf.origins[production].priority = None;
            self.markers.insert(action, marker);
        }
        Symbol::Nonterminal(self.markers[&action])
    }

    fn helper(&mut self, name: String, role: NonterminalRole) -> NonterminalId {
        self.bnf.schema.nonterminals.push_and_get_key(NonterminalInfo { name, role })
    }

    fn add(
        &mut self,
        left: NonterminalId,
        mut right: Vec<Piece>,
        role: ProductionRole,
        span: Span,
    ) -> ProductionId {
        let last_terminal = right.iter().find_map(|piece| match piece.symbol {
            Symbol::Terminal(terminal) => Some(&self.language.terminals[terminal]),
            Symbol::Nonterminal(_) => None,
        });
        let priority = self.language.rules[self.rule]
            .priority
            .or(last_terminal.and_then(|last| last.priority));
        let priority = priority.filter(|&priority| priority != Priority::NONE);
        right.reverse();
        let prefers_shift = (0..right.len()).filter(|&at| right[at].prefers_shift).collect();
        let bonds =
            right.iter().enumerate().filter_map(|(at, piece)| Some((at, piece.bond?))).collect();
        let splits = self.language.rules[self.rule].splits;
        self.bnf.origins.push(Origin {
            rule: Some(self.rule),
            span,
            priority,
            prefers_shift,
            bonds,
            splits,
        });
        let right = right.iter().map(|&Piece { symbol, slot, .. }| Part { symbol, slot }).collect();
        self.bnf.schema.productions.push_and_get_key(Production { left, right, role, action: None })
    }
}
