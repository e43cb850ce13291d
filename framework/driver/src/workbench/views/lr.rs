//! An LR automaton as a textbook shows it: states are numbered in the order in which the items
//! lead to them, and the end of the text is accepted, not shifted.

use std::collections::BTreeMap;
use std::fmt::{self, Write};

use ramure::internal::schema::ProductionId;
use ramure::schema::{Symbol, TerminalId};
use ramure_grammar::Bnf;
use ramure_tables::lr::{Item, Lr, State, StateId};

use super::{Table, quoted, words};

pub(crate) struct LrView<'a> {
    pub bnf: &'a Bnf,
    pub lr: &'a Lr,
    /// The states that are shown.
    pub order: Vec<StateId>,
    numbers: BTreeMap<StateId, usize>,
}

/// States go by their shown numbers.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Action {
    Shift(usize),
    Accept,
    Reduce(ProductionId),
}

impl<'a> LrView<'a> {
    pub fn new(bnf: &'a Bnf, lr: &'a Lr) -> Self {
        let order: Vec<_> = (0..bnf.goals.len()).map(StateId::new).collect();
        let numbers = order.iter().map(|&id| (id, id.index())).collect();
        let mut view = Self { bnf, lr, order, numbers };
        let mut done = 0;
        while let Some(&id) = view.order.get(done) {
            for item in view.items(id) {
                if ends_text(bnf, item) {
                    continue;
                }
                if let Some(target) = item.next(bnf).and_then(|next| view.state(id).target(next))
                    && *view.numbers.entry(target).or_insert(view.order.len()) == view.order.len()
                {
                    view.order.push(target);
                }
            }
            done += 1;
        }
        view
    }

    pub fn state(&self, id: StateId) -> &'a State {
        &self.lr.automaton.states[id]
    }

    pub fn number(&self, id: StateId) -> Option<usize> {
        self.numbers.get(&id).copied()
    }

    /// The kernel, then the rest of the closure.
    pub fn items(&self, id: StateId) -> Vec<Item> {
        Item::closure(self.bnf, &self.state(id).kernel)
    }

    /// What priorities have left of the actions on a symbol. Of several, the first is the default.
    pub fn actions(&self, id: StateId, symbol: Symbol) -> Vec<Action> {
        let state = self.state(id);
        let shift =
            state.target(symbol).map(|to| self.number(to).map_or(Action::Accept, Action::Shift));
        match symbol {
            Symbol::Nonterminal(_) => shift.into_iter().collect(),
            Symbol::Terminal(terminal) if self.lr.forbidden[id].contains(&terminal) => Vec::new(),
            Symbol::Terminal(terminal) => {
                let shift = if self.lr.unshifted[id].contains(&terminal) { None } else { shift };
                let reductions =
                    state.reductions.iter().filter(|one| one.lookahead[terminal.index()]);
                shift
                    .into_iter()
                    .chain(reductions.map(|one| Action::Reduce(one.production)))
                    .collect()
            }
        }
    }

    /// The actions of a state, each with the symbols on which it is taken.
    pub fn moves(&self, id: StateId) -> BTreeMap<Action, Vec<Symbol>> {
        let mut moves = BTreeMap::<_, Vec<_>>::new();
        for symbol in words::symbols(&self.bnf.schema) {
            for action in self.actions(id, symbol) {
                moves.entry(action).or_default().push(symbol);
            }
        }
        moves
    }

    pub fn show_item(&self, item: Item) -> String {
        words::production(&self.bnf.schema, item.production, Some(item.dot as usize))
    }

    pub(super) fn table(&self) -> Table {
        let schema = &self.bnf.schema;
        let symbols = words::symbols(&self.bnf.schema);
        let mut table = Table::new(
            ["state"].into_iter().chain(symbols.clone().map(|one| words::bare(schema, one))),
        );
        for (number, &id) in self.order.iter().enumerate() {
            let cells =
                symbols.clone().map(|symbol| match (symbol, &self.actions(id, symbol)[..]) {
                    (Symbol::Nonterminal(_), [Action::Shift(target)]) => target.to_string(),
                    (_, actions) => {
                        actions.iter().map(Action::to_string).collect::<Vec<_>>().join("/")
                    }
                });
            table.push([number.to_string()].into_iter().chain(cells));
        }
        table
    }

    pub(super) fn states(&self) -> String {
        let schema = &self.bnf.schema;
        let states = self.order.iter().enumerate().map(|(number, &id)| {
            let mut text = format!("state {number}\n");
            for (at, item) in self.items(id).into_iter().enumerate() {
                let mark = if at < self.state(id).kernel.len() { " " } else { "+" };
                let _ = writeln!(text, "  {mark} {}", self.show_item(item));
            }
            for (action, symbols) in self.moves(id) {
                let what = match (action, symbols[0]) {
                    (Action::Shift(target), Symbol::Terminal(_)) => format!("shift to {target}"),
                    (Action::Shift(target), _) => format!("go to {target}"),
                    (Action::Reduce(id), _) => {
                        format!("reduce {}", words::production(schema, id, None))
                    }
                    (Action::Accept, _) => "accept".to_owned(),
                };
                let names: Vec<_> =
                    symbols.iter().map(|&symbol| words::bare(schema, symbol)).collect();
                let _ = writeln!(text, "  on {}: {what}", names.join(" "));
            }
            for conflict in &self.lr.conflicts {
                if conflict.state != id {
                    continue;
                }
                let _ = writeln!(
                    text,
                    "  conflict on {}",
                    words::bare(schema, Symbol::Terminal(conflict.terminal))
                );
            }
            text
        });
        states.collect::<Vec<_>>().join("\n")
    }

    pub(super) fn dot(&self) -> String {
        let mut text = String::new();
        for (number, &id) in self.order.iter().enumerate() {
            let items: String =
                self.items(id).into_iter().map(|item| self.show_item(item) + "\n").collect();
            let has_conflict = self.lr.conflicts.iter().any(|conflict| conflict.state == id);
            let label = quoted(&format!("{number}\n{items}"));
            let colour = if has_conflict { " color=red" } else { "" };
            let _ = writeln!(text, "  {number} [shape=box{colour} label={label}]");
            for (action, symbols) in self.moves(id) {
                if let Action::Shift(target) = action {
                    let label = quoted(words::bare(&self.bnf.schema, symbols[0]));
                    let _ = writeln!(text, "  {number} -> {target} [label={label}]");
                }
            }
        }
        text
    }
}

fn ends_text(bnf: &Bnf, item: Item) -> bool {
    item.next(bnf) == Some(Symbol::Terminal(TerminalId::END))
}

impl fmt::Display for Action {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Shift(target) => write!(f, "s{target}"),
            Self::Reduce(production) => write!(f, "r{}", production.index() + 1),
            Self::Accept => f.write_str("acc"),
        }
    }
}
