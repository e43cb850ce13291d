//! The optimisations of "Automates simples": choices are inserted where they are called (3.3),
//! equivalent states are merged (4.2), and terminals with one role share a column (3.2).

use indexmap::IndexSet;
use ramure::internal::Grid;
use ramure::internal::descent::top_down::{Action, Automata, Escape, StateId};
use rustc_hash::FxBuildHasher;
use typed_index_collections::TiVec;

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Row {
    /// One for each terminal.
    pub actions: Vec<Action>,
    pub escape: Escape,
}

type Rows = TiVec<StateId, Row>;
type Set<T> = IndexSet<T, FxBuildHasher>;

pub(super) fn optimize(mut rows: Rows, mut starts: Vec<StateId>) -> Automata {
    insert_choices(&mut rows);
    let rows = keep_reachable(&rows, &mut starts);
    let rows = merge_states(&rows, &mut starts);
    let mut distinct = Set::default();
    let columns = (0..rows[starts[0]].actions.len()).map(|terminal| {
        let column: Vec<_> = rows.iter().map(|row| row.actions[terminal]).collect();
        distinct.insert_full(column).0 as u16
    });
    Automata {
        columns: columns.collect(),
        actions: Grid::new(rows.len(), distinct.len(), |row, column| distinct[column][row]),
        is_blind: rows.iter().map(|row| row.only_action().is_some()).collect(),
        escapes: rows.iter().map(|row| row.escape).collect(),
        starts,
    }
}

/// Replaces each jump by what it leads to, and each call that needs no stack by its effect.
fn insert_choices(rows: &mut Rows) {
    let mut changed = true;
    while std::mem::take(&mut changed) {
        let returns: TiVec<StateId, _> =
            rows.iter().map(|row| row.only_action() == Some(Action::Return)).collect();
        for state in rows.keys().rev() {
            for terminal in 0..rows[state].actions.len() {
                let better = match rows[state].actions[terminal] {
                    Action::Jump(next) => rows[next].actions[terminal],
                    Action::Call(first, next) if returns[next] => Action::Jump(first),
                    Action::Call(first, next) => match rows[first].actions[terminal] {
                        Action::Read(last) if returns[last] => Action::Read(next),
                        Action::Reduce(id, last) if returns[last] => Action::Reduce(id, next),
                        Action::Return => Action::Jump(next),
                        _ => continue,
                    },
                    _ => continue,
                };
                rows[state].actions[terminal] = better;
                changed = true;
            }
            // So the states that only jump are no longer needed by the way out either.
            if let Escape::Take(Action::Jump(next)) = rows[state].escape {
                rows[state].escape = rows[next].escape;
                changed = true;
            }
        }
    }
}

fn keep_reachable(rows: &Rows, starts: &mut [StateId]) -> Rows {
    let mut found = Set::default();
    let mut kept = Rows::new();
    for start in starts.iter_mut() {
        *start = found.insert_full(*start).0.into();
    }
    while let Some(&state) = found.get_index(kept.len()) {
        kept.push(rows[state].renamed(|target| found.insert_full(target).0.into()));
    }
    kept
}

/// Splits one class of all states until those of a class act alike.
fn merge_states(rows: &Rows, starts: &mut [StateId]) -> Rows {
    let mut classes = TiVec::<StateId, _>::from(vec![StateId::new(0); rows.len()]);
    let mut count = 1;
    loop {
        let mut distinct = Set::default();
        let finer =
            rows.iter().map(|row| distinct.insert_full(row.renamed(|to| classes[to])).0.into());
        classes = finer.collect();
        if std::mem::replace(&mut count, distinct.len()) == distinct.len() {
            for start in starts.iter_mut() {
                *start = classes[*start];
            }
            return distinct.into_iter().collect();
        }
    }
}

impl Row {
    /// The row of a state to which nothing leads.
    pub fn unused() -> Self {
        Self { actions: Vec::new(), escape: Escape::Take(Action::Error) }
    }

    fn only_action(&self) -> Option<Action> {
        self.actions
            .first()
            .copied()
            .filter(|first| self.actions.iter().all(|action| action == first))
    }

    fn renamed(&self, mut name: impl FnMut(StateId) -> StateId) -> Self {
        let actions = self.actions.iter().map(|&action| renamed(action, &mut name)).collect();
        let escape = match self.escape {
            Escape::Insert(terminal, next) => Escape::Insert(terminal, name(next)),
            Escape::Supply(nonterminal, next) => Escape::Supply(nonterminal, name(next)),
            Escape::Take(action) => Escape::Take(renamed(action, &mut name)),
        };
        Self { actions, escape }
    }
}

fn renamed(action: Action, name: &mut impl FnMut(StateId) -> StateId) -> Action {
    match action {
        Action::Error | Action::Return => action,
        Action::Read(next) => Action::Read(name(next)),
        Action::Jump(next) => Action::Jump(name(next)),
        Action::Call(first, next) => Action::Call(name(first), name(next)),
        Action::Climb(region, next) => Action::Climb(region, name(next)),
        Action::Reduce(production, next) => Action::Reduce(production, name(next)),
    }
}
