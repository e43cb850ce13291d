//! The conflicts and the states of the page.

use std::collections::BTreeSet;
use std::fmt::Write;

use ramure::diagnostic::Renderer;
use ramure::internal::schema::{ProductionId, ProductionRole};
use ramure::schema::Symbol;
use ramure::source::Sources;
use ramure_tables::lr::{self, Item, StateId};

use super::{Page, escape};
use crate::workbench::views::{Action, LrView};

/// The rest of a closure is listed for a state only if it has at most this many items. Larger ones
/// repeat the same rules of expressions in state after state.
const LARGEST_CLOSURE: usize = 40;

pub(super) fn link(number: usize) -> String {
    format!("<a href=\"#s{number}\">{number}</a>")
}

impl Page<'_> {
    pub(super) fn conflicts(&mut self, sources: &Sources) {
        let Some(view) = &self.lr else { return };
        let mut text = String::new();
        for conflict in &view.lr.conflicts {
            let number = view.number(conflict.state).unwrap_or(0);
            let symbol = Symbol::Terminal(conflict.terminal);
            let actions: Vec<_> = view
                .actions(conflict.state, symbol)
                .into_iter()
                .map(|one| self.action(one, symbol))
                .collect();
            let _ = writeln!(
                text,
                "<li>In state {}, before {}: {}</li>",
                link(number),
                self.link(symbol),
                actions.join(", or ")
            );
        }
        let text = if text.is_empty() {
            "<p>There is none.</p>\n".to_owned()
        } else {
            format!("<ul>\n{text}</ul>\n")
        };
        let settled = self.bench.parser.as_ref().and_then(|parser| parser.lr());
        let explained = settled.map(|lr| lr::explain(self.bench.language, &self.bench.bnf, lr));
        self.section("Conflicts");
        self.text += &text;
        for diagnostic in explained.into_iter().flatten() {
            let rendered = Renderer::new(sources).render_all(&[diagnostic]);
            let _ = writeln!(
                self.text,
                "<pre class=\"conflict\">{}</pre>",
                escape(rendered.trim_end())
            );
        }
    }

    pub(super) fn states(&mut self) {
        let Some(view) = &self.lr else { return };
        let states: String = view
            .order
            .iter()
            .enumerate()
            .map(|(number, &id)| self.state(view, number, id))
            .collect();
        self.section("States");
        self.text += &states;
    }

    /// The states to which each symbol leads, by its index.
    pub(super) fn entered_states(&self) -> Vec<BTreeSet<usize>> {
        let schema = &self.bench.bnf.schema;
        let mut entered = vec![BTreeSet::new(); schema.symbol_count()];
        if let Some(view) = &self.lr {
            for (symbol, target) in view.order.iter().flat_map(|&id| view.state(id).transitions()) {
                entered[schema.symbol_index(symbol)].extend(view.number(target));
            }
        }
        entered
    }

    pub(super) fn production(&self, id: ProductionId, dot: Option<usize>) -> String {
        let schema = &self.bench.bnf.schema;
        let production = &schema.productions[id];
        let mut parts: Vec<_> =
            production.right.iter().map(|part| self.link(part.symbol)).collect();
        if let Some(dot) = dot {
            parts.insert(dot, "<b>•</b>".to_owned());
        }
        let left = match production.role {
            ProductionRole::Accept => escape(&schema.nonterminals[production.left].name),
            _ => self.link(Symbol::Nonterminal(production.left)),
        };
        format!("{left} → {}", if parts.is_empty() { "ε".to_owned() } else { parts.join(" ") })
    }

    fn state(&self, view: &LrView<'_>, number: usize, id: StateId) -> String {
        let list = |items: &[Item]| {
            let lines =
                items.iter().map(|item| self.production(item.production, Some(item.dot as usize)));
            format!("<pre>{}</pre>", lines.collect::<Vec<_>>().join("\n"))
        };
        let items = view.items(id);
        let (kernel, rest) = items.split_at(view.state(id).kernel.len());
        let rest = match rest.len() {
            0 => String::new(),
            count @ 1..=LARGEST_CLOSURE => format!(
                "<details><summary>{count} more in the closure</summary>{}</details>",
                list(rest)
            ),
            count => format!("<p>{count} more in the closure</p>"),
        };
        let moves = view.moves(id).into_iter().map(|(action, symbols)| {
            format!(
                "<li>{} <span>{}</span></li>",
                self.links(symbols.iter().copied()),
                self.action(action, symbols[0])
            )
        });
        let has_conflict = view.lr.conflicts.iter().any(|conflict| conflict.state == id);
        let (class, note) = if has_conflict {
            (" class=\"conflict\"", " <a href=\"#Conflicts\">has a conflict</a>")
        } else {
            ("", "")
        };
        let kernel = list(kernel);
        let moves = moves.collect::<String>();
        format!(
            "<article{class} id=\"s{number}\"><h3>State {number}{note}</h3>{kernel}{rest}<ul class=\"moves\">{moves}</ul></article>\n"
        )
    }

    fn action(&self, action: Action, symbol: Symbol) -> String {
        match (action, symbol) {
            (Action::Shift(target), Symbol::Terminal(_)) => format!("shift to {}", link(target)),
            (Action::Shift(target), Symbol::Nonterminal(_)) => format!("go to {}", link(target)),
            (Action::Reduce(id), _) => format!("reduce <code>{}</code>", self.production(id, None)),
            (Action::Accept, _) => "accept".to_owned(),
        }
    }
}
