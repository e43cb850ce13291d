//! Operators and set constructors (6.7.1, 6.7.2).

use ramure::Node;
use ramure::names::Role;
use ramure::pass::Typed;

use super::checker::Checker;
use super::faults::error;
use super::model::{Packing, Set, Type, TypeId};
use crate::codes;
use crate::syntax::ast::{self, BinaryOperator as Operator, Visitor};

impl<'t> Checker<'t> {
    #[inline]
    pub(super) fn binary(&mut self, node: ast::Binary<'t>, left: TypeId, right: TypeId) -> TypeId {
        if !left.is_known() || !right.is_known() {
            return TypeId::UNKNOWN;
        }
        let Some(operator) = node.operator() else {
            return TypeId::UNKNOWN;
        };
        self.operation(operator, self.model.host(left), self.model.host(right)).unwrap_or_else(
            || {
                self.refuse_operands(node, operator, left, right);
                TypeId::UNKNOWN
            },
        )
    }

    pub(super) fn set_constructor(&mut self, node: ast::SetConstructor<'t>) -> TypeId {
        let mut first = None::<(Node<'t>, TypeId)>;
        let mut is_sound = node.members().is_complete();
        let values = node.members().flat_map(|member| match member {
            ast::Member::Range(range) => [range.low(), range.high()].map(|end| end.map(|end| *end)),
            _ => [Some(*member), None],
        });
        for value in values.flatten() {
            let ty = self.visit(value, Role::Read).ty;
            let (other, base) = *first.get_or_insert((value, self.model.host(ty)));
            if is_sound && !self.model.is_ordinal(ty) {
                self.wrong_type(
                    codes::TYPE_MISMATCH,
                    value,
                    "the members of a set must be of an ordinal type",
                    ty,
                );
                is_sound = false;
            } else if is_sound && base != self.model.host(ty) {
                self.report(
                    self.mismatch(value, base, ty)
                        .with_label(other.span(), "the first member sets the type"),
                );
                is_sound = false;
            }
        }
        match first {
            _ if !is_sound => TypeId::UNKNOWN,
            Some((_, base)) => self.canonical_set(Set { base, packing: Packing::Either }),
            None => TypeId::EMPTY_SET,
        }
    }

    /// The type of a result, from the host types of the operands.
    #[inline]
    fn operation(&mut self, operator: Operator, left: TypeId, right: TypeId) -> Option<TypeId> {
        let both = |ty| left == ty && right == ty;
        let numbers = self.model.is_number(left) && self.model.is_number(right);
        match operator {
            Operator::Plus | Operator::Minus | Operator::Star if both(TypeId::INTEGER) => {
                Some(TypeId::INTEGER)
            }
            Operator::Plus | Operator::Minus | Operator::Star if !numbers => {
                self.set_operation(left, right)
            }
            Operator::Plus | Operator::Minus | Operator::Star | Operator::Slash => {
                if numbers {
                    Some(TypeId::REAL)
                } else {
                    None
                }
            }
            Operator::Div | Operator::Mod => {
                if both(TypeId::INTEGER) {
                    Some(TypeId::INTEGER)
                } else {
                    None
                }
            }
            Operator::And | Operator::Or => {
                if both(TypeId::BOOLEAN) {
                    Some(TypeId::BOOLEAN)
                } else {
                    None
                }
            }
            Operator::In => {
                if match self.model[right] {
                    Type::Set(set) => self.model.host(set.base) == left,
                    Type::EmptySet => self.model.is_ordinal(left),
                    _ => false,
                } {
                    Some(TypeId::BOOLEAN)
                } else {
                    None
                }
            }
            Operator::Equal
            | Operator::LessGreater
            | Operator::Less
            | Operator::LessEqual
            | Operator::Greater
            | Operator::GreaterEqual => {
                if numbers
                    || (self.model.are_compatible(left, right) && self.can_compare(operator, left))
                {
                    Some(TypeId::BOOLEAN)
                } else {
                    None
                }
            }
        }
    }

    fn can_compare(&self, operator: Operator, ty: TypeId) -> bool {
        match self.model[ty] {
            Type::Pointer(_) | Type::Nil => {
                matches!(operator, Operator::Equal | Operator::LessGreater)
            }
            Type::Set(_) | Type::EmptySet => {
                !matches!(operator, Operator::Less | Operator::Greater)
            }
            _ => {
                ty == TypeId::REAL
                    || self.model.is_ordinal(ty)
                    || self.model.string_length(ty).is_some()
            }
        }
    }

    fn set_operation(&mut self, left: TypeId, right: TypeId) -> Option<TypeId> {
        let set = match (&self.model[left], &self.model[right]) {
            _ if !self.model.are_compatible(left, right) => return None,
            (Type::EmptySet, Type::EmptySet) => return Some(TypeId::EMPTY_SET),
            (Type::Set(Set { packing: Packing::Either, .. }) | Type::EmptySet, &Type::Set(set))
            | (&Type::Set(set), _) => set,
            _ => return None,
        };
        Some(self.canonical_set(Set { base: self.model.host(set.base), ..set }))
    }

    fn canonical_set(&mut self, set: Set) -> TypeId {
        *self.set_types.entry(set).or_insert_with(|| self.model.add_type(Type::Set(set)))
    }

    #[cold]
    fn refuse_operands(
        &mut self,
        node: ast::Binary<'t>,
        operator: Operator,
        left: TypeId,
        right: TypeId,
    ) {
        let (Some(token), Some(first), Some(second)) =
            (node.operator_token(), node.left(), node.right())
        else {
            return;
        };
        let sign = token.text();
        let types = format!("{} and {}", self.show(left), self.show(right));
        let (wanted, compares) = match operator {
            Operator::Plus | Operator::Minus | Operator::Star => {
                ("two numbers, or two sets of one type", false)
            }
            Operator::Slash => ("two numbers", false),
            Operator::Div | Operator::Mod => ("two integers", false),
            Operator::And | Operator::Or => ("two Booleans", false),
            Operator::In => ("an ordinal value and a set of such values", false),
            Operator::Equal | Operator::LessGreater => {
                ("ordinal values, numbers, strings, sets or pointers", true)
            }
            Operator::LessEqual | Operator::GreaterEqual => {
                ("ordinal values, numbers, strings or sets", true)
            }
            Operator::Less | Operator::Greater => ("ordinal values, numbers or strings", true),
        };
        let fault = if !compares {
            error(codes::BAD_OPERAND, token, format!("`{sign}` takes {wanted}, not {types}"))
        } else if self.model.are_compatible(left, right) {
            error(
                codes::BAD_OPERAND,
                token,
                format!("`{sign}` compares {wanted}, not {}", self.show(left)),
            )
        } else {
            self.with_reason(
                error(codes::BAD_OPERAND, token, format!("`{sign}` cannot compare {types}")),
                left,
                right,
            )
        };
        let fault = fault
            .with_label(first.span(), self.show(left))
            .with_label(second.span(), self.show(right));
        let is_bare = |operand: ast::Expression<'t>| ast::Parenthesized::cast(*operand).is_none();
        self.report(match operator {
            Operator::And | Operator::Or if is_bare(first) && is_bare(second) => fault.with_note(
                format!("`{sign}` binds tighter than a comparison: write `(a < b) {sign} (c < d)`"),
            ),
            _ => fault,
        });
    }
}
