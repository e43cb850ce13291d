//! The flat, lossless tree.
//!
//! A [`Tree`] is one array of tokens and productions in postfix order. A [`Node`] is a `Copy`
//! handle on one of them. There are two views of it:
//!
//! - The **concrete** one, [`Node::children`], has a child for every symbol of the rule, with lists
//!   and groups laid flat.
//! - The **abstract** one, [`Node::abstract_children`], leaves out punctuation and brackets.
//!
//! In both, a rule that is a lone symbol with no name or label makes no node: its child stands in
//! its place. Nothing here recurses, so a tree may be as deep as its text is long.

mod children;
pub(crate) mod derivation;
mod links;
mod node;
mod pieces;
mod print;
#[allow(missing_docs)]
pub(crate) mod ramification;
mod view;
mod walk;

use std::sync::OnceLock;

pub use children::{Child, Children};
pub use node::{Node, NodeId, NodeKind};
pub use pieces::Piece;
pub use print::{Format, Printer};
pub use ramification::Origin;

pub use view::View;
pub use walk::{Event, Walk};

use crate::Analyzer;
use crate::schema::{NonterminalId, RuleId, Schema};
use crate::source::{FileId, Source, Sources, Span};
use links::Links;
use ramification::{Codes, Entry, TokenStore};

/// The tree of one text, with the text itself and those that it includes.
pub struct Tree {
    analyzer: Analyzer,
    start: NonterminalId,
    codes: Codes,
    /// The root's subtree, then the token that ends the text.
    entries: Vec<Entry>,
    store: TokenStore,
    links: OnceLock<Links>,
    /// The tokens in postfix order, and by their place in the files.
    tokens_in_order: OnceLock<Vec<NodeId>>,
    tokens_by_place: OnceLock<Vec<NodeId>>,
}

/// A comment of the text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Comment<'t> {
    /// Where it stands.
    pub span: Span,
    /// What the scanner kept of it. Most keep all.
    pub text: &'t str,
}

impl Tree {
    pub(crate) fn new(
        analyzer: Analyzer,
        start: NonterminalId,
        entries: Vec<Entry>,
        store: TokenStore,
    ) -> Self {
        let codes = Codes::new(analyzer.schema());
        debug_assert_eq!(codes.check(analyzer.schema(), &entries), Ok(()));
        Self {
            codes,
            analyzer,
            start,
            entries,
            store,
            links: OnceLock::new(),
            tokens_in_order: OnceLock::new(),
            tokens_by_place: OnceLock::new(),
        }
    }

    /// The node of the whole text.
    pub fn root(&self) -> Node<'_> {
        self.node(NodeId::new(self.entries.len() - 2))
    }

    /// The empty token after the root, where the text ends.
    pub fn end(&self) -> Node<'_> {
        self.node(NodeId::new(self.entries.len() - 1))
    }

    /// The node with this id, which must come from this tree.
    #[inline]
    pub fn node(&self, id: NodeId) -> Node<'_> {
        Node::new(self, id)
    }

    /// A bound on the indexes of this tree's ids, to size a table.
    pub fn id_bound(&self) -> usize {
        self.entries.len()
    }

    /// The analyzer that made the tree.
    pub fn analyzer(&self) -> &Analyzer {
        &self.analyzer
    }

    /// The names of the language's symbols.
    #[inline]
    pub fn schema(&self) -> &Schema {
        self.analyzer.schema()
    }

    /// The symbol that the text was parsed as.
    pub fn start(&self) -> NonterminalId {
        self.start
    }

    /// The main file.
    pub fn source(&self) -> &Source {
        &self.sources()[FileId::MAIN]
    }

    /// The main file and those that it includes.
    #[inline]
    pub fn sources(&self) -> &Sources {
        &self.store.sources
    }

    /// The tokens that the parser took, inserted ones included, without the end of the text.
    pub fn tokens(&self) -> impl DoubleEndedIterator<Item = Node<'_>> {
        self.root().tokens()
    }

    /// The comments, in the order of scanning.
    pub fn comments(&self) -> impl DoubleEndedIterator<Item = Comment<'_>> + ExactSizeIterator {
        let store = &self.store;
        store
            .comments
            .iter()
            .map(|&entry| Comment { span: store.span(entry), text: store.text(entry) })
    }

    /// The tokens that repair left out of the tree.
    pub fn skipped(&self) -> impl DoubleEndedIterator<Item = Span> + ExactSizeIterator {
        self.store.skipped.iter().map(|&entry| self.store.span(entry))
    }

    /// The token at an offset of a file, or else the one that ends there.
    pub fn token_at(&self, file: FileId, offset: usize) -> Option<Node<'_>> {
        let tokens = self.tokens_by_place();
        let place = Span::new(file, offset..offset);
        let after = tokens.partition_point(|&id| self.node(id).span().at_start() <= place);
        let token = self.node(tokens[after.checked_sub(1)?]);
        if token.span().file() != file || offset > token.span().end() {
            return None;
        }
        Some(token)
    }

    /// The smallest node that covers a span.
    pub fn node_covering(&self, span: Span) -> Node<'_> {
        let tokens = self.tokens_by_place();
        let after =
            tokens.partition_point(|&id| self.node(id).span().at_start() <= span.at_start());
        let first = after.checked_sub(1).map(|index| self.node(tokens[index]));
        let covers = |node: &Node<'_>| {
            node.span().file() == span.file() && node.span().to(span) == node.span()
        };
        std::iter::successors(first, |node| node.parent()).find(covers).unwrap_or(self.root())
    }

    /// The rules by which the text was reduced, in postfix order, unit rules included.
    pub fn rules(&self) -> Vec<RuleId> {
        derivation::rules(derivation::steps(self))
    }

    /// The numbers of those [rules](Self::rules) that have one. Among them stand those of the
    /// [characters skipped](crate::scan::Skipped), each at the token that holds or follows it.
    pub fn rule_numbers(&self) -> Vec<u32> {
        derivation::numbers(self, derivation::steps(self))
    }

    /// A whole file cut into consecutive pieces, whose texts add up to the file's.
    pub fn pieces(&self, file: FileId) -> Vec<Piece<'_>> {
        pieces::of_file(self, file)
    }

    fn links(&self) -> &Links {
        self.links.get_or_init(|| Links::new(self))
    }

    fn tokens_in_order(&self) -> &[NodeId] {
        self.tokens_in_order
            .get_or_init(|| self.tokens().chain([self.end()]).map(Node::id).collect())
    }

    fn tokens_by_place(&self) -> &[NodeId] {
        self.tokens_by_place.get_or_init(|| {
            let written = self.tokens().filter(|token| !token.span().is_empty());
            let mut tokens: Vec<_> = written.map(Node::id).collect();
            tokens.sort_by_key(|&id| self.node(id).span());
            tokens
        })
    }
}

impl std::fmt::Debug for Tree {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}", self.root().print(Format::Sexp))
    }
}
