//! Variables and expressions (6.5, 6.7). Each inherits its role, and synthesizes an operand.

use ramure::Node;
use ramure::names::{DeclarationId, Found, Role};
use ramure::pass::Typed;

use super::calls::Arguments;
use super::checker::{Checker, Phase};
use super::faults::{error, warning};
use super::model::{Constant, Entity, Field, Type, TypeId, Value};
use crate::codes;
use crate::syntax::ast::{self, Visitor};

/// What is known of an expression.
#[derive(Clone, Copy)]
pub(super) struct Operand {
    pub ty: TypeId,
    pub class: Class,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Class {
    /// Any value that is no variable.
    Value,
    /// An ordinal value that is written as a constant. Its range is that of an `i32`.
    Constant(i32),
    /// A whole variable, by its name.
    Entire(DeclarationId),
    /// A component of a packed variable.
    Packed,
    /// The field that selects a variant.
    Tag,
    /// Any other variable.
    Variable,
}

impl Operand {
    pub fn value(ty: TypeId) -> Self {
        Self { ty, class: Class::Value }
    }

    fn is_variable(self) -> bool {
        !matches!(self.class, Class::Value | Class::Constant(_))
    }
}

impl Default for Operand {
    fn default() -> Self {
        Self { ty: TypeId::UNKNOWN, class: Class::Variable }
    }
}

impl From<Constant> for Operand {
    fn from(Constant { ty, value }: Constant) -> Self {
        Self {
            ty,
            class: if let Value::Ordinal(number) = value {
                Class::Constant(number as i32)
            } else {
                Class::Value
            },
        }
    }
}

impl From<Field> for Operand {
    fn from(field: Field) -> Self {
        let class = match field {
            Field { is_tag: true, .. } => Class::Tag,
            Field { is_packed: true, .. } => Class::Packed,
            _ => Class::Variable,
        };
        Self { ty: field.ty, class }
    }
}

impl<'t> Visitor<'t> for Checker<'t> {
    type Inherited = Role;
    type Synthesized = Operand;

    fn visit_use(&mut self, node: ast::Use<'t>, role: Role) -> Operand {
        let role = |entity| {
            if matches!(entity, Entity::Routine(_) | Entity::RequiredFunction(_)) {
                Role::Called
            } else {
                role
            }
        };
        let operand = node.name().and_then(|name| {
            let (found, entity) = self.look_up(name, role)?;
            Some(self.named_value(name, found, entity))
        });
        self.typed(*node, operand)
    }

    fn visit_indexed(&mut self, node: ast::Indexed<'t>, role: Role) -> Operand {
        let mut operand = self.base(node.array(), role);
        for index in node.indexes().with_gaps() {
            let array = self.model.array(operand.ty);
            let Some(index) = index else { return Operand::default() };
            if array.is_none() {
                self.wrong_type(
                    codes::TYPE_MISMATCH,
                    *node,
                    "an index selects from an array",
                    operand.ty,
                );
            }
            self.assigned(*index, array.map_or(TypeId::UNKNOWN, |array| array.index), None);
            operand = array.map_or_else(Operand::default, |array| Operand {
                ty: array.component,
                class: if array.packed { Class::Packed } else { Class::Variable },
            });
        }
        self.typed(*node, Some(operand))
    }

    fn visit_field(&mut self, node: ast::Field<'t>, role: Role) -> Operand {
        let record = self.base(node.record(), role).ty;
        let operand = node.name().and_then(|name| self.field(node, record, name, role));
        self.typed(*node, operand)
    }

    fn visit_dereference(&mut self, node: ast::Dereference<'t>, _: Role) -> Operand {
        let pointer = self.base(node.pointer(), Role::Read).ty;
        let ty = match self.model[pointer] {
            Type::Pointer(domain) => Some(domain),
            _ => self.model.file_component(pointer),
        };
        if ty.is_none() {
            self.wrong_type(
                codes::TYPE_MISMATCH,
                *node,
                "`^` follows a pointer or a file",
                pointer,
            );
        }
        self.typed(*node, ty.map(|ty| Operand { ty, class: Class::Variable }))
    }

    fn visit_integer(&mut self, node: ast::Integer<'t>, _: Role) -> Operand {
        self.literal_operand(*node)
    }

    fn visit_real(&mut self, node: ast::Real<'t>, _: Role) -> Operand {
        self.literal_operand(*node)
    }

    fn visit_string(&mut self, node: ast::String<'t>, _: Role) -> Operand {
        self.literal_operand(*node)
    }

    fn visit_nil(&mut self, node: ast::Nil<'t>, _: Role) -> Operand {
        self.computed(*node, TypeId::NIL)
    }

    fn visit_parenthesized(&mut self, node: ast::Parenthesized<'t>, _: Role) -> Operand {
        let ty = self.visit(node.inner(), Role::Read).ty;
        self.computed(*node, ty)
    }

    fn visit_function_call(&mut self, node: ast::FunctionCall<'t>, _: Role) -> Operand {
        let ty = self.function_call(node);
        self.computed(*node, ty)
    }

    fn visit_set_constructor(&mut self, node: ast::SetConstructor<'t>, _: Role) -> Operand {
        let ty = self.set_constructor(node);
        self.computed(*node, ty)
    }

    fn visit_binary(&mut self, node: ast::Binary<'t>, _: Role) -> Operand {
        let left = self.visit(node.left(), Role::Read).ty;
        let right = self.visit(node.right(), Role::Read).ty;
        let ty = self.binary(node, left, right);
        self.computed(*node, ty)
    }

    fn visit_not(&mut self, node: ast::Not<'t>, _: Role) -> Operand {
        let ty = self.visit(node.operand(), Role::Read).ty;
        if self.model.host(ty) != TypeId::BOOLEAN {
            self.wrong_type(codes::BAD_OPERAND, *node, "`not` takes a `Boolean`", ty);
            return Operand::default();
        }
        self.computed(*node, TypeId::BOOLEAN)
    }

    fn visit_signed(&mut self, node: ast::Signed<'t>, _: Role) -> Operand {
        let Operand { ty, class } = self.visit(node.operand(), Role::Read);
        if !self.model.is_number(ty) {
            self.wrong_type(codes::BAD_OPERAND, *node, "a sign takes a number", ty);
            return Operand::default();
        }
        let class = match (class, node.sign()) {
            (Class::Constant(number), Some(ast::SignedConstantSign::Minus)) => {
                Class::Constant(-number)
            }
            (Class::Constant(_), _) => class,
            _ => Class::Value,
        };
        self.typed(*node, Some(Operand { ty: self.model.host(ty), class }))
    }

    /// `write` and `writeln` take their widths off before they visit an argument.
    fn visit_formatted(&mut self, node: ast::Formatted<'t>, _: Role) -> Operand {
        self.visit_children(node, Role::Read);
        self.report(error(
            codes::BAD_ARGUMENT,
            node,
            "only a value that is written to a text file may have a width",
        ));
        Operand::default()
    }
}

impl<'t> Checker<'t> {
    /// What a name stands for in an expression.
    #[inline]
    pub(super) fn named_value(
        &mut self,
        name: ast::Name<'t>,
        found: Found,
        entity: Entity,
    ) -> Operand {
        let id = found.declaration;
        match entity {
            Entity::Variable(mut variable) => {
                if variable.owner != self.routine && !variable.is_used_from_inside {
                    variable.is_used_from_inside = true;
                    self.model.entities[id] = Entity::Variable(variable);
                }
                Operand { ty: variable.ty, class: Class::Entire(id) }
            }
            Entity::Constant(constant) => constant.into(),
            Entity::Bound(ty) => Operand::value(ty),
            Entity::Field(field) => {
                if let Some(record) = found.through {
                    self.model.with_records.insert(name.id(), record);
                }
                field.into()
            }
            _ => Operand::value(self.function_value(id, entity, &Arguments::none(name), "a value")),
        }
    }

    /// Checks an expression that must be a variable.
    pub(super) fn variable_access(&mut self, node: Node<'t>, role: Role) -> Operand {
        let operand = self.visit(node, role);
        if operand.is_variable() {
            return operand;
        }
        if operand.ty.is_known() {
            self.refuse_as_variable(node);
        }
        Operand::default()
    }

    /// Checks a variable that a call may change.
    pub(super) fn changed_variable(&mut self, node: Node<'t>) -> Operand {
        let operand = self.variable_access(node, Role::Written);
        if let Class::Entire(id) = operand.class {
            self.threaten(node, id);
        }
        operand
    }

    /// Checks an expression whose value goes to a place of the type `wanted` (6.4.6).
    #[inline]
    pub(super) fn assigned(
        &mut self,
        node: Node<'t>,
        wanted: TypeId,
        place: Option<DeclarationId>,
    ) {
        let Operand { ty, class } = self.visit(node, Role::Read);
        if !self.model.is_assignable(wanted, ty) {
            self.not_assignable(node, wanted, ty, place);
        } else if let (Class::Constant(number), &Type::Subrange { low, high, .. }) =
            (class, &self.model[wanted])
            && !(low..=high).contains(&number.into())
        {
            self.out_of_range(node, wanted, number.into(), [low, high]);
        }
    }

    #[cold]
    pub(super) fn not_a_variable(&mut self, name: Node<'t>, id: DeclarationId) {
        let kind = match self.model[id] {
            Entity::Routine(routine) if self.model[routine.signature].result.is_some() => {
                "a function".into()
            }
            Entity::Routine(_) => "a procedure".into(),
            _ => self.kind_with_article(id),
        };
        let message = format!("`{}` is {kind}, not a variable", name.text());
        self.report(self.with_declaration(error(codes::NOT_A_VARIABLE, name, message), id));
    }

    #[cold]
    fn refuse_as_variable(&mut self, node: Node<'t>) {
        let name = ast::Use::cast(node).and_then(ast::Use::name);
        match name.and_then(|name| self.resolver.find(*name)) {
            Some(found) => self.not_a_variable(node, found.declaration),
            None => self.report(error(
                codes::NOT_A_VARIABLE,
                node,
                "expected a variable, found a value",
            )),
        }
    }

    #[cold]
    fn not_assignable(
        &mut self,
        node: Node<'t>,
        wanted: TypeId,
        found: TypeId,
        place: Option<DeclarationId>,
    ) {
        let fault = if wanted == found {
            error(
                codes::TYPE_MISMATCH,
                node,
                format!("this cannot be copied: {} is or holds a file", self.show(found)),
            )
        } else {
            self.mismatch(node, wanted, found)
        };
        self.report(place.into_iter().fold(fault, |fault, id| self.with_declaration(fault, id)));
    }

    /// The standard makes this an error only if it is run.
    #[cold]
    fn out_of_range(&mut self, node: Node<'t>, ty: TypeId, number: i64, bounds: [i64; 2]) {
        let [low, high] = bounds.map(|bound| self.show_ordinal(ty, bound));
        let message = format!("{} is not between {low} and {high}", self.show_ordinal(ty, number));
        self.report(
            warning(codes::OUT_OF_RANGE, node, message)
                .with_caption("the program stops if it gets here"),
        );
    }

    fn base(&mut self, node: Option<ast::Variable<'t>>, role: Role) -> Operand {
        node.map(|node| self.variable_access(*node, role)).unwrap_or_default()
    }

    fn field(
        &mut self,
        node: ast::Field<'t>,
        ty: TypeId,
        name: ast::Name<'t>,
        role: Role,
    ) -> Option<Operand> {
        let Type::Record(record) = &self.model[ty] else {
            self.wrong_type(codes::TYPE_MISMATCH, *node, "a field is selected from a record", ty);
            return None;
        };
        let scope = record.scope;
        let Some(id) = self.resolver.find_in(scope, *name) else {
            let mut fault = error(
                codes::NO_SUCH_FIELD,
                name,
                format!("{} has no field `{}`", self.show(ty), name.text()),
            );
            if let Some(meant) = self.resolver.closest_in(scope, name.text()) {
                fault = fault.with_caption(format!("did you mean `{}`?", self.name(meant)));
            }
            self.report(
                self.model.types[ty]
                    .name
                    .into_iter()
                    .fold(fault, |fault, id| self.with_declaration(fault, id)),
            );
            return None;
        };
        self.resolver.record(*name, id, role);
        match self.model[id] {
            Entity::Field(field) if self.states[id].phase != Phase::Disputed => Some(field.into()),
            _ => None,
        }
    }

    fn literal_operand(&mut self, token: Node<'t>) -> Operand {
        let operand = self.literal(token).map(Operand::from);
        self.typed(token, operand)
    }

    #[inline]
    fn computed(&mut self, node: Node<'t>, ty: TypeId) -> Operand {
        self.typed(node, Some(Operand::value(ty)))
    }

    #[inline]
    fn typed(&mut self, node: Node<'t>, operand: Option<Operand>) -> Operand {
        let operand = operand.unwrap_or_default();
        self.model.node_types.insert(node, operand.ty);
        operand
    }
}
