//! The fast path for correct text.

use super::{Action, Frame, LrTables, StateId};
use crate::schema::{ProductionRole, Schema};
use crate::tree::ramification::{Codes, Content, Entry};

/// A matrix with more cells than this would fall out of the cache, and stays packed.
const LARGEST_EXPANDED: usize = 1 << 20;

/// Generated code that steps a machine for as long as it can.
pub type CompiledParser = fn(&mut Machine<'_>);

/// The stack, the tokens and the ramification, as an engine sees them.
pub struct Machine<'a> {
    pub(super) stack: &'a mut Vec<Frame>,
    pub(super) entries: &'a mut Vec<Entry>,
    pub(super) tokens: &'a [Entry],
    /// The engine stops when there are this many entries, so that no grammar can hold it in a loop.
    pub(super) limit: usize,
}

/// The matrix with a cell for every state and symbol, each holding all that its step needs.
#[derive(Debug)]
pub struct Expanded {
    cells: Vec<Cell>,
    width: usize,
}

#[derive(Clone, Copy, Debug)]
enum Cell {
    Stop,
    Shift(u16),
    Reduce { length: u8, code: u16, left: u16 },
}

impl Machine<'_> {
    pub(super) fn run_tables(&mut self, tables: &LrTables, schema: &Schema) {
        match tables.expanded.get_or_init(|| Expanded::new(tables, schema)) {
            Some(Expanded { cells, width }) => {
                self.run(|state, symbol| cells[state.index() * width + symbol])
            }
            None => self.run(|state, symbol| Cell::new(tables.on_symbol(state, symbol), schema)),
        }
    }

    #[inline]
    fn run(&mut self, cell: impl Fn(StateId, usize) -> Cell) {
        let mut state = self.stack[self.stack.len() - 1].state;
        while let [token, rest @ ..] = self.tokens {
            let mut start = self.entries.len() as u32;
            match cell(state, token.code.into()) {
                Cell::Shift(target) => {
                    self.entries.push(*token);
                    self.tokens = rest;
                    state = StateId::new(target.into());
                }
                Cell::Reduce { length, code, left } if self.entries.len() < self.limit => {
                    let kept = self.stack.len() - usize::from(length);
                    start = self.stack.get(kept).map_or(start, |first| first.start);
                    let Cell::Shift(target) = cell(self.stack[kept - 1].state, left.into()) else {
                        return;
                    };
                    self.stack.truncate(kept);
                    self.entries.push(Entry::node(code, start));
                    state = StateId::new(target.into());
                }
                _ => return,
            }
            self.stack.push(Frame { state, start });
        }
    }
}

impl Expanded {
    fn new(tables: &LrTables, schema: &Schema) -> Option<Self> {
        let width = schema.symbol_count();
        let count = Some(tables.rows.len() * width).filter(|&count| count <= LARGEST_EXPANDED)?;
        let action = |cell: usize| tables.on_symbol((cell / width).into(), cell % width);
        Some(Self {
            cells: (0..count).map(|cell| Cell::new(action(cell), schema)).collect(),
            width,
        })
    }
}

impl Cell {
    #[inline]
    fn new(action: Action, schema: &Schema) -> Self {
        match action {
            Action::Error => Self::Stop,
            Action::Shift(target) => Self::Shift(target.index() as u16),
            Action::Reduce(id) => {
                let production = &schema.productions[id];
                let makes_node =
                    matches!(production.role, ProductionRole::Rule(_) | ProductionRole::Helper);
                match u8::try_from(production.right.len()) {
                    Ok(length) if makes_node && production.action.is_none() => Self::Reduce {
                        length,
                        code: Codes::new(schema).code(Content::Production(id)),
                        left: (schema.terminals.len() + production.left.index()) as u16,
                    },
                    _ => Self::Stop,
                }
            }
        }
    }
}
