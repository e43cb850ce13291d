//! Procedure declarations (5.4).
//!
//! A procedure takes the frame round it, then a value or a descriptor for each formal parameter. A
//! caller that does not know its heading goes through a second entry, which takes only descriptors.

use ramure::names::DeclarationId;
use ramure_backend::ir::{self, Address, Cell, FunctionRef, Operand, Primitive};

use super::storage::{Binding, Closure};
use super::{Activation, Lowering, sure};
use crate::check::model::{Formal, Kind, Type};
use crate::syntax::ast::{Name, Procedure};

impl<'t> Lowering<'t> {
    /// Lets a procedure be called before its body is lowered.
    pub fn announce(&mut self, node: Procedure<'t>) {
        let quantity = self.quantity(self.declaration(node.name()));
        let lowered = |formal: &Formal| formal.passed_value().map_or(ir::Type::Int, Type::lowered);
        let formals = sure(quantity.formals()).iter().map(lowered);
        let parameters: Vec<_> = [ir::Type::Int].into_iter().chain(formals).collect();
        let result = quantity.kind.value_type().map(Type::lowered);
        let function = self.module.declare(sure(node.name()).text(), &parameters, result);
        let closure = Closure { function, level: self.current().level };
        self.bind(node.name(), Binding::Procedure(closure, None));
    }

    pub fn procedure(&mut self, node: Procedure<'t>) {
        let name = sure(node.name());
        let declaration = self.declaration(node.name());
        let Binding::Procedure(closure, _) = self.binding(declaration) else {
            unreachable!("a procedure is announced first")
        };
        let code = self.module.builder(closure.function);
        self.activations.push(Activation::of_procedure(code, closure.level + 1));
        let frame = self.current().frame;
        let outer = self.code().parameter(0);
        self.code().store(Cell::I64, frame, outer);

        let quantity = self.quantity(declaration);
        for (index, (name, &formal)) in node.formals().zip(sure(quantity.formals())).enumerate() {
            let argument = self.at(name).parameter(index + 1);
            self.receive(name, formal, argument.into());
        }
        let result = quantity.kind.value_type().map(|of| {
            let slot = self.reserve(8);
            self.bind(name, Binding::Procedure(closure, Some(slot)));
            let address = self.address(slot);
            self.code().store(Cell::I64, address, 0);
            (of.cell(), address)
        });
        match node.statement() {
            Some(body) => self.body(body),
            None => {
                let message = format!("the body of `{}` is code, which can't be run", name.text());
                self.at(sure(node.body())).fail(&message, &[]);
            }
        }
        let result = result.map(|(cell, address)| self.code().load(cell, address));
        self.code().leave(result);
        self.finish_function();
    }

    /// The entry for calls through a formal parameter.
    pub fn formal_entry(&mut self, callee: DeclarationId, direct: FunctionRef) -> FunctionRef {
        if let Some(&entry) = self.formal_entries.get(&callee) {
            return entry;
        }
        let quantity = self.quantity(callee);
        let formals = sure(quantity.formals());
        let entry =
            self.module.declare("a formal procedure", &[ir::Type::Int; 3], Some(ir::Type::Real));
        self.formal_entries.insert(callee, entry);
        self.start_thunk(entry);
        let code = self.code();
        let [frame, given, list] = [0, 1, 2].map(|index| code.parameter(index));
        let wanted = formals.len() as i64;
        code.check(given, wanted, wanted, "the procedure takes {1} parameters, and has {0} here");

        let mut arguments = Vec::new();
        if quantity.standard_name().is_none() {
            arguments.push(frame.into());
        }
        for (index, formal) in (0..).zip(formals) {
            let descriptor = self.code().load(Cell::I64, Address::new(list, 8 * index));
            let value = formal.passed_value().map(|of| self.value_of(descriptor, of));
            arguments.push(value.map_or(descriptor, |value| value.operand));
        }
        let result = self.code().call(direct, &arguments);
        let result = match quantity.kind.value_type() {
            Some(of) => self.convert(self.typed(of, result), Type::Unknown),
            None => self.typed(Type::Unknown, 0.0),
        };
        self.leave_with(result.operand, result.tag);
        self.finish_function();
        entry
    }

    fn receive(&mut self, name: Name<'t>, formal: Formal, argument: Operand) {
        let slot = self.reserve(8);
        let (binding, cell, content) = match (formal.passed_value(), formal.kind) {
            (Some(of), _) => (Binding::Variable(slot, of), of.cell(), argument),
            (_, Kind::Array(of)) if formal.by_value => {
                let original = self.library("header_of", &[argument]);
                let tag = self.tag(of);
                let size = self.library("copy_size", &[original, tag]);
                let copy = self.code().primitive(Primitive::StackAllocate, &[size]);
                self.library("copy_array", &[copy, original, tag]);
                (Binding::FormalArray(slot, of), Cell::I64, copy)
            }
            (_, Kind::Array(of)) => {
                let header = self.library("array_of", &[argument, self.tag(of)]);
                (Binding::FormalArray(slot, of), Cell::I64, header)
            }
            _ => (Binding::ByName(slot), Cell::I64, argument),
        };
        let address = self.address(slot);
        self.code().store(cell, address, content);
        self.bind(name, binding);
    }
}

impl Formal {
    /// The type of the value that the caller computes, unless it passes a descriptor.
    pub(super) fn passed_value(self) -> Option<Type> {
        if self.by_value { self.kind.value_type() } else { None }
    }
}
