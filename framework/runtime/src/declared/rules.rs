//! What a grammar's marks and declarations say of names.
#![allow(missing_docs)]

use std::ops::Range;

use serde::{Deserialize, Serialize};
use typed_index_collections::TiVec;

use super::{Case, Role, SpaceId};
use crate::schema::data::{ProductionId, TestedKindId};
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
    pub tested_kinds: TiVec<TestedKindId, NameKindId>,
    /// Empty unless some kind is tested.
    pub effects: TiVec<ProductionId, Effect>,
}

/// What a reduction does to the names that the parser knows.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct Effect {
    /// The `@declares` on the whole of it.
    pub declaration: Option<SlotMark>,
    pub is_scope: bool,
    /// Whether a mark further up may still refine the first name in it.
    pub is_refinable: bool,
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
    /// If the whole node is a scope, the kinds that it gathers.
    pub scope: Option<Gathered>,
    /// A scope comes before those inside it.
    pub scopes: Vec<PartScope>,
    pub slots: TiVec<SlotId, Option<SlotMark>>,
}

/// The kinds of names that a scope takes from the scopes inside it.
pub type Gathered = Vec<NameKindId>;

/// A scope over some slots of a rule.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct PartScope {
    pub slots: Range<SlotId>,
    /// The repetitions inside it. Any other step back among its slots starts a new scope.
    pub lists: Vec<Range<SlotId>>,
    pub gathered: Gathered,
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

impl SlotMark {
    /// This mark, with what the one on a part above it says.
    #[must_use]
    pub fn refined_by(self, above: Self) -> Self {
        let is_bare = matches!(above.verb, Verb::Declares(None) | Verb::Uses(None));
        Self {
            verb: if is_bare { self.verb } else { above.verb },
            kind: above.kind.or(self.kind),
            ..self
        }
    }
}
