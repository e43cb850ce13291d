//! A pass. Each node inherits its scope from its parent, and synthesizes its type for it.

use std::cell::RefCell;
use std::collections::HashMap;
use std::fmt;

use ramure::names::{DeclarationId, Names};
use ramure::pass::{Arena, SideTable};
use ramure::pipeline::{Context, Pass};

use crate::syntax::ast::{self, Visitor};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Type {
    Number,
    Boolean,
}

/// Scopes live in an arena, so each refers to the one round it by a plain reference.
#[derive(Default)]
struct Scope<'a> {
    outer: Option<&'a Scope<'a>>,
    is_in_loop: bool,
    variables: RefCell<HashMap<DeclarationId, Type>>,
}

struct Checker<'t, 'a> {
    context: &'a mut Context<'t>,
    names: &'t Names,
    scopes: &'a Arena<Scope<'a>>,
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
    let scopes = Arena::new();
    let mut checker = Checker {
        names: context.get(),
        context,
        scopes: &scopes,
        types: SideTable::new(tree),
    };
    checker.visit(tree.root(), scopes.alloc(Scope::default()));
    checker.types
}

// A kind of node with no method here hands its scope to its children.
impl<'t, 'a> Visitor<'t> for Checker<'t, 'a> {
    type Inherited = &'a Scope<'a>;
    /// `None` for a statement, and for whatever has a fault: one fault gives one message.
    type Synthesized = Option<Type>;

    fn visit_let(&mut self, node: ast::Let<'t>, scope: &'a Scope<'a>) -> Option<Type> {
        let found = self.expression(node.value(), None, scope)?;
        let variable = self.names.declaration_at(node.name()?.id())?;
        scope.variables.borrow_mut().insert(variable, found);
        None
    }

    fn visit_assign(&mut self, node: ast::Assign<'t>, scope: &'a Scope<'a>) -> Option<Type> {
        self.expression(node.value(), self.type_of(node.name(), scope), scope);
        None
    }

    fn visit_print(&mut self, node: ast::Print<'t>, scope: &'a Scope<'a>) -> Option<Type> {
        self.expression(node.value(), None, scope);
        None
    }

    fn visit_if(&mut self, node: ast::If<'t>, scope: &'a Scope<'a>) -> Option<Type> {
        self.expression(node.test(), Some(Type::Boolean), scope);
        self.visit(node.then(), self.inside(scope, false));
        self.visit(node.otherwise(), self.inside(scope, false))
    }

    fn visit_while(&mut self, node: ast::While<'t>, scope: &'a Scope<'a>) -> Option<Type> {
        self.expression(node.test(), Some(Type::Boolean), scope);
        self.visit(node.body(), self.inside(scope, true))
    }

    fn visit_break(&mut self, node: ast::Break<'t>, scope: &'a Scope<'a>) -> Option<Type> {
        if !scope.is_in_loop {
            let message = "`break` stands outside any loop";
            self.context.error("stray-break", node.span(), message);
        }
        None
    }

    fn visit_arithmetic(
        &mut self,
        node: ast::Arithmetic<'t>,
        scope: &'a Scope<'a>,
    ) -> Option<Type> {
        self.expression(node.left(), Some(Type::Number), scope);
        self.expression(node.right(), Some(Type::Number), scope);
        Some(Type::Number)
    }

    fn visit_comparison(
        &mut self,
        node: ast::Comparison<'t>,
        scope: &'a Scope<'a>,
    ) -> Option<Type> {
        let left = self.expression(node.left(), None, scope);
        self.expression(node.right(), left, scope);
        Some(Type::Boolean)
    }

    fn visit_variable(&mut self, node: ast::Variable<'t>, scope: &'a Scope<'a>) -> Option<Type> {
        self.type_of(node.name(), scope)
    }

    fn visit_boolean(&mut self, _: ast::Boolean<'t>, _: &'a Scope<'a>) -> Option<Type> {
        Some(Type::Boolean)
    }

    fn visit_number(&mut self, _: ast::Number<'t>, _: &'a Scope<'a>) -> Option<Type> {
        Some(Type::Number)
    }
}

impl<'t, 'a> Checker<'t, 'a> {
    fn inside(&self, outer: &'a Scope<'a>, is_loop: bool) -> &'a Scope<'a> {
        self.scopes.alloc(Scope {
            outer: Some(outer),
            is_in_loop: is_loop || outer.is_in_loop,
            variables: RefCell::default(),
        })
    }

    /// Finds the type of an expression, keeps it, and reports it if another is wanted.
    fn expression(
        &mut self,
        node: Option<ast::Expr<'t>>,
        wanted: Option<Type>,
        scope: &'a Scope<'a>,
    ) -> Option<Type> {
        let found = self.visit(node, scope)?;
        let node = node?;
        self.types.insert(node, found);
        if let Some(wanted) = wanted
            && wanted != found
        {
            let message = format!("expected a {wanted}, found a {found}");
            self.context.error("wrong-type", node.span(), message);
        }
        Some(found)
    }

    /// Any part of a node may be missing, since passes run on repaired texts too.
    fn type_of(&self, name: Option<ast::Name<'t>>, mut scope: &Scope<'_>) -> Option<Type> {
        let variable = self.names.declaration_at(name?.id())?;
        loop {
            if let Some(&found) = scope.variables.borrow().get(&variable) {
                return Some(found);
            }
            scope = scope.outer?;
        }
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
