//! The concrete view: the children of a rule's node, with the helpers' nodes laid flat.

use smallvec::SmallVec;

use super::ramification::Content;
use super::{Node, NodeId, Tree};
use crate::schema::data::{NonterminalRole, ProductionRole, SlotInfo};
use crate::schema::{LabelId, Schema, SlotId, Symbol};

/// A node, with the place that it fills in its parent's rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Child<'t> {
    /// The node.
    pub node: Node<'t>,
    /// Its slot in the parent's rule. What an error node holds has none.
    pub slot: Option<SlotId>,
    /// The label of that slot.
    pub label: Option<LabelId>,
}

/// The children of a node, from left to right.
#[derive(Clone)]
pub struct Children<'t> {
    tree: &'t Tree,
    slots: &'t [SlotInfo],
    /// From right to left, as the tree gives them.
    found: smallvec::IntoIter<[Found; 8]>,
}

#[derive(Clone, Copy)]
struct Found {
    id: NodeId,
    /// Out of the rule's range for a child that has no slot.
    slot: u32,
}

const NO_SLOT: u32 = u32::MAX;

impl<'t> Node<'t> {
    /// The concrete children: a node for each symbol of the rule that the text has.
    pub fn children(self) -> Children<'t> {
        self.find_children(None)
    }

    /// The children that have this label, from left to right.
    pub fn fields(self, label: LabelId) -> Children<'t> {
        self.find_children(Some(label))
    }

    /// The child that has this label. Of several, it is the last.
    #[inline]
    pub fn field(self, label: LabelId) -> Option<Node<'t>> {
        let mut last = None;
        self.visit_backwards(Some(label), |found| {
            last = Some(self.tree.node(found.id));
            false
        });
        last
    }

    fn find_children(self, label: Option<LabelId>) -> Children<'t> {
        let mut found = SmallVec::new();
        self.visit_backwards(label, |child| {
            found.push(child);
            true
        });
        Children { tree: self.tree, slots: self.slots(), found: found.into_iter() }
    }

    #[inline]
    fn slots(self) -> &'t [SlotInfo] {
        match self.rule() {
            Some(rule) => &self.tree.schema().rules[rule].slots.raw,
            None => &[],
        }
    }

    /// Shows `visit` the children with `label`, or all, from the right, while it returns true.
    #[inline]
    fn visit_backwards(self, label: Option<LabelId>, mut visit: impl FnMut(Found) -> bool) {
        let schema = self.tree.schema();
        let slots = self.slots();
        let has_label = |first: u32, count: u32| {
            let mut covered = slots.iter().skip(first as usize).take(count as usize);
            label.is_none() || covered.any(|slot| slot.label == label)
        };
        // The nodes that were left to look into a helper: how many of their children remain, where
        // those end, and the base of their slots.
        let mut suspended = SmallVec::<[(Node<'t>, usize, usize, u32); 4]>::new();
        let mut node = self;
        let mut remaining = usize::MAX;
        let mut end = self.id().index();
        let mut base = 0;
        loop {
            let parts = match node.content() {
                Content::Production(id) => &schema.productions[id].right[..],
                _ => &[],
            };
            let start = node.subtree().start;
            remaining = remaining.min(parts.len());
            let mut helper = None;
            while end > start && helper.is_none() {
                let child = node.at(end - 1);
                end = child.subtree().start;
                let part = if remaining > 0 && base != NO_SLOT {
                    Some(parts[remaining - 1])
                } else {
                    None
                };
                remaining = remaining.saturating_sub(1);
                let slot = part.map_or(NO_SLOT, |part| base + part.slot);
                let role = role_of(schema, part.map_or_else(|| child.symbol(), |part| part.symbol));
                match role {
                    NonterminalRole::Written => {
                        if has_label(slot, 1) && !visit(Found { id: child.id(), slot }) {
                            return;
                        }
                    }
                    NonterminalRole::List { slots } | NonterminalRole::Marked { slots }
                        if !has_label(slot, slots) => {}
                    _ => helper = Some((child, slot)),
                }
            }
            if let Some((child, slot)) = helper {
                if end > start {
                    suspended.push((node, remaining, end, base));
                }
                node = child;
                remaining = usize::MAX;
                end = child.id().index();
                base = slot;
            } else if let Some(outer) = suspended.pop() {
                (node, remaining, end, base) = outer;
            } else {
                return;
            }
        }
    }

    /// Whether this is the node of a tail, a list or a marker, which no view shows.
    pub(super) fn is_helper(self) -> bool {
        let schema = self.tree.schema();
        match self.content() {
            Content::Production(id) => schema.productions[id].role == ProductionRole::Helper,
            _ => role_of(schema, self.symbol()) != NonterminalRole::Written,
        }
    }
}

#[inline]
fn role_of(schema: &Schema, symbol: Symbol) -> NonterminalRole {
    match symbol {
        Symbol::Terminal(_) => NonterminalRole::Written,
        Symbol::Nonterminal(nonterminal) => schema.nonterminals[nonterminal].role,
    }
}

impl<'t> Child<'t> {
    pub(super) fn without_slot(node: Node<'t>) -> Self {
        Self { node, slot: None, label: None }
    }
}

impl<'t> Children<'t> {
    /// The nodes alone.
    pub fn nodes(self) -> impl DoubleEndedIterator<Item = Node<'t>> + ExactSizeIterator + Clone {
        self.map(|child| child.node)
    }

    #[inline]
    fn child(&self, Found { id, slot }: Found) -> Child<'t> {
        let info = self.slots.get(slot as usize);
        Child {
            node: self.tree.node(id),
            slot: info.map(|_| SlotId::new(slot as usize)),
            label: info.and_then(|info| info.label),
        }
    }
}

impl<'t> Iterator for Children<'t> {
    type Item = Child<'t>;

    #[inline]
    fn next(&mut self) -> Option<Child<'t>> {
        self.found.next_back().map(|found| self.child(found))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.found.size_hint()
    }
}

impl DoubleEndedIterator for Children<'_> {
    #[inline]
    fn next_back(&mut self) -> Option<Self::Item> {
        self.found.next().map(|found| self.child(found))
    }
}

impl ExactSizeIterator for Children<'_> {}
