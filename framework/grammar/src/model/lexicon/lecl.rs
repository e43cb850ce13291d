use ramure::Span;
use ramure::internal::lecl::{Action, ByteSet, Guard, Priorities, Role, UnitId};
use ramure::internal::recor::ScannerRecor;
use ramure::schema::TerminalId;
use typed_index_collections::TiVec;

use super::UnitAutomaton;
use crate::model::{Minimum, Named};

/// A LECL file, with its names resolved and its keywords found.
#[derive(Clone, Debug)]
pub struct Lecl {
    /// The written units, then one for each spelling that is no keyword. One at least is `Eof`.
    pub units: TiVec<UnitId, LeclUnit>,
    /// The character that each byte of a text stands for, and where that is said.
    pub codes: Option<(Vec<Option<u8>>, Span)>,
    /// How the RECOR file repairs characters.
    pub scanner_recor: ScannerRecor,

    /// The first `@n` or `&n`.
    pub first_hook: Option<Span>,
}

/// A lexical unit, or one component of a union.
#[derive(Clone, Debug)]
pub struct LeclUnit {
    /// Its name, such as `%ID` or `Comments.line`.
    pub name: Named,
    /// What its matches are.
    pub role: Role,
    /// What it matches.
    pub regex: LeclRegex,
    /// The same, as an automaton.
    pub automaton: UnitAutomaton,
    /// The spellings that are its keywords.
    pub keywords: Vec<(String, TerminalId)>,
    /// Whether its kept text is compared with those alone, and not with all keywords.
    pub lists_keywords: bool,
    /// What may come just after it.
    pub followers: Followers,
    /// Whether its context may look at any number of characters.
    pub is_unbounded: bool,
    /// What settles its conflicts.
    pub priorities: Priorities,
    /// The user's action that runs last.
    pub post_action: Option<u32>,
}

/// A `Context` clause.
#[derive(Clone, Debug)]
pub enum Followers {
    /// The units that the grammar allows, except these.
    AllBut(Vec<UnitId>),
    /// These units.
    Only(Vec<UnitId>),
}

/// A regular expression of LECL.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum LeclRegex {
    /// One character.
    Class(ByteSet, Guard),
    /// An action, which matches the empty text.
    Action(Action),
    /// Parts one after the other.
    Sequence(Vec<LeclRegex>),
    /// One of several.
    Choice(Vec<LeclRegex>),
    /// A repetition.
    Repeat(Box<LeclRegex>, Minimum),
    /// A part whose characters are not kept.
    Erased(Box<LeclRegex>),
}

impl Lecl {
    /// Every keyword, sorted by spelling.
    pub fn keywords(&self) -> Vec<(String, TerminalId)> {
        let mut all: Vec<_> = self.units.iter().flat_map(|unit| unit.keywords.clone()).collect();
        all.sort();
        all.dedup();
        all
    }
}

impl LeclUnit {
    /// A unit with no clause. Gives nothing if its automaton would be too large.
    pub fn new(name: Named, role: Role, regex: LeclRegex) -> Option<Self> {
        Some(Self {
            name,
            role,
            automaton: UnitAutomaton::new(&regex)?,
            regex,
            keywords: Vec::new(),
            lists_keywords: false,
            followers: Followers::AllBut(Vec::new()),
            is_unbounded: false,
            priorities: Priorities::default(),
            post_action: None,
        })
    }
}

impl LeclRegex {
    /// The parts just inside this one.
    pub fn parts(&self) -> &[Self] {
        match self {
            Self::Class(..) | Self::Action(_) => &[],
            Self::Sequence(parts) | Self::Choice(parts) => parts,
            Self::Repeat(part, _) | Self::Erased(part) => std::slice::from_ref(part),
        }
    }

    /// Whether `test` holds for this part or one inside it.
    pub fn any(&self, test: &impl Fn(&Self) -> bool) -> bool {
        test(self) || self.parts().iter().any(|part| part.any(test))
    }
}
