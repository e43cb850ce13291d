//! From a checked program to the intermediate form.
//!
//! A procedure has one frame for all its blocks, which starts with the frame of the procedure round
//! it. The program's own variables are static. Actual parameters called by name, and switches, are
//! functions that take the frame of the procedure in which they stand. The files of `library/`
//! describe arrays, parameters and the values whose type shows only at run time.

mod actuals;
mod blocks;
mod expressions;
mod procedures;
mod statements;
mod storage;
mod strings;
mod values;
mod variables;

use ramure::diagnostic::Phase;
use ramure::names::{DeclarationId, Names};
use ramure::pass::{MaybeNode, Typed};
use ramure::pipeline::Analysis;
use ramure::{Diagnostic, Node};
use ramure_backend::Checks;
use ramure_backend::ir::{Builder, FunctionRef, Module, Operand};
use rustc_hash::FxHashMap;

use crate::check::labels;
use crate::check::model::{Quantities, Quantity, Types};
use crate::codes;
use crate::syntax::ast::Program;
use storage::Binding;

const LIBRARIES: [&str; 4] = [
    include_str!("library/values.rt"),
    include_str!("library/arrays.rt"),
    include_str!("library/parameters.rt"),
    include_str!("library/environment.rt"),
];

/// Lowers a program that [`check::pipeline`](crate::check::pipeline) has analyzed.
///
/// # Errors
///
/// The analysis's own, if it has any. A file of procedures with no program is refused.
///
/// # Panics
///
/// If the analysis was made by another pipeline.
pub fn lower(analysis: &Analysis, checks: Checks) -> Result<Module, Vec<Diagnostic>> {
    if analysis.has_errors() {
        return Err(analysis.diagnostics.clone());
    }
    let root = analysis.tree.root();
    let (procedures, programs) = sure(Program::cast(root)).contents();
    let Some(&program) = programs.first() else {
        let start = sure(root.first_token()).span();
        let message = "this file has no program to run";
        return Err(vec![
            Diagnostic::error(Phase::Semantic, codes::NO_PROGRAM, start, message)
                .with_note("it only declares procedures: add a block that calls them"),
        ]);
    };

    let mut module = Module::new();
    for library in LIBRARIES {
        module.link(library).expect("the library is well formed");
    }
    let main = Activation::of_procedure(module.builder(module.main()), 0);
    let mut lowering = Lowering {
        names: sure(analysis.get()),
        quantities: sure(analysis.get()),
        types: sure(analysis.get()),
        checks,
        module,
        activations: vec![main],
        bindings: FxHashMap::default(),
        formal_entries: FxHashMap::default(),
        faults: Vec::new(),
    };
    for &procedure in &procedures {
        lowering.announce(procedure);
    }
    lowering.bind_labels(labels::declared_by([program].into_iter()));
    for &procedure in &procedures {
        lowering.procedure(procedure);
    }
    lowering.statement(program);
    lowering.finish_function();
    if lowering.faults.is_empty() { Ok(lowering.module) } else { Err(lowering.faults) }
}

struct Lowering<'t> {
    names: &'t Names,
    quantities: &'t Quantities,
    types: &'t Types,
    checks: Checks,
    module: Module,
    /// The functions that are being written, the current one last.
    activations: Vec<Activation>,
    bindings: FxHashMap<DeclarationId, Binding>,
    /// The entries through which procedures that were passed as parameters are called.
    formal_entries: FxHashMap<DeclarationId, FunctionRef>,
    faults: Vec<Diagnostic>,
}

struct Activation {
    code: Builder,
    /// How many procedures lie round the code.
    level: usize,
    /// The frame of the innermost of them.
    frame: Operand,
    /// How many labels it has so far.
    labels: usize,
}

impl Activation {
    fn of_procedure(mut code: Builder, level: usize) -> Self {
        code.reserve(8);
        let frame = code.frame();
        Self { code, level, frame, labels: 0 }
    }
}

impl<'t> Lowering<'t> {
    fn current(&self) -> &Activation {
        sure(self.activations.last())
    }

    fn code(&mut self) -> &mut Builder {
        &mut sure(self.activations.last_mut()).code
    }

    /// The code, for instructions that come from this node.
    fn at(&mut self, node: impl Into<Node<'t>>) -> &mut Builder {
        self.code().at(node.into().span())
    }

    /// Starts a function whose first parameter is the current frame.
    fn start_thunk(&mut self, function: FunctionRef) {
        let code = self.module.builder(function);
        let level = self.current().level;
        self.activations.push(Activation {
            frame: code.parameter(0).into(),
            code,
            level,
            labels: 0,
        });
    }

    fn finish_function(&mut self) {
        self.module.define(sure(self.activations.pop()).code);
    }

    fn library(&mut self, function: &str, arguments: &[Operand]) -> Operand {
        let function = self.module.function(function);
        self.code().call(function, arguments)
    }

    fn declaration(&self, name: impl MaybeNode<'t>) -> DeclarationId {
        sure(self.names.declaration_at(sure(name.maybe_node()).id()))
    }

    fn quantity(&self, declaration: DeclarationId) -> &'t Quantity {
        &self.quantities.0[declaration]
    }
}

#[track_caller]
fn sure<T>(part: Option<T>) -> T {
    part.expect("a checked program lacks nothing")
}
