//! Puts back the unit rules that the tree leaves out.

use rustc_hash::FxHashMap;

use super::ramification::{Content, Entry};
use super::{NodeId, Origin, Tree};
use crate::schema::{RuleId, Skipped, Skipping, Symbol};

/// A step of a parse, with unit rules.
#[derive(Clone, Copy)]
pub(crate) enum ParseEvent {
    Shift(Entry),
    Reduce(RuleId),
}

pub(crate) fn rules(steps: Vec<ParseEvent>) -> Vec<RuleId> {
    let rule = |step| if let ParseEvent::Reduce(rule) = step { Some(rule) } else { None };
    steps.into_iter().filter_map(rule).collect()
}

/// The numbers of a parse of the tree's text.
pub(crate) fn numbers(tree: &Tree, steps: Vec<ParseEvent>) -> Vec<u32> {
    let schema = tree.schema();
    let own = schema.numbered_skips.iter().find(|&&(start, _)| start == tree.start());
    let skips = own.map_or(&[][..], |(_, skips)| skips);
    let text = tree.source().text();
    let mut numbers = Vec::new();
    let mut read = 0;
    for step in steps {
        match step {
            ParseEvent::Reduce(rule) => numbers.extend(schema.rule_number(rule)),
            ParseEvent::Shift(token) => {
                let span = tree.store.span(token);
                if !skips.is_empty()
                    && tree.store.origin(token) == Origin::Written
                    && let Some(gap) = text.get(read..span.start())
                    && let Some(inside) = text.get(span.range())
                {
                    add_skipped(skips, gap, inside, &mut numbers);
                    read = span.end();
                }
            }
        }
    }
    if !skips.is_empty() {
        add_skipped(skips, &text[read..], "", &mut numbers);
    }
    numbers
}

/// Adds the numbers of the characters skipped in a gap, and in the token after it.
fn add_skipped(skips: &[Skipped], gap: &str, token: &str, numbers: &mut Vec<u32>) {
    let find = |character| {
        let index = skips.binary_search_by_key(&character, |skipped| skipped.character).ok()?;
        Some(skips[index])
    };
    for skipped in gap.chars().filter_map(find) {
        numbers.extend(skipped.number);
    }
    for skipped in token.chars().filter_map(find) {
        if skipped.place == Skipping::Anywhere {
            numbers.extend(skipped.number);
        }
    }
}

pub(crate) fn steps(tree: &Tree) -> Vec<ParseEvent> {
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
            Some(rule) => steps.push(ParseEvent::Reduce(rule)),
            None if node.is_token() => steps.push(ParseEvent::Shift(node.entry())),
            None => {}
        }
        let found = node.symbol();
        if let Some(wanted) = wanted
            && wanted != found
        {
            let chain = chains.entry((wanted, found));
            let chain = chain.or_insert_with(|| schema.unit_chain(wanted, found));
            steps.extend(chain.iter().copied().map(ParseEvent::Reduce));
        }
    }
    steps
}
