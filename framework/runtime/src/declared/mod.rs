//! What the parser and the resolver both know of names: their spellings, their spaces, and what a
//! grammar's marks say of them. The parser needs these for `&declared(…)`.

pub(crate) mod rules;
pub(crate) mod spellings;
mod tracker;

use std::fmt;

use serde::{Deserialize, Serialize};

pub(crate) use tracker::Tracker;

crate::ids! {
    /// A name space. Names of different spaces never meet.
    #[derive(Serialize, Deserialize)]
    pub struct SpaceId;
}

impl SpaceId {
    /// The space that every language has.
    pub const MAIN: Self = Self::new(0);
}

/// Whether `Total` and `total` are two names.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Case {
    /// They are.
    #[default]
    Sensitive,
    /// They are one name.
    Blind,
}

/// What a use does with its name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Role {
    /// It takes its value, or only mentions it.
    Read,
    /// It may change its value.
    Written,
    /// It calls it.
    Called,
    /// It declares it once more.
    Declared,
}

impl Role {
    pub(crate) const ALL: [Self; 4] = [Self::Declared, Self::Read, Self::Written, Self::Called];

    /// The word for it in cross-references.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Read => "read",
            Self::Written => "written",
            Self::Called => "called",
            Self::Declared => "declared",
        }
    }
}

impl fmt::Display for Role {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}
