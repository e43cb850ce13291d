//! Expressions (6.7). Each ordinal value comes with the range that it is known to be in, so that
//! only the checks that can fail are made.

use ramure::Node;
use ramure::pass::{Typed, descend};
use ramure_backend::ir::{self, Binary, BlockId, Operand, Primitive, Unary};

use super::places::Access;
use super::{Lowerer, Present, calls};
use crate::check::model::{Entity, Type, TypeId, Value};
use crate::syntax::ast::{self, BinaryOperator, Expression};

/// The least and the greatest value.
pub(super) type Range = (i64, i64);

/// What an `integer` holds, which is one more than from `-maxint` to `maxint`.
pub(super) const INTEGERS: Range = (i32::MIN as i64, i32::MAX as i64);

/// How many values of an enumerated type a message can name. Later ones are shown as numbers.
const MAX_NAMED: usize = 128;

/// A value of one word. The range of a real or a pointer means nothing.
#[derive(Clone, Copy)]
pub(super) struct Ordinal {
    pub operand: Operand,
    pub range: Range,
}

impl Ordinal {
    pub fn exactly(value: i64) -> Self {
        Self { operand: value.into(), range: (value, value) }
    }

    pub fn truth(operand: Operand) -> Self {
        Self { operand, range: (0, 1) }
    }
}

impl From<Operand> for Ordinal {
    fn from(operand: Operand) -> Self {
        Self { operand, range: INTEGERS }
    }
}

pub(super) fn contains(outer: Range, inner: Range) -> bool {
    inner.0 > inner.1 || (outer.0 <= inner.0 && inner.1 <= outer.1)
}

/// The two operands of an operator.
pub(super) fn operands(binary: ast::Binary<'_>) -> [Node<'_>; 2] {
    [binary.left(), binary.right()].map(|operand| operand.present().into())
}

impl<'t> Lowerer<'t> {
    /// The value of an expression as a variable of a type takes it (6.4.6): one word, or else the
    /// address of the value.
    pub(super) fn value_for(&mut self, ty: TypeId, node: Node<'t>) -> Operand {
        match self.model[ty] {
            Type::Set(_) => self.set_for(ty, node),
            _ if self.layouts[ty].cell.is_none() => self.structure(node),
            _ => {
                let value = self.ordinal(node);
                self.at(node);
                self.converted(value, ty)
            }
        }
    }

    /// A value of one word, as a variable of a type takes it.
    pub(super) fn converted(&mut self, value: Ordinal, ty: TypeId) -> Operand {
        match self.model[ty] {
            Type::Real => self.widened(value.operand),
            Type::Pointer(_) => value.operand,
            _ => self.within(value, ty, "the value").operand,
        }
    }

    pub(super) fn word(&mut self, node: Node<'t>) -> Operand {
        self.ordinal(node).operand
    }

    pub(super) fn real(&mut self, node: Node<'t>) -> Operand {
        let value = self.word(node);
        self.widened(value)
    }

    /// The value of an expression that is an ordinal, a real or a pointer.
    pub(super) fn ordinal(&mut self, node: Node<'t>) -> Ordinal {
        match self.model.value_of(self.names, node) {
            Some(Value::Ordinal(value)) => return Ordinal::exactly(value),
            Some(Value::Real(value)) => return Operand::from(value).into(),
            _ => {}
        }
        descend(|| match Expression::cast(node).present() {
            Expression::Nil(_) => Ordinal::exactly(0),
            Expression::Parenthesized(outer) => self.ordinal(outer.inner().present().into()),
            Expression::Not(not) => {
                let operand = self.word(not.operand().present().into());
                Ordinal::truth(self.code.binary(Binary::Equal, operand, 0))
            }
            Expression::Signed(signed) => {
                let operand = self.ordinal(signed.operand().present().into());
                if signed.sign() == Some(ast::SignedConstantSign::Minus) {
                    self.negated(operand, node)
                } else {
                    operand
                }
            }
            Expression::Binary(binary) => self.binary(binary),
            Expression::FunctionCall(_) => {
                let (name, arguments) = calls::parts(node).present();
                self.named(node, name, &arguments)
            }
            Expression::Use(entire) => self.named(node, entire.name().present(), &[]),
            _ => self.variable(node),
        })
    }

    /// Jumps by the value of a Boolean expression.
    pub(super) fn condition(&mut self, node: Node<'t>, then: BlockId, otherwise: BlockId) {
        descend(|| match Expression::cast(node).present() {
            Expression::Parenthesized(outer) => {
                self.condition(outer.inner().present().into(), then, otherwise)
            }
            Expression::Not(not) => self.condition(not.operand().present().into(), otherwise, then),
            Expression::Binary(binary) if self.is_lazy(binary) => {
                let [left, right] = operands(binary);
                let more = self.code.block();
                match binary.operator() {
                    Some(BinaryOperator::And) => self.condition(left, more, otherwise),
                    _ => self.condition(left, then, more),
                }
                self.code.enter(more);
                self.condition(right, then, otherwise);
            }
            _ => {
                let value = self.word(node);
                self.code.branch(value, then, otherwise);
            }
        })
    }

    /// The address of an array or a record.
    pub(super) fn structure(&mut self, mut node: Node<'t>) -> Operand {
        while let Some(outer) = ast::Parenthesized::cast(node) {
            node = outer.inner().present().into();
        }
        if let Some(Value::String(token)) = self.model.value_of(self.names, node) {
            return self
                .module
                .text(&Value::characters(self.tree.node(token)).collect::<Vec<_>>())
                .into();
        }
        let place = self.whole_place(node, Access::Read);
        self.code.address(place.address())
    }

    /// The address and the length of a string, all of whose characters must be defined.
    pub(super) fn string(&mut self, node: Node<'t>) -> (Operand, Operand) {
        let address = self.structure(node);
        let length = self.size_of(self.model.type_of(node));
        if self.model.value_of(self.names, node).is_none() {
            self.at(node);
            self.check_defined(
                address,
                length,
                0,
                &format!("a character of {} is undefined", self.quote(node)),
            );
        }
        (address, length)
    }

    pub(super) fn constant(&self, node: Node<'t>) -> Option<i64> {
        self.model.value_of(self.names, node)?.ordinal()
    }

    pub(super) fn range_of(&self, ty: TypeId) -> Range {
        if ty == TypeId::INTEGER {
            return INTEGERS;
        }
        self.model.range(ty).unwrap_or(INTEGERS)
    }

    /// Checks that a value is one of an ordinal type. `what` names it in the message.
    pub(super) fn within(&mut self, value: Ordinal, ty: TypeId, what: &str) -> Ordinal {
        let range = self.range_of(ty);
        self.limited(value, range, |this| this.outside(what, ty, Some(range)))
    }

    pub(super) fn limited(
        &mut self,
        value: Ordinal,
        range: Range,
        message: impl FnOnce(&Self) -> String,
    ) -> Ordinal {
        if !(range.0 <= value.range.0 && value.range.1 <= range.1) {
            self.code.check(value.operand, range.0, range.1, &message(self));
        }
        Ordinal {
            range: (value.range.0.clamp(range.0, range.1), value.range.1.clamp(range.0, range.1)),
            ..value
        }
    }

    /// The message of a check against a range, which may be known only at run time.
    pub(super) fn outside(&self, what: &str, ty: TypeId, range: Option<Range>) -> String {
        let bound = |bound| self.model.show_ordinal(self.tree, ty, bound);
        let (low, high) = match range {
            Some((low, high)) => (bound(low), bound(high)),
            None => (self.shown(ty, 1), self.shown(ty, 2)),
        };
        format!("{what} {} is outside {low}..{high}", self.shown(ty, 0))
    }

    /// How a message shows an argument that is of an ordinal type.
    pub(super) fn shown(&self, ty: TypeId, argument: usize) -> String {
        let style = match &self.model[self.model.host(ty)] {
            Type::Char => ":char".into(),
            Type::Boolean => "|false|true".into(),
            Type::Enumerated(constants) => {
                let named = constants.iter().take(MAX_NAMED);
                named.flat_map(|&id| ["|", self.names.name(self.tree, id)]).collect()
            }
            _ => String::new(),
        };
        format!("{{{argument}{style}}}")
    }

    pub(super) fn widened(&mut self, value: Operand) -> Operand {
        if self.is_real(value) { value } else { self.code.unary(Unary::ToReal, value) }
    }

    pub(super) fn is_real(&self, value: Operand) -> bool {
        self.code.type_of(value) == ir::Type::Real
    }

    fn named(&mut self, node: Node<'t>, name: ast::Name<'t>, arguments: &[Node<'t>]) -> Ordinal {
        let id = self.declaration(name);
        let range = self.range_of(self.model.type_of(node));
        if let Some(&(_, counter, range)) =
            self.activation.counters.iter().rfind(|counter| counter.0 == id)
        {
            return Ordinal { operand: counter.into(), range };
        }
        match self.model[id] {
            Entity::Routine(routine) => {
                Ordinal { operand: self.call(node, name, routine, arguments), range }
            }
            Entity::RequiredFunction(function) => {
                self.required_function(function, node, arguments.first().copied())
            }
            Entity::Bound(_) => Ordinal { operand: self.bound(id), range },
            _ => self.variable(node),
        }
    }

    fn variable(&mut self, node: Node<'t>) -> Ordinal {
        let place = self.place(node, Access::Read);
        Ordinal { operand: self.load(place), range: self.range_of(place.ty) }
    }

    /// Whether this is `and` or `or`, with a right operand that calls none of the program's
    /// functions, and so need not be evaluated when the left one decides.
    fn is_lazy(&self, binary: ast::Binary<'t>) -> bool {
        matches!(binary.operator(), Some(BinaryOperator::And | BinaryOperator::Or))
            && !operands(binary)[1]
                .tokens()
                .any(|token| matches!(self.entity(token), Entity::Routine(_)))
    }

    fn binary(&mut self, binary: ast::Binary<'t>) -> Ordinal {
        let [left, right] = operands(binary);
        let operator = match binary.operator().present() {
            _ if self.is_lazy(binary) => {
                let [holds, end] = [(); 2].map(|()| self.code.block());
                let result = self.code.variable(0);
                self.condition(*binary, holds, end);
                self.code.enter(holds);
                self.code.assign(result, 1);
                self.code.enter(end);
                return Ordinal::truth(result.into());
            }
            BinaryOperator::In => {
                let member = self.ordinal(left);
                return Ordinal::truth(self.membership(member, right));
            }
            BinaryOperator::And => Binary::And,
            BinaryOperator::Or => Binary::Or,
            BinaryOperator::Equal => Binary::Equal,
            BinaryOperator::LessGreater => Binary::NotEqual,
            BinaryOperator::Less => Binary::Less,
            BinaryOperator::LessEqual => Binary::LessOrEqual,
            BinaryOperator::Greater => Binary::Greater,
            BinaryOperator::GreaterEqual => Binary::GreaterOrEqual,
            arithmetic => return self.arithmetic(arithmetic, binary),
        };
        let (left, right) = match self.model[self.model.type_of(left)] {
            Type::Set(_) | Type::EmptySet => {
                return Ordinal::truth(self.compare_sets(operator, left, right));
            }
            Type::Array(_) | Type::Conformant(_) => {
                let (left, length) = self.string(left);
                let (right, _) = self.string(right);
                (self.code.primitive(Primitive::Compare, &[left, right, length]), 0.into())
            }
            _ => match (self.word(left), self.word(right)) {
                (left, right) if self.is_real(left) || self.is_real(right) => {
                    (self.widened(left), self.widened(right))
                }
                words => words,
            },
        };
        Ordinal::truth(self.code.binary(operator, left, right))
    }
}
