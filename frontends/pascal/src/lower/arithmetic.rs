//! Arithmetic (6.7.2.2). Integers are computed in 64 bits, and then checked to fit in 32.

use ramure::Node;
use ramure_backend::ir::{Binary, Operand, Unary};

use super::Lowerer;
use super::expressions::{INTEGERS, Ordinal, Range, operands};
use crate::syntax::ast::{self, BinaryOperator};

const DIVISION_BY_ZERO: &str = "division by zero";

impl<'t> Lowerer<'t> {
    pub(super) fn arithmetic(
        &mut self,
        operator: BinaryOperator,
        binary: ast::Binary<'t>,
    ) -> Ordinal {
        let [left, right] = operands(binary).map(|operand| self.ordinal(operand));
        self.at(*binary);
        match operator {
            BinaryOperator::Plus => self.combined(Binary::Add, left, right),
            BinaryOperator::Minus => self.combined(Binary::Subtract, left, right),
            BinaryOperator::Star => self.combined(Binary::Multiply, left, right),
            BinaryOperator::Div => self.quotient(left, right),
            BinaryOperator::Mod => self.modulus(left, right),
            _ => {
                let left = self.widened(left.operand);
                let right = self.widened(right.operand);
                self.check_divisor(right, 0.0.into());
                let quotient = self.code.binary(Binary::Divide, left, right);
                self.finite(quotient)
            }
        }
    }

    /// A sum, a difference or a product.
    pub(super) fn combined(&mut self, operator: Binary, left: Ordinal, right: Ordinal) -> Ordinal {
        if self.is_real(left.operand) || self.is_real(right.operand) {
            let left = self.widened(left.operand);
            let right = self.widened(right.operand);
            let result = self.code.binary(operator, left, right);
            return if operator == Binary::Multiply { self.finite(result) } else { result.into() };
        }
        let (a, b) = left.range;
        let (c, d) = right.range;
        let range = match operator {
            Binary::Add => (a + c, b + d),
            Binary::Subtract => (a - d, b - c),
            _ => [a * d, b * c, b * d]
                .into_iter()
                .fold((a * c, a * c), |(low, high), one| (low.min(one), high.max(one))),
        };
        let operand = self.code.binary(operator, left.operand, right.operand);
        self.integer(operand, range)
    }

    pub(super) fn negated(&mut self, value: Ordinal, node: Node<'t>) -> Ordinal {
        self.at(node);
        if self.is_real(value.operand) {
            return self.code.unary(Unary::Negate, value.operand).into();
        }
        self.combined(Binary::Subtract, Ordinal::exactly(0), value)
    }

    /// A result, known to be in this range, that must be an integer.
    pub(super) fn integer(&mut self, operand: Operand, range: Range) -> Ordinal {
        self.limited(Ordinal { operand, range }, INTEGERS, |_| {
            "integer overflow: {0} is beyond maxint".into()
        })
    }

    /// A result that must not be too large for a real.
    pub(super) fn finite(&mut self, value: Operand) -> Ordinal {
        if self.checks_all {
            let zero = self.code.binary(Binary::Subtract, value, value);
            let is_finite = self.code.binary(Binary::Equal, zero, zero);
            self.code.check(is_finite, 1, 1, "real overflow: the result is too large");
        }
        value.into()
    }

    fn check_divisor(&mut self, divisor: Operand, zero: Operand) {
        let is_zero = self.code.binary(Binary::Equal, divisor, zero);
        self.code.check(is_zero, 0, 0, DIVISION_BY_ZERO);
    }

    fn quotient(&mut self, left: Ordinal, right: Ordinal) -> Ordinal {
        self.check_divisor(right.operand, 0.into());
        let (low, high) = left.range;
        let range = if right.range.0 >= 0 {
            (low.min(0), high.max(0))
        } else {
            (low.min(-high), high.max(-low))
        };
        let operand = self.code.binary(Binary::Divide, left.operand, right.operand);
        self.integer(operand, range)
    }

    /// Never negative, unlike a remainder.
    fn modulus(&mut self, left: Ordinal, right: Ordinal) -> Ordinal {
        let right = self.limited(right, (1, INTEGERS.1), |_| {
            "the right operand of `mod` is {0}, and must be above 0".into()
        });
        let range = (0, right.range.1 - 1);
        if let Operand::Int(divisor @ 1..) = right.operand
            && divisor.count_ones() == 1
        {
            return Ordinal {
                operand: self.code.binary(Binary::And, left.operand, divisor - 1),
                range,
            };
        }
        let remainder = self.code.binary(Binary::Remainder, left.operand, right.operand);
        let result = self.code.variable(remainder);
        if left.range.0 < 0 {
            let [negative, end] = [(); 2].map(|()| self.code.block());
            let is_negative = self.code.binary(Binary::Less, result, 0);
            self.code.branch(is_negative, negative, end);
            self.code.enter(negative);
            let raised = self.code.binary(Binary::Add, result, right.operand);
            self.code.assign(result, raised);
            self.code.enter(end);
        }
        Ordinal { operand: result.into(), range }
    }
}
