//! The subset construction.

use indexmap::IndexSet;
use ramure::internal::scanner::LexemeId;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::TooLarge;
use super::nfa::{Nfa, Node, NodeId};

/// A state is 16 bits. Patterns can need exponentially many, and this stops them below that.
pub(super) const MAX_STATES: usize = 50_000;
/// A bound on the nodes visited, since a few huge subsets cost as much as many small ones.
const MAX_STEPS: usize = 100_000_000;

/// A deterministic automaton that is not yet minimal. State 0 is dead.
pub(super) struct Dfa {
    pub classes: [u8; 256],
    pub rows: Vec<Vec<usize>>,
    pub accepts: Vec<Option<LexemeId>>,
    pub starts: Vec<usize>,
    winners: FxHashSet<LexemeId>,
    beaten_by: FxHashMap<LexemeId, LexemeId>,
}

struct Subsets<'a> {
    nfa: &'a Nfa,
    sets: IndexSet<Vec<NodeId>, FxBuildHasher>,
    closed: FxHashMap<Vec<NodeId>, usize>,
    steps: usize,
}

impl Dfa {
    pub fn new(nfa: &Nfa, starts: &[Vec<NodeId>]) -> Result<Self, TooLarge> {
        let classes = byte_classes(nfa);
        let mut subsets =
            Subsets { nfa, sets: IndexSet::default(), closed: FxHashMap::default(), steps: 0 };
        subsets.state_of(&[])?;
        let starts =
            starts.iter().map(|nodes| subsets.state_of(nodes)).collect::<Result<_, _>>()?;
        let mut dfa = Self {
            classes,
            rows: Vec::new(),
            accepts: Vec::new(),
            starts,
            winners: FxHashSet::default(),
            beaten_by: FxHashMap::default(),
        };
        let mut targets = vec![Vec::new(); usize::from(classes[255]) + 1];
        while let Some(set) = subsets.sets.get_index(dfa.rows.len()) {
            for target in &mut targets {
                target.clear();
            }
            let mut goals = Vec::new();
            for &node in set {
                match nfa.nodes[node] {
                    Node::Step { low, high, next } => {
                        let [low, high] =
                            [low, high].map(|byte| usize::from(classes[usize::from(byte)]));
                        for target in &mut targets[low..=high] {
                            target.push(next);
                        }
                    }
                    Node::Accept(goal) => goals.push(goal),
                    Node::Fork(_) => {}
                }
            }
            goals.sort();
            if let [winner, losers @ ..] = &goals[..]
                && !winner.in_body
            {
                dfa.winners.insert(winner.lexeme);
                dfa.beaten_by.extend(losers.iter().map(|loser| (loser.lexeme, winner.lexeme)));
            }
            dfa.accepts.push(goals.first().map(|goal| goal.lexeme));
            dfa.rows.push(
                targets.iter().map(|nodes| subsets.state_of(nodes)).collect::<Result<_, _>>()?,
            );
        }
        Ok(dfa)
    }

    /// One of the lexemes that take the matches of this one, if it has none left.
    pub fn always_beaten_by(&self, lexeme: LexemeId) -> Option<LexemeId> {
        if self.winners.contains(&lexeme) {
            return None;
        }
        self.beaten_by.get(&lexeme).copied()
    }
}

impl Subsets<'_> {
    fn state_of(&mut self, nodes: &[NodeId]) -> Result<usize, TooLarge> {
        self.steps += nodes.len();
        if let Some(&state) = self.closed.get(nodes) {
            return Ok(state);
        }
        let mut pending = nodes.to_vec();
        let mut seen = FxHashSet::default();
        let mut set = Vec::new();
        while let Some(node) = pending.pop() {
            self.steps += 1;
            match &self.nfa.nodes[node] {
                _ if !seen.insert(node) => {}
                Node::Fork(branches) => pending.extend(branches),
                _ => set.push(node),
            }
        }
        if set
            .iter()
            .any(|&node| matches!(self.nfa.nodes[node], Node::Accept(goal) if goal.is_first))
        {
            set.retain(|&node| self.nfa.is_first(node));
        }
        set.sort_unstable();
        let (state, _) = self.sets.insert_full(set);
        self.closed.insert(nodes.to_vec(), state);
        if state >= MAX_STATES || self.steps > MAX_STEPS { Err(TooLarge) } else { Ok(state) }
    }
}

/// Numbers the stretches of bytes that no step tells apart.
fn byte_classes(nfa: &Nfa) -> [u8; 256] {
    let mut starts_class = [false; 257];
    for node in &nfa.nodes {
        if let &Node::Step { low, high, .. } = node {
            starts_class[usize::from(low)] = true;
            starts_class[usize::from(high) + 1] = true;
        }
    }
    let mut class = 0;
    std::array::from_fn(|byte| {
        class += u8::from(byte > 0 && starts_class[byte]);
        class
    })
}
