use indexmap::IndexMap;
use ramure::Diagnostic;
use ramure::schema::{ProductionId, Symbol};
use ramure_grammar::{Bnf, Language, warning};

use super::{Item, Lr};

/// One warning that counts the conflicts, if there is any.
pub fn summarize(language: &Language, bnf: &Bnf, lr: &Lr) -> Option<Diagnostic> {
    let (first, counts) = (lr.conflicts.first()?, lr.counts(language));
    let message = format!(
        "conflicts settled by default: {} shift/reduce, {} reduce/reduce",
        counts.shift_reduce, counts.reduce_reduce
    );
    let summary = warning("conflict", bnf.origins[first.reductions[0]].span, message);
    Some(summary.with_caption("the first is here").with_note("the `grammar` command explains them"))
}

/// A warning for each group of conflicts between the same rules.
pub fn explain(_: &Language, bnf: &Bnf, lr: &Lr) -> Vec<Diagnostic> {
    let mut groups = IndexMap::<_, Vec<_>>::new();
    for conflict in &lr.conflicts {
        groups.entry((&conflict.reductions, conflict.has_shift)).or_default().push(conflict);
    }
    let explain_group =
        |((reductions, has_shift), group): ((&Vec<ProductionId>, bool), Vec<&super::Conflict>)| {
            let terminal = Symbol::Terminal(group[0].terminal);
            let message =
                format!("before {}, the parser has more than one way to go on", bnf.show(terminal));
            let mut diagnostic = warning("conflict", bnf.origins[reductions[0]].span, message)
                .with_caption("this may end");
            for &other in &reductions[1..] {
                diagnostic = diagnostic.with_label(bnf.origins[other].span, "or this may end");
            }
            if !has_shift {
                return diagnostic.with_note(
                    "the earlier rule wins: merge the two, or let a token tell them apart",
                );
            }
            let items = Item::closure(bnf, &lr.automaton.states[group[0].state].kernel);
            for item in items.iter().filter(|item| item.next(bnf) == Some(terminal)).take(1) {
                diagnostic =
                    diagnostic.with_label(bnf.origins[item.production].span, "or this may go on");
            }
            diagnostic.with_note(
                "going on wins: confirm it with `@shift`, or give the operators priorities",
            )
        };
    groups.into_iter().map(explain_group).collect()
}
