//! Generalized LR: the LALR(1) automaton, with the conflicts that no priority settles left in.

use indexmap::IndexSet;
use ramure::Diagnostic;
use ramure::internal::Grid;
use ramure::internal::glr::{Cell, GlrTables};
use ramure::schema::Symbol;
use ramure_grammar::{Bnf, Language};

use super::{Machine, Obstacle, Outcome};
use crate::lr::{self, Lr};

pub(super) fn construct(language: &Language, bnf: &Bnf) -> Outcome {
    let lr = lr::lalr(language, bnf).map_err(|error| vec![Obstacle::from(*error)])?;
    Ok((Machine::Glr(lr), Vec::new()))
}

pub(super) fn pack(language: &Language, bnf: &Bnf, lr: &Lr) -> Result<GlrTables, Box<Diagnostic>> {
    let schema = &bnf.schema;
    let states = &lr.automaton.states;
    let mut cells = Grid::new(states.len(), schema.symbol_count(), |_, _| Cell::Error);
    let mut forks = IndexSet::new();
    for (id, state) in states.iter_enumerated() {
        let shift = |symbol| state.target(symbol).map(|target| Cell::Shift(target.index() as u16));
        for symbol in schema.nonterminals.keys().map(Symbol::Nonterminal) {
            cells[(id.index(), schema.symbol_index(symbol))] = shift(symbol).unwrap_or(Cell::Error);
        }
        for terminal in schema.terminals.keys().filter(|one| !lr.forbidden[id].contains(one)) {
            let shift = if lr.unshifted[id].contains(&terminal) {
                None
            } else {
                shift(Symbol::Terminal(terminal))
            };
            let reductions = state.reductions.iter().filter(|one| one.lookahead[terminal.index()]);
            let reductions = reductions.map(|one| Cell::Reduce(one.production.index() as u16));
            let actions: Vec<_> = shift.into_iter().chain(reductions).collect();
            cells[(id.index(), terminal.index())] = match actions[..] {
                [] => Cell::Error,
                [only] => only,
                _ => Cell::Fork(u16::try_from(forks.insert_full(actions).0).map_err(|_| {
                    crate::too_large(language, format!("{} different conflicts", u16::MAX))
                })?),
            };
        }
    }
    Ok(GlrTables { cells, forks: forks.into_iter().collect() })
}
