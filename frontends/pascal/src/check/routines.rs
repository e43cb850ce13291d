//! Declarations of procedures and functions, and their parameters (6.6.1 to 6.6.3).

use ramure::Node;
use ramure::names::{DeclarationId, ScopeId};
use ramure::pass::{List, descend};
use smallvec::SmallVec;

use super::checker::{Checker, Phase};
use super::faults::error;
use super::model::{Conformant, Entity, Parameter, Routine, Signature, Storage, Type, TypeId};
use crate::codes;
use crate::syntax::ast;

/// A routine that waits for its block.
#[derive(Clone, Copy)]
pub(super) struct Forward {
    scope: ScopeId,
    is_function: bool,
}

/// The three forms of a heading as one.
#[derive(Clone, Copy)]
struct Heading<'t> {
    node: Node<'t>,
    name: Option<ast::Name<'t>>,
    parameters: Option<ast::Parameters<'t>>,
    result: Option<ast::NamedType<'t>>,
    is_function: bool,
}

impl<'t> Heading<'t> {
    fn new(node: ast::RoutineHeading<'t>) -> Self {
        let (name, parameters, result) = match node {
            ast::RoutineHeading::ProcedureHeading(own) => (own.name(), own.parameters(), None),
            ast::RoutineHeading::FunctionHeading(own) => {
                (own.name(), own.parameters(), own.result())
            }
            ast::RoutineHeading::FunctionIdentification(own) => (own.name(), None, None),
        };
        let is_function = !matches!(node, ast::RoutineHeading::ProcedureHeading(_));
        Self { node: *node, name, parameters, result, is_function }
    }

    fn kind(self) -> &'static str {
        if self.is_function { "function" } else { "procedure" }
    }
}

impl<'t> Checker<'t> {
    pub(super) fn routines(&mut self, routines: List<'t, ast::Routine<'t>>) {
        let announced: Vec<_> =
            routines.filter_map(|routine| self.routine_declaration(routine)).collect();
        for id in announced {
            if self.forwards.remove(&id).is_some()
                && let Some(name) = self.place(id)
            {
                let message =
                    format!("`{}` is declared `forward`, but its block never comes", name.text());
                self.report_across(error(codes::BAD_FORWARD, name, message));
            }
        }
    }

    /// Gives the routine if its block is still to come.
    fn routine_declaration(&mut self, node: ast::Routine<'t>) -> Option<DeclarationId> {
        let heading = Heading::new(node.heading()?);
        let earlier = match heading.name {
            Some(name) if !self.forwards.is_empty() => self.resolver.find_local(*name),
            _ => None,
        };
        let (id, scope) = match earlier.and_then(|id| Some((id, *self.forwards.get(&id)?))) {
            Some((id, forward)) => (Some(id), self.second_heading(node, heading, id, forward)),
            None => {
                let id = heading.name.map(|name| self.declare(name, heading.kind()));
                self.require_result_type(heading, id);
                (id, self.heading(*node, heading, id, false))
            }
        };
        if let Some(block) = node.block() {
            self.routine_block(heading, id, scope, block);
            return None;
        }
        let directive = node.directive()?;
        let id = id?;
        if !directive.text().eq_ignore_ascii_case("forward") {
            let message =
                format!("`{}` is no directive: the only one is `forward`", directive.text());
            self.report(error(codes::BAD_FORWARD, directive, message));
            self.states[id].phase = Phase::Disputed;
        }
        self.forwards.entry(id).or_insert(Forward { scope, is_function: heading.is_function });
        if self.states[id].phase == Phase::Disputed {
            return None;
        }
        Some(id)
    }

    fn require_result_type(&mut self, heading: Heading<'t>, id: Option<DeclarationId>) {
        if let (Some(name), Some(id)) = (heading.name, id)
            && heading.is_function
            && heading.result.is_none()
            && self.resolver.find_local(*name) == Some(id)
        {
            let message = format!("the function `{}` has no result type", name.text());
            let note =
                "only the second heading of a function that was declared `forward` leaves it out";
            self.report_across(error(codes::BAD_RESULT, name, message).with_note(note));
            self.states[id].phase = Phase::Disputed;
        }
    }

    /// Checks the heading that brings the block of a forward routine, and gives the block's scope.
    fn second_heading(
        &mut self,
        node: ast::Routine<'t>,
        heading: Heading<'t>,
        id: DeclarationId,
        forward: Forward,
    ) -> ScopeId {
        if let Some(name) = heading.name {
            self.resolver.complete(*name, id);
        }
        if node.block().is_some() {
            self.forwards.remove(&id);
        }
        let name = self.name(id);
        let repeats = heading.parameters.is_some() || heading.result.is_some();
        let message = if node.directive().is_some() {
            format!("`{name}` is declared `forward` twice")
        } else if heading.is_function != forward.is_function {
            format!("`{name}` was declared `forward` as {}", self.kind_with_article(id))
        } else if repeats {
            format!(
                "`{name}` was declared `forward`, so its second heading is only `{} {name};`",
                heading.kind()
            )
        } else {
            return forward.scope;
        };
        self.report(self.with_declaration(error(codes::BAD_FORWARD, heading.node, message), id));
        if heading.is_function != forward.is_function {
            self.states[id].phase = Phase::Disputed;
        }
        if heading.parameters.is_some() {
            self.heading(*node, heading, Some(id), false)
        } else {
            forward.scope
        }
    }

    /// Defines a routine, and gives the scope of its parameters. The result type lies outside it.
    fn heading(
        &mut self,
        whole: Node<'t>,
        heading: Heading<'t>,
        id: Option<DeclarationId>,
        is_parameter: bool,
    ) -> ScopeId {
        let owner = std::mem::replace(&mut self.routine, id);
        let faults = self.diagnostics.len();
        let scope = self.resolver.open(whole, id);
        let mut parameters = Vec::new();
        if let Some(list) = heading.parameters {
            self.in_region(*list, |this| {
                for section in list.sections() {
                    this.parameter_section(section, &mut parameters);
                }
            });
        }
        self.resolver.close();
        self.routine = owner;
        let result =
            if heading.is_function { Some(self.result_type(heading.result)) } else { None };
        let is_spoiled = self.is_spoiled(heading.node);
        if is_spoiled {
            self.diagnostics.truncate(faults);
            for parameter in &parameters {
                self.define(parameter.declaration, Entity::Unknown);
            }
        }
        let signature = self.model.signatures.push_and_get_key(Signature { parameters, result });
        if let Some(id) = id {
            let routine = Entity::Routine(Routine { signature, block: None, owner, is_parameter });
            self.define(id, if is_spoiled { Entity::Unknown } else { routine });
        }
        scope
    }

    fn routine_block(
        &mut self,
        heading: Heading<'t>,
        id: Option<DeclarationId>,
        scope: ScopeId,
        block: ast::Block<'t>,
    ) {
        let outer = std::mem::replace(&mut self.routine, id);
        let blind_assignments = self.blind_assignments;
        if let Some(id) = id {
            self.set_phase(id, Phase::Entered);
        }
        self.resolver.reopen(scope);
        self.block(block);
        self.resolver.close();
        self.routine = outer;
        let Some((id, name)) = id.zip(heading.name) else { return };
        self.set_phase(id, Phase::Defined);
        if let Entity::Routine(routine) = &mut self.model.entities[id] {
            routine.block = Some(block.id());
        }
        let state = self.states[id];
        if heading.is_function
            && state.changed_at.is_none()
            && state.phase != Phase::Disputed
            && blind_assignments == self.blind_assignments
        {
            let message = format!("the function `{}` never sets its result", name.text());
            let note = format!("its block needs an assignment `{} := …`", name.text());
            self.report_across(error(codes::BAD_RESULT, name, message).with_note(note));
        }
    }

    fn result_type(&mut self, node: Option<ast::NamedType<'t>>) -> TypeId {
        let ty = self.named_type(node);
        let is_allowed =
            self.model.is_ordinal(ty) || matches!(self.model[ty], Type::Real | Type::Pointer(_));
        match node {
            Some(node) if !is_allowed => {
                self.wrong_type(
                    codes::BAD_RESULT,
                    *node,
                    "a result must be of an ordinal, real or pointer type",
                    ty,
                );
                TypeId::UNKNOWN
            }
            _ => ty,
        }
    }

    fn parameter_section(
        &mut self,
        section: ast::ParameterSection<'t>,
        parameters: &mut Vec<Parameter>,
    ) {
        let (names, written, storage) = match section {
            ast::ParameterSection::ValueParameters(own) => {
                (own.names(), own.type_(), Storage::ValueParameter)
            }
            ast::ParameterSection::VariableParameters(own) => {
                (own.names(), own.type_(), Storage::VariableParameter)
            }
            ast::ParameterSection::RoutineParameter(own) => {
                let Some(heading) = own.heading().map(|heading| Heading::new(heading.into()))
                else {
                    return;
                };
                let id = heading.name.map(|name| self.declare(name, "parameter"));
                descend(|| self.heading(heading.node, heading, id, true));
                return parameters
                    .extend(id.map(|declaration| Parameter { declaration, starts_section: true }));
            }
        };
        let ids: SmallVec<[_; 8]> = names.map(|name| self.declare(name, "parameter")).collect();
        let mut ty = self.parameter_type(written);
        if let Some(written) = written
            && storage == Storage::ValueParameter
            && self.model.holds_file(ty)
        {
            let message =
                format!("a value parameter is a copy, and {} is or holds a file", self.show(ty));
            self.report(
                error(codes::BAD_TYPE, written, message).with_note("make it a `var` parameter"),
            );
            ty = TypeId::UNKNOWN;
        }
        for (index, declaration) in ids.into_iter().enumerate() {
            self.define(declaration, self.variable(ty, storage));
            parameters.push(Parameter { declaration, starts_section: index == 0 });
        }
    }

    fn parameter_type(&mut self, node: Option<ast::ParameterType<'t>>) -> TypeId {
        let array = match node {
            Some(ast::ParameterType::ConformantArray(array)) => array,
            Some(ast::ParameterType::NamedType(named)) => return self.named_type(Some(named)),
            None => return TypeId::UNKNOWN,
        };
        let bounds: Vec<_> = array.indexes().map(|bounds| self.index_bounds(bounds)).collect();
        let component = descend(|| self.parameter_type(array.component()));
        let packed = array.packed().is_some();
        let ty = bounds.into_iter().rfold(component, |component, bounds| match bounds {
            Some((low, high, index)) if component.is_known() && index.is_known() => self
                .model
                .add_type(Type::Conformant(Conformant { index, low, high, component, packed })),
            _ => TypeId::UNKNOWN,
        });
        self.model.node_types.insert(array, ty);
        ty
    }

    fn index_bounds(
        &mut self,
        node: ast::IndexBounds<'t>,
    ) -> Option<(DeclarationId, DeclarationId, TypeId)> {
        let [low, high] = [node.low(), node.high()].map(|name| Some(self.declare(name?, "bound")));
        let ty = self.ordinal_type(node.type_().map(ast::Type::NamedType), "a bound");
        for id in low.into_iter().chain(high) {
            self.define(id, Entity::Bound(ty));
        }
        Some((low?, high?, ty))
    }
}
