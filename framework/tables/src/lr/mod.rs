//! The LR family: an automaton with look-ahead sets, its conflicts, and its packed tables.

mod automaton;
mod bonds;
mod explain;
mod ielr;
mod lalr;
mod lr0;
mod pack;
mod settle;

use ramure::Diagnostic;
use ramure_grammar::{Bnf, Language};

pub use automaton::{Automaton, Item, Reduction, Shifts, State, StateId};
pub use bonds::check as check_bonds;
pub use explain::{explain, summarize};
pub use pack::pack;
pub use settle::{Choice, Conflict, Counts, Lr};

/// The LALR(1) parser of a language.
pub fn lalr(language: &Language, bnf: &Bnf) -> Result<Lr, Box<Diagnostic>> {
    let mut automaton = Automaton::lr0(language, bnf)?;
    lalr::set_lookaheads(bnf, &mut automaton);
    Ok(Lr::settle(language, bnf, automaton))
}

/// A parser that acts as the canonical LR(1) one does, under priorities too, at about LALR's size.
pub fn lr1(language: &Language, bnf: &Bnf) -> Result<Lr, Box<Diagnostic>> {
    let mut automaton = Automaton::lr0(language, bnf)?;
    lalr::set_lookaheads(bnf, &mut automaton);
    Ok(Lr::settle(language, bnf, ielr::refine(language, bnf, automaton)?))
}
