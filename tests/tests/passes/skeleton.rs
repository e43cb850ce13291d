//! A pass over Calculator. Delete the methods that you don't need: by default, a node hands
//! its inherited value to each child, and gives the result of the last one.

use crate::syntax::ast::{self, Visitor};

/// What the pass remembers as it goes. Start it with `Pass.run(&tree, Down)`.
pub struct Pass;

/// What a node inherits from its parent.
#[derive(Clone, Copy)]
pub struct Down;

/// What a node synthesizes for its parent.
#[derive(Default)]
pub struct Up;

impl<'t> Visitor<'t> for Pass {
    type Inherited = Down;
    type Synthesized = Up;

    // Expr = left:Expr (operator:"+" | operator:"-" | operator:"*" | operator:"/") right:Expr
    fn visit_binary(&mut self, node: ast::Binary<'t>, down: Down) -> Up {
        let _left = self.visit(node.left(), down);
        let _operator = node.operator();
        let _right = self.visit(node.right(), down);
        Up
    }

    // Expr = "let" name:Name "=" value:Expr "in" body:Expr
    fn visit_let(&mut self, node: ast::Let<'t>, down: Down) -> Up {
        let _name = self.visit(node.name(), down);
        let _value = self.visit(node.value(), down);
        let _body = self.visit(node.body(), down);
        Up
    }

    // Expr = "max" "(" arguments:Expr ++ "," ")"
    fn visit_max(&mut self, node: ast::Max<'t>, down: Down) -> Up {
        let _arguments = self.visit_all(node.arguments(), down);
        Up
    }

    // Expr = name:Name
    fn visit_use(&mut self, node: ast::Use<'t>, down: Down) -> Up {
        let _name = self.visit(node.name(), down);
        Up
    }

    fn visit_number(&mut self, node: ast::Number<'t>, _down: Down) -> Up {
        let _text = node.text();
        Up
    }

    fn visit_name(&mut self, node: ast::Name<'t>, _down: Down) -> Up {
        let _text = node.text();
        Up
    }
}
