//! Reading and assigning simple and subscripted variables.

use ramure::Node;
use ramure_backend::ir::{Address, Binary, Cell, Operand};

use super::storage::{Binding, Slot};
use super::values::Value;
use super::{Lowering, sure};
use crate::check::model::{Kind, Type};
use crate::syntax::ast::{Subscripted, Variable};

/// A variable whose subscripts have been computed.
#[derive(Clone, Copy)]
pub(super) enum Place {
    Known(Address, Type),
    /// What a parameter stands for, with the library's number for its type.
    Dynamic {
        address: Operand,
        tag: Operand,
    },
}

/// Whether a variable that has no value yet may be read.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Reading {
    /// It may not, since the value is used.
    Use,
    /// It may, since the value is only passed on.
    Copy,
}

impl<'t> Lowering<'t> {
    pub fn place(&mut self, variable: Variable<'t>) -> Place {
        let declaration = self.declaration(variable.name());
        match (variable, self.binding(declaration), self.quantity(declaration).kind) {
            (_, Binding::Variable(slot, of), _)
            | (_, Binding::Procedure(_, Some(slot)), Kind::Procedure(Some(of))) => {
                Place::Known(self.address(slot), of)
            }
            (Variable::Subscripted(element), Binding::Array(slot, of), _) => {
                let header = self.address(slot);
                self.element(element, header, of)
            }
            (Variable::Subscripted(element), Binding::FormalArray(slot, of), _) => {
                let header = self.pointer_in(slot);
                let dimensions = self.field(header.into(), "DIMENSIONS");
                let dimensions = self.at(element).load(Cell::I64, dimensions);
                let given = count(element);
                let message = "the array takes {0} subscripts, and has {1} here";
                self.code().check(dimensions, given, given, message);
                self.element(element, header.into(), of)
            }
            (Variable::Subscripted(element), Binding::ByName(slot), _) => {
                self.unspecified_element(element, slot)
            }
            (Variable::Use(_), Binding::ByName(slot), _) => {
                self.at(variable);
                let descriptor = self.pointer_in(slot);
                let address = self.library("address_of", &[descriptor]);
                Place::Dynamic { address, tag: self.last_type() }
            }
            _ => unreachable!("the checks let only variables stand here"),
        }
    }

    /// The value of a name that has no parameters, with or without subscripts.
    pub fn read(&mut self, variable: Variable<'t>, reading: Reading) -> Value {
        let declaration = self.declaration(variable.name());
        let kind = self.quantity(declaration).kind;
        self.at(variable);
        match (variable, self.binding(declaration), kind) {
            (_, Binding::Label(landing), _) => {
                let label = self.label_value(landing);
                self.typed(Type::Label, label)
            }
            (Variable::Subscripted(designator), binding, Kind::Switch) => {
                self.select(designator, binding)
            }
            (_, _, Kind::Procedure(_)) => self.call(variable.into(), declaration, Vec::new()),
            (Variable::Use(_), Binding::ByName(slot), _) => {
                let descriptor = self.pointer_in(slot);
                self.value_of(descriptor, kind.value_type().unwrap_or(Type::Unknown))
            }
            _ => match self.place(variable) {
                Place::Known(address, of) if reading == Reading::Use => {
                    let element =
                        if let Variable::Use(_) = variable { "" } else { "this element of " };
                    let message = format!("{element}`{}` has no value yet", variable.name_text());
                    let operand = self.at(variable).load_defined(of.cell(), address, &message);
                    self.typed(of, operand)
                }
                Place::Known(address, of) => {
                    let operand = self.code().load(of.cell(), address);
                    self.typed(of, operand)
                }
                Place::Dynamic { address, tag } => {
                    let operand = self.library("load_any", &[address, tag]);
                    Value { of: Type::Unknown, operand, tag }
                }
            },
        }
    }

    pub fn write(&mut self, place: Place, value: Value) {
        match place {
            Place::Known(address, of) => {
                let value = self.convert(value, of);
                self.code().store(of.cell(), address, value.operand);
            }
            Place::Dynamic { address, tag } => {
                let value = self.convert(value, Type::Unknown);
                self.library("store_any", &[address, tag, value.tag, value.operand]);
            }
        }
    }

    fn element(&mut self, node: Subscripted<'t>, header: Address, of: Type) -> Place {
        let name = sure(node.name()).text();
        let message = format!("the subscript {{0}} is outside the bounds {{1}}:{{2}} of `{name}`");
        let mut pair = self.field(header, "BOUNDS");
        let mut index = None;
        for subscript in node.subscripts() {
            let value = self.operand(subscript, Type::Integer);
            let code = self.at(subscript);
            let low = code.load(Cell::I64, pair);
            let high = code.load(Cell::I64, pair.plus(8));
            code.check(value, low, high, &message);
            let offset = code.binary(Binary::Subtract, value, low);
            index = Some(index.map_or(offset, |outer| {
                let gaps = code.binary(Binary::Subtract, high, low);
                let extent = code.binary(Binary::Add, gaps, 1);
                let rows = code.binary(Binary::Multiply, outer, extent);
                code.binary(Binary::Add, rows, offset)
            }));
            pair = pair.plus(16);
        }
        let elements = self.field(header, "ELEMENTS");
        let code = self.at(node);
        let elements = code.load(Cell::I64, elements);
        let bytes = code.binary(Binary::Multiply, sure(index), of.cell().size());
        Place::Known(code.binary(Binary::Add, elements, bytes).into(), of)
    }

    fn unspecified_element(&mut self, node: Subscripted<'t>, formal: Slot) -> Place {
        let subscripts = self.scratch(8 * count(node));
        for (index, subscript) in (0..).zip(node.subscripts()) {
            let value = self.operand(subscript, Type::Integer);
            self.code().store(Cell::I64, subscripts.plus(8 * index), value);
        }
        let subscripts = self.at(node).address(subscripts);
        let descriptor = self.pointer_in(formal);
        let address = self.library("element_of", &[descriptor, count(node).into(), subscripts]);
        Place::Dynamic { address, tag: self.last_type() }
    }

    fn select(&mut self, designator: Subscripted<'t>, switch: Binding) -> Value {
        let index = self.operand(sure(designator.subscripts().next()), Type::Integer);
        self.at(Node::from(designator));
        let label = match switch {
            Binding::Switch(closure) => {
                let frame = self.frame_at(closure.level);
                self.code().call(closure.function, &[frame, index])
            }
            Binding::ByName(slot) => {
                let descriptor = self.pointer_in(slot);
                self.library("select", &[descriptor, index])
            }
            _ => unreachable!("a switch is declared, or is a formal parameter"),
        };
        self.typed(Type::Label, label)
    }
}

fn count(element: Subscripted<'_>) -> i64 {
    element.subscripts().count() as i64
}
