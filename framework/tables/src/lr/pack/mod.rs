//! From a settled automaton to the tables that the parser runs.

mod compress;
mod rows;

use ramure::Diagnostic;
use ramure::internal::lr::LrTables;
use ramure_grammar::{Bnf, Language};

use super::{Conflict, Lr};
use rows::{Matrix, Units};

/// Tables with default actions, in which unit rules cost no step. The parser follows every
/// action of the grammar's splits, and of the conflicts in `followed`.
pub fn pack(
    language: &Language,
    bnf: &Bnf,
    lr: &Lr,
    followed: &[Conflict],
) -> Result<LrTables, Box<Diagnostic>> {
    let limit = LrTables::MAX_ACTIONS.saturating_sub(bnf.schema.productions.len());
    let matrix =
        Matrix::new(bnf, lr, followed, Units::Skipped, limit.min(2 * lr.automaton.states.len()))
            .or_else(|| Matrix::new(bnf, lr, followed, Units::Reduced, limit))
            .ok_or_else(|| {
                crate::too_large(
                    language,
                    format!("{} states and productions", LrTables::MAX_ACTIONS),
                )
            })?;
    Ok(compress::compress(&bnf.schema, &matrix))
}
