//! What the generated typed trees call. The generator knows where each part lies in each
//! production, so most accessors take a step or two in the array and never look at the schema.

use smallvec::SmallVec;

use super::{List, Typed};
use crate::Node;
use crate::schema::Symbol;
use crate::schema::data::NonterminalRole;
use crate::tree::ramification::Content;
use crate::tree::{NodeId, Origin};

/// Where the nodes of a field lie under the node of a production. Children count from the right.
#[derive(Clone, Copy)]
pub enum FieldPath {
    Absent,
    Child(usize),
    /// That child is a list whose items end its productions, with so many separators between two.
    List(usize, usize),
    /// They fill these slots, wherever those are.
    Slots(&'static [usize]),
    /// They are the abstract children of a list that recursive rules build.
    Flat,
}

/// The terminal of a token, or the number of terminals plus the production of a node.
#[inline]
pub fn code(node: Node<'_>, terminals: usize) -> usize {
    match node.content() {
        Content::Token(terminal) => terminal.index(),
        Content::Production(production) => terminals + production.index(),
        Content::Error(_) => usize::MAX,
    }
}

#[inline]
pub fn is_error(node: Node<'_>) -> bool {
    matches!(node.content(), Content::Error(_))
}

#[inline]
pub fn is_written(token: Node<'_>) -> bool {
    token.origin() == Origin::Written
}

/// The stored child that has `from_right` others on its right.
#[inline]
pub fn child(node: Node<'_>, from_right: usize) -> Node<'_> {
    let last = node.tree().node(NodeId::new(node.id().index() - 1));
    (0..from_right).fold(last, |child, _| left_of(child))
}

#[inline(always)]
pub fn one<'t, T: Typed<'t>>(node: Node<'t>, place: FieldPath) -> Option<T> {
    T::cast(match place {
        FieldPath::Child(from_right) => child(node, from_right),
        FieldPath::Slots(slots) => in_slots(node, slots).next()?,
        FieldPath::Absent | FieldPath::List(..) | FieldPath::Flat => return None,
    })
}

#[inline]
pub fn many<'t, T: Typed<'t>>(node: Node<'t>, place: FieldPath) -> List<'t, T> {
    let mut items = SmallVec::new();
    let spoiled = collect(node, place, &mut items);
    List::new(node.tree(), items, spoiled)
}

/// The children that a pass visits by default: all but keywords and punctuation.
pub fn meaningful_children(node: Node<'_>) -> impl Iterator<Item = Node<'_>> {
    let schema = node.tree().schema();
    let children = node.children().filter(|child| child.slot.is_some()).map(|child| child.node);
    children.filter(|child| !child.terminal().is_some_and(|terminal| schema.is_literal(terminal)))
}

/// Pushes the nodes of a field from right to left, and tells whether repair spoiled their list.
fn collect(node: Node<'_>, place: FieldPath, items: &mut SmallVec<[NodeId; 6]>) -> bool {
    match place {
        FieldPath::Absent => false,
        FieldPath::Flat => {
            items.extend(node.abstract_children().iter().rev().map(|child| child.node.id()));
            false
        }
        FieldPath::Child(from_right) => {
            items.push(child(node, from_right).id());
            false
        }
        FieldPath::Slots(slots) => {
            items.extend(in_slots(node, slots).rev().map(Node::id));
            has_spoiled_helper(node)
        }
        FieldPath::List(from_right, separators) => {
            let mut list = child(node, from_right);
            let start = list.subtree().start;
            while !is_error(list) {
                let item = child(list, 0);
                items.push(item.id());
                if item.subtree().start == start {
                    return false;
                }
                list = child(list, separators + 1);
            }
            true
        }
    }
}

fn in_slots<'t>(node: Node<'t>, slots: &[usize]) -> impl DoubleEndedIterator<Item = Node<'t>> {
    let wanted = node
        .children()
        .filter(|child| child.slot.is_some_and(|slot| slots.contains(&slot.index())));
    wanted.map(|child| child.node)
}

/// Whether an error node stands for a list or a tail of this node's rule.
fn has_spoiled_helper(node: Node<'_>) -> bool {
    let mut pending: SmallVec<[_; 4]> = smallvec::smallvec![node];
    while let Some(next) = pending.pop() {
        if is_error(next) {
            return true;
        }
        pending.extend(next.stored_children().filter(|&child| is_helper(child)));
    }
    false
}

fn is_helper(node: Node<'_>) -> bool {
    matches!(node.symbol(), Symbol::Nonterminal(id)
        if node.tree().schema().nonterminals[id].role != NonterminalRole::Written)
}

#[inline]
fn left_of(node: Node<'_>) -> Node<'_> {
    node.tree().node(NodeId::new(node.subtree().start - 1))
}

/// Gives a handle, or an enum of handles, all that follows from its `Deref` to a node.
#[doc(hidden)]
#[macro_export]
macro_rules! typed_handle {
    ($name:ident, $this:ident => $node:expr) => {
        impl<'t> ::core::ops::Deref for $name<'t> {
            type Target = $crate::Node<'t>;

            #[inline]
            fn deref(&self) -> &$crate::Node<'t> {
                let $this = self;
                $node
            }
        }

        impl<'t> ::core::convert::From<$name<'t>> for $crate::Node<'t> {
            #[inline]
            fn from(handle: $name<'t>) -> Self {
                *handle
            }
        }

        impl<'t> $crate::pass::MaybeNode<'t> for $name<'t> {
            #[inline]
            fn maybe_node(self) -> ::core::option::Option<$crate::Node<'t>> {
                ::core::option::Option::Some(*self)
            }
        }

        impl ::core::fmt::Debug for $name<'_> {
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                ::core::fmt::Debug::fmt(&**self, f)
            }
        }
    };
}
