//! Colmerauer's left-right precedence (chapter 3), between operators that may be nonterminals.

use std::collections::{BTreeSet, VecDeque};

use ramure::schema::{NonterminalId, Symbol};
use ramure_grammar::sets::{Adjacency, Relation};
use ramure_grammar::{Bnf, Language};
use rustc_hash::FxHashSet;

use super::{Formula, Grammar, Outcome, handles, is_among};

/// The mark by which an author chooses the operands.
const OPERAND: &str = "operand";
pub(crate) const MARKS: &[&str] = &[OPERAND];

/// The search for operands may fill this many cells of matrices in all. There are exponentially
/// many splits, and this lets a textbook's grammar try them all.
const BUDGET: usize = 4_000_000;
/// Trying a split costs this many times more than finding that it breaks a condition on operands.
const COST_OF_MATRIX: usize = 8;

pub(in crate::method) fn construct(language: &Language, bnf: &Bnf) -> Outcome {
    let grammar = Grammar::new(bnf);
    let formula = best_formula(language, &grammar);
    grammar.construct(&formula).map_err(|mut obstacles| {
        if grammar.empty_rules().is_empty() && marked(language).is_empty() {
            let names: Vec<_> = formula
                .operands
                .iter()
                .map(|&id| bnf.show_plainly(Symbol::Nonterminal(id)))
                .collect();
            let split = match names.len() {
                0 => "no operand".to_owned(),
                1..=8 => format!("the operands {}", names.join(", ")),
                count => format!("{count} operands"),
            };
            obstacles[0].message += &format!(" (with {split}, the best split found)");
        }
        obstacles
    })
}

/// The relations for the operands marked `@operand`, or else for the best split that is found.
pub(super) fn best_formula(language: &Language, grammar: &Grammar<'_>) -> Formula {
    let operands = Some(marked(language)).filter(|marked| !marked.is_empty());
    formula(grammar, operands.unwrap_or_else(|| search(grammar)))
}

pub(super) fn all_nonterminals(grammar: &Grammar<'_>) -> Vec<NonterminalId> {
    let all: BTreeSet<_> =
        grammar.productions.iter().map(|(_, production)| production.left).collect();
    all.into_iter().collect()
}

/// `=` is α′, `<` is ρ(δε)\*αγ\*γ′, and `>` is δ′ε(δε)\*α ∪ δ′δ\*ρ(δε)\*αγ\*τ.
pub(super) fn formula(grammar: &Grammar<'_>, operands: Vec<NonterminalId>) -> Formula {
    let schema = &grammar.bnf.schema;
    let size = grammar.size();
    let terminals = schema.terminals.len();
    let is_operand = |index: usize| {
        index
            .checked_sub(terminals)
            .is_some_and(|id| is_among(&operands, Symbol::Nonterminal(id.into())))
    };
    let rho = Relation::identity(size, |index| !is_operand(index));
    let epsilon = Relation::identity(size, is_operand);
    let tau = Relation::identity(size, |index| index < terminals);
    let mut between_operators: Vec<_> =
        grammar.productions.iter().map(|&(_, one)| one.clone()).collect();
    for production in &mut between_operators {
        production.right.retain(|part| !is_among(&operands, part.symbol));
    }
    let primed = Adjacency::new(schema, between_operators.iter());

    let Adjacency { gamma, delta, .. } = &grammar.adjacency;
    let ends_operand = delta.then(&epsilon).star();
    let starts = gamma.star();
    let ends = rho.then(&ends_operand);
    let greater = vec![
        (primed.delta.then(&epsilon).then(&ends_operand), rho),
        (primed.delta.then(&delta.star()).then(&ends), starts.then(&tau)),
    ];
    let less = vec![(ends, starts.then(&primed.gamma))];
    Formula { operands, ..grammar.formula(primed.alpha, less, greater) }
}

fn marked(language: &Language) -> Vec<NonterminalId> {
    let all = language.nonterminals.iter_enumerated();
    all.filter(|(_, one)| one.marks.iter().any(|mark| mark.name.text == OPERAND))
        .map(|(id, _)| id)
        .collect()
}

/// Tries no operands, then the splits with the most operands first, while the budget lasts.
fn search(grammar: &Grammar<'_>) -> Vec<NonterminalId> {
    let mut steps = COST_OF_MATRIX * (BUDGET / grammar.size().pow(2)).max(4);
    let mut pending = VecDeque::from([all_nonterminals(grammar), Vec::new()]);
    let mut seen = FxHashSet::default();
    let mut best = (usize::MAX, Vec::new());
    while best.0 > 0
        && steps > 0
        && let Some(operands) = pending.pop_front()
    {
        let mut productions = grammar.productions.iter();
        let misplaced = productions.find_map(|(_, one)| handles::misplaced(&operands, one));
        steps = steps.saturating_sub(if misplaced.is_some() { 1 } else { COST_OF_MATRIX });
        if misplaced.is_none() {
            let formula = formula(grammar, operands.clone());
            let faults = formula.clashes(grammar.size()).count()
                + handles::rivals(grammar, &grammar.tables(&formula)).len();
            if faults < best.0 {
                best = (faults, operands.clone());
            }
        }
        let to_move = |&id: &NonterminalId| {
            misplaced.as_ref().is_none_or(|symbols| symbols.contains(&Symbol::Nonterminal(id)))
        };
        for moved in operands.iter().copied().filter(to_move) {
            let fewer: Vec<_> = operands.iter().copied().filter(|&id| id != moved).collect();
            if pending.len() < steps && seen.insert(fewer.clone()) {
                pending.push_back(fewer);
            }
        }
        if !grammar.empty_rules().is_empty() {
            break;
        }
    }
    best.1
}
