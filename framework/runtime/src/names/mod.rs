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

mod table;

pub use crate::declared::{Case, Role, SpaceId};
pub use marks::{Extension, follow_marks};
pub use resolver::{Found, Resolver};
pub use table::{Call, Declaration, Names, Scope, Use};

use crate::Node;

crate::ids! {
    /// A declaration of one table. Ids count from 0 with no gap, so they can index a `Vec`.
    pub struct DeclarationId;
    /// A scope of one table. Ids count from 0 with no gap.
    pub struct ScopeId;
}

impl ScopeId {
    /// The scope of the predefined names, which is open from the start.
    pub const PREDEFINED: Self = Self::new(0);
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
