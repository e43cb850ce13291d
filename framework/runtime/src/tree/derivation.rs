//! Puts back the unit rules that the tree leaves out.

use rustc_hash::FxHashMap;

use super::ramification::Content;
use super::{NodeId, Tree};
use crate::schema::{RuleId, Symbol};

pub(super) fn rules(tree: &Tree) -> Vec<RuleId> {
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

    let (mut rules, mut chains) = (Vec::new(), FxHashMap::default());
    for (node, wanted) in nodes.zip(stands_for) {
        rules.extend(node.rule());
        let found = node.symbol();
        if let Some(wanted) = wanted.filter(|&wanted| wanted != found) {
            let chain = chains.entry((wanted, found));
            rules.extend_from_slice(chain.or_insert_with(|| schema.unit_chain(wanted, found)));
        }
    }
    rules
}
