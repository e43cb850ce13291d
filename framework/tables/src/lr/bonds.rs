//! The shifts that depend on the gap before their token, as `@same_line` and `@touching` ask.
//!
//! A state shifts a terminal once, for all its items that take it. So the shift has a bond only if
//! every one of those items lies under a marked slot.

use ramure::Diagnostic;
use ramure::diagnostic::codes;
use ramure::internal::schema::Bond;
use ramure::schema::{Symbol, TerminalId};
use ramure_grammar::{Bnf, warning};
use rustc_hash::FxHashSet;

use super::{Automaton, Item, State};

/// The terminals that a state shifts only under a bond.
pub(super) fn of_state(bnf: &Bnf, state: &State) -> Vec<(TerminalId, Bond)> {
    let mut bonds = Vec::new();
    if !bnf.has_bonds
        || Item::closure(bnf, &state.kernel).iter().all(|&item| bond(bnf, item).is_none())
    {
        return bonds;
    }
    for (wanted, _) in Bond::MARKS {
        // What touches is on the same line too.
        let implies = |own| own == wanted || (own, wanted) == (Bond::Touching, Bond::SameLine);
        let free = terminals(bnf, &state.kernel, |item| !bond(bnf, item).is_some_and(implies));
        for terminal in state.shifted() {
            if !free.contains(&terminal) && bonds.iter().all(|&(known, _)| known != terminal) {
                bonds.push((terminal, wanted));
            }
        }
    }
    bonds
}

/// A warning for each rule whose mark the parser can't always apply.
pub fn check(bnf: &Bnf, automaton: &Automaton) -> Vec<Diagnostic> {
    let mut warnings = Vec::<Diagnostic>::new();
    if !bnf.has_bonds {
        return warnings;
    }
    for state in &automaton.states {
        let bonds = of_state(bnf, state);
        for item in Item::closure(bnf, &state.kernel) {
            let Some(own) = bond(bnf, item) else { continue };
            let span = bnf.origins[item.production].span;
            let taken = terminals(bnf, &[item], |_| true);
            let loose =
                taken.into_iter().filter(|&one| bonds.iter().all(|&(bound, _)| bound != one)).min();
            if let Some(terminal) = loose
                && warnings.iter().all(|known| known.span != span)
            {
                let terminal = bnf.show(Symbol::Terminal(terminal));
                let message = format!("`@{}` does not always hold for {terminal}", own.mark());
                warnings.push(warning(codes::INEFFECTIVE, span, message)
                    .with_caption(format!("another rule may take {terminal} at the same point, and lacks the mark"))
                    .with_note("mark that rule too, or let this one end first: give it a nonterminal that the other uses"));
            }
        }
    }
    warnings
}

fn bond(bnf: &Bnf, item: Item) -> Option<Bond> {
    let bonds = &bnf.origins[item.production].bonds;
    bonds.iter().find(|&&(at, _)| at == item.dot as usize).map(|&(_, bond)| bond)
}

/// The terminals that some items can take next, through those that `is_followed` allows.
fn terminals(
    bnf: &Bnf,
    items: &[Item],
    is_followed: impl Fn(Item) -> bool,
) -> FxHashSet<TerminalId> {
    let mut found = FxHashSet::default();
    let mut seen = FxHashSet::default();
    let mut pending = items.to_vec();
    while let Some(item) = pending.pop() {
        match item.next(bnf) {
            _ if !is_followed(item) => {}
            Some(Symbol::Terminal(terminal)) => _ = found.insert(terminal),
            Some(Symbol::Nonterminal(next)) if seen.insert(next) => {
                pending
                    .extend(bnf.useful[next].iter().map(|&production| Item { production, dot: 0 }));
            }
            _ => {}
        }
    }
    found
}
