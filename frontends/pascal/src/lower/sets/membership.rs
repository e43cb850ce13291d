//! The operator `in`, which builds no set.

use ramure::Node;
use ramure::pass::{Typed, descend};
use ramure_backend::ir::{Address, Binary, Cell, Operand};

use super::window::{ends, narrowed};
use super::{Strays, Window};
use crate::lower::expressions::{Ordinal, contains, operands};
use crate::lower::places::Access;
use crate::lower::{Lowerer, Present};
use crate::syntax::ast::{self, BinaryOperator, Expression};

impl<'t> Lowerer<'t> {
    pub(in crate::lower) fn membership(&mut self, member: Ordinal, set: Node<'t>) -> Operand {
        descend(|| match Expression::cast(set).present() {
            Expression::Parenthesized(outer) => {
                self.membership(member, outer.inner().present().into())
            }
            Expression::Binary(binary) => {
                let [left, right] =
                    operands(binary).map(|operand| self.membership(member, operand));
                let operator = match binary.operator() {
                    Some(BinaryOperator::Plus) => Binary::Or,
                    Some(BinaryOperator::Star) => Binary::And,
                    _ => Binary::Greater,
                };
                self.code.binary(operator, left, right)
            }
            Expression::SetConstructor(constructor) if self.is_table(constructor) => {
                let range = self.extent(set);
                let value = self.set(set, range, Strays::Ignored);
                self.test_bit(member, value, Window::of(range))
            }
            Expression::SetConstructor(constructor) => {
                constructor.members().map(ends).fold(0.into(), |found, (low, high)| {
                    let low = self.word(low);
                    let here = match high.map(|high| self.word(high)) {
                        Some(high) => self.is_between(member.operand, low, high),
                        None => self.code.binary(Binary::Equal, member.operand, low),
                    };
                    self.code.binary(Binary::Or, found, here)
                })
            }
            _ => {
                let place = self.place(set, Access::Read);
                let value = self.stored_set(place);
                self.test_bit(member, value, Window::of_type(self.model, place.ty))
            }
        })
    }

    /// Whether a constructor is constant, and long enough for a bit to beat comparisons.
    fn is_table(&self, constructor: ast::SetConstructor<'t>) -> bool {
        let is_constant = |(low, high): (_, Option<_>)| {
            self.constant(low).and(self.constant(high.unwrap_or(low))).is_some()
        };
        let extent = self.extent(*constructor);
        constructor.members().count() > 2
            && constructor.members().map(ends).all(is_constant)
            && narrowed(extent) == extent
    }

    fn is_between(&mut self, value: Operand, low: Operand, high: Operand) -> Operand {
        let above = self.code.binary(Binary::GreaterOrEqual, value, low);
        let below = self.code.binary(Binary::LessOrEqual, value, high);
        self.code.binary(Binary::And, above, below)
    }

    fn test_bit(&mut self, member: Ordinal, mut set: Operand, window: Window) -> Operand {
        let (first, last) = window.range();
        let has_bit = if contains((first, last), member.range) {
            1.into()
        } else {
            self.is_between(member.operand, first.into(), last.into())
        };
        if window.words > 1 {
            // For a member that the set has no bit for, this reads some other word, to no effect.
            let bit = self.code.binary(Binary::Subtract, member.operand, first);
            let word = self.code.binary(Binary::ShiftRight, bit, 6);
            let offset = self.code.binary(Binary::Multiply, word, 8);
            let address = self.code.binary(Binary::Add, set, offset);
            set = self.code.load(Cell::I64, Address::from(address));
        }
        let shifted = self.code.binary(Binary::ShiftRight, set, member.operand);
        self.code.binary(Binary::And, shifted, has_bit)
    }
}
