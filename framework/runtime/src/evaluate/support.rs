//! What generated evaluators are made of.
#![allow(missing_docs)]

pub use super::machine::run;
use super::{Context, Token};

/// The adapter from numbered rules to the methods of a user's evaluator.
pub trait Semantics {
    /// An enum with a variant for each type of nonterminal, which holds a [`Run`].
    type Value;
    type Inherited;

    /// Runs the method of a rule, unless a value that it needs is missing.
    fn reduce(
        &mut self,
        rule: usize,
        children: &mut Vec<SlotValue<'_, Self::Value, Self::Inherited>>,
        context: &mut Context<'_, Self::Inherited>,
    ) -> Option<Self::Value>;

    /// Runs the method of a marker, unless a value that it needs is missing.
    fn mark(
        &mut self,
        action: usize,
        left: Left<'_, '_, Self::Value, Self::Inherited>,
        context: &mut Context<'_, Self::Inherited>,
    ) -> Option<Self::Inherited>;

    /// The symbols before a marker that its method takes as nonterminals, by their distance.
    fn wanted(action: usize) -> &'static [(usize, usize)];

    /// The value of a token that stands for a nonterminal, with no rule in between.
    fn leaf(&self, nonterminal: usize, token: &Token<'_>) -> Option<Self::Value>;

    /// Adds a run to another of the same variant.
    fn append(run: &mut Self::Value, more: Self::Value);
}

/// The symbol at a distance before a marker, from 0, if it has a value.
pub type Left<'a, 's, V, I> = &'a dyn Fn(usize) -> Option<&'a Held<'s, V, I>>;

/// What fills a slot, once or several times in a row.
pub struct SlotValue<'s, V, I> {
    pub slot: u32,
    pub held: Held<'s, V, I>,
}

pub enum Held<'s, V, I> {
    Tokens(Run<Token<'s>>),
    Value(V),
    Inherited(I),
}

/// One value or more. One allocates nothing, and nor does any number of `()`.
pub struct Run<T> {
    pub first: T,
    rest: Vec<T>,
}

impl<T> Run<T> {
    #[inline]
    pub fn new(first: T) -> Self {
        Self { first, rest: Vec::new() }
    }

    #[inline]
    pub fn append(&mut self, more: Self) {
        more.add_to(&mut self.rest);
    }

    #[inline]
    pub fn add_to(mut self, list: &mut Vec<T>) {
        list.push(self.first);
        list.append(&mut self.rest);
    }
}
