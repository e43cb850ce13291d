//! From a checked program to the intermediate form. Numbers such as 6.5.3 are clauses of ISO 7185.
//!
//! Files, texts, the heap and large sets are written once for all targets, in `library/`.

mod arithmetic;
mod calls;
mod expressions;
mod layout;
mod places;
mod required;
mod routines;
mod sets;
mod statements;
mod storage;
mod variants;

use ramure::names::{DeclarationId, Names};
use ramure::pass::Typed;
use ramure::pipeline::Analysis;
use ramure::{Node, Tree};
use ramure_backend::Checks;
use ramure_backend::ir::{Builder, Module, Operand};
use rustc_hash::FxHashMap;

use crate::check::model::{Entity, Model};
use crate::syntax::ast;
use layout::Layouts;
use places::Place;
use routines::{Activation, Defined};
use statements::Target;
use storage::Home;

const LIBRARIES: [&str; 4] = [
    include_str!("library/heap.rt"),
    include_str!("library/sets.rt"),
    include_str!("library/files.rt"),
    include_str!("library/text.rt"),
];

/// How many characters of the source a message quotes. That is half a line.
const QUOTED: usize = 40;

/// Lowers a program that [`check::pipeline`](crate::check::pipeline) has analysed.
///
/// # Panics
/// If the program has errors, or was analysed by another pipeline.
pub fn lower(analysis: &Analysis, checks: Checks) -> Module {
    assert!(!analysis.has_errors(), "only a correct program can be lowered");
    let mut module = Module::new();
    for library in LIBRARIES {
        module.link(library).expect("the library is well formed");
    }
    let model = analysis.get().present();
    let mut lowerer = Lowerer {
        tree: &analysis.tree,
        names: analysis.get().present(),
        model,
        layouts: Layouts::new(model, module.constant("BUFFER")),
        checks_all: checks == Checks::All,
        code: module.builder(module.main()),
        main_frame: module.reserve("main_frame", 8),
        module,
        activation: Activation::default(),
        homes: FxHashMap::default(),
        routines: FxHashMap::default(),
        labels: FxHashMap::default(),
        with_records: FxHashMap::default(),
    };
    lowerer.program(ast::Program::cast(analysis.tree.root()).present());
    lowerer.module.define(lowerer.code);
    lowerer.module
}

struct Lowerer<'t> {
    tree: &'t Tree,
    names: &'t Names,
    model: &'t Model,
    layouts: Layouts,
    /// Whether to check for undefined values, inactive variants and references too.
    checks_all: bool,
    module: Module,
    /// The code of the routine that is being lowered.
    code: Builder,
    activation: Activation,
    /// The static that holds the main program's frame, for jumps to it.
    main_frame: i64,
    /// Where each variable, parameter and bound is, and the result of each function.
    homes: FxHashMap<DeclarationId, Home>,
    routines: FxHashMap<DeclarationId, Defined>,
    labels: FxHashMap<DeclarationId, Target>,
    /// The record of each open `with`, by the variable in its list.
    with_records: FxHashMap<Node<'t>, Place<'t>>,
}

/// What repair or a fault may leave out is always there in a correct program.
trait Present<T> {
    fn present(self) -> T;
}

impl<T> Present<T> for Option<T> {
    #[track_caller]
    fn present(self) -> T {
        self.expect("a correct program has every part")
    }
}

impl<'t> Lowerer<'t> {
    fn declaration(&self, token: impl Into<Node<'t>>) -> DeclarationId {
        self.names.declaration_at(token.into().id()).present()
    }

    fn entity(&self, token: impl Into<Node<'t>>) -> Entity {
        self.model.entity_at(self.names, token)
    }

    /// The code, ready to take instructions that come from a node.
    fn at(&mut self, node: Node<'t>) -> &mut Builder {
        self.code.at(node.span())
    }

    fn library(&mut self, function: &str, arguments: &[Operand]) -> Operand {
        self.code.call(self.module.function(function), arguments)
    }

    /// The start of a node's text, to be put in a message.
    fn quote(&self, node: Node<'t>) -> String {
        let text = self.tree.sources().text(node.span());
        let start: String =
            text.chars().take_while(|&c| !c.is_control() && c != '{').take(QUOTED).collect();
        format!("`{start}{}`", if start.len() < text.len() { "…" } else { "" })
    }
}
