//! Yacc and Bison files.

use ramure_grammar::Language;

use crate::Files;

pub(crate) fn read(_: &mut Files<'_>) -> Option<Language> {
    None
}
