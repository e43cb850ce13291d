//! The steps of the machine, taken on a copy of the top of its stack.

use smallvec::SmallVec;

use super::bounded_context::{Move, Region, RegionId};
use super::top_down::Action;
use super::{DescentTables, Frame};
use crate::schema::TerminalId;
use crate::schema::data::ProductionId;

#[derive(Clone)]
pub(super) struct Trial<'a> {
    pub tables: &'a DescentTables,
    /// What remains of the real stack.
    below: &'a [Frame],
    above: SmallVec<[Frame; 8]>,
}

/// What a trial did to the stack.
pub(super) struct Change {
    kept: usize,
    above: SmallVec<[Frame; 8]>,
}

pub(super) enum Event {
    Shifted,
    Reduced(ProductionId),
    Moved,
    Stuck,
}

impl<'a> Trial<'a> {
    pub fn new(tables: &'a DescentTables, stack: &'a [Frame]) -> Self {
        Self { tables, below: stack, above: SmallVec::new() }
    }

    pub fn into_change(self) -> Change {
        Change { kept: self.below.len(), above: self.above }
    }

    #[inline]
    pub fn top(&self) -> Frame {
        *self.above.last().unwrap_or_else(|| &self.below[self.below.len() - 1])
    }

    #[inline]
    pub fn pop(&mut self) {
        if self.above.pop().is_none() {
            self.below = &self.below[..self.below.len() - 1];
        }
    }

    #[inline]
    pub fn push(&mut self, frame: Frame) {
        self.above.push(frame);
    }

    pub fn is_blind(&self) -> bool {
        matches!(self.top(), Frame::State(state) if self.tables.automata.is_blind[state])
    }

    /// No token of a correct text takes this many steps, so that a wrong one can't make a loop.
    pub fn step_limit(&self) -> usize {
        let regions = match self.tables.regions.first() {
            Some(region) => region.moves.height(),
            None => 0,
        };
        // Each frame may pass through every state, and so may those that the token pushes.
        const PUSHED: usize = 256;
        (self.below.len() + self.above.len() + PUSHED)
            * (self.tables.automata.escapes.len() + regions)
    }

    /// Whether the terminal can come next.
    pub fn expects(&self, terminal: TerminalId) -> bool {
        self.clone().shift(terminal, self.step_limit(), |_| {}) == Some(true)
    }

    /// Steps until the terminal is shifted or refused. Gives nothing if that takes too many steps.
    pub fn shift(
        &mut self,
        terminal: TerminalId,
        steps: usize,
        mut reduced: impl FnMut(ProductionId),
    ) -> Option<bool> {
        (0..steps).find_map(|_| match self.step(terminal) {
            Event::Shifted => Some(true),
            Event::Stuck => Some(false),
            Event::Moved => None,
            Event::Reduced(production) => {
                reduced(production);
                None
            }
        })
    }

    #[inline]
    pub fn step(&mut self, terminal: TerminalId) -> Event {
        match self.top() {
            Frame::State(state) => self.take(self.tables.automata.action(state, terminal)),
            Frame::Symbol(region, symbol) => self.climb(region, symbol, terminal),
        }
    }

    #[inline]
    pub fn take(&mut self, action: Action) -> Event {
        let (next, called, event) = match action {
            Action::Error => return Event::Stuck,
            Action::Return => {
                self.pop();
                return Event::Moved;
            }
            Action::Read(next) => (next, None, Event::Shifted),
            Action::Jump(next) => (next, None, Event::Moved),
            Action::Reduce(production, next) => (next, None, Event::Reduced(production)),
            Action::Call(first, next) => (next, Some(Frame::State(first)), Event::Moved),
            Action::Climb(id, next) => {
                (next, Some(Frame::Symbol(id, Region::BOTTOM)), Event::Moved)
            }
        };
        self.pop();
        self.push(Frame::State(next));
        if let Some(called) = called {
            self.push(called);
        }
        event
    }

    fn climb(&mut self, id: RegionId, top: u32, terminal: TerminalId) -> Event {
        let region = &self.tables.regions[id];
        if top == region.index_of(region.root)
            && self.symbols().nth(1) == Some(Region::BOTTOM)
            && region.exits.binary_search(&terminal).is_ok()
        {
            for _ in 0..2 {
                self.pop();
            }
            return Event::Moved;
        }
        match region.moves[(top as usize, terminal.index())] {
            Move::Error => Event::Stuck,
            Move::Shift => {
                self.push(Frame::Symbol(id, terminal.index() as u32));
                Event::Shifted
            }
            Move::Call(call) => {
                let (nonterminal, first) = region.calls[usize::from(call)];
                self.push(Frame::Symbol(id, region.index_of(nonterminal)));
                self.push(Frame::State(first));
                Event::Moved
            }
            Move::Reduce => {
                let Some(handle) = region.handle(self.symbols(), terminal) else {
                    return Event::Stuck;
                };
                for _ in 0..handle.length {
                    self.pop();
                }
                self.push(Frame::Symbol(id, region.index_of(handle.left)));
                handle.production.map_or(Event::Moved, Event::Reduced)
            }
        }
    }

    /// The symbols of the region on top, downwards, then its bottom.
    fn symbols(&self) -> impl Iterator<Item = u32> {
        self.below.iter().chain(&self.above).rev().map_while(|frame| match *frame {
            Frame::Symbol(_, symbol) => Some(symbol),
            Frame::State(_) => None,
        })
    }
}

impl Change {
    pub fn apply(self, stack: &mut Vec<Frame>) {
        stack.truncate(self.kept);
        stack.extend_from_slice(&self.above);
    }
}
