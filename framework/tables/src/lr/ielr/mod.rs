//! Splits the states of an LALR(1) automaton wherever merging them changed an action.
//!
//! This is IELR(1), from Denny and Malloy, "The IELR(1) algorithm for generating minimal LR(1) parser
//! tables for non-LR(1) grammars with conflict resolution", 2010. Take this grammar:
//!
//! ```text
//! S = "a" A "c" | "a" B "d" | "b" A "d" | "b" B "c"
//! A = "x"
//! B = "x"
//! ```
//!
//! LALR(1) has one state for `{A = "x" •, B = "x" •}`, reached after `"a" "x"` and after `"b" "x"`.
//! Both reductions get both `"c"` and `"d"` there, which makes two conflicts, or *inadequacies*.
//!
//! 1. `sources` tells, within one state, where an item's look-ahead comes from.
//! 2. `annotations` notes each inadequacy on its state: "on `"c"`, `A` contributes if kernel item 0
//!    has `"c"`, and `B` if item 1 has". It carries the note back through the predecessors for as
//!    long as the *dominant contribution*, the action that wins, depends on the way taken.
//! 3. `split` walks the automaton again. By way of `"a"`, `A` dominates on `"c"`, and by way of `"b"`
//!    it is `B`. They disagree, so the state gets two *isocores*: copies with the same items. Ways
//!    that agree on every annotation share one, which keeps the automaton near LALR's size.

mod annotations;
mod sources;
mod split;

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
    let annotations = annotations::trace(language, &sources)?;
    let Some(mut automaton) = split::split(language, &sources, &annotations)? else {
        return Ok(merged);
    };
    lalr::set_lookaheads(bnf, &mut automaton);
    Ok(automaton)
}
