//! Attributes on demand, for definitions that no single walk can evaluate.
//!
//! An [`Attribute`] is a rule that gives a value to a node, and may ask for any attribute of any
//! node. [`Attributes`] runs a rule when its value is first asked for, and keeps the value.
//!
//! ```
//! use ramure::attribute::Attribute;
//!
//! static DEPTH: Attribute<usize> = Attribute::new("depth", |attributes, node| match node.parent() {
//!     Some(parent) => Ok(attributes.get(&DEPTH, parent)? + 1),
//!     None => Ok(0),
//! });
//! ```

mod evaluator;
mod fault;

pub use evaluator::Attributes;
pub use fault::{Fault, FaultKind, Instance};

use crate::Node;

/// How many times the attributes of one cycle are evaluated before it is held not to settle.
/// Monotone rules gain something in each round, and real sets are complete long before.
pub const MAX_ROUNDS: usize = 10_000;

/// How to compute a value of type `V` for a node. `D` is the type of [`Attributes::data`].
pub type Rule<V, D> = for<'t> fn(&mut Attributes<'t, D>, Node<'t>) -> Result<V, Fault>;

/// The definition of an attribute. Keep it in a `static`, whose address tells it from the others.
///
/// Each demand clones the value, so put a large one in an `Rc`.
pub struct Attribute<V, D = ()> {
    name: &'static str,
    rule: Rule<V, D>,
    circular: Option<Circular<V>>,
}

struct Circular<V> {
    start: fn() -> V,
    equal: fn(&V, &V) -> bool,
}

impl<V, D> Attribute<V, D> {
    /// An attribute whose value never depends on itself. If it does, that is a [`Fault`].
    pub const fn new(name: &'static str, rule: Rule<V, D>) -> Self {
        Self { name, rule, circular: None }
    }

    /// An attribute that may depend on itself. A cycle through it is evaluated again and again from
    /// `start`, until no value changes. With monotone rules, that is the least fixed point.
    pub const fn circular(name: &'static str, start: fn() -> V, rule: Rule<V, D>) -> Self
    where
        V: PartialEq,
    {
        Self { name, rule, circular: Some(Circular { start, equal: V::eq }) }
    }
}
