//! Gathers the conflicts that one change would settle.

use indexmap::{IndexMap, IndexSet};
use ramure::internal::schema::ProductionId;
use ramure::schema::{NonterminalId, Symbol, TerminalId};
use ramure_grammar::Bnf;

use crate::lr::{Conflict, Item, Lr};

pub(super) struct Group<'a> {
    pub cause: Cause<'a>,
    /// The first is the one to show.
    pub conflicts: Vec<&'a Conflict>,
    /// The items that take the terminal of the first.
    pub shifts: Vec<Item>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Cause<'a> {
    /// A rule ends with this nonterminal, and another of its rules starts with it.
    Operators(NonterminalId),
    /// The same, where the other goes on with the second nonterminal, and not with a token.
    Operands(NonterminalId, NonterminalId),
    /// This production may end or go on.
    EndOrShift(ProductionId),
    /// These productions may all end.
    Ends(&'a [ProductionId]),
}

/// The groups, in the order of their first production.
pub(super) fn by_cause<'a>(
    bnf: &Bnf,
    lr: &Lr,
    conflicts: impl Iterator<Item = &'a Conflict>,
) -> Vec<Group<'a>> {
    let mut groups = IndexMap::<_, Vec<_>>::new();
    for conflict in conflicts {
        groups.entry(cause(bnf, lr, conflict)).or_default().push(conflict);
    }
    let groups = groups.into_iter().map(|(cause, mut conflicts)| {
        conflicts.sort_by_key(|conflict| conflict.reductions[0]);
        let Conflict { state, terminal, has_shift, .. } = *conflicts[0];
        let mut shifts = Item::closure(bnf, &lr.automaton.states[state].kernel);
        shifts.retain(|item| has_shift && item.next(bnf) == Some(Symbol::Terminal(terminal)));
        Group { cause, conflicts, shifts }
    });
    let mut groups: Vec<_> = groups.collect();
    groups.sort_by_key(|group| group.conflicts[0].reductions[0]);
    groups
}

fn cause<'a>(bnf: &Bnf, lr: &Lr, conflict: &'a Conflict) -> Cause<'a> {
    let [ending] = conflict.reductions[..] else { return Cause::Ends(&conflict.reductions) };
    let productions = &bnf.schema.productions;
    let left = productions[ending].left;
    let right = &productions[ending].right;
    let is_operator = |item: &Item| {
        item.dot == 1
            && productions[item.production].left == left
            && item.next(bnf) == Some(Symbol::Terminal(conflict.terminal))
    };
    let kernel = &lr.automaton.states[conflict.state].kernel;
    if right.last().is_none_or(|last| last.symbol != Symbol::Nonterminal(left)) {
        return Cause::EndOrShift(ending);
    }
    if kernel.iter().any(is_operator) {
        return Cause::Operators(left);
    }
    for item in kernel {
        let takes = |inner: &Item| inner.next(bnf) == Some(Symbol::Terminal(conflict.terminal));
        if item.dot == 1
            && productions[item.production].left == left
            && let Some(Symbol::Nonterminal(next)) = item.next(bnf)
            && Item::closure(bnf, &[*item]).iter().any(takes)
        {
            let has_more = productions[item.production].right.len() > 2;
            return Cause::Operands(left, if has_more { next } else { left });
        }
    }
    Cause::EndOrShift(ending)
}

impl Group<'_> {
    /// The terminals before which it arises, that of the example first.
    pub fn terminals(&self) -> IndexSet<TerminalId> {
        self.conflicts.iter().map(|conflict| conflict.terminal).collect()
    }
}
