//! The static rules of ISO 7185, at level 1. Numbers such as 6.4.5 are its clauses.
//!
//! ```
//! use ramure_pascal::check::{self, model::Model};
//!
//! let text = "program p; var n: integer; begin n := 1 / 2 end.";
//! let parse = ramure_pascal::syntax::analyzer().parse(ramure::Source::new("p.pas", text));
//! let analysis = check::pipeline().run(parse);
//! assert_eq!(analysis.diagnostics[0].code, "type-mismatch");
//! assert!(analysis.get::<Model>().is_some());
//! ```
//!
//! Pascal declares each name before its use, so one walk resolves the names and checks the types.
//! Whatever has a fault gets an unknown type, which fits everywhere: each fault gives one message.

pub mod model;

mod blocks;
mod calls;
mod checker;
mod constants;
mod expressions;
mod faults;
mod labels;
mod loops;
mod operators;
mod records;
mod required;
mod required_calls;
mod routines;
mod statements;
mod transput;
mod types;

use ramure::Node;
use ramure::names::Names;
use ramure::pass::Typed;
use ramure::pipeline::{Context, Pass, Pipeline};

use crate::syntax::ast;
use checker::Checker;
use model::Model;

/// The passes that check a program. They give its [`Names`] and its [`Model`].
pub fn pipeline() -> Pipeline {
    Pipeline::new().with_pass(Pass::new("check", check).gives::<Names>().shows(show_type))
}

fn show_type(model: &Model, node: Node<'_>) -> Option<String> {
    let ty = model.type_of(node);
    if !ty.is_known() {
        return None;
    }
    Some(model.show_type(node.tree(), ty))
}

fn check(context: &mut Context<'_>) -> Model {
    let mut checker = Checker::new(context.tree(), context.damage());
    if let Some(program) = ast::Program::cast(context.tree().root()) {
        checker.program(program);
    }
    checker.finish(context)
}
