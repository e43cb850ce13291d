//! From a handle to its rule. An operand of the handle may stand for another through unit rules.

use ramure::internal::precedence::PrecedenceTables;
use ramure::internal::schema::{Production, ProductionId};
use ramure::schema::{NonterminalId, Symbol};

use super::{Grammar, is_among};
use crate::method::Obstacle;

pub(super) fn fill(grammar: &Grammar<'_>, tables: &mut PrecedenceTables) {
    let mut units = Vec::new();
    for &(id, production) in &grammar.productions {
        if let Some(below) = lone_operand(&tables.operands, production) {
            units.push((id, Symbol::Nonterminal(production.left), below));
        } else {
            let skeleton = tables.skeleton(production.right.iter().map(|part| part.symbol));
            tables.handles.entry(skeleton).or_default().push(id);
        }
    }
    units.sort_by_key(|&(id, _, below)| (below, id));
    for found in tables.operands.iter().map(|&operand| Symbol::Nonterminal(operand)) {
        let mut pending = vec![found];
        while let Some(reached) = pending.pop() {
            let first = units.partition_point(|&(.., below)| below < reached);
            for &(id, above, _) in units[first..].iter().take_while(|unit| unit.2 == reached) {
                if above != found && !tables.chains.contains_key(&(above, found)) {
                    tables.chains.insert((above, found), id);
                    pending.push(above);
                }
            }
        }
    }
}

/// The pairs of rules between which a handle can't choose.
pub(super) fn rivals(grammar: &Grammar<'_>, tables: &PrecedenceTables) -> Vec<Obstacle> {
    let productions = &grammar.bnf.schema.productions;
    let mut made: Vec<_> = tables
        .handles
        .values()
        .flatten()
        .map(|&id| Symbol::Nonterminal(productions[id].left))
        .collect();
    made.sort_unstable();
    made.dedup();
    let overlap = |first, second| {
        first == second
            || made
                .iter()
                .any(|&found| tables.stands_for(found, first) && tables.stands_for(found, second))
    };
    let mut obstacles = Vec::new();
    let mut compare = |group: &[ProductionId], message: &str| {
        for (at, &second) in group.iter().enumerate() {
            let is_rival = |&&first: &&ProductionId| {
                let mut pairs = productions[first].right.iter().zip(&productions[second].right);
                pairs.all(|(first, second)| overlap(first.symbol, second.symbol))
            };
            let rival = group[..at].iter().find(is_rival);
            if let Some(&first) = rival {
                obstacles.push(Obstacle::new(message.to_owned(), [first, second]));
            }
        }
    };
    for group in tables.handles.values() {
        compare(group, "one handle fits two rules");
    }
    for &operand in &tables.operands {
        let mut units = grammar.bnf.useful[operand].clone();
        units.retain(|&id| lone_operand(&tables.operands, &productions[id]).is_some());
        compare(&units, "two chains of unit rules lead to the same operand");
    }
    obstacles
}

/// The productions that break the conditions on operands.
pub(super) fn misplaced_operands(
    grammar: &Grammar<'_>,
    operands: &[NonterminalId],
) -> Vec<Obstacle> {
    let obstacles = grammar.productions.iter().filter_map(|&(id, production)| {
        let names: Vec<_> = misplaced(operands, production)?
            .into_iter()
            .map(|one| grammar.bnf.show_plainly(one))
            .collect();
        let message = match &names[..] {
            [first, second] => format!("the operands {first} and {second} are adjacent"),
            _ => format!("an operator stands for the lone operand {}", names.concat()),
        };
        Some(Obstacle::new(message, [id]))
    });
    obstacles.collect()
}

/// The operands of a production of which one at least must become an operator, if there are any.
pub(super) fn misplaced(
    operands: &[NonterminalId],
    production: &Production,
) -> Option<Vec<Symbol>> {
    if let Some(lone) = lone_operand(operands, production) {
        return if !is_among(operands, Symbol::Nonterminal(production.left)) {
            Some(vec![lone])
        } else {
            None
        };
    }
    let mut pairs = production.right.windows(2).map(|pair| [pair[0].symbol, pair[1].symbol]);
    pairs.find(|pair| pair.iter().all(|&symbol| is_among(operands, symbol))).map(Vec::from)
}

fn lone_operand(operands: &[NonterminalId], production: &Production) -> Option<Symbol> {
    match production.right[..] {
        [only] if is_among(operands, only.symbol) => Some(only.symbol),
        _ => None,
    }
}
