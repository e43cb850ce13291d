//! Thompson's construction, over the bytes of UTF-8.

use ramure::internal::scanner::LexemeId;
use regex_syntax::hir::{Class, Hir, HirKind, Repetition};
use regex_syntax::utf8::Utf8Sequences;
use rustc_hash::FxHashMap;
use typed_index_collections::TiVec;

use super::{TooLarge, lazy};

/// Counted repetitions are written out, and nested ones multiply. Large Unicode classes take some
/// hundreds of nodes each.
const MAX_NODES: usize = 1_000_000;

ramure::ids! {
    pub(super) struct NodeId;
}

#[derive(Default)]
pub(super) struct Nfa {
    pub nodes: TiVec<NodeId, Node>,
    /// The accepting node of each pattern, in order. Its other nodes lie between that and the next.
    accepts: Vec<NodeId>,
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
    pub has_no_condition: bool,
    pub is_regex: bool,
    pub lexeme: LexemeId,
    pub in_body: bool,
    /// Whether a match ends the search for longer ones by the patterns that lack this.
    pub is_first: bool,
}

impl Goal {
    pub fn plain(lexeme: LexemeId) -> Self {
        Self { has_no_condition: true, is_regex: false, lexeme, in_body: false, is_first: false }
    }
}

impl Nfa {
    pub fn add(&mut self, regex: &Hir, goal: Goal) -> Result<NodeId, TooLarge> {
        let accept = self.nodes.push_and_get_key(Node::Accept(goal));
        self.accepts.push(accept);
        if !lazy::is_lazy(regex) {
            return self.before(regex, accept);
        }
        let mut ordered = Self::default();
        let own_accept = ordered.nodes.push_and_get_key(Node::Accept(goal));
        let start = ordered.before(regex, own_accept)?;
        lazy::embed(&ordered, start, self, accept)
    }

    /// Whether a node belongs to a pattern that wins over longer ones.
    pub fn is_first(&self, node: NodeId) -> bool {
        let accept = self.accepts[self.accepts.partition_point(|&accept| accept <= node) - 1];
        matches!(self.nodes[accept], Node::Accept(goal) if goal.is_first)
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
        let choice = |again| {
            Node::Fork(if repetition.greedy { vec![again, next] } else { vec![next, again] })
        };
        if let Some(max) = repetition.max {
            for _ in required..max {
                let once_more = self.before(sub, start)?;
                start = self.nodes.push_and_get_key(choice(once_more));
            }
        } else {
            let fork = self.nodes.push_and_get_key(Node::Fork(Vec::new()));
            let body = self.before(sub, fork)?;
            self.nodes[fork] = choice(body);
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
