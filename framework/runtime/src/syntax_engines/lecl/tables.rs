//! The position automaton of a LECL file.

use serde::{Deserialize, Serialize};
use typed_index_collections::TiVec;

use super::ByteSet;
use crate::schema::TerminalId;
use crate::syntax_engines::recor::ScannerRecor;

crate::ids! {
    /// A lexical unit, or one component of a union.
    #[derive(Serialize, Deserialize)]
    pub struct UnitId;
    /// One occurrence of a class in an expression.
    #[derive(Serialize, Deserialize)]
    pub struct PositionId;
}

#[derive(Debug, Serialize, Deserialize)]
pub struct LeclTables {
    pub units: TiVec<UnitId, Unit>,
    pub positions: TiVec<PositionId, Position>,
    /// For each byte, the ways to start a unit with it, in the order of the file.
    pub starts: Vec<Vec<Edge>>,
    /// The name of each literal terminal. A generic one has none.
    pub literals: TiVec<TerminalId, String>,
    /// The character that each byte of a file stands for, where the file says so.
    pub codes: Option<Vec<u8>>,
    pub recor: ScannerRecor,
}

#[derive(Debug, Serialize, Deserialize)]
pub struct Unit {
    pub role: Role,
    /// The spellings that its kept text is compared with, sorted.
    pub keywords: Vec<(String, TerminalId)>,
    /// Which units may come just after it.
    pub followers: TiVec<UnitId, bool>,
    /// Whether the text may end just after it.
    pub may_be_last: bool,
    pub is_unbounded: bool,
    pub priorities: Priorities,
    pub post_action: Option<u32>,
}

/// What a match of a unit is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Role {
    Token(TerminalId),
    /// A keyword, or else a fault.
    Keywords,
    Comments,
    Include,
    Eof,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Priorities {
    pub reduce_over_reduce: bool,
    pub reduce_over_shift: bool,
    pub shift_over_reduce: bool,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Position {
    pub unit: UnitId,
    pub class: ByteSet,
    pub guard: Guard,
    pub is_kept: bool,
    /// What runs after the character, whichever way the path goes on.
    pub actions: Vec<Action>,
    pub edges: Vec<Edge>,
    /// What runs if the unit ends here. Nothing if it can't.
    pub exit: Option<Vec<Action>>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Edge {
    pub actions: Vec<Action>,
    pub to: PositionId,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Guard {
    None,
    /// `&True`: a path that passes it is the only one left.
    True,
    When(Condition),
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Condition {
    FirstColumn,
    LastColumn,
    IsSet(u8),
    IsReset(u8),
    User(u32),
    Not(Box<Condition>),
    All(Vec<Condition>),
    Any(Vec<Condition>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Action {
    UpperCase,
    LowerCase,
    LastToUpper,
    LastToLower,
    Put(u8),
    Mark,
    Erase,
    Release,
    Count(u8, Count),
    User(u32),
}

/// What an action does to a counter.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Count {
    Set,
    Reset,
    Increment,
    Decrement,
}
