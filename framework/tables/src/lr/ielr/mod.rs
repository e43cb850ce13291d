//! Splits the states of an LALR(1) automaton wherever merging them changed an action.
//!
//! After Denny and Malloy, "The IELR(1) algorithm for generating minimal LR(1) parser tables for
//! non-LR(1) grammars with conflict resolution", 2010. Each choice between actions is traced back
//! through the automaton for as long as its outcome depends on the way that was taken (`stakes`).
//! The automaton is then walked again, and two ways share a state only if they agree on every
//! outcome that lies ahead (`split`).

mod sources;
mod split;
mod stakes;

use ramure::Diagnostic;
use ramure_grammar::{Bnf, Language};

use super::{Automaton, lalr};

/// Refines an automaton that has its LALR(1) look-ahead sets.
pub(super) fn refine(
    language: &Language,
    bnf: &Bnf,
    merged: Automaton,
) -> Result<Automaton, Box<Diagnostic>> {
    let sources = sources::Sources::new(bnf, &merged);
    let stakes = stakes::trace(language, &sources)?;
    let Some(mut automaton) = split::split(language, &sources, &stakes)? else {
        return Ok(merged);
    };
    lalr::set_lookaheads(bnf, &mut automaton);
    Ok(automaton)
}
