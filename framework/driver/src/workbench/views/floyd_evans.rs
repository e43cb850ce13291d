//! An LR automaton as Floyd-Evans productions. The lines of a label are tried in order: one that
//! matches the top of the stack and the next token rewrites that top, reads if it has a star, and
//! goes to another label. `Sn` is a state, and `A:` chooses the state after an `A`.

use std::collections::BTreeMap;

use ramure::schema::Symbol;

use super::{Action, LrView, Table, words};

pub(super) fn productions(view: &LrView<'_>) -> Table {
    let schema = &view.bnf.schema;
    let mut table = Table::new(["label", "stack", "next", "becomes", "read", "go to"]);
    let mut gotos = BTreeMap::<_, BTreeMap<_, Vec<_>>>::new();
    for (number, &id) in view.order.iter().enumerate() {
        let mut groups = BTreeMap::<_, Vec<_>>::new();
        for symbol in words::symbols(schema) {
            match (symbol, view.actions(id, symbol).first()) {
                (Symbol::Nonterminal(_), Some(&Action::Shift(target))) => {
                    gotos
                        .entry(symbol)
                        .or_default()
                        .entry(target)
                        .or_default()
                        .push(format!("S{number}"));
                }
                (_, Some(&action)) => {
                    groups.entry(action).or_default().push(words::bare(schema, symbol))
                }
                (_, None) => {}
            }
        }
        let mut label = format!("S{number}:");
        let mut line =
            |cells: [&str; 5]| table.push([&*std::mem::take(&mut label)].into_iter().chain(cells));
        // The last reduction needs no test: a wrong token is caught before it is read.
        let default = groups.keys().next_back().filter(|last| matches!(last, Action::Reduce(_)));
        let default = if view.lr.forbidden[id].is_empty() { default.copied() } else { None };
        for (action, terminals) in groups {
            let next = if Some(action) == default { "any".to_owned() } else { terminals.join(" ") };
            match action {
                Action::Shift(target) => line(["", &next, "", "*", &format!("S{target}")]),
                Action::Accept => line(["", &next, "", "", "accept"]),
                Action::Reduce(production) => {
                    let production = &schema.productions[production];
                    let parts: Vec<_> = production
                        .right
                        .iter()
                        .map(|part| words::bare(schema, part.symbol))
                        .collect();
                    let left = &schema.nonterminals[production.left].name;
                    line([&parts.join(" "), &next, &format!("→ {left}"), "", left]);
                }
            }
        }
        if default.is_none() {
            line(["", "any", "", "", "error"]);
        }
    }
    for (symbol, targets) in gotos {
        let name = words::bare(schema, symbol);
        let count = targets.len();
        let mut targets: Vec<_> = targets.into_iter().collect();
        targets.sort_by_key(|(_, sources)| sources.len());
        for (at, (target, sources)) in targets.into_iter().enumerate() {
            let label = if at == 0 { format!("{name}:") } else { String::new() };
            let stack = if at + 1 == count {
                name.to_owned()
            } else {
                format!("{} {name}", sources.join("|"))
            };
            table.push([&label, &stack, "any", "", "", &format!("S{target}")]);
        }
    }
    table
}
