//! The faults of a grammar that do not depend on a parsing method.

mod cycles;
mod duplicates;
mod useless;

use ramure::Diagnostic;

use crate::{Bnf, Language};

/// Finds unused, unproductive and cyclic symbols, and duplicate rules and labels.
pub fn check(language: &Language, bnf: &Bnf) -> Vec<Diagnostic> {
    let mut found = Vec::new();
    useless::check(language, bnf, &mut found);
    cycles::check(language, bnf, &mut found);
    duplicates::check_rules(language, bnf, &mut found);
    for rule in &language.rules {
        drop(duplicates::check_labels(rule, &rule.body, &mut found));
    }
    found
}
