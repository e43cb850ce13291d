//! Entering and leaving a block (5).

use ramure::diagnostic::Phase;
use ramure::{Diagnostic, Node};
use ramure_backend::Checks;
use ramure_backend::ir::{self, Cell, Operand, Primitive};

use super::storage::{Binding, Closure, Landing};
use super::{Lowering, sure};
use crate::check::labels;
use crate::check::model::Type;
use crate::codes;
use crate::syntax::ast::{Arrays, Block, Declaration, Label, Statement, Switch, Variables};

impl<'t> Lowering<'t> {
    pub fn block(&mut self, node: Block<'t>) {
        let has_arrays = node.declarations().any(|one| matches!(one, Declaration::Arrays(_)));
        let mark =
            if has_arrays { Some(self.code().primitive(Primitive::StackMark, &[])) } else { None };
        for declaration in node.declarations() {
            match declaration {
                Declaration::Variables(variables) => self.variables(variables),
                Declaration::Arrays(arrays) => self.arrays(arrays),
                Declaration::Switch(switch) => self.announce_switch(switch),
                Declaration::Procedure(procedure) => self.announce(procedure),
            }
        }
        if node.is_scope() {
            self.bind_labels(labels::declared_by(node.statements()));
        }
        for declaration in node.declarations() {
            match declaration {
                Declaration::Switch(switch) => self.switch(switch),
                Declaration::Procedure(procedure) => self.procedure(procedure),
                Declaration::Variables(_) | Declaration::Arrays(_) => {}
            }
        }
        for statement in node.statements() {
            self.statement(statement);
        }
        if let Some(mark) = mark {
            self.code().primitive(Primitive::StackRelease, &[mark]);
        }
    }

    /// A statement that acts as a block for its labels.
    pub fn body(&mut self, body: Statement<'t>) {
        self.bind_labels(labels::declared_by([body].into_iter()));
        self.statement(body);
    }

    pub fn bind_labels(&mut self, labels: Vec<Label<'t>>) {
        if labels.is_empty() {
            return;
        }
        let top = self.code().primitive(Primitive::StackMark, &[]);
        let owner = self.activations.len() - 1;
        let mark = self.code().variable(top);
        let before = self.current().labels;
        let limit = self.module.constant("LANDINGS") as usize;
        self.activations[owner].labels += labels.len();
        if let Some(&extra) = limit.checked_sub(before).and_then(|room| labels.get(room)) {
            let message = format!("a procedure may have {limit} labels at most");
            let span = Node::from(extra).span();
            self.faults.push(Diagnostic::error(Phase::Semantic, codes::TOO_LARGE, span, message));
        }
        for label in labels {
            let block = self.code().block();
            self.bind(label, Binding::Label(Landing { owner, block, mark }));
        }
    }

    fn variables(&mut self, node: Variables<'t>) {
        let of = Type::of(node.type_());
        let size = 8 * node.names().count() as i64;
        let first = if node.own().is_some() { self.reserve_own(size) } else { self.reserve(size) };
        for (index, name) in (0..).zip(node.names()) {
            self.bind(name, Binding::Variable(first.plus(8 * index), of));
        }
        if node.own().is_none() {
            let start = self.address(first);
            for at in (0..size).step_by(8) {
                self.code().store(Cell::I64, start.plus(at), 0);
            }
            if self.checks == Checks::All {
                let start = self.code().address(start);
                self.code().primitive(Primitive::Undefine, &[start, size.into()]);
            }
        }
    }

    fn arrays(&mut self, node: Arrays<'t>) {
        let of = Type::of(node.type_());
        for segment in node.segments() {
            let ends = segment.bounds().flat_map(|pair| [sure(pair.low()), sure(pair.high())]);
            let bounds: Vec<_> = ends.map(|end| self.operand(end, Type::Integer)).collect();
            let size = self.module.constant("BOUNDS") + 8 * bounds.len() as i64;
            for name in segment.names() {
                self.at(name);
                let fresh = self.reserve(size);
                let header = self.address(fresh);
                let dimensions = Operand::from(bounds.len() as i64 / 2);
                let fields = [("ELEMENT_TYPE", self.tag(of)), ("DIMENSIONS", dimensions)]
                    .map(|(field, value)| (self.field(header, field), value));
                let first = self.field(header, "BOUNDS");
                let pairs = (0..).zip(&bounds).map(|(index, &end)| (first.plus(8 * index), end));
                for (address, value) in fields.into_iter().chain(pairs) {
                    self.code().store(Cell::I64, address, value);
                }

                let header = self.code().address(header);
                let slot = if node.own().is_some() {
                    let own = self.reserve_own(size);
                    let kept = self.pointer_to(own);
                    self.library("renew_array", &[kept, header]);
                    own
                } else {
                    let bytes = self.library("array_size", &[header]);
                    let elements = self.code().primitive(Primitive::StackAllocate, &[bytes]);
                    self.library("start_array", &[header, elements, bytes]);
                    fresh
                };
                self.bind(name, Binding::Array(slot, of));
            }
        }
    }

    fn announce_switch(&mut self, node: Switch<'t>) {
        let name = sure(node.name());
        let int = ir::Type::Int;
        let function = self.module.declare(name.text(), &[int, int], Some(int));
        self.bind(name, Binding::Switch(Closure { function, level: self.current().level }));
    }

    /// An element is computed each time that it is chosen (5.3.4).
    fn switch(&mut self, node: Switch<'t>) {
        let Binding::Switch(closure) = self.binding(self.declaration(node.name())) else {
            unreachable!("a switch is announced first")
        };
        self.start_thunk(closure.function);
        let code = self.code();
        let cases: Vec<_> = (1..).zip(node.targets()).map(|(at, _)| (at, code.block())).collect();
        let index = code.parameter(1).into();
        let outside = code.block();
        code.switch(index, cases.clone(), outside);
        code.enter(outside);
        let name = sure(node.name()).text();
        code.fail(&format!("`{name}` has no element {{0}}, only 1 to {}", cases.len()), &[index]);
        for ((_, block), target) in cases.into_iter().zip(node.targets()) {
            self.code().enter(block);
            let label = self.operand(target, Type::Label);
            self.code().leave(Some(label));
        }
        self.finish_function();
    }
}
