use std::fmt;
use std::ops::Index;

use crate::memory::large_zeros;
use crate::tree::NodeId;
use crate::{Node, Tree};

/// A value for some of the nodes of one tree. It does not borrow the tree.
///
/// Any node or typed handle is a key. A look-up takes constant time.
#[derive(Clone)]
pub struct SideTable<V> {
    /// For each id, one more than the position of its value, or zero. Zeroed memory costs nothing
    /// until it is written.
    positions: Vec<u32>,
    values: Vec<V>,
}

impl<V> SideTable<V> {
    /// An empty table for the nodes of a tree.
    pub fn new(tree: &Tree) -> Self {
        Self { positions: large_zeros(tree.id_bound()), values: Vec::new() }
    }

    /// Gives a node its value, and returns the one that it had.
    #[inline]
    pub fn insert<'t>(&mut self, node: impl Into<Node<'t>>, value: V) -> Option<V> {
        let position = &mut self.positions[node.into().id().index()];
        if let Some(known) = position.checked_sub(1) {
            return Some(std::mem::replace(&mut self.values[known as usize], value));
        }
        self.values.push(value);
        *position = self.values.len() as u32;
        None
    }

    /// The value of a node.
    #[inline]
    pub fn get<'t>(&self, node: impl Into<Node<'t>>) -> Option<&V> {
        self.position(node.into().id()).map(|position| &self.values[position])
    }

    /// The value of a node, to change it.
    #[inline]
    pub fn get_mut<'t>(&mut self, node: impl Into<Node<'t>>) -> Option<&mut V> {
        self.position(node.into().id()).map(|position| &mut self.values[position])
    }

    /// The nodes that have a value, in postfix order.
    pub fn iter(&self) -> impl Iterator<Item = (NodeId, &V)> {
        let ids = (0..self.positions.len()).map(NodeId::new);
        ids.filter_map(|id| Some((id, &self.values[self.position(id)?])))
    }

    #[inline]
    fn position(&self, id: NodeId) -> Option<usize> {
        (*self.positions.get(id.index())? as usize).checked_sub(1)
    }
}

impl<'t, V, K: Into<Node<'t>>> Index<K> for SideTable<V> {
    type Output = V;

    /// # Panics
    ///
    /// If the node has no value.
    #[track_caller]
    fn index(&self, node: K) -> &V {
        let node = node.into();
        self.get(node).unwrap_or_else(|| panic!("{node:?} has no value in this side table"))
    }
}

impl<V: fmt::Debug> fmt::Debug for SideTable<V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self.iter()).finish()
    }
}
