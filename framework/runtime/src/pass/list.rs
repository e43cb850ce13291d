use std::fmt;
use std::marker::PhantomData;

use smallvec::SmallVec;

use super::Typed;
use crate::tree::NodeId;
use crate::{Node, Tree};

/// The items of a repeated part, from left to right, without those that repair left missing.
#[derive(Clone)]
pub struct List<'t, T> {
    tree: &'t Tree,
    /// From right to left, as the tree gives them.
    items: smallvec::IntoIter<[NodeId; 6]>,
    spoiled: bool,
    of: PhantomData<T>,
}

impl<'t, T: Typed<'t>> List<'t, T> {
    #[inline]
    pub(super) fn new(tree: &'t Tree, items: SmallVec<[NodeId; 6]>, spoiled: bool) -> Self {
        Self { tree, items: items.into_iter(), spoiled, of: PhantomData }
    }

    /// Whether repair left no item missing, so that counting the items means something.
    pub fn is_complete(&self) -> bool {
        !self.spoiled && self.nodes().all(|node| T::cast(node).is_some())
    }

    /// The items in their positions, with `None` for each that repair left missing.
    pub fn with_gaps(self) -> impl DoubleEndedIterator<Item = Option<T>> + ExactSizeIterator {
        self.items.rev().map(|id| T::cast(self.tree.node(id)))
    }

    fn nodes(&self) -> impl Iterator<Item = Node<'t>> {
        self.items.as_slice().iter().map(|&id| self.tree.node(id))
    }
}

impl<'t, T: Typed<'t>> Iterator for List<'t, T> {
    type Item = T;

    #[inline]
    fn next(&mut self) -> Option<T> {
        self.items.by_ref().rev().find_map(|id| T::cast(self.tree.node(id)))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (0, Some(self.items.len()))
    }
}

impl<'t, T: Typed<'t>> DoubleEndedIterator for List<'t, T> {
    #[inline]
    fn next_back(&mut self) -> Option<T> {
        self.items.find_map(|id| T::cast(self.tree.node(id)))
    }
}

impl<'t, T: Typed<'t> + fmt::Debug> fmt::Debug for List<'t, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}
