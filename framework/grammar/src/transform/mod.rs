//! Transformations of grammars. Each keeps the language, and gives plain rules.

mod conflicts;
mod factor;
mod plain;
mod recursion;
mod simplify;

use ramure::Diagnostic;
use ramure::diagnostic::codes;

pub use conflicts::split_precedence_conflicts;

use crate::{Language, error};
use plain::Plain;

/// Removing empty rules or left recursion can multiply rules. This many is the limit.
const MAX_RULES: usize = 20_000;

/// A way to rewrite a grammar.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Transformation {
    /// Writes `?`, `*`, `+` and groups out as rules, which all the others do too.
    Expand,
    /// Removes the nonterminals that match no text, then those that nothing leads to.
    RemoveUseless,
    /// Removes empty rules, but for one of a start symbol that no rule uses.
    RemoveEmpty,
    /// Removes the rules that are a lone nonterminal.
    RemoveUnit,
    /// Removes left recursion, be it direct, indirect, or hidden behind empty rules.
    RemoveLeftRecursion,
    /// Leaves no two rules of a nonterminal with the same first symbol.
    FactorLeft,
    /// See [`split_precedence_conflicts`].
    SplitConflicts,
}

/// Why a transformation gives nothing.
enum Failure {
    TooLarge,
    NoSentence,
}

impl Transformation {
    /// Every transformation, with its name on the command line.
    pub const NAMES: &[(Self, &str)] = &[
        (Self::Expand, "expand"),
        (Self::RemoveUseless, "remove-useless"),
        (Self::RemoveEmpty, "remove-empty"),
        (Self::RemoveUnit, "remove-unit"),
        (Self::RemoveLeftRecursion, "remove-left-recursion"),
        (Self::FactorLeft, "factor-left"),
        (Self::SplitConflicts, "split-conflicts"),
    ];
}

/// Applies transformations in order, to a language that need not pass the checks.
///
/// The result keeps the tokens and their priorities. It has no labels, marks, actions or layout.
pub fn transform(
    language: &Language,
    steps: &[Transformation],
) -> Result<Language, Box<Diagnostic>> {
    let mut plain = Plain::new(language);
    let outcome = steps.iter().try_for_each(|step| {
        match step {
            Transformation::Expand => {}
            Transformation::RemoveUseless => plain.remove_useless()?,
            Transformation::RemoveEmpty => plain.remove_empty()?,
            Transformation::RemoveUnit => plain.remove_unit()?,
            Transformation::RemoveLeftRecursion => plain.remove_left_recursion()?,
            Transformation::FactorLeft => plain.factor_left(),
            Transformation::SplitConflicts => plain.split_conflicts()?,
        }
        Ok(())
    });
    let (code, message) = match outcome {
        Ok(()) => return Ok(plain.into_language()),
        Err(Failure::NoSentence) => {
            (codes::UNPRODUCTIVE, "a start symbol matches no text".to_owned())
        }
        Err(Failure::TooLarge) => (
            codes::TOO_LARGE,
            format!("the result would have more than {MAX_RULES} rules, which is the limit"),
        ),
    };
    Err(error(code, language.name.span, message).into())
}
