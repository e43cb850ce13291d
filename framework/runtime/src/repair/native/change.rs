use smallvec::SmallVec;

use crate::schema::TerminalId;

/// One way to mend the text: at one place of the window, some tokens go and some come.
#[derive(Clone, Debug, Default)]
pub(super) struct Change {
    pub at: usize,
    pub removed: usize,
    pub added: SmallVec<[TerminalId; 4]>,
    /// How unlikely it is that the author made the opposite change.
    pub cost: u32,
    /// The known slip that it reads past.
    pub slip: Option<usize>,
    /// Whether it only gets the parser going again, with no claim to be what was meant.
    pub is_recovery: bool,
}

impl Change {
    pub fn new(at: usize, removed: usize, added: &[TerminalId], cost: u32) -> Self {
        Self { at, removed, added: added.into(), cost, ..Self::default() }
    }

    /// The first token after the change.
    pub fn end(&self) -> usize {
        self.at + self.removed
    }

    pub fn is_replacement(&self) -> bool {
        self.removed == 1 && self.added.len() == 1
    }
}
