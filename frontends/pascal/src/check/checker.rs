//! The state of the walk, and the rules of scope (6.2.2).

use ramure::names::{Case, DeclarationId, Found, Resolver, Role, ScopeId, SpaceId};
use ramure::pass::Typed;
use ramure::pipeline::{Context, Damage};
use ramure::tree::{NodeId, Origin};
use ramure::{Diagnostic, Node, Tree};
use rustc_hash::FxHashMap;
use typed_index_collections::TiVec;

use super::faults::error;
use super::labels::LabelState;
use super::model::{Entity, Model, Set, Storage, TypeId};
use super::routines::Forward;
use crate::codes;
use crate::syntax::{ast, terminals};

pub(super) struct Checker<'t> {
    pub tree: &'t Tree,
    pub damage: &'t Damage,
    pub resolver: Resolver<'t>,
    pub model: Model,
    pub diagnostics: Vec<Diagnostic>,
    pub states: TiVec<DeclarationId, State>,
    /// The routine whose heading or block is being checked.
    pub routine: Option<DeclarationId>,
    /// Where the block, parameter list or record that names are being declared in starts.
    pub region: NodeId,
    /// The scopes and regions of the record types round the type that is being read.
    pub records: Vec<(ScopeId, NodeId)>,
    /// Pointer types whose domain may still be declared.
    pub pointers: Vec<(TypeId, ast::Name<'t>)>,
    pub forwards: FxHashMap<DeclarationId, Forward>,
    pub label_space: SpaceId,
    pub labels: FxHashMap<DeclarationId, LabelState<'t>>,
    /// Whether a repair made up a declared name, which may be any that is missing.
    has_lost_name: bool,
    /// How many `with` statements round here have a record whose fields are unknown.
    pub blind_withs: u32,
    /// How many assignments so far had a target of which nothing is known.
    pub blind_assignments: u32,
    /// Whether the lack of `input`, and of `output`, has been reported.
    pub missed_files: [bool; 2],
    /// The types of strings by their length, and those of set expressions.
    pub string_types: FxHashMap<usize, TypeId>,
    pub set_types: FxHashMap<Set, TypeId>,
}

/// What the walk remembers of a declaration.
#[derive(Clone, Copy, Default)]
pub(super) struct State {
    pub phase: Phase,
    last_use: Option<NodeId>,
    /// For a variable, its name in the `for` that it controls now.
    pub controls: Option<NodeId>,
    /// For a variable, where an inner routine may change it. For a function, where it gets a result.
    pub changed_at: Option<NodeId>,
    /// For a routine, whether it is called or passed.
    pub is_called: bool,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Phase {
    #[default]
    Defined,
    /// The walk is in the right part of its definition.
    BeingDefined,
    /// The walk is in its block.
    Entered,
    /// Two declarations claim its name, so nothing is known of it.
    Disputed,
}

impl<'t> Checker<'t> {
    pub fn new(tree: &'t Tree, damage: &'t Damage) -> Self {
        let mut resolver = Resolver::new(tree, Case::Blind);
        let mut checker = Self {
            tree,
            damage,
            label_space: resolver.add_space("label"),
            resolver,
            model: Model::new(tree),
            diagnostics: Vec::new(),
            states: TiVec::new(),
            routine: None,
            region: NodeId::new(0),
            records: Vec::new(),
            pointers: Vec::new(),
            forwards: FxHashMap::default(),
            labels: FxHashMap::default(),
            has_lost_name: !damage.is_empty() && tree.tokens().any(is_lost_name),
            blind_withs: 0,
            blind_assignments: 0,
            missed_files: [false; 2],
            string_types: FxHashMap::default(),
            set_types: FxHashMap::default(),
        };
        checker.predefine_required();
        checker
    }

    pub fn finish(mut self, context: &mut Context<'_>) -> Model {
        self.warn_of_unused();
        context.extend(self.diagnostics);
        let names = self.resolver.finish(context);
        context.give(names);
        self.model
    }

    /// Keeps the model in step with the resolver, after each declaration.
    pub fn add_entity(&mut self, entity: Entity) -> DeclarationId {
        self.states.push(State::default());
        let id = self.model.entities.push_and_get_key(entity);
        self.model.name_tokens.push(self.resolver.names()[id].node);
        id
    }

    /// Declares a name, which may not be used until [`Self::define`] gives it its meaning.
    pub fn declare(&mut self, name: ast::Name<'t>, kind: &str) -> DeclarationId {
        if let Some(Found { declaration: other, .. }) = self.resolver.find(*name) {
            if self.resolver.names()[other].scope == self.resolver.scope() {
                self.states[other].phase = Phase::Disputed;
            } else if let Some(early) = self.states[other].last_use
                && early >= self.region
            {
                self.used_too_early(self.tree.node(early), name);
            }
        }
        self.resolver.declare(*name, kind);
        let id = self.add_entity(Entity::Unknown);
        self.states[id].phase = Phase::BeingDefined;
        id
    }

    pub fn define(&mut self, id: DeclarationId, entity: Entity) {
        self.model.entities[id] = entity;
        self.set_phase(id, Phase::Defined);
    }

    pub fn set_phase(&mut self, id: DeclarationId, phase: Phase) {
        if self.states[id].phase != Phase::Disputed {
            self.states[id].phase = phase;
        }
    }

    /// Finds what a name means and records its use. Gives nothing where there is a fault.
    #[inline]
    pub fn look_up(
        &mut self,
        name: ast::Name<'t>,
        role: impl FnOnce(Entity) -> Role,
    ) -> Option<(Found, Entity)> {
        let Some(found) = self.resolver.find(*name) else {
            self.undefined(name);
            return None;
        };
        let entity = self.model[found.declaration];
        self.resolver.record(*name, found.declaration, role(entity));
        let state = &mut self.states[found.declaration];
        state.last_use = state.last_use.max(Some(name.id()));
        match state.phase {
            Phase::BeingDefined => {
                self.used_in_own_definition(name, found.declaration);
                None
            }
            Phase::Disputed => None,
            _ if self.blind_withs > 0 && found.through.is_none() && !is_callable(entity) => None,
            _ => {
                if !matches!(entity, Entity::Unknown) {
                    Some((found, entity))
                } else {
                    None
                }
            }
        }
    }

    /// Checks a part in which the names that are declared may not have been used before.
    pub fn in_region<R>(&mut self, node: Node<'t>, check: impl FnOnce(&mut Self) -> R) -> R {
        let start = node.first_token().unwrap_or(node).id();
        let outer = std::mem::replace(&mut self.region, start);
        let result = check(self);
        self.region = outer;
        result
    }

    /// Whether a repair touched a declaration, so that it may not say what its author meant.
    #[inline]
    pub fn is_spoiled(&self, node: Node<'t>) -> bool {
        !self.damage.is_empty() && self.damage.touches(node.span())
    }

    #[cold]
    fn undefined(&mut self, name: ast::Name<'t>) {
        if self.blind_withs == 0 && !self.has_lost_name && !self.missing_file_by_name(name) {
            self.resolver.resolve(*name);
        }
    }

    #[cold]
    fn used_too_early(&mut self, early: Node<'t>, name: ast::Name<'t>) {
        let message = format!("`{}` is used before its declaration", early.text());
        self.report_across(
            error(codes::USED_BEFORE_DECLARATION, early, message)
                .with_label(name.span(), "declared here")
                .with_note("a declaration hides the outer name from the start of its block, parameter list or record"),
        );
    }

    #[cold]
    fn used_in_own_definition(&mut self, name: ast::Name<'t>, id: DeclarationId) {
        let fault = error(
            codes::USED_BEFORE_DECLARATION,
            name,
            format!("`{}` is used in its own declaration", name.text()),
        );
        self.report(self.with_declaration(fault, id));
    }

    fn warn_of_unused(&mut self) {
        let model = &self.model;
        let states = &self.states;
        let is_file = |id| [model.input, model.output].contains(&Some(id));
        self.resolver.warn_of_unused(|names, id| match model[id] {
            _ if states[id].phase == Phase::Disputed => false,
            Entity::Constant(_) => names.kind(id) == "constant",
            Entity::Variable(variable) => variable.storage == Storage::Local && !is_file(id),
            Entity::Routine(routine) => !routine.is_parameter && routine.block.is_some(),
            Entity::Type(_) => true,
            Entity::Label(_) => names[id].completion.is_some(),
            _ => false,
        });
        // Setting the result of a function is a use of its name, but not of the function.
        for (id, state) in self.states.iter_enumerated() {
            if matches!(self.model[id], Entity::Routine(_))
                && state.changed_at.is_some()
                && !state.is_called
                && state.phase != Phase::Disputed
                && self.resolver.names().is_used(id)
                && let Some(name) = self.place(id)
            {
                let message = format!("function `{}` is never used", name.text());
                self.diagnostics.push(super::faults::warning(codes::UNUSED_NAME, name, message));
            }
        }
    }
}

fn is_lost_name(token: Node<'_>) -> bool {
    let only_uses_names = |node| {
        ast::Expression::cast(node).is_some()
            || ast::Statement::cast(node).is_some()
            || ast::Constant::cast(node).is_some()
            || ast::NamedType::cast(node).is_some()
    };
    token.origin() != Origin::Written
        && token.terminal() == Some(terminals::NAME)
        && !token.parent().is_some_and(only_uses_names)
}

fn is_callable(entity: Entity) -> bool {
    matches!(
        entity,
        Entity::Routine(_) | Entity::RequiredProcedure(_) | Entity::RequiredFunction(_)
    )
}
