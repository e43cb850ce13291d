//! Thompson's construction, over the bytes of UTF-8.

use ramure::internal::scanner::LexemeId;
use regex_syntax::hir::{Class, Hir, HirKind, Repetition};
use regex_syntax::utf8::Utf8Sequences;
use rustc_hash::FxHashMap;
use typed_index_collections::TiVec;

use super::TooLarge;

/// Counted repetitions are written out, and nested ones multiply. Large Unicode classes take some
/// hundreds of nodes each.
const MAX_NODES: usize = 1_000_000;

ramure::ids! {
    pub(super) struct NodeId;
}

#[derive(Default)]
pub(super) struct Nfa {
    pub nodes: TiVec<NodeId, Node>,
    /// Equal steps are shared, which keeps Unicode classes small.
    steps: FxHashMap<(u8, u8, NodeId), NodeId>,
}

pub(super) enum Node {
    Step { low: u8, high: u8, next: NodeId },
    Fork(Vec<NodeId>),
    Accept(Goal),
}

/// What a match means. Of several at one place, the least wins.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Goal {
    pub is_regex: bool,
    pub lexeme: LexemeId,
    pub in_body: bool,
}

impl Nfa {
    pub fn add(&mut self, regex: &Hir, goal: Goal) -> Result<NodeId, TooLarge> {
        let accept = self.nodes.push_and_get_key(Node::Accept(goal));
        self.before(regex, accept)
    }

    fn before(&mut self, regex: &Hir, next: NodeId) -> Result<NodeId, TooLarge> {
        if self.nodes.len() > MAX_NODES {
            return Err(TooLarge);
        }
        let branches = match regex.kind() {
            HirKind::Empty | HirKind::Look(_) => return Ok(next),
            HirKind::Capture(group) => return self.before(&group.sub, next),
            HirKind::Repetition(repetition) => return self.repeat(repetition, next),
            HirKind::Literal(bytes) => {
                return Ok(self.path(bytes.0.iter().map(|&byte| (byte, byte)), next));
            }
            HirKind::Concat(parts) => {
                return parts.iter().rev().try_fold(next, |next, part| self.before(part, next));
            }
            HirKind::Alternation(parts) => {
                parts.iter().map(|part| self.before(part, next)).collect::<Result<_, _>>()?
            }
            HirKind::Class(Class::Bytes(class)) => class
                .iter()
                .map(|range| self.path([(range.start(), range.end())].into_iter(), next))
                .collect(),
            HirKind::Class(Class::Unicode(class)) => class
                .iter()
                .flat_map(|range| Utf8Sequences::new(range.start(), range.end()))
                .map(|bytes| {
                    self.path(bytes.as_slice().iter().map(|range| (range.start, range.end)), next)
                })
                .collect(),
        };
        Ok(self.nodes.push_and_get_key(Node::Fork(branches)))
    }

    fn repeat(&mut self, repetition: &Repetition, next: NodeId) -> Result<NodeId, TooLarge> {
        let sub = &repetition.sub;
        let mut required = repetition.min;
        let mut start = next;
        if let Some(max) = repetition.max {
            for _ in required..max {
                let once_more = self.before(sub, start)?;
                start = self.nodes.push_and_get_key(Node::Fork(vec![once_more, next]));
            }
        } else {
            let fork = self.nodes.push_and_get_key(Node::Fork(Vec::new()));
            let body = self.before(sub, fork)?;
            self.nodes[fork] = Node::Fork(vec![body, next]);
            (start, required) = required.checked_sub(1).map_or((fork, 0), |rest| (body, rest));
        }
        (0..required).try_fold(start, |next, _| self.before(sub, next))
    }

    fn path(&mut self, ranges: impl DoubleEndedIterator<Item = (u8, u8)>, next: NodeId) -> NodeId {
        ranges.rev().fold(next, |next, (low, high)| {
            *self
                .steps
                .entry((low, high, next))
                .or_insert_with(|| self.nodes.push_and_get_key(Node::Step { low, high, next }))
        })
    }
}
