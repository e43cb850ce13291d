//! What the engine works on: slices and counters, which a loop can keep in registers.

use super::{Frame, StateId};
use crate::tree::ramification::Entry;

/// The engine may make this many entries for each token, and deepen the stack by this many frames,
/// before it must report back. So no grammar can hold it in a loop.
const ENTRIES_PER_TOKEN: usize = 3;
const HEADROOM: usize = 96;

/// The stack, the tokens and the ramification. Each step gives `None`, and changes nothing, when
/// it lacks a token or room.
#[derive(Default)]
pub(super) struct Machine<'a> {
    /// The frames up to `top` are the stack.
    stack: &'a mut [Frame],
    top: usize,
    /// The entries before `length` are the ramification.
    entries: &'a mut [Entry],
    length: usize,
    tokens: &'a [Entry],
}

impl Machine<'_> {
    /// Lets the engine parse some of `tokens`, and tells how many it took.
    pub(super) fn lend(
        stack: &mut Vec<Frame>,
        entries: &mut Vec<Entry>,
        tokens: &[Entry],
        engine: impl FnOnce(&mut Machine<'_>),
    ) -> usize {
        let (top, length, room) =
            (stack.len() - 1, entries.len(), tokens.len() * ENTRIES_PER_TOKEN);
        stack.resize(stack.len() + room.min(HEADROOM), stack[0]);
        entries.resize(length + room, Entry::default());
        let mut machine = Machine { stack, top, entries, length, tokens };
        engine(&mut machine);
        let (top, length, left) = (machine.top, machine.length, machine.tokens.len());
        stack.truncate(top + 1);
        entries.truncate(length);
        tokens.len() - left
    }

    /// Runs a loop on a copy of the machine that nothing else can see, and so can stay in registers.
    #[inline(always)]
    pub fn run(&mut self, steps: impl FnOnce(&mut Self) -> Option<std::convert::Infallible>) {
        let mut copy = std::mem::take(self);
        steps(&mut copy);
        *self = copy;
    }

    /// The state under the top `count` frames.
    #[inline(always)]
    pub fn state_under(&self, count: usize) -> Option<u32> {
        Some(self.stack.get(self.top.wrapping_sub(count))?.state.index() as u32)
    }

    /// The terminal of the next token.
    #[inline(always)]
    pub fn terminal(&self) -> Option<u16> {
        Some(self.tokens.first()?.code)
    }

    /// Shifts the next token, and enters `state`, which it gives back.
    #[inline(always)]
    pub fn shift(&mut self, state: u32) -> Option<u32> {
        let (&token, rest) = self.tokens.split_first()?;
        let (frame, entry) =
            (self.stack.get_mut(self.top + 1)?, self.entries.get_mut(self.length)?);
        (*frame, *entry) =
            (Frame { state: StateId::new(state as usize), start: self.length as u32 }, token);
        (self.top, self.length, self.tokens) = (self.top + 1, self.length + 1, rest);
        Some(state)
    }

    /// Makes a node with this code of the top `count` frames, and enters `state`, which it gives back.
    #[inline(always)]
    pub fn reduce(&mut self, count: usize, code: u16, state: u32) -> Option<u32> {
        let top = (self.top + 1).wrapping_sub(count);
        let (frame, entry) = (self.stack.get_mut(top)?, self.entries.get_mut(self.length)?);
        let start = if count == 0 { self.length as u32 } else { frame.start };
        (*frame, *entry) =
            (Frame { state: StateId::new(state as usize), start }, Entry::node(code, start));
        (self.top, self.length) = (top, self.length + 1);
        Some(state)
    }
}
