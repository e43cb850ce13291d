//! The static rules of the Reports, as two passes: `names` finds what each identifier stands for,
//! and `types` whether it may stand there. Numbers such as 4.2.4 are sections of the Reports.

mod calls;
mod comments;
mod expressions;
mod headings;
pub(crate) mod labels;
pub(crate) mod model;
mod scopes;
pub(crate) mod standard;
mod statements;

use ramure::diagnostic::Phase;
use ramure::names::Names;
use ramure::pipeline::{Pass, Pipeline};
use ramure::{Diagnostic, Node};

use model::{Quantities, Types};

/// The passes that check a program. They give its [`Names`], from which cross-references are made.
pub fn pipeline() -> Pipeline {
    let names = Pass::new("names", scopes::resolve).gives::<Quantities>();
    let types = Pass::new("types", statements::check)
        .needs::<Names>()
        .needs::<Quantities>()
        .shows(|types: &Types, node| types.0.get(node).map(ToString::to_string));
    Pipeline::new()
        .with_pass(names)
        .with_pass(types)
        .with_pass(Pass::new("comments", comments::check))
}

fn error<'t>(
    code: &'static str,
    at: impl Into<Node<'t>>,
    message: impl Into<String>,
) -> Diagnostic {
    Diagnostic::error(Phase::Semantic, code, at.into().span(), message)
}

/// "1 subscript", "2 subscripts".
fn counted(count: usize, noun: &str) -> String {
    match count {
        0 => format!("no {noun}"),
        1 => format!("1 {noun}"),
        _ => format!("{count} {noun}s"),
    }
}
