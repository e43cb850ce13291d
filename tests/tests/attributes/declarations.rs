//! `real p, q, r`: a type that a list of names inherits from its left sibling.

use ramure::Source;
use ramure::attribute::{Attribute, Attributes};
use ramure::evaluate::{Context, Token};
use syntax::evaluate::Evaluator;

mod syntax {
    ramure::include_language!("declarations");
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Type {
    Integer,
    Real,
}

struct Symbols(Vec<(String, Option<Type>)>);

impl Evaluator for Symbols {
    type Inherited = Type;
    type Declaration = ();
    type Type = Type;
    type Names = ();

    fn declaration(&mut self, _: &mut Context<Type>, _: Type, _: Type, (): ()) {}

    fn integer(&mut self, _: &mut Context<Type>) -> Type {
        Type::Integer
    }

    fn real(&mut self, _: &mut Context<Type>) -> Type {
        Type::Real
    }

    fn typed(&mut self, _: &mut Context<Type>, declared: &Type) -> Type {
        *declared
    }

    fn first(&mut self, context: &mut Context<Type>, name: Token) {
        self.0.push((name.to_string(), context.inherited().copied()));
    }

    fn next(&mut self, context: &mut Context<Type>, (): (), name: Token) {
        self.first(context, name);
    }
}

#[test]
fn through_a_marker() {
    for (text, expected) in [("real p, q, r", Type::Real), ("integer p, q, r", Type::Integer)] {
        let mut symbols = Symbols(Vec::new());
        assert_eq!(symbols.evaluate(Source::new("input", text)).value, Some(()));
        assert_eq!(symbols.0, ["p", "q", "r"].map(|name| (name.into(), Some(expected))));
    }
}

#[test]
fn on_demand_and_however_deep() {
    static TYPE: Attribute<Type> = Attribute::new("type", |attributes, node| match node.name() {
        "Integer" => Ok(Type::Integer),
        "Real" => Ok(Type::Real),
        "Declaration" => attributes.get(&TYPE, node.children().next().unwrap().node),
        _ => attributes.get(&TYPE, node.parent().unwrap()),
    });
    let text = format!("real p{}", ", q".repeat(50_000));
    let tree = syntax::analyzer().parse(Source::new("input", text)).tree;
    let mut attributes = Attributes::new(&tree);
    let mut names = tree.tokens().filter(|token| token.name() == "Name");
    assert!(names.all(|name| attributes.get(&TYPE, name) == Ok(Type::Real)));
}
