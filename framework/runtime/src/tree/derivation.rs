//! Puts back the unit rules that the tree leaves out.

use rustc_hash::FxHashMap;

use super::ramification::{Content, Entry};
use super::{NodeId, Origin, Tree};
use crate::schema::{RuleId, Symbol};

/// A step of a parse, with unit rules.
#[derive(Clone, Copy)]
pub(crate) enum Step {
    Shift(Entry),
    Reduce(RuleId),
}

pub(crate) fn rules(steps: Vec<Step>) -> Vec<RuleId> {
    let rule = |step| if let Step::Reduce(rule) = step { Some(rule) } else { None };
    steps.into_iter().filter_map(rule).collect()
}

/// The numbers of a parse of the tree's text.
pub(crate) fn numbers(tree: &Tree, steps: Vec<Step>) -> Vec<u32> {
    let directed = tree.analyzer().parts().scanner.as_directed();
    let vocabulary = directed.map(|tables| tables.vocabulary(tree.start()));
    let mut numbers = Vec::new();
    let text = tree.source().text();
    let mut read = 0;
    for step in steps {
        match (step, vocabulary) {
            (Step::Reduce(rule), _) => numbers.extend(tree.schema().rule_number(rule)),
            (Step::Shift(token), Some(vocabulary))
                if tree.store.origin(token) == Origin::Written =>
            {
                let span = tree.store.span(token);
                if let Some(gap) = text.get(read..span.start())
                    && let Some(own) = text.get(span.range())
                {
                    numbers.extend(vocabulary.numbers(gap, own));
                    read = span.end();
                }
            }
            (Step::Shift(_), _) => {}
        }
    }
    numbers.extend(vocabulary.into_iter().flat_map(|it| it.numbers(&text[read..], "")));
    numbers
}

pub(crate) fn steps(tree: &Tree) -> Vec<Step> {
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

    let mut steps = Vec::new();
    let mut chains = FxHashMap::default();
    for (node, wanted) in nodes.zip(stands_for) {
        match node.rule() {
            Some(rule) => steps.push(Step::Reduce(rule)),
            None if node.is_token() => steps.push(Step::Shift(node.entry())),
            None => {}
        }
        let found = node.symbol();
        if let Some(wanted) = wanted
            && wanted != found
        {
            let chain = chains.entry((wanted, found));
            let chain = chain.or_insert_with(|| schema.unit_chain(wanted, found));
            steps.extend(chain.iter().copied().map(Step::Reduce));
        }
    }
    steps
}
