//! A tree of the user's own, built in an arena during the parse.

use ramure::Source;
use ramure::evaluate::{Context, Token};
use ramure::pass::Arena;

use crate::desk::syntax::evaluate::Evaluator;

enum Formula<'a> {
    Number(u64),
    Sum(&'a Formula<'a>, &'a Formula<'a>),
    Product(&'a Formula<'a>, &'a Formula<'a>),
}

struct Builder<'a>(&'a Arena<Formula<'a>>);

impl<'a> Evaluator for Builder<'a> {
    type Session = Vec<&'a Formula<'a>>;
    type Line = &'a Formula<'a>;
    type Expr = &'a Formula<'a>;

    fn sum(&mut self, _: &mut Context, left: Self::Expr, right: Self::Expr) -> Self::Expr {
        self.0.alloc(Formula::Sum(left, right))
    }

    fn product(&mut self, _: &mut Context, left: Self::Expr, right: Self::Expr) -> Self::Expr {
        self.0.alloc(Formula::Product(left, right))
    }

    fn literal(&mut self, _: &mut Context, digits: Token) -> Self::Expr {
        self.0.alloc(Formula::Number(digits.parse().unwrap()))
    }

    fn line(&mut self, _: &mut Context, formula: Self::Expr) -> Self::Line {
        formula
    }

    fn session(&mut self, _: &mut Context, lines: Vec<Self::Line>) -> Self::Session {
        lines
    }
}

#[test]
fn its_nodes_refer_to_each_other() {
    use Formula::{Number, Product, Sum};
    let arena = Arena::new();
    let lines = Builder(&arena).evaluate(Source::new("input", "1 + 2 * 3; 4;")).value.unwrap();
    assert!(matches!(lines[..], [Sum(Number(1), Product(Number(2), Number(3))), Number(4)]));
}

#[test]
fn a_deep_one_is_freed_without_recursion() {
    let arena = Arena::new();
    let text = "1 + ".repeat(100_000) + "1;";
    assert!(!Builder(&arena).evaluate(Source::new("input", text)).has_errors());
    assert_eq!(arena.len(), 200_001);
}
