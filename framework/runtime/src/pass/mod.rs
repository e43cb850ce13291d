//! Typed nodes, passes over them, and side tables.
//!
//! `ramure-build` generates a module `ast` for each language. It has a `Copy` handle for each kind
//! of node and each named token, an enum for each choice, and the trait `Visitor`. This module
//! holds what all languages share:
//!
//! - [`Typed`] turns a [`Node`] into a handle. A handle dereferences to its node.
//! - [`List`] is what a repeated part gives.
//! - [`SideTable`] keeps a pass's results, since the tree holds no meaning.
//! - [`Arena`] holds the linked structures that a pass builds, such as scopes and types. They refer
//!   to each other by plain references, and are freed all at once.
//! - [`descend`] and [`check_depth`] let a pass recurse as deep as a text is nested.

pub(crate) mod context;
pub(crate) mod damage;
pub(crate) mod results;
#[allow(missing_docs)]
pub(crate) mod support;

mod depth;
mod list;
mod side_table;

pub use depth::{MAX_DEPTH, TooDeep, check_depth, descend};
pub use list::List;
pub use side_table::SideTable;
pub use typed_arena::Arena;

pub(crate) use context::Context;
pub(crate) use damage::Damage;

use crate::Node;

/// A typed view of some nodes of one language.
pub trait Typed<'t>: Copy {
    /// The view of a node, if the node is of this type. The tree must be of this type's language.
    ///
    /// An error node is of no type, nor is a name or a number that repair made up. Brackets that
    /// the abstract tree leaves out are looked through.
    fn cast(node: Node<'t>) -> Option<Self>;
}

/// A node, a typed handle, or an `Option` of either: whatever an accessor gives can be visited.
pub trait MaybeNode<'t>: Copy {
    /// The node, unless it is missing.
    fn maybe_node(self) -> Option<Node<'t>>;
}

impl<'t> Typed<'t> for Node<'t> {
    #[inline]
    fn cast(node: Node<'t>) -> Option<Self> {
        if support::is_error(node) {
            return None;
        }
        Some(node)
    }
}

impl<'t> MaybeNode<'t> for Node<'t> {
    #[inline]
    fn maybe_node(self) -> Option<Node<'t>> {
        Some(self)
    }
}

impl<'t, T: MaybeNode<'t>> MaybeNode<'t> for Option<T> {
    #[inline]
    fn maybe_node(self) -> Option<Node<'t>> {
        self?.maybe_node()
    }
}
