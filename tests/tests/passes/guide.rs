//! The examples of `docs/guide/passes.md`.

use ramure::pass::{Arena, SideTable, Typed};
use ramure::pipeline::{Context, Pass, Pipeline};
use ramure::{Parse, Source};

use crate::syntax::ast::Visitor;
use crate::syntax::{self, ast};

fn parse(text: &str) -> Parse {
    syntax::analyzer().parse(Source::new("example", text))
}

#[test]
fn handles() {
    let tree = parse("(1 + 2) * max(3, x)").tree;
    let product = ast::Binary::cast(tree.root()).unwrap();
    assert_eq!(product.operator(), Some(ast::BinaryOperator::Star));
    assert_eq!(product.left().unwrap().text(), "1 + 2");
    let Some(ast::Expr::Max(max)) = product.right() else { panic!() };
    assert_eq!(max.arguments().map(|argument| argument.text()).collect::<Vec<_>>(), ["3", "x"]);
}

struct CountUses;

impl<'t> Visitor<'t> for CountUses {
    type Inherited = ();
    type Synthesized = usize;

    fn visit_use(&mut self, _: ast::Use<'t>, (): ()) -> usize {
        1
    }

    fn combine(&mut self, left: usize, right: usize) -> usize {
        left + right
    }
}

#[test]
fn a_pass_names_only_what_it_cares_about() {
    assert_eq!(CountUses.run(&parse("let a = 2 in a * max(a, 1)").tree, ()), Ok(2));
}

/// A `let` in force. It lives in an arena, so it refers to the one round it by a plain reference.
struct Binding<'a> {
    name: &'a str,
    value: Option<f64>,
    outer: Scope<'a>,
}

type Scope<'a> = Option<&'a Binding<'a>>;

struct Evaluate<'t, 'a> {
    context: &'a mut Context<'t>,
    bindings: &'a Arena<Binding<'a>>,
    values: SideTable<f64>,
}

impl<'t, 'a> Visitor<'t> for Evaluate<'t, 'a> {
    type Inherited = Scope<'a>;
    /// `None` is the value of whatever has a fault.
    type Synthesized = Option<f64>;

    fn visit_number(&mut self, node: ast::Number<'t>, _: Scope<'a>) -> Option<f64> {
        node.text().parse().ok()
    }

    fn visit_binary(&mut self, node: ast::Binary<'t>, scope: Scope<'a>) -> Option<f64> {
        let left = self.visit(node.left(), scope);
        let right = self.visit(node.right(), scope);
        let value = match node.operator()? {
            ast::BinaryOperator::Plus => left? + right?,
            ast::BinaryOperator::Minus => left? - right?,
            ast::BinaryOperator::Star => left? * right?,
            ast::BinaryOperator::Slash => left? / right?,
        };
        self.values.insert(node, value);
        Some(value)
    }

    // What the body inherits depends on what its left sibling synthesized.
    fn visit_let(&mut self, node: ast::Let<'t>, scope: Scope<'a>) -> Option<f64> {
        let value = self.visit(node.value(), scope);
        let name = node.name()?.text();
        let binding = self.bindings.alloc(Binding { name, value, outer: scope });
        self.visit(node.body(), Some(binding))
    }

    fn visit_use(&mut self, node: ast::Use<'t>, mut scope: Scope<'a>) -> Option<f64> {
        let wanted = node.name()?.text();
        while let Some(binding) = scope {
            if binding.name == wanted {
                return binding.value;
            }
            scope = binding.outer;
        }
        self.context.error("undefined-name", node.span(), format!("`{wanted}` has no value"));
        None
    }

    // `max` has no method: by default, the results of its arguments are combined.
    fn combine(&mut self, left: Option<f64>, right: Option<f64>) -> Option<f64> {
        Some(left?.max(right?))
    }
}

struct Values {
    whole: Option<f64>,
    operations: SideTable<f64>,
}

fn evaluate(context: &mut Context<'_>) -> Values {
    let tree = context.tree();
    let bindings = Arena::new();
    let mut pass = Evaluate { context, bindings: &bindings, values: SideTable::new(tree) };
    Values { whole: pass.visit(tree.root(), None), operations: pass.values }
}

#[test]
fn inherited_and_synthesized_attributes() {
    let pipeline = Pipeline::new().with_pass(Pass::new("evaluate", evaluate));
    let analysis = pipeline.run(parse("let a = 1 + 2 in max(a * a, 4) / 2"));
    let values = analysis.get::<Values>().unwrap();
    assert_eq!(values.whole, Some(4.5));

    let definition = ast::Let::cast(analysis.tree.root()).unwrap().value().unwrap();
    assert_eq!(values.operations[definition], 3.0);

    let analysis = pipeline.run(parse("(let a = 1 in a) + a"));
    assert_eq!(analysis.diagnostics[0].message, "`a` has no value");
}

#[test]
fn a_repair_causes_no_message() {
    let pipeline = Pipeline::new().with_pass(Pass::new("evaluate", evaluate));
    let analysis = pipeline.run(parse("let = 1 in 2"));
    assert_eq!(analysis.diagnostics.len(), 1);
    assert!(ast::Let::cast(analysis.tree.root()).unwrap().name().is_none());
    assert_eq!(analysis.get::<Values>().unwrap().whole, None);
}
