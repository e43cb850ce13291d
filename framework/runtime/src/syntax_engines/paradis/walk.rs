//! Runs the pictures over the derivation, unit rules included, and places the comments.

use std::iter::Peekable;

use rustc_hash::FxHashMap;

use super::page::{Indents, Page};
use super::{Operation, Options, Pictures};
use crate::schema::{RuleId, SlotId, Symbol};
use crate::tree::Comment;
use crate::{Node, Span, Tree};

struct Walker<'t, C: Iterator<Item = Comment<'t>>> {
    pictures: &'t Pictures,
    tree: &'t Tree,
    options: Options<'t>,
    page: Page,
    comments: Peekable<C>,
    frames: Vec<Frame<'t>>,
    unit_chains: FxHashMap<(Symbol, Symbol), Vec<RuleId>>,
}

/// A rule that is being printed.
struct Frame<'t> {
    rule: RuleId,
    operations: std::slice::Iter<'t, Operation>,
    /// The children that are left, the next one last.
    children: Vec<Node<'t>>,
    indents: Indents,
    /// The comments between two literals, which wait for the next other symbol.
    waiting: String,
}

/// Gives the place where the layout goes left of the first column, if it does.
pub(super) fn lay_out(
    pictures: &Pictures,
    tree: &Tree,
    options: Options<'_>,
) -> Result<String, Span> {
    let mut walker = Walker {
        pictures,
        tree,
        options,
        page: Page::new(options),
        comments: tree.comments().peekable(),
        frames: Vec::new(),
        unit_chains: FxHashMap::default(),
    };
    walker.enter(Symbol::Nonterminal(tree.start()), tree.root(), Indents::ROOT, String::new());
    let mut last = tree.root();
    while let Some(frame) = walker.frames.last_mut() {
        match frame.operations.next() {
            Some(Operation::Symbol) => last = walker.next_child().unwrap_or(last),
            Some(&operation) => {
                walker.page.apply(operation, frame.indents).ok_or_else(|| last.span())?
            }
            None => {
                let waiting = std::mem::take(&mut frame.waiting);
                let indents = frame.indents;
                walker.frames.pop();
                walker.page.comment(&waiting, indents);
                walker.leave(indents);
            }
        }
    }
    let closing = walker.comments_before(usize::MAX);
    if !closing.trim().is_empty() {
        walker.page.comment(&closing, Indents::ROOT);
    }
    Ok(walker.page.finish())
}

impl<'t, C: Iterator<Item = Comment<'t>>> Walker<'t, C> {
    fn next_child(&mut self) -> Option<Node<'t>> {
        let schema = self.tree.schema();
        let frame = self.frames.last_mut()?;
        let slots = &schema.rules[frame.rule].slots;
        let slot = SlotId::new(slots.len() - frame.children.len());
        let child = frame.children.pop()?;
        let indents = frame.indents;
        if !self.is_literal(slots[slot].symbol) {
            let waiting = std::mem::take(&mut self.frames.last_mut()?.waiting);
            self.enter(slots[slot].symbol, child, indents, waiting);
        } else if !child.name().is_empty() {
            let comments = self.comments_before(child.span().start());
            self.frames.last_mut()?.waiting += &comments;
            let recased = (self.options.recase)(child.name());
            self.page.write(recased.as_deref().unwrap_or(child.name()), indents);
        }
        Some(child)
    }

    /// Starts a nonterminal or a generic terminal, for which `node` stands.
    fn enter(&mut self, symbol: Symbol, node: Node<'t>, parent: Indents, mut comments: String) {
        let schema = self.tree.schema();
        let indents = self.page.enter(parent);
        let (rule, children) = if symbol == node.symbol() {
            (node.rule(), node.stored_children().collect())
        } else {
            let key = (symbol, node.symbol());
            let chain =
                self.unit_chains.entry(key).or_insert_with(|| schema.unit_chain(key.0, key.1));
            (chain.last().copied(), vec![node])
        };
        let Some(rule) = rule else {
            if node.is_token() {
                comments += &self.comments_before(node.span().start());
            }
            self.page.comment(&comments, indents);
            if node.is_token() {
                self.page.write(node.text(), indents);
            }
            return self.leave(indents);
        };
        let operations = self.pictures.rules[rule].iter();
        self.frames.push(Frame { rule, operations, children, indents, waiting: String::new() });
        comments += &self.comments_of_next_literal();
        self.page.comment(&comments, indents);
    }

    fn leave(&mut self, indents: Indents) {
        let comments = self.comments_of_next_literal();
        self.page.comment(&comments, indents);
    }

    /// The comments of the next symbol of the rule, if that is a literal.
    fn comments_of_next_literal(&mut self) -> String {
        let next = self.frames.last().and_then(|frame| {
            let slots = &self.tree.schema().rules[frame.rule].slots.raw;
            let child = frame.children.last()?;
            if !self.is_literal(slots[slots.len() - frame.children.len()].symbol) {
                return None;
            }
            Some(child.span())
        });
        next.map(|span| self.comments_before(span.start())).unwrap_or_default()
    }

    fn comments_before(&mut self, offset: usize) -> String {
        let next = || self.comments.next_if(|comment| comment.span.start() < offset);
        std::iter::from_fn(next).map(|comment| comment.text).collect()
    }

    fn is_literal(&self, symbol: Symbol) -> bool {
        matches!(symbol, Symbol::Terminal(terminal) if self.tree.schema().is_literal(terminal))
    }
}
