//! Steps upward and sideways, which postfix order does not give. They are indexed on first use.

use super::{NodeId, Tree};

pub(super) struct Links(Vec<Link>);

/// A node that lacks a neighbour holds its own id there.
#[derive(Clone, Copy)]
struct Link {
    parent: NodeId,
    previous: NodeId,
    next: NodeId,
}

impl Links {
    pub(super) fn new(tree: &Tree) -> Self {
        let ids = (0..tree.id_bound()).map(NodeId::new);
        let mut links: Vec<_> =
            ids.clone().map(|id| Link { parent: id, previous: id, next: id }).collect();
        for parent in
            ids.map(|id| tree.node(id)).filter(|node| !node.is_token() && !node.is_helper())
        {
            let mut previous: Option<NodeId> = None;
            for child in parent.children().nodes().map(|node| node.id()) {
                links[child.index()].parent = parent.id();
                if let Some(previous) = previous.replace(child) {
                    links[child.index()].previous = previous;
                    links[previous.index()].next = child;
                }
            }
        }
        Self(links)
    }

    pub(super) fn parent(&self, id: NodeId) -> Option<NodeId> {
        Some(self.0[id.index()].parent).filter(|&other| other != id)
    }

    pub(super) fn previous(&self, id: NodeId) -> Option<NodeId> {
        Some(self.0[id.index()].previous).filter(|&other| other != id)
    }

    pub(super) fn next(&self, id: NodeId) -> Option<NodeId> {
        Some(self.0[id.index()].next).filter(|&other| other != id)
    }
}
