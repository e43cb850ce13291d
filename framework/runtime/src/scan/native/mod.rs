//! The scanner of `.ram` grammars: longest match, with modes, delimited tokens and includes.

mod automaton;
mod classify;
mod conditions;
mod context;
mod faults;
mod fences;
mod modes;
mod scanner;
mod shortcuts;
mod spelling;
mod stretches;

use serde::{Deserialize, Serialize};
use typed_index_collections::TiVec;

pub(super) use automaton::DeadEnds;
pub use automaton::{Automaton, State};
pub use classify::ByteSet;
pub use conditions::{Condition, Conditions, Contest};
pub use context::{BARE_STOP, Context, Details, Marking, SpellingTables, Traits};
pub use fences::Fence;
pub(crate) use scanner::NativeScanner;
pub use shortcuts::{KEY_BYTES, Keyword, Shortcuts, Verdict};
pub use spelling::{Spelling, SpellingId, SpellingInfo};
pub use stretches::{Ending, Inside, Passage, Quote, Stretches};

use crate::schema::TerminalId;

crate::ids! {
    /// One pattern of a scanner.
    #[derive(Serialize, Deserialize)]
    pub struct LexemeId;
    /// A set of patterns that are active together.
    #[derive(Serialize, Deserialize)]
    pub struct ModeId;
}

impl ModeId {
    pub const MAIN: Self = Self::new(0);
}

#[derive(Debug, Serialize, Deserialize)]
pub struct NativeTables {
    pub automaton: Automaton,
    pub modes: TiVec<ModeId, Mode>,
    pub lexemes: TiVec<LexemeId, Lexeme>,
    /// Only for a grammar that has spellings, or lexemes that depend on their surroundings.
    pub context: Option<Context>,
    pub conditions: Conditions,
}

#[derive(Debug, Serialize, Deserialize)]
pub struct Mode {
    pub name: String,
    pub start: State,
    /// Which mode comes next where nothing matches in this one.
    pub otherwise: Option<ModeChange>,
    pub shortcuts: Option<Shortcuts>,
}

/// What to say of something that the language lacks, but that people write.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Slip {
    pub message: String,
    /// Whether to say it only the first time in a text.
    pub once: bool,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Lexeme {
    pub role: Role,
    /// What follows the match, for a lexeme that runs to a closer.
    pub body: Option<Body>,
    /// The same, where the closer depends on the opener or on its line.
    pub fence: Option<Fence>,
    pub condition: Option<Condition>,
    pub mode_change: Option<ModeChange>,
    pub slip: Option<Slip>,
    /// Whether its pattern is one spelling.
    pub is_literal: bool,
}

impl Lexeme {
    /// The terminal of its matches, if they are tokens.
    fn terminal(&self) -> Option<TerminalId> {
        if let Role::Token(terminal) = self.role { Some(terminal) } else { None }
    }
    /// Whether it is enough to find where a match ends, and to play its role.
    pub fn is_simple(&self) -> bool {
        self.fence.is_none()
            && self.condition.is_none()
            && self.mode_change.is_none()
            && self.slip.is_none()
    }
}

/// What the scanner does with a match.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Role {
    Token(TerminalId),
    Comment,
    Skip,
    /// Scans the file that the match names between the first `open` and the last `close`.
    Include {
        open: String,
        close: String,
    },
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Body {
    /// Where the automaton starts to look for a closer, or for an opener if they nest.
    pub start: State,
    /// What it accepts for a closer.
    pub closer: LexemeId,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum ModeChange {
    Push(ModeId),
    Switch(ModeId),
    Pop,
}
