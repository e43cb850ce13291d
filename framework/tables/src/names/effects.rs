//! What each reduction does to the names that the parser knows, for `&declared(…)`.

use ramure::internal::name_rules::{Effect, RuleMarks};
use ramure::internal::schema::{ProductionId, ProductionRole};
use ramure::schema::{RuleId, Symbol};
use ramure_grammar::bnf::Marked;
use ramure_grammar::{Bnf, sets::PerNonterminal};
use typed_index_collections::TiVec;

pub(super) fn of_productions(
    bnf: &Bnf,
    marks: &TiVec<RuleId, RuleMarks>,
) -> TiVec<ProductionId, Effect> {
    let mut effects = PerNonterminal::from(vec![Effect::default(); bnf.schema.nonterminals.len()]);
    for &(helper, marked) in &bnf.marked {
        match marked {
            Marked::Scope => effects[helper].is_scope = true,
            Marked::Declaration(rule, slot) => {
                effects[helper].declaration = marks.get(rule).and_then(|marks| marks.slots[slot]);
            }
        }
    }
    find_refinable(bnf, &mut effects);
    let is_scope = |rule: RuleId| marks.get(rule).is_some_and(|marks| marks.scope.is_some());
    let of_production = bnf.schema.productions.iter().map(|production| match production.role {
        ProductionRole::Rule(rule) => {
            Effect { is_scope: is_scope(rule), ..effects[production.left] }
        }
        _ => effects[production.left],
    });
    of_production.collect()
}

/// Finds the nonterminals that can hold the first name of a part whose mark refines that name.
fn find_refinable(bnf: &Bnf, effects: &mut PerNonterminal<Effect>) {
    let nameless = nameless(bnf, effects);
    let refines = |effect: Effect| effect.declaration.is_some_and(|mark| mark.refines);
    let mut pending: Vec<_> = effects.keys().filter(|&id| refines(effects[id])).collect();
    while let Some(holder) = pending.pop() {
        for &production in &bnf.useful[holder] {
            for part in &bnf.schema.productions[production].right {
                let Symbol::Nonterminal(part) = part.symbol else { continue };
                if !std::mem::replace(&mut effects[part].is_refinable, true) {
                    pending.push(part);
                }
                if !nameless[part] {
                    break;
                }
            }
        }
    }
}

/// Which nonterminals match some text that declares no name.
fn nameless(bnf: &Bnf, effects: &PerNonterminal<Effect>) -> PerNonterminal<bool> {
    let mut nameless = PerNonterminal::from(vec![false; effects.len()]);
    let mut has_grown = true;
    while std::mem::take(&mut has_grown) {
        for production in bnf.schema.productions.iter().rev() {
            let declares = effects[production.left].declaration.is_some_and(|mark| !mark.refines);
            let is_nameless = |symbol| !matches!(symbol, Symbol::Nonterminal(id) if !nameless[id]);
            if !declares && production.right.iter().all(|part| is_nameless(part.symbol)) {
                has_grown |= !std::mem::replace(&mut nameless[production.left], true);
            }
        }
    }
    nameless
}
