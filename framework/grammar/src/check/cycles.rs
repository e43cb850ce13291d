use ramure::Diagnostic;
use ramure::diagnostic::codes;
use ramure::internal::schema::{NonterminalRole, ProductionId};
use ramure::schema::{NonterminalId, Symbol};

use crate::sets::{self, PerNonterminal};
use crate::{Bnf, Language, error};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Visit {
    Unseen,
    /// On the path, at this depth.
    Open(usize),
    Done,
}

/// Reports each way found for a nonterminal to derive just itself.
pub(super) fn check(language: &Language, bnf: &Bnf, found: &mut Vec<Diagnostic>) {
    let nullable = sets::nullable(&bnf.schema);
    let mut edges: PerNonterminal<Vec<_>> = vec![Vec::new(); nullable.len()].into();
    for (id, production) in bnf.useful_productions() {
        let solid = production.right.iter().filter(|&&part| !sets::all_hold(&[part], &nullable));
        let alone = match solid.take(2).collect::<Vec<_>>()[..] {
            [] => &production.right[..],
            [only] => std::slice::from_ref(only),
            _ => &[],
        };
        edges[production.left].extend(sets::nonterminals_of(alone).map(|target| (id, target)));
    }

    let mut visits: PerNonterminal<_> = vec![Visit::Unseen; edges.len()].into();
    let mut reported: PerNonterminal<_> = vec![false; edges.len()].into();
    for root in edges.keys() {
        if visits[root] != Visit::Unseen {
            continue;
        }
        // Each nonterminal of the path, with how many of its edges have been followed.
        let mut path = vec![(root, 0)];
        while let Some(&(from, followed)) = path.last() {
            let depth = path.len() - 1;
            visits[from] = Visit::Open(depth);
            let Some(&(_, to)) = edges[from].get(followed) else {
                visits[from] = Visit::Done;
                path.pop();
                continue;
            };
            path[depth].1 += 1;
            match visits[to] {
                Visit::Unseen => path.push((to, 0)),
                Visit::Open(start) if !std::mem::replace(&mut reported[to], true) => {
                    let steps: Vec<_> =
                        path[start..].iter().map(|&(from, next)| edges[from][next - 1]).collect();
                    found.push(
                        report(bnf, to, &steps).with_severity(language.settings.lints.cyclic),
                    );
                }
                _ => {}
            }
        }
    }
}

fn report(bnf: &Bnf, start: NonterminalId, steps: &[(ProductionId, NonterminalId)]) -> Diagnostic {
    let span = bnf.origins[steps[0].0].span;
    let role = |id: NonterminalId| bnf.schema.nonterminals[id].role;
    if steps.len() == 1 && matches!(role(start), NonterminalRole::List { .. }) {
        return error(codes::CYCLIC, span, "this repeats something that can be empty")
            .with_note("make what repeats match a token at least, or give the list a separator");
    }
    let name = |id| bnf.show_plainly(Symbol::Nonterminal(id));
    let first = error(codes::CYCLIC, span, format!("`{}` can stand for just itself", name(start)))
        .with_caption(format!("this can be a lone `{}`", name(steps[0].1)))
        .with_note(
            "a text would have endless trees: remove one of these steps, or add a token to it",
        );
    steps[1..].iter().fold(first, |diagnostic, &(production, target)| {
        diagnostic
            .with_label(bnf.origins[production].span, format!("and this a lone `{}`", name(target)))
    })
}
