//! The fast path for correct text.

use std::borrow::Borrow;
use std::hint::select_unpredictable;

use super::{Action, Frame, LrTables, StateId};
use crate::schema::Schema;
use crate::schema::data::ProductionRole;
use crate::tree::ramification::{Codes, Content, Entry};

/// A matrix with more cells than this would fall out of the cache, and stays packed.
const LARGEST_EXPANDED: usize = 1 << 20;
/// The engine may make this many entries for each token, and deepen the stack by this many frames,
/// before it must report back. So no grammar can hold it in a loop.
const ENTRIES_PER_TOKEN: usize = 2;
const HEADROOM: usize = 96;
/// In the place of a goto.
const NO_STATE: u16 = u16::MAX;

/// The matrix with a cell for every state and symbol. Each symbol has a column of `height` cells,
/// so a state needs no multiplication, and the cells in use lie close together.
#[derive(Debug)]
pub struct Expanded {
    steps: Vec<FastAction>,
    gotos: Vec<u16>,
    height: usize,
}

/// An action, with all that the engine needs to take it.
#[derive(Clone, Copy, Debug)]
#[repr(u8)]
enum FastAction {
    Shift(u16),
    /// `column` is where the gotos on its nonterminal start.
    Reduce {
        count: u8,
        code: u16,
        column: u32,
    },
    /// It is for the parser itself: an error, the end, a fork, a user's action, or a unit rule.
    Stop,
}

/// How far the stack, the ramification and the tokens are in use.
#[derive(Clone, Copy)]
struct Cursor {
    top: usize,
    length: usize,
    taken: usize,
}

/// Parses some of `tokens`, and tells how many it took.
pub(super) fn run(
    tables: &LrTables,
    schema: &Schema,
    stack: &mut Vec<Frame>,
    entries: &mut Vec<Entry>,
    tokens: &[Entry],
) -> usize {
    let start = Cursor { top: stack.len() - 1, length: entries.len(), taken: 0 };
    let room = tokens.len() * ENTRIES_PER_TOKEN;
    stack.resize(stack.len() + room.min(HEADROOM), stack[0]);
    entries.resize(entries.len() + room, Entry::default());
    let end = match tables.expanded.get_or_init(|| Expanded::new(tables, schema)) {
        Some(Expanded { steps, gotos, height }) => {
            let steps = &steps[..];
            let gotos = &gotos[..];
            let height = *height;
            // Each step waits for the state that the last one gave. So a column is found first, and
            // a step is read in place, field by field: nothing is computed between two reads.
            let step = move |state: usize, terminal: usize| &steps[terminal * height..][state];
            let goto = move |state: usize, column: usize| gotos[column..][state];
            start.follow(stack, entries, tokens, step, goto)
        }
        None => {
            let step = |state, terminal| FastAction::new(tables, schema, state, terminal, 1);
            start.follow(stack, entries, tokens, step, |state, column| goto(tables, state, column))
        }
    };
    stack.truncate(end.top + 1);
    entries.truncate(end.length);
    end.taken
}

impl Cursor {
    /// Stops before a step that is unusual, or that lacks a token or room.
    #[inline(never)]
    fn follow<S: Borrow<FastAction>>(
        self,
        stack: &mut [Frame],
        entries: &mut [Entry],
        tokens: &[Entry],
        step: impl Fn(usize, usize) -> S,
        goto: impl Fn(usize, usize) -> u16,
    ) -> Self {
        let Self { mut top, mut length, .. } = self;
        let mut state = stack[top].state.index();
        let mut waiting = tokens;
        'tokens: while let [token, rest @ ..] = waiting {
            let terminal = token.code.into();
            while let Some(entry) = entries.get_mut(length) {
                match *step(state, terminal).borrow() {
                    FastAction::Shift(target) => {
                        let Some(frame) = stack.get_mut(top + 1) else { break };
                        state = target.into();
                        *frame = Frame { state: StateId::new(state), start: length as u32 };
                        *entry = *token;
                        top += 1;
                        length += 1;
                        waiting = rest;
                        continue 'tokens;
                    }
                    FastAction::Reduce { count, code, column } => {
                        let below = top - usize::from(count);
                        let target = goto(stack[below].state.index(), column as usize);
                        if target == NO_STATE {
                            break;
                        }
                        let Some(frame) = stack.get_mut(below + 1) else { break };
                        let start = select_unpredictable(count == 0, length as u32, frame.start);
                        state = target.into();
                        *frame = Frame { state: StateId::new(state), start };
                        *entry = Entry::node(code, start);
                        top = below + 1;
                        length += 1;
                    }
                    FastAction::Stop => break,
                }
            }
            break;
        }
        Self { top, length, taken: tokens.len() - waiting.len() }
    }
}

impl Expanded {
    fn new(tables: &LrTables, schema: &Schema) -> Option<Self> {
        let height = tables.rows.len();
        let cells =
            |symbols| (0..symbols).flat_map(|symbol| (0..height).map(move |state| (state, symbol)));
        let step = |(state, terminal)| FastAction::new(tables, schema, state, terminal, height);
        if height * schema.symbol_count() > LARGEST_EXPANDED {
            return None;
        }
        Some(Self {
            steps: cells(schema.terminals.len()).map(step).collect(),
            gotos: cells(schema.nonterminals.len())
                .map(|(state, left)| goto(tables, state, left))
                .collect(),
            height,
        })
    }
}

impl FastAction {
    #[inline]
    fn new(
        tables: &LrTables,
        schema: &Schema,
        state: usize,
        terminal: usize,
        height: usize,
    ) -> Self {
        let id = match tables.action(state.into(), terminal.into()) {
            Action::Error | Action::Fork(_) => return Self::Stop,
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
                column: (production.left.index() * height) as u32,
            },
            _ => Self::Stop,
        }
    }
}

#[inline]
fn goto(tables: &LrTables, state: usize, nonterminal: usize) -> u16 {
    match tables.goto(state.into(), nonterminal.into()) {
        Some(target) => target.index() as u16,
        None => NO_STATE,
    }
}
