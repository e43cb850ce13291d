//! Calls, and the arguments of the program's own routines (6.6.3, 6.7.3, 6.8.2.3).

use std::ops::RangeInclusive;

use ramure::names::{DeclarationId, Role};
use ramure::pass::{List, Typed};
use ramure::{Diagnostic, Node};
use smallvec::SmallVec;

use super::checker::Checker;
use super::expressions::{Class, Operand};
use super::faults::error;
use super::model::{Entity, Parameter, Routine, SignatureId, Storage, Type, TypeId, Variable};
use crate::codes;
use crate::syntax::ast::{self, Visitor};

/// The name that is called, and what it is given.
pub(super) struct Arguments<'t> {
    pub name: ast::Name<'t>,
    pub nodes: SmallVec<[Node<'t>; 4]>,
}

impl<'t> Arguments<'t> {
    pub fn none(name: ast::Name<'t>) -> Self {
        Self { name, nodes: SmallVec::new() }
    }
}

impl<'t> Checker<'t> {
    pub(super) fn procedure_call(&mut self, node: ast::ProcedureCall<'t>) {
        let Some((id, entity, arguments)) = self.callee(*node, node.name(), node.arguments())
        else {
            return;
        };
        match entity {
            Entity::RequiredProcedure(procedure) => self.required_procedure(procedure, &arguments),
            Entity::Routine(routine) if self.model[routine.signature].result.is_none() => {
                self.call(id, routine.signature, &arguments);
            }
            _ => self.refuse_call(id, &arguments, "a procedure"),
        }
    }

    pub(super) fn function_call(&mut self, node: ast::FunctionCall<'t>) -> TypeId {
        let Some((id, entity, arguments)) = self.callee(*node, node.name(), node.arguments())
        else {
            return TypeId::UNKNOWN;
        };
        self.function_value(id, entity, &arguments, "a function")
    }

    /// The type that a call gives. `wanted` is what to say that the name is not, if it can't be.
    pub(super) fn function_value(
        &mut self,
        id: DeclarationId,
        entity: Entity,
        arguments: &Arguments<'t>,
        wanted: &str,
    ) -> TypeId {
        if let Entity::RequiredFunction(function) = entity {
            return self.required_function(function, arguments).unwrap_or(TypeId::UNKNOWN);
        }
        if let Entity::Routine(routine) = entity
            && let Some(result) = self.model[routine.signature].result
        {
            return if self.call(id, routine.signature, arguments) {
                result
            } else {
                TypeId::UNKNOWN
            };
        }
        self.refuse_call(id, arguments, wanted);
        TypeId::UNKNOWN
    }

    /// Whether a call has as many arguments as it should. If not, they are passed over.
    #[inline]
    pub(super) fn has_count(
        &mut self,
        arguments: &Arguments<'t>,
        wanted: RangeInclusive<usize>,
        id: Option<DeclarationId>,
    ) -> bool {
        let fits = wanted.contains(&arguments.nodes.len());
        if !fits {
            self.refuse_count(arguments, wanted, id);
        }
        fits
    }

    /// Checks arguments of which nothing is asked, since the call has a fault.
    pub(super) fn pass_over(&mut self, arguments: &[Node<'t>]) {
        for &argument in arguments {
            if let Some(formatted) = ast::Formatted::cast(argument) {
                self.visit_children(formatted, Role::Read);
            } else if let Some(name) = ast::Use::cast(argument).and_then(ast::Use::name) {
                if let Some((found, _)) = self.look_up(name, |_| Role::Read) {
                    self.states[found.declaration].is_called = true;
                }
            } else {
                self.visit(argument, Role::Read);
            }
        }
    }

    fn callee<T: Typed<'t> + Into<Node<'t>>>(
        &mut self,
        call: Node<'t>,
        name: Option<ast::Name<'t>>,
        list: List<'t, T>,
    ) -> Option<(DeclarationId, Entity, Arguments<'t>)> {
        let nodes: SmallVec<_> = list.map(Into::into).collect();
        let found = name.and_then(|name| self.look_up(name, |_| Role::Called));
        let callee = if self.is_spoiled(call) { None } else { name.zip(found) };
        let Some((name, (found, entity))) = callee else {
            self.pass_over(&nodes);
            return None;
        };
        Some((found.declaration, entity, Arguments { name, nodes }))
    }

    /// Checks the arguments, and tells whether there are as many as there should be.
    fn call(
        &mut self,
        id: DeclarationId,
        signature: SignatureId,
        arguments: &Arguments<'t>,
    ) -> bool {
        self.states[id].is_called = true;
        let count = self.model[signature].parameters.len();
        if !self.has_count(arguments, count..=count, Some(id)) {
            return false;
        }
        // The first argument of the conformant-array section that is being matched.
        let mut first = None;
        for (index, &node) in arguments.nodes.iter().enumerate() {
            let Parameter { declaration, starts_section } = self.model[signature].parameters[index];
            if starts_section {
                first = None;
            }
            let fault = match self.model[declaration] {
                Entity::Variable(formal)
                    if matches!(self.model[formal.ty], Type::Conformant(_)) =>
                {
                    self.conformant_argument(node, formal, &mut first)
                }
                Entity::Variable(formal) if formal.storage == Storage::VariableParameter => {
                    self.variable_argument(node, formal.ty)
                }
                Entity::Variable(formal) => {
                    self.assigned(node, formal.ty, Some(declaration));
                    None
                }
                Entity::Routine(formal) => self.routine_argument(node, formal),
                _ => {
                    self.pass_over(&[node]);
                    None
                }
            };
            if let Some(fault) = fault {
                self.report(self.with_declaration(*fault, declaration));
            }
        }
        true
    }

    /// 6.6.3.3
    fn variable_argument(&mut self, node: Node<'t>, wanted: TypeId) -> Option<Box<Diagnostic>> {
        let Operand { ty, class } = self.changed_variable(node);
        if ty.is_same(wanted) {
            return unaddressable(node, class);
        }
        let fault = self.mismatch(node, wanted, ty);
        let is_near = self.model.is_assignable(wanted, ty);
        Some(Box::new(if is_near {
            fault.with_note("the argument of a `var` parameter must have the very same type")
        } else {
            fault
        }))
    }

    /// 6.6.3.7
    fn conformant_argument(
        &mut self,
        node: Node<'t>,
        formal: Variable,
        first: &mut Option<(Node<'t>, TypeId)>,
    ) -> Option<Box<Diagnostic>> {
        let by_value = formal.storage == Storage::ValueParameter;
        let Operand { ty, class } =
            if by_value { self.visit(node, Role::Read) } else { self.changed_variable(node) };
        let fault = if !ty.is_known() {
            return None;
        } else if let Some(reason) = self.nonconformity(formal.ty, ty) {
            let message = format!("{} does not conform to {}", self.show(ty), self.show(formal.ty));
            error(codes::TYPE_MISMATCH, node, message).with_note(reason)
        } else if by_value && matches!(self.model[ty], Type::Conformant(_)) {
            error(
                codes::BAD_ARGUMENT,
                node,
                "a conformant array can only be passed on to a `var` parameter",
            )
        } else if let (other, wanted) = *first.get_or_insert((node, ty))
            && wanted != ty
        {
            self.mismatch(node, wanted, ty).with_label(
                other.span(),
                "the arguments of one section must have the type of the first",
            )
        } else {
            return if by_value { None } else { unaddressable(node, class) };
        };
        Some(Box::new(fault))
    }

    /// Why a type is not conformable with a schema (6.6.3.8).
    fn nonconformity(&self, mut schema: TypeId, mut ty: TypeId) -> Option<String> {
        let model = &self.model;
        while let Type::Conformant(wanted) = model[schema] {
            let Some(array) = model.array(ty) else {
                return Some(format!("{} is no array", self.show(ty)));
            };
            if array.packed != wanted.packed {
                return Some("one is packed and the other is not".into());
            }
            if !model.are_compatible(array.index, wanted.index) {
                return Some(format!(
                    "it is indexed by {}, not by {}",
                    self.show(array.index),
                    self.show(wanted.index)
                ));
            }
            let (low, high) = model.range(array.index)?;
            let (least, most) = model.range(wanted.index)?;
            if matches!(model[ty], Type::Array(_)) && (low < least || high > most) {
                return Some(format!("its bounds are not values of {}", self.show(wanted.index)));
            }
            schema = wanted.component;
            ty = array.component;
        }
        if schema == ty {
            return None;
        }
        Some(format!("its components are of type {}, not {}", self.show(ty), self.show(schema)))
    }

    /// 6.6.3.4, 6.6.3.5
    fn routine_argument(&mut self, node: Node<'t>, formal: Routine) -> Option<Box<Diagnostic>> {
        let kind = |this: &Self, routine: Routine| {
            if this.model[routine.signature].result.is_some() {
                "a function"
            } else {
                "a procedure"
            }
        };
        let wanted = kind(self, formal);
        let Some(whole) = ast::Use::cast(node) else {
            self.pass_over(&[node]);
            return Some(Box::new(error(
                codes::BAD_ARGUMENT,
                node,
                format!("expected the name of {wanted}"),
            )));
        };
        let (found, entity) = self.look_up(whole.name()?, |_| Role::Read)?;
        let id = found.declaration;
        let name = node.text();
        self.states[id].is_called = true;
        let message = match entity {
            Entity::Routine(actual)
                if self.model.are_congruent(formal.signature, actual.signature) =>
            {
                return None;
            }
            Entity::Routine(actual) if kind(self, actual) != wanted => {
                format!("`{name}` is {}, not {wanted}", kind(self, actual))
            }
            Entity::Routine(actual) => {
                match (self.model[actual.signature].result, self.model[formal.signature].result) {
                    (Some(own), Some(result)) if !own.is_same(result) => {
                        format!("`{name}` gives {}, not {}", self.show(own), self.show(result))
                    }
                    _ => format!(
                        "the parameters of `{name}` are not those expected, section by section"
                    ),
                }
            }
            Entity::RequiredProcedure(_) | Entity::RequiredFunction(_) => {
                format!(
                    "`{name}` is predefined, so it cannot be passed: wrap it in {wanted} of your own"
                )
            }
            _ => format!("`{name}` is {}, not {wanted}", self.kind_with_article(id)),
        };
        Some(Box::new(self.with_declaration(error(codes::BAD_ARGUMENT, node, message), id)))
    }

    #[cold]
    fn refuse_call(&mut self, id: DeclarationId, arguments: &Arguments<'t>, wanted: &str) {
        self.states[id].is_called = true;
        self.wrong_kind(*arguments.name, id, wanted);
        self.pass_over(&arguments.nodes);
    }

    #[cold]
    fn refuse_count(
        &mut self,
        arguments: &Arguments<'t>,
        wanted: RangeInclusive<usize>,
        id: Option<DeclarationId>,
    ) {
        let wanted = match wanted.into_inner() {
            (0, 0) => "no argument".into(),
            (1, 1) => "1 argument".into(),
            (0, 1) => "at most 1 argument".into(),
            (1, _) => "at least 1 argument".into(),
            (count, _) => format!("{count} arguments"),
        };
        let message = format!(
            "`{}` takes {wanted}, but is given {}",
            arguments.name.text(),
            arguments.nodes.len()
        );
        let fault = error(codes::ARGUMENT_COUNT, arguments.name, message);
        self.report(id.into_iter().fold(fault, |fault, id| self.with_declaration(fault, id)));
        self.pass_over(&arguments.nodes);
    }
}

/// The fault of a variable that cannot be the argument of a `var` parameter.
fn unaddressable(node: Node<'_>, class: Class) -> Option<Box<Diagnostic>> {
    let what = match class {
        Class::Packed => "a component of a packed variable",
        Class::Tag => "the tag of a variant part",
        _ => return None,
    };
    Some(Box::new(error(
        codes::BAD_ARGUMENT,
        node,
        format!("{what} cannot be the argument of a `var` parameter"),
    )))
}
