//! A tree as its productions derive it, with the unit rules put back.

use std::collections::HashMap;
use std::io::{self, Write};

use ramure::internal::ramification::{Content, content, stored_children};
use ramure::internal::schema::ProductionRole;
use ramure::schema::{Schema, Symbol};
use ramure::tree::{NodeId, Origin};
use ramure::{Node, Tree};

use crate::workbench::words;

ramure::ids! {
    pub(crate) struct ExpansionId;
}

pub(crate) struct Derivation<'t> {
    pub schema: &'t Schema,
    /// In postfix order.
    pub steps: Vec<Expansion<'t>>,
}

pub(crate) struct Expansion<'t> {
    pub content: Content,
    pub symbol: Symbol,
    pub children: Vec<ExpansionId>,
    pub token: Option<Node<'t>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Side {
    Left,
    Right,
}

impl<'t> Derivation<'t> {
    pub fn new(tree: &'t Tree) -> Self {
        let schema = tree.schema();
        let nodes = (0..=tree.root().id().index()).map(|index| tree.node(NodeId::new(index)));
        let mut stands_for = HashMap::from([(tree.root().id(), Symbol::Nonterminal(tree.start()))]);
        for node in nodes.clone() {
            if let Content::Production(id) = content(node) {
                let parts = schema.productions[id].right.iter().rev().map(|part| part.symbol);
                stands_for.extend(stored_children(node).map(Node::id).zip(parts));
            }
        }
        let units = schema.productions.iter_enumerated().filter_map(|(id, one)| match one.role {
            ProductionRole::Unit(rule) => Some((rule, id)),
            _ => None,
        });
        let units: HashMap<_, _> = units.collect();

        let mut steps = Vec::new();
        let mut roots = Vec::new();
        for node in nodes {
            let mut push = |content, symbol, count: usize, token| {
                let children = roots.split_off(roots.len() - count);
                roots.push(ExpansionId::new(steps.len()));
                steps.push(Expansion { content, symbol, children, token });
            };
            push(
                content(node),
                node.symbol(),
                stored_children(node).count(),
                if node.is_token() { Some(node) } else { None },
            );
            let wanted = stands_for.get(&node.id()).copied().unwrap_or(node.symbol());
            for rule in schema.unit_chain(wanted, node.symbol()) {
                push(
                    Content::Production(units[&rule]),
                    Symbol::Nonterminal(schema.rules[rule].left),
                    1,
                    None,
                );
            }
        }
        Self { schema, steps }
    }

    pub fn root(&self) -> ExpansionId {
        ExpansionId::new(self.steps.len() - 1)
    }

    pub fn step(&self, id: ExpansionId) -> &Expansion<'t> {
        &self.steps[id.index()]
    }

    /// Writes one sentential form a line.
    pub fn write(&self, out: &mut impl Write, side: Side) -> io::Result<()> {
        let mut form = vec![self.root()];
        let mut arrow = " ";
        loop {
            let names: Vec<_> =
                form.iter().map(|&id| words::bare(self.schema, self.step(id).symbol)).collect();
            writeln!(
                out,
                "{arrow} {}",
                if names.is_empty() { "ε".to_owned() } else { names.join(" ") }
            )?;
            let is_open = |&id: &ExpansionId| self.step(id).token.is_none();
            let next = match side {
                Side::Left => form.iter().position(is_open),
                Side::Right => form.iter().rposition(is_open),
            };
            let Some(at) = next else { return Ok(()) };
            form.splice(at..=at, self.step(form[at]).children.iter().copied());
            arrow = "⇒";
        }
    }
}

impl Expansion<'_> {
    /// What to add to the words of an action on a token that repair made.
    pub fn remark(&self) -> &'static str {
        match self.token.map(Node::origin) {
            None | Some(Origin::Written) => "",
            Some(_) => ", made up after an error",
        }
    }
}
