//! What could stand in the place of a name that was not found, for an editor to offer.

use rustc_hash::FxHashSet;

use super::{DeclarationId, Name, Names, Resolver, ScopeId, SpaceId};
use crate::tree::NodeId;

/// How many of the innermost openings are searched for exposed scopes. Real texts nest `with` less
/// deeply, and each miss then takes constant time.
const NEAREST_FRAMES: usize = 16;

/// A look-up that failed.
pub(super) struct Miss {
    node: NodeId,
    space: SpaceId,
    /// The scopes that were searched on their own, the innermost first.
    members_of: Vec<ScopeId>,
    /// The scope that was searched with all those round it.
    around: Option<ScopeId>,
    /// How many declarations had been made.
    declared: usize,
}

impl Resolver<'_> {
    #[cold]
    pub(super) fn note_miss(&mut self, name: Name<'_>) {
        let nearest = self.frames.iter().rev().take(NEAREST_FRAMES);
        let exposed = nearest.filter(|frame| frame.through.is_some()).map(|frame| frame.shown);
        let exposed = exposed.collect();
        let around = Some(self.scope());
        self.names.add_miss(name, exposed, around);
    }

    #[cold]
    pub(super) fn note_miss_in(&mut self, scope: ScopeId, name: Name<'_>) {
        self.names.add_miss(name, vec![scope], None);
    }
}

impl Names {
    /// For a name that was looked up and not found, all that could have been found in its place,
    /// the nearest first.
    pub fn candidates(&self, node: NodeId) -> Option<Vec<DeclarationId>> {
        let miss = self.misses.iter().rfind(|miss| miss.node == node)?;
        let around = std::iter::successors(miss.around, |&scope| self[scope].parent);
        let scopes = miss.members_of.iter().copied().chain(around);
        let mut seen = FxHashSet::default();
        let is_visible = |&id: &DeclarationId| {
            id.index() < miss.declared
                && self.space(id) == miss.space
                && seen.insert(self[id].spelling)
        };
        Some(scopes.flat_map(|scope| self.members(scope)).filter(is_visible).collect())
    }

    fn add_miss(&mut self, name: Name<'_>, members_of: Vec<ScopeId>, around: Option<ScopeId>) {
        let node = name.node.id();
        let declared = self.declarations.len();
        self.misses.push(Miss { node, space: name.space, members_of, around, declared });
    }
}
