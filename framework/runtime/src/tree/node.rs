use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::Range;

use super::ramification::{Content, Entry};
use super::{Format, Origin, Printer, Tree, View, Walk};
use crate::schema::data::ProductionRole;
use crate::schema::{KindId, NonterminalId, RuleId, Symbol, TerminalId};
use crate::source::Span;

/// How far to look for a node's first or last token before asking the index of tokens. A chain of
/// nodes with no token between them is seldom longer, so most trees never build that index.
const NEARBY: usize = 32;

crate::ids! {
    /// A token or a node of one tree. Ids rise in postfix order, with gaps.
    pub struct NodeId;
}

/// A token or an inner node of a tree.
#[derive(Clone, Copy)]
pub struct Node<'t> {
    pub(super) tree: &'t Tree,
    id: NodeId,
}

/// What a node is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum NodeKind {
    /// A token.
    Token(TerminalId),
    /// A node that a rule made.
    Inner(KindId),
    /// What stands for a nonterminal that the text lacks or spoils. Its children, if it has any,
    /// are the tokens and finished subtrees that were found there.
    Error(NonterminalId),
}

impl<'t> Node<'t> {
    #[inline]
    pub(super) fn new(tree: &'t Tree, id: NodeId) -> Self {
        Self { tree, id }
    }

    /// The id, which outlives the borrow of the tree.
    #[inline]
    pub fn id(self) -> NodeId {
        self.id
    }

    /// The tree that holds the node.
    #[inline]
    pub fn tree(self) -> &'t Tree {
        self.tree
    }

    /// What the node is.
    #[inline]
    pub fn kind(self) -> NodeKind {
        let schema = self.tree.schema();
        match self.content() {
            Content::Token(terminal) => NodeKind::Token(schema.unguarded(terminal)),
            Content::Error(nonterminal) => NodeKind::Error(nonterminal),
            Content::Production(id) => match schema.productions[id].role {
                ProductionRole::Rule(rule) => NodeKind::Inner(schema.rules[rule].kind),
                _ => NodeKind::Error(schema.productions[id].left),
            },
        }
    }

    /// The name of its kind: that of its alternative, of its nonterminal, or of its terminal.
    pub fn name(self) -> &'t str {
        let schema = self.tree.schema();
        match self.kind() {
            NodeKind::Inner(kind) => &schema.kinds[kind],
            _ => schema.symbol_name(self.symbol()),
        }
    }

    /// The terminal of a token.
    #[inline]
    pub fn terminal(self) -> Option<TerminalId> {
        if !self.is_token() {
            return None;
        }
        Some(self.tree.schema().unguarded(self.entry().terminal()))
    }

    /// The rule that made an inner node.
    #[inline]
    pub fn rule(self) -> Option<RuleId> {
        let Content::Production(id) = self.content() else { return None };
        let ProductionRole::Rule(rule) = self.tree.schema().productions[id].role else {
            return None;
        };
        Some(rule)
    }

    /// The terminal of a token, or the nonterminal that an inner node was reduced to.
    #[inline]
    pub fn symbol(self) -> Symbol {
        self.tree.codes.symbol(self.tree.schema(), self.entry())
    }

    /// Whether this is a token.
    #[inline]
    pub fn is_token(self) -> bool {
        self.tree.codes.is_token(self.entry())
    }

    /// Whether the author wrote this node, or repair made it up. It says nothing of the children.
    #[inline]
    pub fn origin(self) -> Origin {
        match self.content() {
            Content::Token(_) => self.tree.store.origin(self.entry()),
            Content::Production(_) => Origin::Written,
            Content::Error(_) if self.subtree().len() == 1 => Origin::Inserted,
            Content::Error(_) => Origin::Replaced,
        }
    }

    /// What the scanner kept of a token, or the source text under an inner node.
    #[inline]
    pub fn text(self) -> &'t str {
        if self.is_token() {
            self.tree.store.text(self.entry())
        } else {
            self.tree.sources().text(self.span())
        }
    }

    /// From the node's first token to its last. A node with no token lies at the end of the token
    /// before it. One that starts and ends in different files has the span of its first token.
    #[inline]
    pub fn span(self) -> Span {
        if self.is_token() { self.tree.store.span(self.entry()) } else { self.inner_span() }
    }

    /// The tokens under the node, from left to right.
    pub fn tokens(self) -> impl DoubleEndedIterator<Item = Node<'t>> {
        self.subtree().map(move |index| self.at(index)).filter(|node| node.is_token())
    }

    /// The first token under the node.
    pub fn first_token(self) -> Option<Node<'t>> {
        self.token_from(self.subtree().start).filter(|token| token.id <= self.id)
    }

    /// The last token under the node.
    pub fn last_token(self) -> Option<Node<'t>> {
        self.token_before(self.subtree().end).filter(|&token| self.contains(token))
    }

    /// The token after the node. After the last one comes [`Tree::end`].
    pub fn next_token(self) -> Option<Node<'t>> {
        self.token_from(self.subtree().end)
    }

    /// The token before the node.
    pub fn previous_token(self) -> Option<Node<'t>> {
        self.token_before(self.subtree().start)
    }

    /// Whether `other` is this node or lies under it.
    #[inline]
    pub fn contains(self, other: Node<'t>) -> bool {
        self.subtree().contains(&other.id.index())
    }

    /// The node above. The first step up or sideways in a tree indexes all of it.
    pub fn parent(self) -> Option<Node<'t>> {
        self.tree.links().parent(self.id).map(|id| self.tree.node(id))
    }

    /// The nodes above, from the parent to the root.
    pub fn ancestors(self) -> impl Iterator<Item = Node<'t>> {
        std::iter::successors(self.parent(), |node| node.parent())
    }

    /// The next child of the parent.
    pub fn next_sibling(self) -> Option<Node<'t>> {
        self.tree.links().next(self.id).map(|id| self.tree.node(id))
    }

    /// The previous child of the parent.
    pub fn previous_sibling(self) -> Option<Node<'t>> {
        self.tree.links().previous(self.id).map(|id| self.tree.node(id))
    }

    /// Enters and leaves this node and all under it, from left to right.
    pub fn walk(self, view: View) -> Walk<'t> {
        Walk::new(self, view)
    }

    /// Something that displays the abstract tree under this node.
    pub fn print(self, format: Format) -> Printer<'t> {
        Printer::new(self, format)
    }

    #[inline]
    pub(crate) fn content(self) -> Content {
        self.tree.codes.content(self.entry())
    }

    /// The indexes of the entries under the node, and of its own.
    #[inline]
    pub(crate) fn subtree(self) -> Range<usize> {
        self.tree.codes.subtree_start(&self.tree.entries, self.id.index())..self.id.index() + 1
    }

    /// The direct children as they are stored, from right to left, with the helpers' nodes.
    #[inline]
    pub(crate) fn stored_children(self) -> impl Iterator<Item = Node<'t>> {
        let inside = self.subtree().start..self.id.index();
        self.tree.codes.roots(&self.tree.entries, inside).map(move |index| self.at(index))
    }

    #[inline]
    pub(super) fn entry(self) -> Entry {
        self.tree.entries[self.id.index()]
    }

    #[inline]
    pub(super) fn at(self, index: usize) -> Self {
        self.tree.node(NodeId::new(index))
    }

    fn inner_span(self) -> Span {
        match (self.first_token(), self.token_before(self.subtree().end)) {
            (Some(first), Some(last)) => first.span().to(last.span()),
            (_, Some(before)) => before.span().at_end(),
            (_, None) => self.next_token().unwrap_or(self.tree.end()).span().at_start(),
        }
    }

    fn token_from(self, index: usize) -> Option<Self> {
        let nearby = (index..self.tree.entries.len()).take(NEARBY);
        nearby.map(|index| self.at(index)).find(|node| node.is_token()).or_else(|| {
            let tokens = self.tree.tokens_in_order();
            let id = tokens.get(tokens.partition_point(|id| id.index() < index))?;
            Some(self.tree.node(*id))
        })
    }

    fn token_before(self, index: usize) -> Option<Self> {
        let nearby = (0..index).rev().take(NEARBY);
        nearby.map(|index| self.at(index)).find(|node| node.is_token()).or_else(|| {
            if index <= NEARBY {
                return None;
            }
            let tokens = self.tree.tokens_in_order();
            let before = tokens.partition_point(|id| id.index() < index).checked_sub(1)?;
            Some(self.tree.node(tokens[before]))
        })
    }
}

impl PartialEq for Node<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.id == other.id && std::ptr::eq(self.tree, other.tree)
    }
}

impl Eq for Node<'_> {}

impl Hash for Node<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.id.hash(state);
    }
}

impl fmt::Debug for Node<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}@{:?}", self.name(), self.span().range())
    }
}
