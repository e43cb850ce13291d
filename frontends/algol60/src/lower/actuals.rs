//! Calls, and the descriptors of actual parameters called by name (4.7.3.2).

use ramure::Node;
use ramure::names::DeclarationId;
use ramure::pass::Typed;
use ramure_backend::ir::{self, Address, Cell, FunctionRef, Operand};

use super::storage::Binding;
use super::values::Value;
use super::variables::{Place, Reading};
use super::{Lowering, strings, sure};
use crate::check::model::{Kind, Type};
use crate::syntax::ast::{Argument, Variable};

/// What `library/parameters.rt` describes.
struct Descriptor {
    kind: &'static str,
    of: Type,
    first: Operand,
    second: Operand,
}

impl Descriptor {
    fn new(kind: &'static str, first: impl Into<Operand>, second: impl Into<Operand>) -> Self {
        Self { kind, of: Type::Unknown, first: first.into(), second: second.into() }
    }
}

impl<'t> Lowering<'t> {
    /// What a procedure with no type gives is not to be used.
    pub fn call(
        &mut self,
        node: Node<'t>,
        callee: DeclarationId,
        actuals: Vec<Argument<'t>>,
    ) -> Value {
        let quantity = self.quantity(callee);
        let (function, mut arguments, reading) = match self.binding(callee) {
            Binding::Procedure(closure, _) => {
                (closure.function, vec![self.frame_at(closure.level)], Reading::Copy)
            }
            Binding::Standard(function) => (function, Vec::new(), Reading::Use),
            Binding::ByName(slot) => {
                let list = self.scratch(8 * actuals.len() as i64);
                for (index, &actual) in (0..).zip(&actuals) {
                    let descriptor = self.by_name(actual);
                    self.code().store(Cell::I64, list.plus(8 * index), descriptor);
                }
                let list = self.at(node).address(list);
                let formal = self.pointer_in(slot);
                let result = self.library("invoke", &[formal, (actuals.len() as i64).into(), list]);
                let value = self.dynamic(result);
                return self.convert(value, quantity.kind.value_type().unwrap_or(Type::Unknown));
            }
            _ => unreachable!("the checks let only procedures be called"),
        };
        for (formal, actual) in sure(quantity.formals()).iter().zip(actuals) {
            arguments.push(match formal.passed_value() {
                Some(of) => self.converted(actual.into(), of, reading).operand,
                None => self.by_name(actual),
            });
        }
        let result = self.at(node).call(function, &arguments);
        self.typed(quantity.kind.value_type().unwrap_or(Type::Unknown), result)
    }

    /// The address of a descriptor.
    fn by_name(&mut self, actual: Argument<'t>) -> Operand {
        let descriptor = match actual {
            Argument::Use(name) => {
                let declaration = self.declaration(name.name());
                match self.binding(declaration) {
                    Binding::ByName(slot) => return self.pointer_in(slot),
                    binding => self.named(declaration, binding),
                }
            }
            Argument::String(string) => {
                let bytes = strings::bytes(string.text());
                Descriptor::new("STRING", self.module.text(&bytes), bytes.len() as i64)
            }
            Argument::Integer(_) | Argument::Real(_) | Argument::Logical(_) => {
                let value = self.value(actual);
                let label = self.numbered_label(actual.into());
                Descriptor { second: label.unwrap_or(0.into()), ..self.constant(value) }
            }
            Argument::Subscripted(element) if self.types.0[element] != Type::Label => {
                let thunk = self.thunk(ir::Type::Int, |this| {
                    match this.place(sure(Variable::cast(element.into()))) {
                        Place::Known(address, of) => (this.code().address(address), this.tag(of)),
                        Place::Dynamic { address, tag } => (address, tag),
                    }
                });
                Descriptor::new("ELEMENT", self.current().frame, thunk)
            }
            _ => {
                let thunk = self.thunk(ir::Type::Real, |this| {
                    let value = this.converted(actual.into(), Type::Unknown, Reading::Use);
                    (value.operand, value.tag)
                });
                Descriptor::new("EXPRESSION", self.current().frame, thunk)
            }
        };
        self.store_descriptor(&descriptor)
    }

    fn named(&mut self, declaration: DeclarationId, binding: Binding) -> Descriptor {
        match binding {
            Binding::Variable(slot, of) => {
                Descriptor { of, ..Descriptor::new("VARIABLE", self.pointer_to(slot), 0) }
            }
            Binding::Array(slot, _) => Descriptor::new("ARRAY", self.pointer_to(slot), 0),
            Binding::FormalArray(slot, _) => Descriptor::new("ARRAY", self.pointer_in(slot), 0),
            Binding::Label(landing) => {
                let label = self.label_value(landing);
                self.constant(self.typed(Type::Label, label))
            }
            Binding::Switch(closure) => {
                Descriptor::new("SWITCH", self.frame_at(closure.level), closure.function)
            }
            Binding::Procedure(closure, _) => {
                let entry = self.formal_entry(declaration, closure.function);
                Descriptor::new("PROCEDURE", self.frame_at(closure.level), entry)
            }
            Binding::Standard(function) => {
                Descriptor::new("PROCEDURE", 0, self.formal_entry(declaration, function))
            }
            Binding::ByName(_) => unreachable!("a formal passes its own descriptor on"),
        }
    }

    fn constant(&mut self, value: Value) -> Descriptor {
        let real = self.convert(value, Type::Unknown).operand;
        Descriptor { of: value.of, ..Descriptor::new("CONSTANT", real, 0) }
    }

    /// A function of the current frame, whose body gives a result and its type.
    fn thunk(
        &mut self,
        result: ir::Type,
        body: impl FnOnce(&mut Self) -> (Operand, Operand),
    ) -> FunctionRef {
        let function =
            self.module.declare("a parameter called by name", &[ir::Type::Int], Some(result));
        self.start_thunk(function);
        let (result, tag) = body(self);
        self.leave_with(result, tag);
        self.finish_function();
        function
    }

    fn store_descriptor(&mut self, descriptor: &Descriptor) -> Operand {
        let &Descriptor { kind, of, first, second } = descriptor;
        let record = self.scratch(self.module.constant("DESCRIPTOR_SIZE"));
        let is_real = self.code().type_of(first) == ir::Type::Real;
        let fields: [(Cell, Address, Operand); 4] = [
            (Cell::U8, record, self.module.constant(kind).into()),
            (Cell::U8, self.field(record, "TYPE"), self.tag(of)),
            (if is_real { Cell::Real } else { Cell::I64 }, self.field(record, "FIRST"), first),
            (Cell::I64, self.field(record, "SECOND"), second),
        ];
        for (cell, field, value) in fields {
            self.code().store(cell, field, value);
        }
        self.code().address(record)
    }
}

impl Kind {
    /// The type of what a quantity of this kind gives when it is named alone.
    pub(super) fn value_type(self) -> Option<Type> {
        match self {
            Self::Simple(of) | Self::Procedure(Some(of)) => Some(of),
            Self::Label => Some(Type::Label),
            _ => None,
        }
    }
}
