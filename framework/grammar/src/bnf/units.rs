//! Chooses the unit rules that make no node.

use fixedbitset::FixedBitSet;
use ramure::internal::schema::{ProductionRole, Shape};
use ramure::schema::{Schema, Symbol};

use crate::model::{Atom, ExprKind, Language, Rule};

/// Whether a rule is a plain sequence of symbols, on which nothing hangs: no name, label or mark.
pub(super) fn is_bare(language: &Language, rule: &Rule) -> bool {
    rule.name.is_none()
        && language.nonterminals[rule.left].marks.is_empty()
        && rule.slots.iter().all(|slot| slot.label.is_none())
        && rule.body.parts().all(|part| {
            matches!(part.kind, ExprKind::Slot(_) | ExprKind::Join) && part.marks.is_empty()
        })
}

/// A unit rule is left out only if it can be put back: no second chain may join the same symbols.
pub(super) fn leave_out_of_tree(language: &Language, schema: &mut Schema) {
    // For each nonterminal, the symbols that can stand for it, and the nonterminals that it can
    // stand for. An empty set means itself alone.
    let mut below = vec![FixedBitSet::new(); schema.symbol_count()];
    let mut above: Vec<_> = (0..schema.symbol_count()).map(|symbol| vec![symbol]).collect();
    let set_of = |below: &[FixedBitSet], symbol: usize| {
        let mut set = below[symbol].clone();
        set.grow_and_insert(symbol);
        set
    };
    for id in schema.productions.keys() {
        let ProductionRole::Rule(rule_id) = schema.productions[id].role else { continue };
        let rule = &language.rules[rule_id];
        let [only] = &rule.slots.raw[..] else { continue };
        let Atom::Symbol(symbol) = only.atom else { continue };
        if !is_bare(language, rule)
            || rule.action.is_some()
            || rule.shape.is_some_and(|shape| shape != Shape::Transparent)
        {
            continue;
        }
        let owners = above[schema.symbol_index(Symbol::Nonterminal(rule.left))].clone();
        let gained = set_of(&below, schema.symbol_index(symbol));
        if owners.iter().all(|&owner| !gained.contains(owner) && below[owner].is_disjoint(&gained))
        {
            for &owner in &owners {
                below[owner].union_with(&gained);
            }
            for member in gained.ones() {
                above[member].extend(&owners);
            }
            schema.productions[id].role = ProductionRole::Unit(rule_id);
        }
    }
}
