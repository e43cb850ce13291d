//! LL(1): the next token names the rule. Only the options and lists within a rule are factored.

use ramure_grammar::{Bnf, Language};

use super::{Outcome, Power};

pub(in crate::method) fn construct(_: &Language, bnf: &Bnf) -> Outcome {
    super::with_power(bnf, Power::Ll1)
}
