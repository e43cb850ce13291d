//! The abstract view: no punctuation, and no node for a rule that only wraps its child.

use serde::{Deserialize, Serialize};

use super::{Child, Node};
use crate::schema::{NonterminalRole, Schema, SlotInfo, Symbol};

/// Which children a node shows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum View {
    /// Those of [`Node::abstract_children`].
    #[default]
    Abstract,
    /// Those of [`Node::children`].
    Concrete,
}

/// What a rule's node becomes in the abstract view.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Shape {
    /// A node of the rule's kind.
    Node,
    /// Its only abstract child, as with brackets round an expression.
    Transparent,
}

impl<'t> Node<'t> {
    /// The children that carry meaning: nonterminals, tokens whose text matters, and whatever has
    /// a label. Each is given as [`Node::unwrapped`] gives it.
    pub fn abstract_children(self) -> Vec<Child<'t>> {
        let unwrapped = |child: Child<'t>| Child { node: child.node.unwrapped(), ..child };
        self.meaningful_children().map(unwrapped).collect()
    }

    /// The node that stands for this one in the abstract view. For `( x )`, made by a rule with
    /// no name or label, that is `x`.
    pub fn unwrapped(self) -> Node<'t> {
        let rules = &self.tree.schema().rules;
        let mut node = self;
        while node.rule().is_some_and(|rule| rules[rule].shape == Shape::Transparent)
            && let Some(only) = node.meaningful_children().next()
        {
            node = only.node;
        }
        node
    }

    fn meaningful_children(self) -> impl Iterator<Item = Child<'t>> {
        let schema = self.tree.schema();
        self.children().filter(move |child| {
            let slot = match (self.rule(), child.slot) {
                (Some(rule), Some(slot)) => schema.rules[rule].slots[slot],
                _ => SlotInfo { symbol: child.node.symbol(), label: None },
            };
            slot.is_meaningful(schema)
        })
    }
}

impl SlotInfo {
    /// Whether the abstract view shows what fills this slot.
    pub fn is_meaningful(self, schema: &Schema) -> bool {
        match self.symbol {
            Symbol::Terminal(terminal) => self.label.is_some() || !schema.is_literal(terminal),
            Symbol::Nonterminal(id) => schema.nonterminals[id].role == NonterminalRole::Written,
        }
    }
}
