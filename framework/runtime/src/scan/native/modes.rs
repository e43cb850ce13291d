//! The stack of a scanner's modes.

use super::{ModeChange, ModeId, NativeScanner};

/// The current mode, and where the one under it is kept. It is small, so that a choice of the
/// scanner can keep a copy however deep the modes are nested.
#[derive(Clone, Copy)]
pub(super) struct ModeStack {
    top: ModeId,
    outer: Option<u32>,
}

impl ModeStack {
    pub const MAIN: Self = Self { top: ModeId::MAIN, outer: None };
}

impl NativeScanner<'_> {
    #[inline]
    pub(super) fn mode(&self) -> ModeId {
        self.modes.top
    }

    #[inline]
    pub(super) fn change_mode(&mut self, change: Option<ModeChange>) {
        match change {
            None => {}
            Some(ModeChange::Push(top)) => {
                let outer = Some(self.outer_modes.len() as u32);
                self.outer_modes.push(self.modes);
                self.modes = ModeStack { top, outer };
            }
            Some(ModeChange::Switch(mode)) => self.modes.top = mode,
            Some(ModeChange::Pop) => {
                let outer = self.modes.outer.map(|outer| outer as usize);
                self.modes = outer.map_or(ModeStack::MAIN, |outer| self.outer_modes[outer]);
                // A stack that no choice can come back to needs no room.
                if self.choices.is_empty() {
                    self.outer_modes.truncate(outer.unwrap_or(0));
                }
            }
        }
    }

    /// Leaves a mode in which nothing matches, if it has a way out. Tells whether it did.
    pub(super) fn leave_mode(&mut self) -> bool {
        let change = self.tables.modes[self.mode()].otherwise;
        let (offset, count) = &mut self.fruitless_changes;
        // Popping ends by itself, but modes may switch to each other in a circle.
        let pops = change == Some(ModeChange::Pop) && self.modes.outer.is_some();
        if *offset != self.place.offset || pops {
            *offset = self.place.offset;
            *count = 0;
        }
        *count += 1;
        if change.is_none() || *count > self.tables.modes.len() {
            return false;
        }
        self.change_mode(change);
        true
    }
}
