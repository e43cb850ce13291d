//! Top-down parsing by simple automata, for the LL(1+ε) grammars of "Automates simples", with
//! FACE's common prefixes and direct left recursion.

pub(super) mod ll1;

mod emit;
mod graph;
mod optimize;

use ramure::internal::descent::DescentTables;
use ramure_grammar::sets::Sets;
use ramure_grammar::{Bnf, Language};

pub(super) use emit::Plan;
pub(super) use graph::{Graph, Power};

use super::{Machine, Outcome, obstacle};

/// The tables of a top-down, bounded-context or mixed parser.
pub struct Descent {
    /// The tables, after the optimisations.
    pub tables: DescentTables,
    /// How many states the automata had before them.
    pub plain_states: usize,
}

pub(super) fn construct(_: &Language, bnf: &Bnf) -> Outcome {
    with_power(bnf, Power::TopDown)
}

fn with_power(bnf: &Bnf, power: Power) -> Outcome {
    let sets = Sets::new(bnf);
    let graph = Graph::new(bnf, &sets, power);
    let faults = graph.faults();
    obstacle::refuse(faults.conflicts.into_iter().map(|(_, obstacle)| obstacle).collect())?;
    let settled = faults.empty_choices.into_iter().map(|(_, obstacle)| obstacle).collect();
    Ok((Machine::Descent(graph.emit(Plan::default())), settled))
}
