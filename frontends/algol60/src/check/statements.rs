//! The pass `types`. Each expression inherits the type that its place wants, and gives its own.

use ramure::names::{DeclarationId, Names};
use ramure::pass::{MaybeNode, SideTable};
use ramure::pipeline::Context;
use ramure::{Diagnostic, Node};
use rustc_hash::FxHashMap;

use super::calls::PassedArray;
use super::error;
use super::model::{Kind, Origin, Quantities, Quantity, Type, Types};
use crate::codes;
use crate::syntax::ast::{self, Variable, Visitor};

pub(super) struct Typing<'t> {
    pub names: &'t Names,
    pub quantities: &'t Quantities,
    pub types: SideTable<Type>,
    pub faults: Vec<Diagnostic>,
    /// The first use with subscripts of each formal array, which tells its dimensions.
    pub first_subscripted: FxHashMap<DeclarationId, (Node<'t>, usize)>,
    pub passed_arrays: Vec<PassedArray<'t>>,
}

pub(super) fn check(context: &mut Context<'_>) -> Types {
    let mut typing = Typing {
        names: context.get(),
        quantities: context.get(),
        types: SideTable::new(context.tree()),
        faults: Vec::new(),
        first_subscripted: FxHashMap::default(),
        passed_arrays: Vec::new(),
    };
    // The pass before has reported a tree that is too deep.
    if typing.run(context.tree(), Type::Unknown).is_ok() {
        typing.check_passed_arrays();
    }
    context.extend(typing.faults);
    Types(typing.types)
}

impl<'t> Visitor<'t> for Typing<'t> {
    type Inherited = Type;
    type Synthesized = Type;

    fn visit_numbered(&mut self, node: ast::Numbered<'t>, _: Type) -> Type {
        self.visit(node.procedure(), Type::Unknown)
    }

    fn visit_procedure(&mut self, node: ast::Procedure<'t>, _: Type) -> Type {
        self.visit(node.statement(), Type::Unknown)
    }

    fn visit_switch(&mut self, node: ast::Switch<'t>, _: Type) -> Type {
        for target in node.targets() {
            self.expect(target, Type::Label, "a switch list");
        }
        Type::Unknown
    }

    fn visit_bounds(&mut self, node: ast::Bounds<'t>, _: Type) -> Type {
        self.expect(node.low(), Type::Arithmetic, "a bound");
        self.expect(node.high(), Type::Arithmetic, "a bound")
    }

    fn visit_labelled(&mut self, node: ast::Labelled<'t>, _: Type) -> Type {
        self.visit(node.statement(), Type::Unknown)
    }

    fn visit_assignment(&mut self, node: ast::Assignment<'t>, _: Type) -> Type {
        let mut first: Option<(Variable<'t>, Type)> = None;
        for target in node.targets() {
            match (first, self.left_part(target)) {
                (_, Type::Unknown) => {}
                (None, own) => first = Some((target, own)),
                (Some((_, wanted)), own) if wanted == own => {}
                (Some((other, wanted)), own) => self.faults.push(
                    error(codes::MIXED_LEFT_PARTS, target, "all left parts must have one type")
                        .with_caption(format!("this is {own}"))
                        .with_label(Node::from(other).span(), format!("this is {wanted}")),
                ),
            }
        }
        match first {
            Some((target, wanted)) => {
                let place = format!("an assignment to `{}`", target.name_text());
                self.expect(node.value(), wanted, &place)
            }
            None => self.value(node.value(), "an assignment"),
        }
    }

    fn visit_goto(&mut self, node: ast::Goto<'t>, _: Type) -> Type {
        self.expect(node.target(), Type::Label, "`goto`")
    }

    fn visit_procedure_call(&mut self, node: ast::ProcedureCall<'t>, _: Type) -> Type {
        self.call(node.name(), node.arguments());
        Type::Unknown
    }

    fn visit_if(&mut self, node: ast::If<'t>, _: Type) -> Type {
        self.expect(node.test(), Type::Boolean, "`if`");
        self.visit_all([node.consequent(), node.alternative()], Type::Unknown)
    }

    fn visit_for(&mut self, node: ast::For<'t>, _: Type) -> Type {
        if let Some(variable) = node.variable() {
            let own = self.left_part(variable);
            if let Some((_, Quantity { kind, .. })) = self.quantity(variable.name())
                && own != Type::Unknown
                && (own == Type::Boolean || matches!(kind, Kind::Procedure(_)))
            {
                let message = "a `for` statement needs an integer or real variable";
                let caption = format!("`{}` is {kind}", variable.name_text());
                self.faults.push(
                    error(codes::CONTROLLED_VARIABLE, variable, message).with_caption(caption),
                );
                return self.visit(node.body(), Type::Unknown);
            }
        }
        self.visit_all(node.elements(), Type::Unknown);
        self.visit(node.body(), Type::Unknown)
    }

    fn visit_once(&mut self, node: ast::Once<'t>, _: Type) -> Type {
        self.expect(node.value(), Type::Arithmetic, "a `for` list")
    }

    fn visit_step(&mut self, node: ast::Step<'t>, _: Type) -> Type {
        self.expect(node.first(), Type::Arithmetic, "a `for` list");
        self.expect(node.step(), Type::Arithmetic, "`step`");
        self.expect(node.limit(), Type::Arithmetic, "`until`")
    }

    fn visit_while(&mut self, node: ast::While<'t>, _: Type) -> Type {
        self.expect(node.value(), Type::Arithmetic, "a `for` list");
        self.expect(node.test(), Type::Boolean, "`while`")
    }

    fn visit_choice(&mut self, node: ast::Choice<'t>, wanted: Type) -> Type {
        self.choice(node, wanted)
    }

    fn visit_binary(&mut self, node: ast::Binary<'t>, _: Type) -> Type {
        self.binary(node)
    }

    fn visit_not(&mut self, node: ast::Not<'t>, _: Type) -> Type {
        self.expect(node.operand(), Type::Boolean, "a negation");
        Type::Boolean
    }

    fn visit_signed(&mut self, node: ast::Signed<'t>, _: Type) -> Type {
        self.expect(node.operand(), Type::Arithmetic, "a sign").wider(Type::Integer)
    }

    fn visit_logical(&mut self, _: ast::Logical<'t>, _: Type) -> Type {
        Type::Boolean
    }

    fn visit_function_call(&mut self, node: ast::FunctionCall<'t>, _: Type) -> Type {
        let kind = self.call(node.name(), node.arguments());
        self.function_value(node.name(), kind)
    }

    fn visit_parenthesized(&mut self, node: ast::Parenthesized<'t>, wanted: Type) -> Type {
        self.expression(node.inner(), wanted)
    }

    fn visit_use(&mut self, node: ast::Use<'t>, _: Type) -> Type {
        self.lone_name(node.name())
    }

    fn visit_subscripted(&mut self, node: ast::Subscripted<'t>, _: Type) -> Type {
        self.subscripted(node)
    }

    fn visit_integer(&mut self, node: ast::Integer<'t>, wanted: Type) -> Type {
        if wanted == Type::Label {
            return Type::Label;
        }
        if node.text().parse::<i32>().is_err() {
            let message = format!("this integer is greater than `maxint`, which is {}", i32::MAX);
            self.faults
                .push(error(codes::TOO_LARGE, node, message).with_note("add `.0` to make it real"));
        }
        Type::Integer
    }

    fn visit_real(&mut self, node: ast::Real<'t>, _: Type) -> Type {
        if node.value().is_infinite() {
            self.faults.push(error(
                codes::TOO_LARGE,
                node,
                "this number is greater than `maxreal`",
            ));
        }
        Type::Real
    }
}

impl<'t> Typing<'t> {
    pub fn expression(&mut self, node: impl MaybeNode<'t>, wanted: Type) -> Type {
        let Some(node) = node.maybe_node() else { return Type::Unknown };
        let found = self.visit(node, wanted);
        self.types.insert(node, found);
        found
    }

    /// The type of an expression, which must suit what `place` wants.
    pub fn expect(&mut self, node: impl MaybeNode<'t>, wanted: Type, place: &str) -> Type {
        let found = self.expression(node, wanted);
        if found.suits(wanted) {
            return found;
        }
        let Some(node) = node.maybe_node() else { return found };
        let wanted = if wanted.is_arithmetic() { Type::Arithmetic } else { wanted };
        let message = format!("{place} needs {}", wanted.described());
        let caption = format!("this is {}", found.described());
        self.faults.push(error(codes::WRONG_TYPE, node, message).with_caption(caption));
        Type::Unknown
    }

    /// The type of an expression that may be arithmetic or Boolean.
    fn value(&mut self, node: impl MaybeNode<'t>, place: &str) -> Type {
        let found = self.expression(node, Type::Unknown);
        if let Some(node) = node.maybe_node()
            && found == Type::Label
        {
            self.faults.push(error(codes::WRONG_TYPE, node, format!("{place} can't take a label")));
        }
        found
    }

    pub fn quantity(&self, name: Option<ast::Name<'t>>) -> Option<(DeclarationId, &'t Quantity)> {
        let declaration = self.names.declaration_at(name?.id())?;
        Some((declaration, &self.quantities.0[declaration]))
    }

    /// Reports that a name is of the wrong kind: "`x` is a label, so it …".
    pub fn misuse(&mut self, code: &'static str, name: Option<ast::Name<'t>>, so: &str) -> Type {
        if let (Some(name), Some((id, quantity))) = (name, self.quantity(name)) {
            let fault =
                error(code, name, format!("`{}` is {}, so {so}", name.text(), quantity.kind));
            self.report_about(id, name, fault);
        }
        Type::Unknown
    }

    pub fn report_about(&mut self, id: DeclarationId, name: ast::Name<'t>, fault: Diagnostic) {
        self.faults.push(match self.names[id].node {
            Some(node) => fault.with_label(name.tree().node(node).span(), "it is declared here"),
            None => fault,
        });
    }

    pub fn left_part(&mut self, target: Variable<'t>) -> Type {
        let name = target.name();
        let own = match (target, self.quantity(name).map(|(_, quantity)| quantity)) {
            (_, Some(Quantity { kind: Kind::Label | Kind::Switch | Kind::String, .. })) => {
                self.misuse(codes::NOT_A_VARIABLE, name, "it can't be given a value")
            }
            (Variable::Use(_), Some(Quantity { kind: Kind::Procedure(result), origin })) => {
                match (result, origin) {
                    (Some(result), &Origin::Procedure { declaration, .. })
                        if Node::from(target).tree().node(declaration).contains(target.into()) =>
                    {
                        *result
                    }
                    (Some(_), _) => self.misuse(
                        codes::NOT_A_VARIABLE,
                        name,
                        "only its own body can give it a value",
                    ),
                    (None, _) => {
                        self.misuse(codes::NOT_A_VARIABLE, name, "it can't be given a value")
                    }
                }
            }
            _ => self.visit(target, Type::Unknown),
        };
        self.types.insert(target, own);
        own
    }
}

impl<'t> Variable<'t> {
    pub(crate) fn name(self) -> Option<ast::Name<'t>> {
        match self {
            Self::Use(simple) => simple.name(),
            Self::Subscripted(element) => element.name(),
        }
    }

    pub(crate) fn name_text(self) -> &'t str {
        self.name().map_or("", |name| name.text())
    }
}
