//! Arithmetic, Boolean and designational expressions (3).

use ramure::Node;
use ramure::pass::{Typed, descend};
use ramure_backend::Checks;
use ramure_backend::ir::{self, Binary, Operand, Unary};

use super::storage::Binding;
use super::values::Value;
use super::variables::Reading;
use super::{Lowering, sure};
use crate::check::model::{Kind, Type};
use crate::syntax::ast::{
    self, BinaryOperator as Operator, Expression, LogicalValue, SignedSign, Variable,
};

impl<'t> Lowering<'t> {
    /// An expression, as a value of this type.
    pub fn operand(&mut self, node: impl Into<Node<'t>>, wanted: Type) -> Operand {
        self.converted(node.into(), wanted, Reading::Use).operand
    }

    pub fn converted(&mut self, node: Node<'t>, wanted: Type, reading: Reading) -> Value {
        let value = match Variable::cast(node) {
            // A number that was passed for an unspecified parameter may be a label too.
            Some(Variable::Use(name)) if wanted == Type::Label => {
                match self.binding(self.declaration(name.name())) {
                    Binding::ByName(slot) => {
                        self.at(node);
                        let descriptor = self.pointer_in(slot);
                        self.value_of(descriptor, wanted)
                    }
                    _ => self.read(Variable::Use(name), reading),
                }
            }
            Some(variable) => descend(|| self.read(variable, reading)),
            None => self.value(node),
        };
        self.at(node);
        self.convert(value, wanted)
    }

    pub fn value(&mut self, node: impl Into<Node<'t>>) -> Value {
        let node = node.into();
        descend(|| match sure(Expression::cast(node)) {
            Expression::Choice(choice) => self.choice(choice),
            Expression::Binary(binary) => self.binary(binary),
            Expression::Not(not) => {
                let operand = self.operand(sure(not.operand()), Type::Boolean);
                let result = self.code().binary(Binary::Equal, operand, 0);
                self.typed(Type::Boolean, result)
            }
            Expression::Signed(signed) => self.signed(signed),
            Expression::Logical(logical) => {
                self.typed(Type::Boolean, i64::from(logical.value() == Some(LogicalValue::True)))
            }
            Expression::FunctionCall(call) => {
                self.call(node, self.declaration(call.name()), call.arguments().collect())
            }
            Expression::Parenthesized(brackets) => self.value(sure(brackets.inner())),
            Expression::Use(name) => self.read(Variable::Use(name), Reading::Use),
            Expression::Subscripted(element) => {
                self.read(Variable::Subscripted(element), Reading::Use)
            }
            Expression::Integer(_) if self.types.0[node] == Type::Label => {
                let label = sure(self.numbered_label(node));
                self.typed(Type::Label, label)
            }
            Expression::Integer(number) => {
                self.typed(Type::Integer, sure(number.text().parse::<i64>().ok()))
            }
            Expression::Real(number) => self.typed(Type::Real, number.value()),
        })
    }

    /// The label that an unsigned integer names, if it names one.
    pub fn numbered_label(&mut self, number: Node<'t>) -> Option<Operand> {
        let Binding::Label(landing) = self.binding(self.names.declaration_at(number.id())?) else {
            return None;
        };
        Some(self.label_value(landing))
    }

    /// `+`, `-` or `×`.
    pub fn arithmetic(&mut self, operator: Binary, left: Value, right: Value) -> Value {
        let of = left.of.wider(right.of);
        let left = self.convert(left, of);
        let right = self.convert(right, of);
        let operand = self.code().binary(operator, left.operand, right.operand);
        if of.is_dynamic() {
            let tag = self.library("result_type", &[left.tag, right.tag, operand]);
            return Value { of, operand, tag };
        }
        self.within_range(of, operand)
    }

    pub fn compare(&mut self, operator: Binary, left: Value, right: Value) -> Operand {
        let of = if left.of.wider(right.of) == Type::Integer { Type::Integer } else { Type::Real };
        let left = self.convert(left, of);
        let right = self.convert(right, of);
        self.code().binary(operator, left.operand, right.operand)
    }

    fn within_range(&mut self, of: Type, operand: Operand) -> Value {
        if of == Type::Integer {
            let message = "integer overflow: {0} is outside {1}..{2}";
            self.code().check(operand, i64::from(i32::MIN), i64::from(i32::MAX), message);
        } else if self.checks == Checks::All {
            let size = self.code().unary(Unary::Abs, operand);
            let is_finite = self.code().binary(Binary::LessOrEqual, size, f64::MAX);
            self.code().check(
                is_finite,
                1,
                1,
                "real overflow: the result is greater than `maxreal`",
            );
        }
        self.typed(of, operand)
    }

    fn signed(&mut self, node: ast::Signed<'t>) -> Value {
        let of = self.types.0[node];
        let value = self.converted(sure(node.operand()).into(), of, Reading::Use);
        if node.sign() == Some(SignedSign::Plus) {
            return value;
        }
        let minus_one = self.typed(Type::Integer, -1);
        self.at(node);
        self.arithmetic(Binary::Multiply, minus_one, value)
    }

    fn choice(&mut self, node: ast::Choice<'t>) -> Value {
        let of = self.types.0[node];
        let test = self.operand(sure(node.test()), Type::Boolean);
        let code = self.code();
        let result = code.local(of.lowered());
        let tag = code.local(ir::Type::Int);
        let [then, otherwise, end] = [(); 3].map(|()| code.block());
        code.branch(test, then, otherwise);
        let consequent = sure(node.consequent());
        let alternative = sure(node.alternative());
        for (block, branch) in [(then, consequent.into()), (otherwise, alternative.into())] {
            self.code().enter(block);
            let value = self.converted(branch, of, Reading::Use);
            let code = self.code();
            code.assign(result, value.operand);
            code.assign(tag, value.tag);
            code.jump(end);
        }
        self.code().enter(end);
        Value { of, operand: result.into(), tag: tag.into() }
    }

    fn binary(&mut self, node: ast::Binary<'t>) -> Value {
        let operator = sure(node.operator());
        if operator.is_logical() {
            let result = self.logical(operator, node);
            return self.typed(Type::Boolean, result);
        }
        let left = self.value(sure(node.left()));
        let right = self.value(sure(node.right()));
        self.at(sure(node.operator_token()));
        let comparison = match operator {
            Operator::Plus => return self.arithmetic(Binary::Add, left, right),
            Operator::Minus => return self.arithmetic(Binary::Subtract, left, right),
            Operator::Times => return self.arithmetic(Binary::Multiply, left, right),
            Operator::Slash => return self.divide(Type::Real, left, right),
            Operator::Divide => return self.divide(Type::Integer, left, right),
            Operator::UpArrow => return self.power(left, right),
            Operator::Less => Binary::Less,
            Operator::LessEqual => Binary::LessOrEqual,
            Operator::Equal => Binary::Equal,
            Operator::GreaterEqual => Binary::GreaterOrEqual,
            Operator::Greater => Binary::Greater,
            _ => Binary::NotEqual,
        };
        let result = self.compare(comparison, left, right);
        self.typed(Type::Boolean, result)
    }

    fn divide(&mut self, of: Type, left: Value, right: Value) -> Value {
        let [left, right] = [left, right].map(|value| match of {
            Type::Integer if value.of.is_dynamic() => {
                self.library("as_exact_integer", &[value.tag, value.operand])
            }
            _ => self.convert(value, of).operand,
        });
        let zero = if of == Type::Integer { Operand::from(0) } else { 0.0.into() };
        let code = self.code();
        let is_zero = code.binary(Binary::Equal, right, zero);
        code.check(is_zero, 0, 0, "division by zero");
        let quotient = code.binary(Binary::Divide, left, right);
        self.within_range(of, quotient)
    }

    fn power(&mut self, base: Value, exponent: Value) -> Value {
        let (function, of) = match (base.of, exponent.of) {
            (Type::Integer, Type::Integer) => ("integer_power", Type::Integer),
            (Type::Real, Type::Integer) => ("repeated_power", Type::Real),
            (_, Type::Real) => ("real_power", Type::Real),
            _ => {
                let [base, exponent] = [base, exponent].map(|v| self.convert(v, Type::Arithmetic));
                let arguments = [base.tag, base.operand, exponent.tag, exponent.operand];
                let result = self.library("any_power", &arguments);
                return self.dynamic(result);
            }
        };
        let base = self.convert(base, of);
        let result = self.library(function, &[base.operand, exponent.operand]);
        self.typed(of, result)
    }

    /// A right operand that can have no effect is computed only if it matters, so that a test on
    /// the left may guard a subscript on the right.
    fn logical(&mut self, operator: Operator, node: ast::Binary<'t>) -> Operand {
        let left = self.operand(sure(node.left()), Type::Boolean);
        let right = sure(node.right());
        let (combine, left) = match operator {
            Operator::And => (Binary::And, left),
            Operator::Or => (Binary::Or, left),
            Operator::Superset => (Binary::Or, self.code().binary(Binary::Equal, left, 0)),
            _ => (Binary::Equal, left),
        };
        if combine == Binary::Equal || self.may_have_effects(right.into()) {
            let right = self.operand(right, Type::Boolean);
            return self.code().binary(combine, left, right);
        }
        let code = self.code();
        let result = code.variable(left);
        let more = code.block();
        let end = code.block();
        let (then, otherwise) = if combine == Binary::And { (more, end) } else { (end, more) };
        code.branch(left, then, otherwise);
        code.enter(more);
        let right = self.operand(right, Type::Boolean);
        self.code().assign(result, right);
        self.code().enter(end);
        result.into()
    }

    fn may_have_effects(&self, expression: Node<'t>) -> bool {
        let mut named =
            expression.tokens().filter_map(|token| self.names.declaration_at(token.id()));
        named.any(|id| match self.binding(id) {
            Binding::Procedure(..) => true,
            Binding::ByName(_) => self.quantity(id).kind != Kind::String,
            _ => false,
        })
    }
}
