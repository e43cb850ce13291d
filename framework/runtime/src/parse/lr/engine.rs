//! The fast path for correct text.

use super::{Action, LrTables, Machine};
use crate::schema::{ProductionRole, Schema};
use crate::tree::ramification::{Codes, Content};

/// A matrix with more cells than this would fall out of the cache, and stays packed.
const LARGEST_EXPANDED: usize = 1 << 20;

/// The matrix with a cell for every state and symbol.
#[derive(Debug)]
pub struct Expanded {
    cells: Vec<Step>,
    /// A row has a power of two of cells: this one.
    width_bits: u32,
}

/// An action, with all that the engine needs to take it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Step {
    /// It is for the parser itself: an error, the end, a user's action, or a unit rule.
    Stop,
    Shift(u16),
    /// `left` is the index of the nonterminal among the symbols.
    Reduce {
        count: u8,
        code: u16,
        left: u16,
    },
}

impl Machine<'_> {
    pub(super) fn run_tables(&mut self, tables: &LrTables, schema: &Schema) {
        match tables.expanded.get_or_init(|| Expanded::new(tables, schema)) {
            Some(Expanded { cells, width_bits }) => {
                let (cells, width_bits) = (&cells[..], *width_bits);
                self.follow(move |state, symbol| {
                    cells[(state as usize) << width_bits | usize::from(symbol)]
                });
            }
            None => self.follow(|state, symbol| {
                Step::new(tables.on_symbol((state as usize).into(), symbol.into()), schema)
            }),
        }
    }

    #[inline(never)]
    fn follow(&mut self, step: impl Fn(u32, u16) -> Step) {
        self.run(|machine| {
            let mut state = machine.state_under(0)?;
            loop {
                state = match step(state, machine.terminal()?) {
                    Step::Stop => return None,
                    Step::Shift(target) => machine.shift(target.into())?,
                    Step::Reduce { count, code, left } => {
                        let Step::Shift(target) = step(machine.state_under(count.into())?, left)
                        else {
                            return None;
                        };
                        machine.reduce(count.into(), code, target.into())?
                    }
                };
            }
        });
    }
}

impl Expanded {
    fn new(tables: &LrTables, schema: &Schema) -> Option<Self> {
        let width = schema.symbol_count().next_power_of_two();
        let count = Some(tables.rows.len() * width).filter(|&count| count <= LARGEST_EXPANDED)?;
        let mut cells = vec![Step::Stop; count];
        for (state, row) in cells.chunks_mut(width).enumerate() {
            for (symbol, cell) in row[..schema.symbol_count()].iter_mut().enumerate() {
                *cell = Step::new(tables.on_symbol(state.into(), symbol), schema);
            }
        }
        Some(Self { cells, width_bits: width.trailing_zeros() })
    }
}

impl Step {
    #[inline]
    fn new(action: Action, schema: &Schema) -> Self {
        let id = match action {
            Action::Error => return Self::Stop,
            Action::Shift(target) => return Self::Shift(target.index() as u16),
            Action::Reduce(id) => id,
        };
        let production = &schema.productions[id];
        let makes_node =
            matches!(production.role, ProductionRole::Rule(_) | ProductionRole::Helper);
        match u8::try_from(production.right.len()) {
            Ok(count) if makes_node && production.action.is_none() => Self::Reduce {
                count,
                code: Codes::new(schema).code(Content::Production(id)),
                left: (schema.terminals.len() + production.left.index()) as u16,
            },
            _ => Self::Stop,
        }
    }
}
