//! The static rules. The marks of `face.ram` resolve names; then one pass makes the [`Program`],
//! and another has FADA try its grammars.

mod grammars;
mod morphologies;
mod procedures;
mod rows;

use ramure::diagnostic::Phase;
use ramure::names::{DeclarationId, Names};
use ramure::pass::Typed;
use ramure::pipeline::{Context, Pass, Pipeline};
use ramure::{Diagnostic, Node, Span, Tree};

use crate::program::{Program, Word};
use crate::syntax::ast;
use crate::{analyzer, codes};

/// How deep expressions, statements and morphologies may nest. The checker recurses on them, and
/// programs that people write have some tens of levels.
const MAX_NESTING: usize = 1000;

/// The passes that check a program, and prepare it for [`run`](crate::run()).
pub fn pipeline() -> Pipeline {
    translation().with_pass(Pass::new("fada", try_grammars).needs::<Program>().needs_correct_text())
}

/// The passes up to the [`Program`].
pub fn translation() -> Pipeline {
    Pipeline::new().with_pass(Pass::new("program", translate).needs::<Names>().needs_correct_text())
}

/// Its methods give nothing for a part whose fault they have reported.
struct Checker<'t> {
    tree: &'t Tree,
    names: &'t Names,
    program: Program,
    diagnostics: Vec<Diagnostic>,
    nesting: usize,
    /// The calls, which are checked once every procedure is known.
    calls: Vec<procedures::CallSite>,
    /// Inside a procedure, each `return` so far and whether it has a value.
    returns: Option<Vec<(Span, bool)>>,
}

fn translate(context: &mut Context<'_>) -> Program {
    let tree = context.tree();
    let mut checker = Checker {
        tree,
        names: context.get::<Names>(),
        program: Program::default(),
        diagnostics: Vec::new(),
        nesting: 0,
        calls: Vec::new(),
        returns: None,
    };
    let items = || tree.root().children().nodes();
    let sections = items().filter_map(ast::Morphologies::cast);
    checker.morphologies(sections.flat_map(|section| section.morphologies()));
    for grammar in items().filter_map(ast::Grammar::cast) {
        checker.grammar(grammar);
    }
    for procedure in items().filter_map(ast::Procedure::cast) {
        checker.procedure(procedure);
    }
    let rows: Vec<_> = items().filter_map(|item| checker.row(ast::Row::cast(item)?)).collect();
    checker.program.main = checker.block(items().filter_map(ast::Statement::cast));
    checker.check_calls();
    if checker.diagnostics.is_empty() {
        let program = &checker.program;
        checker.diagnostics.extend(rows.iter().flat_map(|id| rows::check_stack(program, *id)));
    }
    context.extend(checker.diagnostics);
    checker.program
}

fn try_grammars(context: &mut Context<'_>) {
    let program = context.get::<Program>();
    let mut found: Vec<Diagnostic> = Vec::new();
    for axiom in analyzer::axioms(program) {
        for fault in analyzer::fada(program, axiom, None).err().into_iter().flatten() {
            if !found.iter().any(|said| said.span == fault.span && said.code == fault.code) {
                found.push(fault);
            }
        }
    }
    context.extend(found);
}

impl Checker<'_> {
    fn refuse<T>(&mut self, code: &'static str, span: Span, why: impl Into<String>) -> Option<T> {
        self.diagnostics.push(error(code, span, why));
        None
    }

    /// The declaration of a name, which must be of one of these kinds.
    fn declaration(&mut self, name: Node<'_>, kinds: &[&str]) -> Option<DeclarationId> {
        let id = self.names.declaration_at(name.id())?;
        let kind = self.names.kind(id);
        if kinds.contains(&kind) {
            return Some(id);
        }
        let kind = if kind == "standard" { "standard procedure" } else { kind };
        let message = format!("`{}` is a {kind}, and a {} is needed here", name.text(), kinds[0]);
        self.refuse(codes::WRONG_KIND, name.span(), message)
    }

    fn nested<T>(&mut self, span: Span, inner: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        if self.nesting == MAX_NESTING {
            let message = format!("this is nested over {MAX_NESTING} levels deep, the limit");
            return self.refuse(codes::TOO_DEEP, span, message);
        }
        self.nesting += 1;
        let result = ramure::pass::descend(|| inner(self));
        self.nesting -= 1;
        result
    }
}

fn error(code: &'static str, span: Span, message: impl Into<String>) -> Diagnostic {
    Diagnostic::error(Phase::Semantic, code, span, message)
}

fn word(name: Node<'_>) -> Word {
    Word { text: name.text().to_owned(), span: name.span() }
}

/// The characters that a string denotes.
fn unquoted(string: Node<'_>) -> String {
    let text = string.text();
    let mut characters = text[1..text.len() - 1].chars();
    let next = || match characters.next()? {
        '\\' => characters.next().map(|escaped| match escaped {
            'n' => '\n',
            'r' => '\r',
            't' => '\t',
            other => other,
        }),
        other => Some(other),
    };
    std::iter::from_fn(next).collect()
}

/// "1 value", "2 values".
fn counted(count: usize, noun: &str) -> String {
    match count {
        0 => format!("no {noun}"),
        1 => format!("1 {noun}"),
        _ => format!("{count} {noun}s"),
    }
}
