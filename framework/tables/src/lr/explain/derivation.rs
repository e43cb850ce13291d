//! A derivation round a conflict, drawn as its symbols with a bracket under each rule.

use std::collections::VecDeque;

use ramure::internal::schema::{NonterminalRole, ProductionId};
use ramure::schema::Symbol;
use ramure_grammar::Bnf;
use typed_index_collections::TiVec;

use crate::lr::Item;

ramure::ids! {
    struct NodeId;
}

/// The node of the item in conflict.
const ORIGIN: NodeId = NodeId::new(0);

/// How a derivation grows. All but a climb concern the next symbol to the right.
#[derive(Clone, Copy)]
pub(super) enum Growth {
    /// It stays as it is.
    Keep,
    /// It matches nothing.
    Erase,
    Expand(ProductionId),
    /// All so far becomes the symbol after the dot of this item.
    Climb(Item),
}

pub(super) struct Derivation {
    /// The item in conflict.
    pub item: Item,
    nodes: TiVec<NodeId, Node>,
    root: NodeId,
}

struct Node {
    symbol: Symbol,
    children: Option<Vec<NodeId>>,
}

/// Lines of one width.
struct Block {
    lines: Vec<String>,
    width: usize,
}

impl Derivation {
    pub fn new(bnf: &Bnf, item: Item, steps: impl Iterator<Item = Growth>) -> Self {
        let left = |item: Item| Symbol::Nonterminal(bnf.schema.productions[item.production].left);
        let nodes = vec![Node { symbol: left(item), children: None }].into();
        let mut derivation = Self { item, nodes, root: ORIGIN };
        let children = derivation.leaves(bnf, item.production);
        let mut rest = VecDeque::from(children[item.dot as usize..].to_vec());
        derivation.nodes[ORIGIN].children = Some(children);
        for step in steps {
            let children = match step {
                Growth::Climb(parent) => {
                    let mut children = derivation.leaves(bnf, parent.production);
                    children[parent.dot as usize] = derivation.root;
                    rest.extend(&children[parent.dot as usize + 1..]);
                    let node = Node { symbol: left(parent), children: Some(children) };
                    derivation.root = derivation.nodes.push_and_get_key(node);
                    continue;
                }
                Growth::Keep => None,
                Growth::Erase => Some(Vec::new()),
                Growth::Expand(production) => Some(derivation.leaves(bnf, production)),
            };
            let next = rest.pop_front().expect("the search saw a symbol here");
            for &child in children.iter().flatten().rev() {
                rest.push_front(child);
            }
            derivation.nodes[next].children = children;
        }
        derivation
    }

    /// The drawing, each line after a line end and a margin.
    pub fn draw(&self, bnf: &Bnf, show: &dyn Fn(Symbol) -> String) -> String {
        let lines = self.block(bnf, show, self.root).lines;
        lines.iter().map(|line| format!("\n    {}", line.trim_end())).collect()
    }

    /// The root, or the start symbol if the root is a goal.
    fn outermost(&self, bnf: &Bnf) -> NodeId {
        match &self.nodes[self.root] {
            Node { symbol: Symbol::Nonterminal(left), children: Some(children) }
                if bnf.schema.nonterminals[*left].role == NonterminalRole::Goal =>
            {
                children[0]
            }
            _ => self.root,
        }
    }

    fn leaves(&mut self, bnf: &Bnf, production: ProductionId) -> Vec<NodeId> {
        let parts = bnf.schema.productions[production].right.iter();
        let leaves = parts.map(|part| Node { symbol: part.symbol, children: None });
        leaves.map(|leaf| self.nodes.push_and_get_key(leaf)).collect()
    }

    fn block(&self, bnf: &Bnf, show: &dyn Fn(Symbol) -> String, id: NodeId) -> Block {
        let Node { symbol, children } = &self.nodes[id];
        let (Some(children), Symbol::Nonterminal(left)) = (children, *symbol) else {
            let is_tail = matches!(*symbol, Symbol::Nonterminal(id) if bnf.schema.nonterminals[id].role == NonterminalRole::Tail);
            return Block::word(if is_tail { "…".to_owned() } else { show(*symbol) });
        };
        let mut blocks: Vec<_> =
            children.iter().map(|&child| self.block(bnf, show, child)).collect();
        if blocks.is_empty() {
            blocks.push(Block::word("ε".to_owned()));
        }
        let dot = || Block::word("•".to_owned());
        if id == ORIGIN && self.item.next(bnf).is_none() {
            return Block::row(vec![Block::row(blocks).bracketed(&show(*symbol)), dot()]);
        } else if id == ORIGIN {
            blocks.insert(self.item.dot as usize, dot());
        }
        // A goal, the tail of a rule and a link in a chain of unit rules would only be in the way.
        let is_link = matches!(children[..], [only] if self.nodes[only].children.is_some());
        match bnf.schema.nonterminals[left].role {
            NonterminalRole::Goal | NonterminalRole::Tail => Block::row(blocks),
            _ if is_link && id != self.outermost(bnf) => Block::row(blocks),
            _ => Block::row(blocks).bracketed(&show(*symbol)),
        }
    }
}

impl Block {
    fn word(text: String) -> Self {
        Self { width: text.chars().count(), lines: vec![text] }
    }

    fn row(blocks: Vec<Self>) -> Self {
        let height = blocks.iter().map(|block| block.lines.len()).max().unwrap_or(0);
        let line = |at: usize| {
            let cells = blocks.iter().map(|Self { lines, width }| {
                format!("{:width$}", lines.get(at).map_or("", String::as_str))
            });
            cells.collect::<Vec<_>>().join(" ")
        };
        let width = blocks.iter().map(|block| block.width + 1).sum::<usize>() - 1;
        Self { lines: (0..height).map(line).collect(), width }
    }

    fn bracketed(self, name: &str) -> Self {
        let width = self.width.max(name.chars().count() + 4);
        let mut lines: Vec<_> = self.lines.iter().map(|line| format!("{line:^width$}")).collect();
        lines.push(format!("└{:─^inside$}┘", format!(" {name} "), inside = width - 2));
        Self { lines, width }
    }
}
