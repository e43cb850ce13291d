//! The files of INRIA's SYNTAX.

use ramure_grammar::Language;

use crate::Files;

pub(crate) fn read(_: &mut Files<'_>) -> Option<Language> {
    None
}
