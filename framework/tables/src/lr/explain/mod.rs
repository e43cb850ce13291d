//! Tells of the conflicts that nothing settled: their number, and for each cause an example.

mod contexts;
mod derivation;
mod groups;
mod message;
mod search;
mod verdict;

use ramure::Diagnostic;
use ramure::diagnostic::codes;

use ramure_grammar::{Bnf, Language, warning};

use super::{Conflict, Counts, Lr};
use verdict::Judge;

/// Whoever has more causes than this will mend some before reading on.
const MAX_EXPLAINED: usize = 50;

/// One warning that counts the conflicts, unless there are as many as the grammar expects.
pub fn summarize(language: &Language, bnf: &Bnf, lr: &Lr) -> Option<Diagnostic> {
    let summary = unmet_expectation(language, lr).or_else(|| {
        let first = unexpected(language, lr).next()?;
        let message = format!("conflicts settled by default: {}", lr.counts(language));
        let span = bnf.origins[first.reductions[0]].span;
        Some(warning(codes::CONFLICT, span, message).with_caption("the first is here"))
    })?;
    Some(if lr.conflicts.is_empty() {
        summary
    } else {
        summary.with_note("the `grammar` command explains them")
    })
}

/// A warning for each cause of the conflicts that the grammar does not expect.
pub fn explain(language: &Language, bnf: &Bnf, lr: &Lr) -> Vec<Diagnostic> {
    let mut warnings = Vec::from_iter(unmet_expectation(language, lr));
    let groups = groups::by_cause(bnf, lr, unexpected(language, lr));
    if groups.is_empty() {
        return warnings;
    }
    let mut judge = Judge::new(language, bnf, lr);
    for group in groups.iter().take(MAX_EXPLAINED) {
        warnings.push(message::write(language, bnf, group, &judge.judge(group)));
    }
    if let Some(next) = groups.get(MAX_EXPLAINED) {
        let message = format!("causes of conflicts not shown: {}", groups.len() - MAX_EXPLAINED);
        warnings.push(
            warning(codes::CONFLICT, bnf.origins[next.conflicts[0].reductions[0]].span, message)
                .with_caption("the next is here")
                .with_note(format!("{MAX_EXPLAINED} are explained at a time")),
        );
    }
    warnings
}

fn expected(language: &Language) -> Counts {
    let Some(expected) = language.settings.expected else { return Counts::default() };
    Counts {
        shift_reduce: expected.shift_reduce.unwrap_or(0),
        reduce_reduce: expected.reduce_reduce.unwrap_or(0),
    }
}

/// The conflicts of each kind whose number is not the expected one.
fn unexpected<'a>(language: &Language, lr: &'a Lr) -> impl Iterator<Item = &'a Conflict> + use<'a> {
    let found = lr.counts(language);
    let expected = expected(language);
    lr.conflicts.iter().filter(move |conflict| {
        (conflict.has_shift && found.shift_reduce != expected.shift_reduce)
            || (conflict.reductions.len() > 1 && found.reduce_reduce != expected.reduce_reduce)
    })
}

fn unmet_expectation(language: &Language, lr: &Lr) -> Option<Diagnostic> {
    let span = language.settings.expected?.span;
    let found = lr.counts(language);
    let expected = expected(language);
    if found == expected {
        return None;
    }
    Some(
        warning(codes::CONFLICT_COUNT, span, format!("the conflicts are {found}"))
            .with_caption(format!("this expects {expected}")),
    )
}
