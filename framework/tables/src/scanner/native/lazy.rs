//! Patterns with a lazy repetition, which match as they do in Perl: of the ways through the pattern,
//! the first that succeeds drops all those after it.
//!
//! The subset construction knows no such order. So a lazy pattern is first made deterministic on its
//! own, with ordered subsets, and joins the others in that form.

use indexmap::IndexSet;
use regex_syntax::hir::{Hir, HirKind};
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::TooLarge;
use super::nfa::{Nfa, Node, NodeId};
use super::subsets::MAX_STATES;

/// A bound on the nodes in all the subsets of one pattern, as a few huge ones cost as much as many.
const MAX_MEMBERS: usize = 5_000_000;

pub(super) fn is_lazy(regex: &Hir) -> bool {
    matches!(regex.kind(), HirKind::Repetition(repetition) if !repetition.greedy)
        || regex.kind().subs().iter().any(is_lazy)
}

/// Copies the automaton `ordered` into `nfa`, where its matches lead to `accept`.
pub(super) fn embed(
    ordered: &Nfa,
    start: NodeId,
    nfa: &mut Nfa,
    accept: NodeId,
) -> Result<NodeId, TooLarge> {
    let mut subsets = IndexSet::<_, FxBuildHasher>::default();
    subsets.insert(closure(ordered, vec![start]));
    let mut forks = vec![nfa.nodes.push_and_get_key(Node::Fork(Vec::new()))];
    let mut members = 0;
    let mut done = 0;
    while let Some(subset) = subsets.get_index(done).cloned() {
        let mut branches = Vec::new();
        let mut steps = Vec::new();
        for &node in &subset {
            match ordered.nodes[node] {
                Node::Step { low, high, next } => steps.push((low..=high, next)),
                Node::Accept(_) => branches.push(accept),
                Node::Fork(_) => {}
            }
        }
        let targets = |byte: &u8| {
            steps
                .iter()
                .filter(|(bytes, _)| bytes.contains(byte))
                .map(|&(_, next)| next)
                .collect::<Vec<_>>()
        };
        let bytes: Vec<u8> = (0..=255).collect();
        for run in bytes.chunk_by(|a, b| targets(a) == targets(b)) {
            let target = closure(ordered, targets(&run[0]));
            members += target.len();
            if target.is_empty() {
                continue;
            }
            let (index, is_new) = subsets.insert_full(target);
            if is_new {
                forks.push(nfa.nodes.push_and_get_key(Node::Fork(Vec::new())));
            }
            let step = Node::Step { low: run[0], high: run[run.len() - 1], next: forks[index] };
            branches.push(nfa.nodes.push_and_get_key(step));
        }
        if subsets.len() > MAX_STATES || members > MAX_MEMBERS {
            return Err(TooLarge);
        }
        nfa.nodes[forks[done]] = Node::Fork(branches);
        done += 1;
    }
    Ok(forks[0])
}

/// The steps that some nodes lead to, in order, as far as the first match.
fn closure(nfa: &Nfa, mut pending: Vec<NodeId>) -> Vec<NodeId> {
    let mut seen = FxHashSet::default();
    let mut found = Vec::new();
    pending.reverse();
    while let Some(node) = pending.pop() {
        match &nfa.nodes[node] {
            _ if !seen.insert(node) => {}
            Node::Fork(branches) => pending.extend(branches.iter().rev()),
            Node::Step { .. } => found.push(node),
            Node::Accept(_) => {
                found.push(node);
                break;
            }
        }
    }
    found
}
