//! Binary relations between symbols, in the algebra that Colmerauer uses.

use fixedbitset::FixedBitSet;
use ramure::internal::schema::Production;
use ramure::schema::{Schema, Symbol};

/// A square matrix of bits.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Relation(Vec<FixedBitSet>);

/// What right parts say of neighbours, between the indexes of symbols.
#[derive(Clone, Debug)]
pub struct Adjacency {
    /// α: the second stands just after the first in a right part.
    pub alpha: Relation,
    /// γ: a rule of the first starts with the second.
    pub gamma: Relation,
    /// δ: the first ends a rule of the second.
    pub delta: Relation,
}

impl Relation {
    /// The relation that never holds.
    pub fn empty(size: usize) -> Self {
        Self(vec![FixedBitSet::with_capacity(size); size])
    }

    /// The identity on the elements that `keep` takes.
    pub fn identity(size: usize, keep: impl Fn(usize) -> bool) -> Self {
        let mut identity = Self::empty(size);
        for one in 0..size {
            if keep(one) {
                identity.insert(one, one);
            }
        }
        identity
    }

    /// Makes it hold for a pair.
    pub fn insert(&mut self, from: usize, to: usize) {
        self.0[from].insert(to);
    }

    /// Whether it holds for a pair.
    pub fn holds(&self, from: usize, to: usize) -> bool {
        self.0[from][to]
    }

    /// All that one element is related to.
    pub fn row(&self, from: usize) -> &FixedBitSet {
        &self.0[from]
    }

    /// The product: this relation, then the other.
    #[must_use]
    pub fn then(&self, other: &Self) -> Self {
        let mut product = Self::empty(self.0.len());
        for (row, own) in product.0.iter_mut().zip(&self.0) {
            for middle in own.ones() {
                row.union_with(&other.0[middle]);
            }
        }
        product
    }

    /// The union.
    #[must_use]
    pub fn or(mut self, other: &Self) -> Self {
        for (row, other) in self.0.iter_mut().zip(&other.0) {
            row.union_with(other);
        }
        self
    }

    /// The difference.
    #[must_use]
    pub fn minus(mut self, other: &Self) -> Self {
        for (row, other) in self.0.iter_mut().zip(&other.0) {
            row.difference_with(other);
        }
        self
    }

    /// The transitive closure.
    #[must_use]
    pub fn plus(&self) -> Self {
        let edges: Vec<_> = self.0.iter().map(|row| row.ones().collect()).collect();
        let mut closure = self.clone();
        super::close_over(&edges, &mut closure.0);
        closure
    }

    /// The reflexive and transitive closure.
    #[must_use]
    pub fn star(&self) -> Self {
        let mut closure = self.plus();
        for one in 0..self.0.len() {
            closure.insert(one, one);
        }
        closure
    }
}

impl Adjacency {
    /// The three relations of some productions.
    pub fn new<'a>(schema: &Schema, productions: impl Iterator<Item = &'a Production>) -> Self {
        let [mut alpha, mut gamma, mut delta] =
            [(); 3].map(|()| Relation::empty(schema.symbol_count()));
        for production in productions {
            let left = schema.symbol_index(Symbol::Nonterminal(production.left));
            let right: Vec<_> =
                production.right.iter().map(|part| schema.symbol_index(part.symbol)).collect();
            for pair in right.windows(2) {
                alpha.insert(pair[0], pair[1]);
            }
            if let Some(&first) = right.first() {
                gamma.insert(left, first);
            }
            if let Some(&last) = right.last() {
                delta.insert(last, left);
            }
        }
        Self { alpha, gamma, delta }
    }
}
