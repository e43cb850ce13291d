//! Statements, expressions and calls.

use ramure::Span;
use ramure::names::DeclarationId;
use ramure::pass::descend;

use super::value::{Shared, Value, joined};
use super::{At, Machine, Outcome, Variables, fault};
use crate::program::{Call, Callee, Expr, ExprKind, Procedure, Statement};
use crate::syntax::ast::BinaryOperator as Operator;

/// How many calls may be under way, and how many blocks and expressions in all of them. They stop
/// an endless recursion before it exhausts memory.
const MAX_CALLS: usize = 50_000;
const MAX_LEVELS: usize = 500_000;

const OVERFLOW: &str = "the result does not fit in 64 bits";

pub(super) enum Flow {
    Next,
    Return(Option<Value>),
}

impl Machine<'_> {
    pub(super) fn block(&mut self, statements: &[Statement]) -> Outcome<Flow> {
        self.deeper(|this| {
            for statement in statements {
                if let flow @ Flow::Return(_) = this.statement(statement)? {
                    return Ok(flow);
                }
            }
            Ok(Flow::Next)
        })
    }

    pub(super) fn invoke(
        &mut self,
        callee: Callee,
        arguments: Vec<Value>,
        span: Span,
    ) -> Outcome<Option<Value>> {
        let program = self.program;
        match callee {
            Callee::Standard(standard) => self.standard(standard, &arguments, span),
            Callee::Declared(id) => self.enter(&program.procedures[&id], arguments, span),
        }
    }

    pub(super) fn enter(
        &mut self,
        procedure: &Procedure,
        arguments: Vec<Value>,
        span: Span,
    ) -> Outcome<Option<Value>> {
        if self.frames.len() >= MAX_CALLS || self.levels >= MAX_LEVELS {
            let limits = format!("{MAX_CALLS} calls, or {MAX_LEVELS} levels of nesting in them");
            return Err(fault(span, format!("the calls go too deep: the limit is {limits}")));
        }
        self.frames.push(procedure.parameters.iter().copied().zip(arguments).collect());
        let flow = self.block(&procedure.body);
        self.frames.pop();
        match flow? {
            Flow::Return(value) => Ok(value),
            Flow::Next if procedure.gives_value => {
                Err(fault(procedure.span, "this procedure has ended without giving its value"))
            }
            Flow::Next => Ok(None),
        }
    }

    fn deeper<T>(&mut self, inner: impl FnOnce(&mut Self) -> T) -> T {
        self.levels += 1;
        let result = descend(|| inner(self));
        self.levels -= 1;
        result
    }

    fn statement(&mut self, statement: &Statement) -> Outcome<Flow> {
        match statement {
            Statement::Declare(id, value) => {
                let value = self.value(value)?;
                self.innermost().insert(*id, value);
            }
            Statement::Assign(id, value) => {
                let new = self.value(value)?;
                *self.variable(*id, value.span)? = new;
            }
            Statement::Store { base, position, value } => {
                let whole = self.value(base)?;
                let key = self.value(position)?;
                whole.set(&key, self.value(value)?).at(base.span.to(position.span))?;
            }
            Statement::Perform(call) => drop(self.call(call)?),
            Statement::Return(value) => {
                return Ok(Flow::Return(value.as_ref().map(|it| self.value(it)).transpose()?));
            }
            Statement::If(branches, otherwise) => {
                for (condition, body) in branches {
                    if self.holds(condition)? {
                        return self.block(body);
                    }
                }
                return self.block(otherwise);
            }
            Statement::While(condition, body) => {
                while self.holds(condition)? {
                    if let flow @ Flow::Return(_) = self.block(body)? {
                        return Ok(flow);
                    }
                }
            }
            Statement::For(id, items, body) => {
                for item in self.value(items)?.items().at(items.span)? {
                    self.innermost().insert(*id, item);
                    if let flow @ Flow::Return(_) = self.block(body)? {
                        return Ok(flow);
                    }
                }
            }
        }
        Ok(Flow::Next)
    }

    fn innermost(&mut self) -> &mut Variables {
        self.frames.last_mut().unwrap_or(&mut self.globals)
    }

    fn variable(&mut self, id: DeclarationId, span: Span) -> Outcome<&mut Value> {
        let local = self.frames.last_mut().and_then(|frame| frame.get_mut(&id));
        let found = local.or(self.globals.get_mut(&id));
        found.ok_or_else(|| fault(span, "the `var` of this variable has not run yet"))
    }

    fn call(&mut self, call: &Call) -> Outcome<Option<Value>> {
        let arguments = self.values(&call.arguments)?;
        self.invoke(call.callee, arguments, call.span)
    }

    fn holds(&mut self, condition: &Expr) -> Outcome<bool> {
        self.value(condition)?.as_boolean().at(condition.span)
    }

    fn values(&mut self, all: &[Expr]) -> Outcome<Vec<Value>> {
        all.iter().map(|expr| self.value(expr)).collect()
    }

    fn value(&mut self, expr: &Expr) -> Outcome<Value> {
        self.deeper(|this| this.compute(expr))
    }

    fn compute(&mut self, &Expr { ref kind, span }: &Expr) -> Outcome<Value> {
        Ok(match kind {
            ExprKind::Integer(it) => Value::Integer(*it),
            ExprKind::Boolean(it) => Value::Boolean(*it),
            ExprKind::String(it) => Value::string(it),
            ExprKind::List(items) => Value::list(self.values(items)?),
            ExprKind::Table(pairs) => {
                let table = Value::Table(Shared::new(Default::default()));
                for (key, value) in pairs {
                    table.set(&self.value(key)?, self.value(value)?).at(key.span)?;
                }
                table
            }
            ExprKind::Variable(id) => self.variable(*id, span)?.clone(),
            ExprKind::Row(id) => Value::Row(*id),
            ExprKind::Call(call) => {
                self.call(call)?.ok_or_else(|| fault(span, "this call has given no value"))?
            }
            ExprKind::Subscript(parts) => {
                self.value(&parts[0])?.get(&self.value(&parts[1])?).at(span)?
            }
            ExprKind::Not(operand) => Value::Boolean(!self.holds(operand)?),
            ExprKind::Negate(operand) => {
                let operand = self.value(operand)?.as_integer().at(operand.span)?;
                Value::Integer(operand.checked_neg().ok_or_else(|| fault(span, OVERFLOW))?)
            }
            ExprKind::Binary(Operator::And, sides) => {
                Value::Boolean(self.holds(&sides[0])? && self.holds(&sides[1])?)
            }
            ExprKind::Binary(Operator::Or, sides) => {
                Value::Boolean(self.holds(&sides[0])? || self.holds(&sides[1])?)
            }
            ExprKind::Binary(operator, sides) => {
                let operands = [self.value(&sides[0])?, self.value(&sides[1])?];
                operate(*operator, &operands, [sides[0].span, sides[1].span], span)?
            }
        })
    }
}

fn operate(
    operator: Operator,
    operands: &[Value; 2],
    places: [Span; 2],
    span: Span,
) -> Outcome<Value> {
    let [left, right] = operands;
    let integers = || -> Outcome<_> {
        Ok((left.as_integer().at(places[0])?, right.as_integer().at(places[1])?))
    };
    let order = || match left {
        Value::String(left) => Ok((**left).cmp(right.as_str().at(places[1])?)),
        _ => integers().map(|(left, right)| left.cmp(&right)),
    };
    let arithmetic = |operation: fn(i64, i64) -> Option<i64>| -> Outcome<Value> {
        let (left, right) = integers()?;
        let why = if right == 0 { "division by zero" } else { OVERFLOW };
        operation(left, right).map(Value::Integer).ok_or_else(|| fault(span, why))
    };
    match operator {
        Operator::Equal => Ok(Value::Boolean(left.equals(right))),
        Operator::LessGreater => Ok(Value::Boolean(!left.equals(right))),
        Operator::Less => Ok(Value::Boolean(order()?.is_lt())),
        Operator::LessEqual => Ok(Value::Boolean(order()?.is_le())),
        Operator::Greater => Ok(Value::Boolean(order()?.is_gt())),
        Operator::GreaterEqual => Ok(Value::Boolean(order()?.is_ge())),
        Operator::Plus => arithmetic(i64::checked_add),
        Operator::Minus => arithmetic(i64::checked_sub),
        Operator::Star => arithmetic(i64::checked_mul),
        Operator::Slash => arithmetic(i64::checked_div),
        Operator::Mod => arithmetic(i64::checked_rem),
        Operator::Ampersand => Ok(Value::string(&joined(operands, "").at(span)?)),
        Operator::And | Operator::Or => unreachable!("these evaluate their own operands"),
    }
}
