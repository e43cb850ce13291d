//! Constants and literals (6.1.5, 6.1.7, 6.3).

use ramure::Node;
use ramure::names::Role;
use ramure::pass::{List, Typed};
use rustc_hash::FxHashMap;

use super::checker::Checker;
use super::faults::error;
use super::model::{Array, Constant, Entity, MAXINT, Type, TypeId, Value};
use crate::codes;
use crate::syntax::ast;

/// The constants of one `case`, of a statement or of a record.
pub(super) struct Cases<'t> {
    pub ty: TypeId,
    pub seen: FxHashMap<i64, Node<'t>>,
    /// Whether every constant so far is without fault.
    pub is_sound: bool,
}

impl Cases<'_> {
    pub fn new(ty: TypeId) -> Self {
        Self { ty, seen: FxHashMap::default(), is_sound: ty.is_known() }
    }
}

impl<'t> Checker<'t> {
    pub(super) fn constant_definition(&mut self, definition: ast::ConstantDefinition<'t>) {
        let id = definition.name().map(|name| self.declare(name, "constant"));
        let constant = self.constant(definition.value());
        let constant = if self.is_spoiled(*definition) { None } else { constant };
        if let Some(id) = id {
            self.define(id, constant.map_or(Entity::Unknown, Entity::Constant));
        }
    }

    pub(super) fn constant(&mut self, node: Option<ast::Constant<'t>>) -> Option<Constant> {
        let node = node?;
        let constant = match node {
            ast::Constant::NamedConstant(named) => self.named_constant(named.name()?),
            ast::Constant::SignedConstant(signed) => self.signed_constant(signed),
            ast::Constant::Integer(_) | ast::Constant::Real(_) | ast::Constant::String(_) => {
                self.literal(*node)
            }
        }?;
        self.model.node_types.insert(node, constant.ty);
        Some(constant)
    }

    pub(super) fn literal(&mut self, token: Node<'t>) -> Option<Constant> {
        let Some(value) = Value::of_literal(token) else {
            self.refuse_literal(token);
            return None;
        };
        let ty = match value {
            Value::Ordinal(_) if ast::Integer::cast(token).is_some() => TypeId::INTEGER,
            Value::Ordinal(_) => TypeId::CHAR,
            Value::Real(_) => TypeId::REAL,
            Value::String(_) => self.string_type(Value::characters(token).count()),
        };
        Some(Constant { ty, value })
    }

    /// Checks the constants of an arm or a variant (6.4.3.3, 6.8.3.5), and shows each new one.
    pub(super) fn case_constants(
        &mut self,
        cases: &mut Cases<'t>,
        nodes: List<'t, ast::Constant<'t>>,
        mut each: impl FnMut(&mut Self, Node<'t>, i64),
    ) {
        for node in nodes.with_gaps() {
            match (node, self.case_constant(cases, node)) {
                (Some(node), Some(number)) => each(self, *node, number),
                _ => cases.is_sound = false,
            }
        }
    }

    fn case_constant(
        &mut self,
        cases: &mut Cases<'t>,
        node: Option<ast::Constant<'t>>,
    ) -> Option<i64> {
        let Constant { ty, value } = self.constant(node)?;
        let node = *node?;
        if !self.model.are_compatible(cases.ty, ty) {
            self.report(self.mismatch(node, cases.ty, ty));
            return None;
        }
        if !cases.ty.is_known() {
            return None;
        }
        let number = value.ordinal()?;
        let first = *cases.seen.entry(number).or_insert(node);
        if first != node {
            let message = format!("{} is in this `case` twice", self.show_ordinal(ty, number));
            self.report_across(
                error(codes::DUPLICATE_CASE, node, message).with_label(first.span(), "first here"),
            );
            return None;
        }
        Some(number)
    }

    fn named_constant(&mut self, name: ast::Name<'t>) -> Option<Constant> {
        match self.look_up(name, |_| Role::Read)? {
            (_, Entity::Constant(constant)) => Some(constant),
            (found, _) => {
                self.wrong_kind(*name, found.declaration, "a constant");
                None
            }
        }
    }

    fn signed_constant(&mut self, signed: ast::SignedConstant<'t>) -> Option<Constant> {
        let Constant { ty, value } = self.constant(signed.magnitude().map(Into::into))?;
        if !self.model.is_number(ty) {
            self.wrong_type(codes::BAD_OPERAND, *signed, "a sign takes a number", ty);
            return None;
        }
        let value =
            if signed.sign()? == ast::SignedConstantSign::Minus { value.negated()? } else { value };
        Some(Constant { ty, value })
    }

    fn string_type(&mut self, length: usize) -> TypeId {
        *self.string_types.entry(length).or_insert_with(|| {
            let index = self.model.add_type(Type::Subrange {
                host: TypeId::INTEGER,
                low: 1,
                high: length as i64,
            });
            self.model.add_type(Type::Array(Array { index, component: TypeId::CHAR, packed: true }))
        })
    }

    /// The scanner has reported the literals that are not just too large.
    #[cold]
    fn refuse_literal(&mut self, token: Node<'t>) {
        let message = match ast::Factor::cast(token) {
            Some(ast::Factor::Integer(_))
                if token.text().bytes().all(|byte| byte.is_ascii_digit()) =>
            {
                format!("this integer is above `maxint`, which is {MAXINT}")
            }
            Some(ast::Factor::Real(_)) => {
                format!("this real is above the largest one, which is about {:.1e}", f64::MAX)
            }
            _ => return,
        };
        self.report(error(codes::NUMBER_TOO_LARGE, token, message));
    }
}
