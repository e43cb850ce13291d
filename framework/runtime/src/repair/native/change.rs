use smallvec::SmallVec;

use crate::engine::lines::Respacing;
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
    pub kind: Kind,
    /// Whether what it inserts goes on the other side of the gap than its first token usually does.
    pub is_across: bool,
    /// What it does to white space. It then removes and adds no token.
    pub respacing: Option<Respacing>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Kind {
    /// It is what the author most likely meant.
    #[default]
    Correction,
    /// The same, but the very next token has a fault of its own.
    BeforeFault,
    /// It only gets the parser going again, with no claim to be what was meant.
    Recovery,
    /// It keeps a name, and only reads it as if it had been declared with some kind.
    Reading,
}

impl Change {
    pub fn new(at: usize, removed: usize, added: &[TerminalId], cost: u32) -> Self {
        Self { at, removed, added: added.into(), cost, ..Self::default() }
    }

    /// The first token after the change.
    pub fn end(&self) -> usize {
        self.at + self.removed
    }

    /// The terminal that a name is read as, if that is all the change.
    pub fn reading(&self) -> Option<TerminalId> {
        if self.kind == Kind::Reading { self.added.first().copied() } else { None }
    }

    pub fn is_recovery(&self) -> bool {
        self.kind == Kind::Recovery
    }

    pub fn is_replacement(&self) -> bool {
        self.removed == 1 && self.added.len() == 1
    }
}
