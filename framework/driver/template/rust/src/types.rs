//! A pass. Each node inherits its place from its parent, and synthesizes its type for it.

use std::collections::HashMap;
use std::fmt;

use ramure::names::{DeclarationId, Names};
use ramure::pass::SideTable;
use ramure::pipeline::{Context, Pass};

use crate::syntax::ast::{self, Visitor};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Type {
    Number,
    Boolean,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Place {
    Outside,
    InLoop,
}

struct Checker<'t, 'c> {
    context: &'c mut Context<'t>,
    names: &'t Names,
    variables: HashMap<DeclarationId, Type>,
    types: SideTable<Type>,
}

/// It gives the type of each expression, which `tree --attributes` and an editor's hover show.
pub fn pass() -> Pass<SideTable<Type>> {
    Pass::new("types", check)
        .needs::<Names>()
        .shows(|types, node| types.get(node).map(Type::to_string))
}

fn check(context: &mut Context<'_>) -> SideTable<Type> {
    let tree = context.tree();
    let mut checker = Checker {
        names: context.get(),
        context,
        variables: HashMap::new(),
        types: SideTable::new(tree),
    };
    checker.visit(tree.root(), Place::Outside);
    checker.types
}

// A kind of node with no method here hands its place to its children.
impl<'t> Visitor<'t> for Checker<'t, '_> {
    type Inherited = Place;
    /// `None` for a statement, and for whatever has a fault: one fault gives one message.
    type Synthesized = Option<Type>;

    fn visit_let(&mut self, node: ast::Let<'t>, place: Place) -> Option<Type> {
        let found = self.expression(node.value(), None, place)?;
        let variable = self.names.declaration_at(node.name()?.id())?;
        self.variables.insert(variable, found);
        None
    }

    fn visit_assign(&mut self, node: ast::Assign<'t>, place: Place) -> Option<Type> {
        self.expression(node.value(), self.type_of(node.name()), place);
        None
    }

    fn visit_print(&mut self, node: ast::Print<'t>, place: Place) -> Option<Type> {
        self.expression(node.value(), None, place);
        None
    }

    fn visit_if(&mut self, node: ast::If<'t>, place: Place) -> Option<Type> {
        self.expression(node.test(), Some(Type::Boolean), place);
        self.visit(node.then(), place);
        self.visit(node.otherwise(), place)
    }

    fn visit_while(&mut self, node: ast::While<'t>, place: Place) -> Option<Type> {
        self.expression(node.test(), Some(Type::Boolean), place);
        self.visit(node.body(), Place::InLoop)
    }

    fn visit_break(&mut self, node: ast::Break<'t>, place: Place) -> Option<Type> {
        if place == Place::Outside {
            let message = "`break` stands outside any loop";
            self.context.error("stray-break", node.span(), message);
        }
        None
    }

    fn visit_arithmetic(&mut self, node: ast::Arithmetic<'t>, place: Place) -> Option<Type> {
        self.expression(node.left(), Some(Type::Number), place);
        self.expression(node.right(), Some(Type::Number), place);
        Some(Type::Number)
    }

    fn visit_comparison(&mut self, node: ast::Comparison<'t>, place: Place) -> Option<Type> {
        let left = self.expression(node.left(), None, place);
        self.expression(node.right(), left, place);
        Some(Type::Boolean)
    }

    fn visit_variable(&mut self, node: ast::Variable<'t>, _: Place) -> Option<Type> {
        self.type_of(node.name())
    }

    fn visit_boolean(&mut self, _: ast::Boolean<'t>, _: Place) -> Option<Type> {
        Some(Type::Boolean)
    }

    fn visit_number(&mut self, _: ast::Number<'t>, _: Place) -> Option<Type> {
        Some(Type::Number)
    }
}

impl<'t> Checker<'t, '_> {
    /// Finds the type of an expression, keeps it, and reports it if another is wanted.
    fn expression(
        &mut self,
        node: Option<ast::Expr<'t>>,
        wanted: Option<Type>,
        place: Place,
    ) -> Option<Type> {
        let (found, node) = (self.visit(node, place)?, node?);
        self.types.insert(node, found);
        if let Some(wanted) = wanted.filter(|&wanted| wanted != found) {
            let message = format!("expected a {wanted}, found a {found}");
            self.context.error("wrong-type", node.span(), message);
        }
        Some(found)
    }

    /// Any part of a node may be missing, since passes run on repaired texts too.
    fn type_of(&self, name: Option<ast::Name<'t>>) -> Option<Type> {
        let variable = self.names.declaration_at(name?.id())?;
        self.variables.get(&variable).copied()
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Number => "number",
            Self::Boolean => "boolean",
        })
    }
}
