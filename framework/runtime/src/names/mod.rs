//! Declarations, uses and scopes.
//!
//! A [`Resolver`] follows a walk of the tree: it is told where scopes open and close, and where
//! names are declared and used. It reports undefined, duplicate and unused names, and leaves the
//! table of [`Names`] that cross-references are made from. Either the grammar's marks drive it,
//! through [`follow_marks`], or a pass of the front end does.
//!
//! Looking a name up takes the same time whatever the depth and the size of the scopes.

mod candidates;
mod faults;
mod marks;
mod resolver;
mod spellings;
mod table;
mod tracker;

use std::fmt;

use serde::{Deserialize, Serialize};

#[doc(hidden)]
pub use marks::rules::{self, NameRules};
pub use marks::{Extension, follow_marks};
pub use resolver::{Found, Resolver};
pub use table::{Call, Declaration, Names, Scope, Use};
pub(crate) use tracker::Tracker;

use crate::Node;

crate::ids! {
    /// A declaration of one table. Ids count from 0 with no gap, so they can index a `Vec`.
    pub struct DeclarationId;
    /// A scope of one table. Ids count from 0 with no gap.
    pub struct ScopeId;
    /// A name space. Names of different spaces never meet.
    #[derive(Serialize, Deserialize)]
    pub struct SpaceId;
}

impl ScopeId {
    /// The scope of the predefined names, which is open from the start.
    pub const PREDEFINED: Self = Self::new(0);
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

/// A name where it stands in the text. A [`Node`] converts to the name that its text spells, in
/// [`SpaceId::MAIN`].
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Name<'a> {
    node: Node<'a>,
    text: &'a str,
    space: SpaceId,
}

impl<'a> Name<'a> {
    /// The name that a node spells, in a space.
    #[inline]
    pub fn new(node: Node<'a>, space: SpaceId) -> Self {
        Self { node, text: node.text(), space }
    }

    /// Gives it another spelling than the node's, as when the labels `007` and `7` are one.
    pub fn spelled(self, text: &'a str) -> Self {
        Self { text, ..self }
    }
}

impl<'a> From<Node<'a>> for Name<'a> {
    #[inline]
    fn from(node: Node<'a>) -> Self {
        Self::new(node, SpaceId::MAIN)
    }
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
