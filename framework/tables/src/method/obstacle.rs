//! Why a method does not take a grammar.

use indexmap::IndexSet;
use ramure::diagnostic::{Severity, codes};
use ramure::internal::schema::ProductionId;
use ramure::schema::{Symbol, TerminalId};
use ramure::{Diagnostic, Span};
use ramure_grammar::{Bnf, Language, error};

use super::Method;
use crate::lr::{Item, Lr};

/// How many obstacles become diagnostics. The rest most often have the same cause.
const REPORTED: usize = 5;
/// How many terminals a message lists. They then fit a line, and the others are counted.
const LISTED: usize = 4;

/// One reason for which a grammar lies outside the class of a method.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Obstacle {
    /// What is wrong.
    pub message: String,
    /// The productions at fault.
    pub productions: Vec<ProductionId>,
    /// The code and the place of a fault that lies in no production.
    elsewhere: Option<(String, Span)>,
}

impl Obstacle {
    pub(super) fn new(
        message: String,
        productions: impl IntoIterator<Item = ProductionId>,
    ) -> Self {
        let productions: IndexSet<_> = productions.into_iter().collect();
        Self { message, productions: productions.into_iter().collect(), elsewhere: None }
    }
}

impl From<Diagnostic> for Obstacle {
    fn from(diagnostic: Diagnostic) -> Self {
        let elsewhere = Some((diagnostic.code.into_owned(), diagnostic.span));
        Self { message: diagnostic.message, productions: Vec::new(), elsewhere }
    }
}

pub(super) fn refuse(obstacles: Vec<Obstacle>) -> Result<(), Vec<Obstacle>> {
    if obstacles.is_empty() { Ok(()) } else { Err(obstacles) }
}

pub(super) fn report(
    language: &Language,
    bnf: &Bnf,
    method: Method,
    obstacles: &[Obstacle],
    severity: Severity,
) -> Vec<Diagnostic> {
    let describe = |obstacle: &Obstacle| {
        let mut places =
            obstacle.productions.iter().map(|&id| (bnf.origins[id].span, bnf.show_rule(id)));
        let (span, caption) = places.next().unwrap_or((language.name.span, String::new()));
        let message = match severity {
            Severity::Error => {
                format!("`{method}` does not take this grammar: {}", obstacle.message)
            }
            _ => obstacle.message.clone(),
        };
        let mut diagnostic = error(codes::METHOD_CONFLICT, span, message).with_caption(caption);
        if let Some((code, span)) = &obstacle.elsewhere {
            diagnostic.code = code.clone().into();
            diagnostic.span = *span;
            diagnostic.message.clone_from(&obstacle.message);
        }
        places.fold(diagnostic.with_severity(severity), |all, (span, text)| {
            all.with_label(span, text)
        })
    };
    let mut diagnostics: Vec<_> = obstacles.iter().take(REPORTED).map(describe).collect();
    if let Some(last) = diagnostics.iter_mut().max_by_key(|diagnostic| diagnostic.span) {
        if obstacles.len() > REPORTED {
            last.notes.push(format!("{} more like this are not shown", obstacles.len() - REPORTED));
        }
        if last.is_error() && last.code == codes::METHOD_CONFLICT {
            last.notes.push("`grammar --classify` lists the methods that do take it".to_owned());
        }
    }
    diagnostics
}

/// The cycles of a grammar whose settings let them pass.
pub(super) fn of_cycles(language: &Language, bnf: &Bnf) -> Vec<Obstacle> {
    if language.settings.lints.cyclic == Severity::Error {
        return Vec::new();
    }
    let faults = ramure_grammar::check(language, bnf).into_iter();
    faults.filter(|fault| fault.code == codes::CYCLIC).map(Obstacle::from).collect()
}

pub(super) fn of_conflicts(bnf: &Bnf, lr: &Lr) -> Vec<Obstacle> {
    let mut seen = IndexSet::new();
    let distinct = lr.conflicts.iter().filter(|one| seen.insert((&one.reductions, one.has_shift)));
    let obstacles = distinct.map(|conflict| {
        let terminal = Symbol::Terminal(conflict.terminal);
        let items = Item::closure(bnf, &lr.automaton.states[conflict.state].kernel);
        let shift =
            items.iter().find(|item| conflict.has_shift && item.next(bnf) == Some(terminal));
        let kind = if conflict.has_shift { "shift/reduce" } else { "reduce/reduce" };
        let message = format!("a {kind} conflict before {}", bnf.show_plainly(terminal));
        Obstacle::new(
            message,
            conflict.reductions.iter().copied().chain(shift.map(|item| item.production)),
        )
    });
    obstacles.collect()
}

/// Some terminals, by their indexes, as `"a", "b" or "c"`.
pub(super) fn list(bnf: &Bnf, terminals: impl Iterator<Item = usize>) -> String {
    let mut names: Vec<_> =
        terminals.map(|id| bnf.show_plainly(Symbol::Terminal(TerminalId::new(id)))).collect();
    if names.len() > LISTED {
        let others = format!("{} others", names.len() + 1 - LISTED);
        names.splice(LISTED - 1.., [others]);
    }
    match &names[..] {
        [first @ .., last] if !first.is_empty() => format!("{} or {last}", first.join(", ")),
        _ => names.concat(),
    }
}
