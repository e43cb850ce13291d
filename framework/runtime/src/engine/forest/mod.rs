//! Trees that are not yet in the ramification, because they come out of order or have rivals.
//!
//! The parts of a phrase are a linked list, so that readings share their common ends, and the
//! forest of a text stays cubic in its length however long the rules are.

mod ambiguity;
mod preference;

use smallvec::SmallVec;
use typed_index_collections::TiVec;

use crate::engine::session::Session;
use crate::schema::data::{Part, ProductionId, ProductionRole};
use crate::schema::{Schema, Symbol};
use crate::tree::derivation::ParseEvent;
use crate::tree::ramification::Entry;

crate::ids! {
    pub(crate) struct TwigId;
}

#[derive(Clone, Copy)]
pub(crate) enum Twig {
    Token(Entry),
    /// A subtree that already fills this range of the ramification.
    Written(u32, u32),

    Phrase(ProductionId, Option<TwigId>),
    /// One part of a phrase, and those after it.
    Parts(TwigId, Option<TwigId>),
}

/// What becomes of a text with several parses.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Ambiguity {
    IsError,
    IsKept,
}

/// Each twig, with the next reading of the same text. First readings never form a cycle.
#[derive(Default)]
pub(crate) struct Forest(TiVec<TwigId, (Twig, Option<TwigId>)>);

/// The forest of a whole text.
pub(crate) struct Whole {
    pub forest: Forest,
    pub root: TwigId,
}

/// How many trees each twig stands for, with the readings after it.
pub(crate) type Counts = TiVec<TwigId, u128>;

type Children = SmallVec<[TwigId; 8]>;

impl Twig {
    /// What a token or a phrase is.
    fn symbol(self, schema: &Schema) -> Option<Symbol> {
        match self {
            Self::Token(token) => Some(Symbol::Terminal(token.terminal())),
            Self::Phrase(id, _) => Some(Symbol::Nonterminal(schema.productions[id].left)),
            Self::Written(..) | Self::Parts(..) => None,
        }
    }
}

impl Forest {
    pub fn add(&mut self, twig: Twig) -> TwigId {
        self.0.push_and_get_key((twig, None))
    }

    #[cfg(feature = "precedence")]
    pub fn phrase(
        &mut self,
        production: ProductionId,
        parts: impl DoubleEndedIterator<Item = TwigId>,
    ) -> TwigId {
        let parts = parts.rfold(None, |rest, part| Some(self.add(Twig::Parts(part, rest))));
        self.add(Twig::Phrase(production, parts))
    }

    /// Makes a new twig one more reading of `first`.
    pub fn add_reading(&mut self, first: TwigId, other: TwigId) {
        self.0[other].1 = self.0[first].1.replace(other);
    }

    pub fn has_rival(&self, id: TwigId) -> bool {
        self.0[id].1.is_some()
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn truncate(&mut self, len: usize) {
        self.0.truncate(len);
    }

    /// Appends the first reading of a tree to the ramification, and runs its actions.
    pub fn write(&self, root: TwigId, session: &mut Session<'_>) {
        // A phrase comes up twice: the second time, its children are written.
        let mut pending = vec![(root, false)];
        while let Some((id, is_ready)) = pending.pop() {
            match self.0[id].0 {
                Twig::Token(token) => session.entries.push(token),
                Twig::Phrase(production, _) if is_ready => session.reduce_last(production),
                Twig::Phrase(_, parts) => {
                    pending.push((id, true));
                    pending
                        .extend(self.children(parts).into_iter().rev().map(|child| (child, false)));
                }
                Twig::Written(..) | Twig::Parts(..) => {}
            }
        }
    }

    /// Counts the trees under `root`, which must lead to no cycle.
    pub fn counts(&self, root: TwigId) -> Counts {
        let mut counts = Counts::from(vec![0; self.len()]);
        let mut pending = vec![root];
        while let Some(&id) = pending.last() {
            let below = self.below(id);
            let next = self.0[id].1;
            let waiting = pending.len();
            pending.extend(below.into_iter().chain([next]).flatten().filter(|&id| counts[id] == 0));
            if pending.len() == waiting {
                let others = next.map_or(0, |next| counts[next]);
                counts[id] = self.own_count(id, &counts).saturating_add(others);
                pending.pop();
            }
        }
        counts
    }

    fn own_count(&self, id: TwigId, counts: &Counts) -> u128 {
        self.below(id)
            .into_iter()
            .flatten()
            .fold(1, |product, id| product.saturating_mul(counts[id]))
    }

    fn below(&self, id: TwigId) -> [Option<TwigId>; 2] {
        match self.0[id].0 {
            Twig::Phrase(_, parts) => [parts, None],
            Twig::Parts(first, rest) => [Some(first), rest],
            _ => [None, None],
        }
    }

    /// The first reading of a list of parts.
    fn children(&self, mut parts: Option<TwigId>) -> Children {
        let mut children = Children::new();
        while let Some([Some(first), rest]) = parts.map(|id| self.below(id)) {
            children.push(first);
            parts = rest;
        }
        children
    }
}

impl Whole {
    /// The steps of the tree with this index, with the unit rules that the tables skip.
    pub fn steps(&self, schema: &Schema, counts: &Counts, index: u128) -> Vec<ParseEvent> {
        let mut steps = Vec::new();
        // Each twig comes with the parts that it and those after it in its phrase stand for.
        let mut pending: Vec<(_, _, &[Part])> = vec![(self.root, index, &[])];
        while let Some((mut id, mut index, mut wanted)) = pending.pop() {
            while let Some(next) = self.forest.0[id].1
                && let Some(rest) = index.checked_sub(self.forest.own_count(id, counts))
            {
                id = next;
                index = rest;
            }
            let twig = self.forest.0[id].0;
            if let Some(part) = wanted.first()
                && let Some(found) = twig.symbol(schema)
            {
                let units = schema.unit_chain(part.symbol, found);
                steps.extend(units.into_iter().rev().map(ParseEvent::Reduce));
            }
            match twig {
                Twig::Token(token) => steps.push(ParseEvent::Shift(token)),
                Twig::Phrase(production, _) => {
                    wanted = &schema.productions[production].right;
                    if let ProductionRole::Rule(rule) | ProductionRole::Unit(rule) =
                        schema.productions[production].role
                    {
                        steps.push(ParseEvent::Reduce(rule));
                    }
                }
                _ => {}
            }
            for below in self.forest.below(id).into_iter().flatten() {
                pending.push((below, index % counts[below], wanted));
                wanted = wanted.get(1..).unwrap_or_default();
                index /= counts[below];
            }
        }
        steps.reverse();
        steps
    }
}
