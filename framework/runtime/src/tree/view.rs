//! The abstract view: no punctuation, and no node for a rule that only wraps its child.

use super::{Child, Node};
use crate::schema::data::{Shape, SlotInfo};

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

impl<'t> Node<'t> {
    /// The children that carry meaning: nonterminals, tokens whose text matters, and whatever has
    /// a label. Each is given as [`Node::unwrapped`] gives it.
    pub fn abstract_children(self) -> Vec<Child<'t>> {
        let unwrapped = |child: Child<'t>| Child { node: child.node.unwrapped(), ..child };
        if self.shape() == Shape::Leaf {
            return Vec::new();
        }
        // `after` runs from right to left.
        let mut before = Vec::new();
        let mut after = Vec::new();
        let mut node = self;
        loop {
            let children = node.meaningful_children().map(unwrapped);
            let Some(shorter) = node.shorter_list() else {
                before.extend(children.chain(after.into_iter().rev()));
                return before;
            };
            let added = children.filter(|child| child.node != shorter);
            if node.shape() == Shape::Append {
                after.extend(added.rev());
            } else {
                before.extend(added);
            }
            node = shorter;
        }
    }

    /// Its name in the abstract view. That is [`Node::name`], except in SYNTAX's grammars, where a
    /// generic terminal loses its `%`, and a list is named by the rule that starts it.
    pub fn abstract_name(self) -> &'t str {
        if self.terminal().is_some_and(|terminal| !self.tree.schema().is_literal(terminal)) {
            return self.name().trim_start_matches('%');
        }
        std::iter::successors(Some(self), |node| node.shorter_list()).last().unwrap_or(self).name()
    }

    /// The token whose text this node has in the abstract view: itself, or the lone generic
    /// terminal of a rule that SEMAT names.
    pub fn leaf_token(self) -> Option<Node<'t>> {
        match self.shape() {
            Shape::Leaf => self.meaningful_children().next().map(|child| child.node),
            _ if self.is_token() => Some(self),
            _ => None,
        }
    }

    /// The node that stands for this one in the abstract view. For `( x )`, made by a rule with
    /// no name or label, that is `x`.
    pub fn unwrapped(self) -> Node<'t> {
        let mut node = self;
        while node.shape() == Shape::Transparent
            && let Some(only) = node.meaningful_children().next()
        {
            node = only.node;
        }
        node
    }

    fn shape(self) -> Shape {
        match self.rule() {
            Some(rule) => self.tree.schema().rules[rule].shape,
            None => Shape::Node,
        }
    }

    /// The list that this node adds to, unless an error stands in its place.
    fn shorter_list(self) -> Option<Node<'t>> {
        let list = match self.shape() {
            Shape::Append => self.meaningful_children().next(),
            Shape::Prepend => self.meaningful_children().next_back(),
            _ => None,
        };
        Some(list?.node.unwrapped())
            .filter(|list| list.rule().is_some() && list.shape() != Shape::Leaf)
    }

    fn meaningful_children(self) -> impl DoubleEndedIterator<Item = Child<'t>> {
        let schema = self.tree.schema();
        self.children().filter(move |child| {
            let slot = match (self.rule(), child.slot) {
                (Some(rule), Some(slot)) => schema.rules[rule].slots[slot],
                _ => SlotInfo { symbol: child.node.symbol(), label: None, bond: None },
            };
            slot.is_meaningful(schema)
        })
    }
}
