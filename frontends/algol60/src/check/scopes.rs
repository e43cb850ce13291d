//! The pass `names`. All that a block declares is known throughout it, so the declarations come
//! first, and then what uses them.

use ramure::names::{self, Case, DeclarationId, Names, Resolver, Role, ScopeId, SpaceId};
use ramure::pass::{List, Typed};
use ramure::pipeline::Context;
use ramure::{Diagnostic, Node};
use rustc_hash::FxHashMap;
use typed_index_collections::TiVec;

use super::model::{Formal, Kind, Origin, Quantities, Quantity, Type};
use super::standard::ENVIRONMENT;
use super::{error, headings, labels};
use crate::codes;
use crate::syntax::ast::{self, Argument, Declaration, Label, Statement, Unit, Visitor};
use crate::syntax::terminals;

struct Scopes<'t> {
    resolver: Resolver<'t>,
    quantities: TiVec<DeclarationId, Quantity>,
    faults: Vec<Diagnostic>,
    /// A label of each name, wherever it stands. It is filled when a name is first not found.
    all_labels: Option<FxHashMap<&'t str, Label<'t>>>,
    /// The block whose array bounds are being read.
    bounded: Option<ScopeId>,
}

/// What the place of an expression asks of it.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Wanted {
    Value,
    Variable,
    Label,
}

pub(super) fn resolve(context: &mut Context<'_>) -> Names {
    let tree = context.tree();
    let mut scopes = Scopes {
        resolver: Resolver::new(tree, Case::Sensitive),
        quantities: TiVec::new(),
        faults: Vec::new(),
        all_labels: None,
        bounded: None,
    };
    // Machines with no small letters had the environment in capitals.
    let mut names = tree.tokens().filter(|token| token.terminal() == Some(terminals::NAME));
    let has_small_letters = names.any(|name| name.text().contains(char::is_lowercase));
    for standard in ENVIRONMENT {
        let name = if has_small_letters { standard.name } else { &standard.name.to_uppercase() };
        scopes.resolver.predefine(SpaceId::MAIN, name, "procedure");
        let kind = Kind::Procedure(standard.result);
        scopes.quantities.push(Quantity { kind, origin: Origin::Standard(standard) });
    }
    if let Err(too_deep) = scopes.run(tree, Wanted::Value) {
        scopes.faults.push(too_deep.into());
    }

    let Scopes { mut resolver, quantities, faults, .. } = scopes;
    resolver.warn_of_unused(|_, id| {
        let Quantity { kind, origin } = &quantities[id];
        matches!(origin, Origin::Declared | Origin::Array { .. }) && *kind != Kind::Label
    });
    context.extend(faults);
    context.give(Quantities(quantities));
    resolver.finish(context)
}

impl<'t> Visitor<'t> for Scopes<'t> {
    type Inherited = Wanted;
    type Synthesized = ();

    fn visit_program(&mut self, node: ast::Program<'t>, _: Wanted) {
        self.resolver.open(node.into(), None);
        let (procedures, programs) = node.contents();
        let declared: Vec<_> = procedures.iter().map(|&one| self.declare_procedure(one)).collect();
        self.declare_labels(programs.iter().copied());
        for (&procedure, declaration) in procedures.iter().zip(declared) {
            self.procedure(procedure, declaration);
        }
        self.visit_all(programs.iter().copied(), Wanted::Value);
        if let [first, second, ..] = programs[..] {
            let start = |program| Node::from(program).first_token().unwrap_or(node.into());
            self.faults.push(
                error(codes::SECOND_PROGRAM, start(second), "a file holds one program at most")
                    .with_label(start(first).span(), "the first one starts here"),
            );
        }
        self.resolver.close();
    }

    fn visit_block(&mut self, node: ast::Block<'t>, _: Wanted) {
        if !node.is_scope() {
            return self.visit_all(node.statements(), Wanted::Value);
        }
        self.resolver.open(node.into(), None);
        let declared: Vec<_> = node.declarations().map(|one| self.declare_all(one)).collect();
        self.declare_labels(node.statements());
        for (declaration, id) in node.declarations().zip(declared) {
            match declaration {
                Declaration::Variables(_) => {}
                Declaration::Arrays(arrays) => {
                    self.bounded = Some(self.resolver.scope());
                    self.visit_all(arrays.segments().flat_map(ast::Segment::bounds), Wanted::Value);
                    self.bounded = None;
                }
                Declaration::Switch(switch) => self.visit_all(switch.targets(), Wanted::Label),
                Declaration::Procedure(procedure) => self.procedure(procedure, id),
            }
        }
        self.visit_all(node.statements(), Wanted::Value);
        self.resolver.close();
    }

    fn visit_labelled(&mut self, node: ast::Labelled<'t>, _: Wanted) {
        self.visit(node.statement(), Wanted::Value);
    }

    fn visit_assignment(&mut self, node: ast::Assignment<'t>, _: Wanted) {
        self.visit_all(node.targets(), Wanted::Variable);
        self.visit(node.value(), Wanted::Value);
    }

    fn visit_goto(&mut self, node: ast::Goto<'t>, _: Wanted) {
        self.visit(node.target(), Wanted::Label);
    }

    fn visit_procedure_call(&mut self, node: ast::ProcedureCall<'t>, _: Wanted) {
        self.call(node.name(), node.arguments());
    }

    fn visit_for(&mut self, node: ast::For<'t>, _: Wanted) {
        self.visit(node.variable(), Wanted::Variable);
        self.visit_all(node.elements(), Wanted::Value);
        self.body(node.body());
    }

    fn visit_choice(&mut self, node: ast::Choice<'t>, wanted: Wanted) {
        self.visit(node.test(), Wanted::Value);
        self.visit(node.consequent(), wanted);
        self.visit(node.alternative(), wanted);
    }

    fn visit_binary(&mut self, node: ast::Binary<'t>, _: Wanted) {
        self.visit_children(node, Wanted::Value);
    }

    fn visit_signed(&mut self, node: ast::Signed<'t>, _: Wanted) {
        self.visit(node.operand(), Wanted::Value);
    }

    fn visit_function_call(&mut self, node: ast::FunctionCall<'t>, _: Wanted) {
        self.call(node.name(), node.arguments());
    }

    fn visit_use(&mut self, node: ast::Use<'t>, wanted: Wanted) {
        self.use_name(node.name().map(Label::Name), |kind| match kind {
            _ if wanted == Wanted::Variable => Role::Written,
            Kind::Procedure(_) => Role::Called,
            _ => Role::Read,
        });
    }

    fn visit_subscripted(&mut self, node: ast::Subscripted<'t>, wanted: Wanted) {
        let role = if wanted == Wanted::Variable { Role::Written } else { Role::Read };
        self.use_name(node.name().map(Label::Name), |_| role);
        self.visit_all(node.subscripts(), Wanted::Value);
    }

    fn visit_integer(&mut self, node: ast::Integer<'t>, wanted: Wanted) {
        if wanted == Wanted::Label {
            self.use_name(Some(Label::Integer(node)), |_| Role::Read);
        }
    }
}

impl<'t> Scopes<'t> {
    /// Gives the declaration of a procedure.
    fn declare_all(&mut self, declaration: Declaration<'t>) -> Option<DeclarationId> {
        match declaration {
            Declaration::Variables(variables) => {
                let kind = Kind::Simple(Type::of(variables.type_()));
                for name in variables.names().with_gaps() {
                    self.declare(name, kind, Origin::Declared);
                }
            }
            Declaration::Arrays(arrays) => {
                let kind = Kind::Array(Type::of(arrays.type_()));
                for segment in arrays.segments() {
                    let bounds = segment.bounds();
                    let dimensions = if bounds.is_complete() { Some(bounds.count()) } else { None };
                    for name in segment.names().with_gaps() {
                        self.declare(name, kind, Origin::Array { dimensions });
                    }
                }
            }
            Declaration::Switch(switch) => {
                self.declare(switch.name(), Kind::Switch, Origin::Declared);
            }
            Declaration::Procedure(procedure) => return self.declare_procedure(procedure),
        }
        None
    }

    fn declare_procedure(&mut self, procedure: ast::Procedure<'t>) -> Option<DeclarationId> {
        let formals = headings::formals(procedure, &mut self.faults);
        let formals = if procedure.formals().is_complete() { Some(formals) } else { None };
        let kind = Kind::Procedure(procedure.type_().map(|of| Type::of(Some(of))));
        let origin = Origin::Procedure { declaration: procedure.id(), formals };
        self.declare(procedure.name(), kind, origin)
    }

    fn declare_labels(&mut self, statements: impl DoubleEndedIterator<Item = Statement<'t>>) {
        for label in labels::declared_by(statements) {
            self.resolver.declare(name_of(label), Kind::Label.noun());
            self.quantities.push(Quantity { kind: Kind::Label, origin: Origin::Declared });
        }
    }

    fn declare(
        &mut self,
        name: Option<ast::Name<'t>>,
        kind: Kind,
        origin: Origin,
    ) -> Option<DeclarationId> {
        let noun = if let Origin::Formal = origin { "parameter" } else { kind.noun() };
        let declaration = self.resolver.declare(Node::from(name?), noun);
        self.quantities.push(Quantity { kind, origin });
        Some(declaration)
    }

    fn procedure(&mut self, procedure: ast::Procedure<'t>, declaration: Option<DeclarationId>) {
        self.resolver.open(procedure.into(), declaration);
        let formals = headings::formals(procedure, &mut Vec::new());
        for (name, Formal { kind, .. }) in procedure.formals().zip(formals) {
            self.declare(Some(name), kind, Origin::Formal);
        }
        let specified = procedure.specifications().flat_map(ast::Specification::names);
        for name in procedure.values().chain(specified).map(Node::from) {
            if let Some(formal) = self.resolver.find_local(name) {
                self.resolver.record(name, formal, Role::Read);
            }
        }
        self.body(procedure.statement());
        self.resolver.close();
    }

    /// A statement that acts as a block for its labels.
    fn body(&mut self, body: Option<Statement<'t>>) {
        let Some(body) = body else { return };
        self.resolver.open(body.into(), None);
        self.declare_labels([body].into_iter());
        self.visit(body, Wanted::Value);
        self.resolver.close();
    }

    fn call(&mut self, name: Option<ast::Name<'t>>, arguments: List<'t, Argument<'t>>) {
        let callee = self.use_name(name.map(Label::Name), |_| Role::Called);
        for (index, argument) in arguments.with_gaps().enumerate() {
            let formals = callee.and_then(|callee| self.quantities[callee].formals());
            let formal = formals.and_then(|formals| formals.get(index).copied());
            match (formal.map_or(Kind::Unspecified, |formal| formal.kind), argument) {
                (Kind::Label, _) => self.visit(argument, Wanted::Label),
                (Kind::Procedure(_) | Kind::Unspecified, Some(Argument::Use(actual))) => {
                    self.use_name(actual.name().map(Label::Name), |_| Role::Read);
                }
                // Only the callee can tell whether this is a number or a label.
                (Kind::Unspecified, Some(Argument::Integer(number)))
                    if self.resolver.find(name_of(Label::Integer(number))).is_some() =>
                {
                    self.visit(argument, Wanted::Label);
                }
                _ if formal.is_some_and(Formal::is_result) => {
                    self.visit(argument, Wanted::Variable)
                }
                _ => self.visit(argument, Wanted::Value),
            }
        }
    }

    fn use_name(
        &mut self,
        name: Option<Label<'t>>,
        role: impl FnOnce(Kind) -> Role,
    ) -> Option<DeclarationId> {
        let node = Node::from(name?);
        let name = name?;
        let Some(found) = self.resolver.find(name_of(name)) else {
            match self.explain_undefined(name) {
                Some(fault) => self.faults.push(fault),
                None => _ = self.resolver.resolve(name_of(name)),
            }
            return None;
        };
        let declared = self.resolver.names()[found.declaration];
        if let Some(place) = declared.node
            && Some(declared.scope) == self.bounded
        {
            let message =
                format!("a bound can't use `{}`, which is of the same block", node.text());
            self.faults.push(
                error(codes::LOCAL_BOUND, node, message)
                    .with_label(node.tree().node(place).span(), "it is declared here")
                    .with_note("bounds are computed on entry: declare the array in an inner block"),
            );
        }
        self.resolver.record(
            node,
            found.declaration,
            role(self.quantities[found.declaration].kind),
        );
        Some(found.declaration)
    }

    /// What is more to the point than that a name is undefined.
    fn explain_undefined(&mut self, name: Label<'t>) -> Option<Diagnostic> {
        let node = Node::from(name);
        let labels = self.all_labels.get_or_insert_with(|| {
            let labelled = node.tree().tokens().filter_map(|token| {
                ast::Labelled::cast(token.parent()?)?.label().filter(|&l| Node::from(l) == token)
            });
            labelled.rev().map(|label| (label.name(), label)).collect()
        });
        if let Some(&label) = labels.get(name.name()) {
            return Some(labels::jump_inside(node, label));
        }
        let written = node.tree().sources().text(node.span());
        let (first_line, _) = written.split_once('\n')?;
        let advice = format!("a `;` may be missing after `{}`", first_line.trim_end());
        Some(
            error(codes::UNDEFINED_NAME, node, format!("`{}` is not declared", node.text()))
                .with_caption("this is one name, since a line end does not part names")
                .with_note(advice),
        )
    }
}

impl<'t> ast::Program<'t> {
    /// The procedures that stand outside any program, and the programs.
    pub(crate) fn contents(self) -> (Vec<ast::Procedure<'t>>, Vec<Statement<'t>>) {
        let mut procedures = Vec::new();
        let mut programs = Vec::new();
        for unit in self.units() {
            match unit {
                Unit::Library(library) => {
                    procedures.extend(library.procedures().filter_map(ast::Numbered::procedure));
                }
                Unit::Procedure(procedure) => procedures.push(procedure),
                Unit::Labelled(program) => programs.push(Statement::Labelled(program)),
                Unit::Block(program) => programs.push(Statement::Block(program)),
            }
        }
        (procedures, programs)
    }
}

impl<'t> ast::Procedure<'t> {
    /// The body, unless it is code.
    pub(crate) fn statement(self) -> Option<Statement<'t>> {
        Statement::cast(self.body()?.into())
    }
}

fn name_of(label: Label<'_>) -> names::Name<'_> {
    names::Name::from(Node::from(label)).spelled(label.name())
}
