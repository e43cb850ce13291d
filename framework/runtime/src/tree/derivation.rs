//! Puts back the unit rules that the tree leaves out.

use rustc_hash::FxHashMap;

use super::ramification::Content;
use super::{Node, NodeId, Origin, Tree};
use crate::schema::{RuleId, Symbol};

enum Step<'t> {
    Shift(Node<'t>),
    Reduce(RuleId),
}

pub(super) fn rules(tree: &Tree) -> Vec<RuleId> {
    let mut rules = Vec::new();
    replay(tree, |step| {
        if let Step::Reduce(rule) = step {
            rules.push(rule);
        }
    });
    rules
}

pub(super) fn numbers(tree: &Tree) -> Vec<u32> {
    let directed = tree.analyzer().parts().scanner.as_directed();
    let vocabulary = directed.map(|tables| tables.vocabulary(tree.start()));
    let (mut numbers, text, mut read) = (Vec::new(), tree.source().text(), 0);
    replay(tree, |step| match (step, vocabulary) {
        (Step::Reduce(rule), _) => numbers.extend(tree.schema().rule_number(rule)),
        (Step::Shift(token), Some(vocabulary)) if token.origin() == Origin::Written => {
            let span = token.span();
            if let (Some(gap), Some(own)) = (text.get(read..span.start()), text.get(span.range())) {
                numbers.extend(vocabulary.numbers(gap, own));
                read = span.end();
            }
        }
        (Step::Shift(_), _) => {}
    });
    numbers.extend(vocabulary.into_iter().flat_map(|it| it.numbers(&text[read..], "")));
    numbers
}

fn replay<'t>(tree: &'t Tree, mut take: impl FnMut(Step<'t>)) {
    let schema = tree.schema();
    let nodes = (0..=tree.root().id().index()).map(|index| tree.node(NodeId::new(index)));

    let mut stands_for = vec![None; tree.id_bound()];
    stands_for[tree.root().id().index()] = Some(Symbol::Nonterminal(tree.start()));
    for node in nodes.clone() {
        if let Content::Production(id) = node.content() {
            for (child, part) in
                node.stored_children().zip(schema.productions[id].right.iter().rev())
            {
                stands_for[child.id().index()] = Some(part.symbol);
            }
        }
    }

    let mut chains = FxHashMap::default();
    for (node, wanted) in nodes.zip(stands_for) {
        match node.rule() {
            Some(rule) => take(Step::Reduce(rule)),
            None if node.is_token() => take(Step::Shift(node)),
            None => {}
        }
        let found = node.symbol();
        if let Some(wanted) = wanted.filter(|&wanted| wanted != found) {
            let chain = chains.entry((wanted, found));
            let chain = chain.or_insert_with(|| schema.unit_chain(wanted, found));
            chain.iter().for_each(|&rule| take(Step::Reduce(rule)));
        }
    }
}
