//! Which members a set can have, and which words hold them.

use ramure::Node;
use ramure::pass::{Typed, descend};

use crate::check::model::{Model, Type, TypeId};
use crate::lower::expressions::{Range, operands};
use crate::lower::{Lowerer, Present};
use crate::syntax::ast::{self, BinaryOperator, Expression};

/// A base type with more values than this is too wide for a set to have a bit for each. Such a set
/// would take over 8 KiB.
const MAX_MEMBERS: i64 = 1 << 16;

/// How many of its values, those nearest to 0, a set of such a type can hold. It then takes 1 KiB.
const KEPT_MEMBERS: i64 = 1 << 13;

const NOTHING: Range = (0, -1);

/// The words of a set. Word `n` holds the members from `64n` to `64n + 63`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::lower) struct Window {
    pub first: i64,
    pub words: i64,
}

impl Window {
    pub fn of_type(model: &Model, ty: TypeId) -> Self {
        Self::of(capacity(model, ty))
    }

    pub(super) fn of((low, high): Range) -> Self {
        Self { first: low >> 6, words: ((high >> 6) - (low >> 6) + 1).max(1) }
    }

    /// The members that it has a bit for.
    pub(super) fn range(self) -> Range {
        (64 * self.first, 64 * (self.first + self.words) - 1)
    }

    pub(super) fn size(self) -> i64 {
        8 * self.words
    }
}

/// The members that a variable of a set type can hold.
pub(super) fn capacity(model: &Model, ty: TypeId) -> Range {
    if let Type::Set(set) = model[ty] { narrowed(model.range(set.base).present()) } else { NOTHING }
}

/// As much of a range as one set can hold.
pub(super) fn narrowed((low, high): Range) -> Range {
    if high - low < MAX_MEMBERS {
        return (low, high);
    }
    let low = (-KEPT_MEMBERS / 2).clamp(low, high - KEPT_MEMBERS + 1);
    (low, low + KEPT_MEMBERS - 1)
}

pub(super) fn hull(a: Range, b: Range) -> Range {
    match (a.0 > a.1, b.0 > b.1) {
        (true, _) => b,
        (_, true) => a,
        _ => (a.0.min(b.0), a.1.max(b.1)),
    }
}

/// The first and, for a range, the last member that a part of a constructor gives.
pub(super) fn ends(member: ast::Member<'_>) -> (Node<'_>, Option<Node<'_>>) {
    match member {
        ast::Member::Range(range) => (range.low().present().into(), range.high().map(Into::into)),
        _ => (member.into(), None),
    }
}

impl<'t> Lowerer<'t> {
    /// A range that holds every member that an expression may have.
    pub(super) fn extent(&self, node: Node<'t>) -> Range {
        let values = |node| match self.constant(node) {
            Some(value) => (value, value),
            None => self.range_of(self.model.type_of(node)),
        };
        descend(|| match Expression::cast(node).present() {
            Expression::Parenthesized(outer) => self.extent(outer.inner().present().into()),
            Expression::SetConstructor(constructor) => {
                let ranges = constructor
                    .members()
                    .map(ends)
                    .map(|(low, high)| (values(low).0, values(high.unwrap_or(low)).1));
                ranges.fold(NOTHING, hull)
            }
            Expression::Binary(binary) => {
                let [left, right] = operands(binary).map(|operand| self.extent(operand));
                match binary.operator() {
                    Some(BinaryOperator::Plus) => hull(left, right),
                    Some(BinaryOperator::Star) => {
                        hull(NOTHING, (left.0.max(right.0), left.1.min(right.1)))
                    }
                    _ => left,
                }
            }
            _ => capacity(self.model, self.model.type_of(node)),
        })
    }
}
