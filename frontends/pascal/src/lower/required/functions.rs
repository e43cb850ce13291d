//! The required functions (6.6.6).

use ramure::Node;
use ramure_backend::ir::{Binary, Unary};

use crate::check::model::{MAXINT, RequiredFunction, TypeId};
use crate::lower::expressions::{INTEGERS, Ordinal};
use crate::lower::{Lowerer, Present};

impl<'t> Lowerer<'t> {
    pub(in crate::lower) fn required_function(
        &mut self,
        function: RequiredFunction,
        node: Node<'t>,
        argument: Option<Node<'t>>,
    ) -> Ordinal {
        match function {
            RequiredFunction::Eof => {
                return Ordinal::truth(self.on_file("eof", node, argument, self.model.input));
            }
            RequiredFunction::Eoln => {
                return Ordinal::truth(self.on_file("eoln", node, argument, self.model.input));
            }
            _ => {}
        }
        let value = self.ordinal(argument.present());
        let ty = self.model.type_of(argument.present());
        self.at(node);
        match function {
            RequiredFunction::Abs => {
                let operand = self.code.unary(Unary::Abs, value.operand);
                let (low, high) = value.range;
                if self.is_real(operand) {
                    operand.into()
                } else {
                    self.integer(operand, (0, high.max(-low)))
                }
            }
            RequiredFunction::Sqr => self.combined(Binary::Multiply, value, value),
            RequiredFunction::Sin => self.of_real(Unary::Sin, value),
            RequiredFunction::Cos => self.of_real(Unary::Cos, value),
            RequiredFunction::Arctan => self.of_real(Unary::Arctan, value),
            RequiredFunction::Exp => {
                let result = self.of_real(Unary::Exp, value);
                self.finite(result.operand)
            }
            RequiredFunction::Ln => self.of_positive(
                Unary::Ln,
                value,
                Binary::Greater,
                "`ln` of {0:real}, which is not above 0",
            ),
            RequiredFunction::Sqrt => self.of_positive(
                Unary::Sqrt,
                value,
                Binary::GreaterOrEqual,
                "`sqrt` of {0:real}, which is below 0",
            ),
            RequiredFunction::Trunc => self.truncated(value),
            RequiredFunction::Round => {
                let rounded = self.of_real(Unary::Round, value);
                self.truncated(rounded)
            }
            RequiredFunction::Chr => {
                self.limited(value, (0, 255), |_| "`chr` of {0}, which is outside {1}..{2}".into())
            }
            RequiredFunction::Succ => self.neighbour(value, ty, 1),
            RequiredFunction::Pred => self.neighbour(value, ty, -1),
            RequiredFunction::Odd => {
                Ordinal::truth(self.code.binary(Binary::And, value.operand, 1))
            }
            RequiredFunction::Ord | RequiredFunction::Eof | RequiredFunction::Eoln => value,
        }
    }

    fn of_real(&mut self, operator: Unary, value: Ordinal) -> Ordinal {
        let real = self.widened(value.operand);
        self.code.unary(operator, real).into()
    }

    fn of_positive(
        &mut self,
        operator: Unary,
        value: Ordinal,
        against_zero: Binary,
        message: &str,
    ) -> Ordinal {
        let real = self.widened(value.operand);
        let is_allowed = self.code.binary(against_zero, real, 0.0);
        self.code.require(is_allowed, message, &[real]);
        self.code.unary(operator, real).into()
    }

    fn truncated(&mut self, value: Ordinal) -> Ordinal {
        let real = self.widened(value.operand);
        let magnitude = self.code.unary(Unary::Abs, real);
        let fits = self.code.binary(Binary::Less, magnitude, (MAXINT + 1) as f64);
        self.code.require(fits, "integer overflow: {0:real} is beyond maxint", &[real]);
        Ordinal { operand: self.code.unary(Unary::Truncate, real), range: INTEGERS }
    }

    fn neighbour(&mut self, value: Ordinal, ty: TypeId, step: i64) -> Ordinal {
        let (low, high) = self.range_of(self.model.host(ty));
        let (edge, which) = if step > 0 { (high, "successor") } else { (low, "predecessor") };
        let operand = self.code.binary(Binary::Add, value.operand, step);
        let range = (value.range.0 + step, value.range.1 + step);
        self.limited(Ordinal { operand, range }, (low, high), |this| {
            format!("{} has no {which}", this.model.show_ordinal(this.tree, ty, edge))
        })
    }
}
