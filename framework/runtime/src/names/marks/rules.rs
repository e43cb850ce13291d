//! What a grammar's marks and declarations say of names.
#![allow(missing_docs)]

use std::ops::Range;

use serde::{Deserialize, Serialize};
use typed_index_collections::TiVec;

use crate::names::{Case, Role, SpaceId};
use crate::schema::{RuleId, SlotId};

crate::ids! {
    /// A kind of name that the grammar mentions.
    #[derive(Serialize, Deserialize)]
    pub struct NameKindId;
}

#[derive(Debug, Default, Serialize, Deserialize)]
pub struct NameRules {
    pub case: Case,
    /// The nouns of the spaces that follow the main one.
    pub spaces: Vec<String>,
    pub kinds: TiVec<NameKindId, NameKind>,
    pub predefined: Vec<(NameKindId, String)>,
    /// Empty for a grammar that has no mark of names.
    pub rules: TiVec<RuleId, RuleMarks>,
}

#[derive(Debug, Serialize, Deserialize)]
pub struct NameKind {
    pub name: String,
    pub space: SpaceId,
    pub is_visible_in_whole_block: bool,
    pub may_be_unused: bool,
    pub may_be_duplicate: bool,
    pub may_be_undefined: bool,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct RuleMarks {
    /// Whether the whole node is a scope.
    pub is_scope: bool,
    /// A scope comes before those inside it.
    pub scopes: Vec<PartScope>,
    pub slots: TiVec<SlotId, Option<SlotMark>>,
}

/// A scope over some slots of a rule.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct PartScope {
    pub slots: Range<SlotId>,
    /// The repetitions inside it. Any other step back among its slots starts a new scope.
    pub lists: Vec<Range<SlotId>>,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct SlotMark {
    pub verb: Verb,
    pub kind: Option<NameKindId>,
    /// Whether the symbol can hold a name that has a mark of the same verb, for this one to refine.
    pub refines: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Verb {
    Declares(Option<Placing>),
    Uses(Option<Role>),
}

/// Where a declaration takes effect, when that is not where its name stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Placing {
    /// Just before the current scope, which it owns.
    Outer,
    /// At the start of the next scope of its rule.
    Inner,
    /// At the end of its rule.
    After,
}

impl NameKindId {
    /// The kind of a mark that names none.
    pub const PLAIN: Self = Self::new(0);
}

impl Verb {
    pub fn declares(self) -> bool {
        matches!(self, Self::Declares(_))
    }
}
