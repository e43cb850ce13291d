//! Values, and their conversions.

use ramure_backend::ir::{self, Cell, Operand, Unary};

use super::Lowering;
use crate::check::model::Type;

#[derive(Clone, Copy)]
pub(super) struct Value {
    pub of: Type,
    /// A real, if the type shows only at run time.
    pub operand: Operand,
    /// The library's number for its type.
    pub tag: Operand,
}

impl Type {
    pub(super) fn is_dynamic(self) -> bool {
        matches!(self, Self::Arithmetic | Self::Unknown)
    }

    pub(super) fn cell(self) -> Cell {
        match self {
            Self::Integer => Cell::I32,
            Self::Boolean => Cell::U8,
            Self::Label => Cell::I64,
            Self::Real | Self::Arithmetic | Self::Unknown => Cell::Real,
        }
    }

    pub(super) fn lowered(self) -> ir::Type {
        self.cell().value_type()
    }
}

impl Lowering<'_> {
    pub fn tag(&self, of: Type) -> Operand {
        let name = match of {
            Type::Integer => "INTEGER",
            Type::Real => "REAL",
            Type::Boolean => "BOOLEAN",
            Type::Label => "LABEL",
            Type::Arithmetic | Type::Unknown => "NO_TYPE",
        };
        self.module.constant(name).into()
    }

    pub fn typed(&self, of: Type, operand: impl Into<Operand>) -> Value {
        Value { of, operand: operand.into(), tag: self.tag(of) }
    }

    /// What a function of the library, or a thunk, has just given.
    pub fn dynamic(&mut self, operand: Operand) -> Value {
        Value { of: Type::Unknown, operand, tag: self.last_type() }
    }

    pub fn last_type(&mut self) -> Operand {
        let address = Operand::from(self.module.constant("last_type"));
        self.code().load(Cell::I64, address)
    }

    /// Returns from a thunk, or from the entry of a formal procedure.
    pub fn leave_with(&mut self, result: Operand, tag: Operand) {
        let address = Operand::from(self.module.constant("last_type"));
        self.code().store(Cell::I64, address, tag);
        self.code().leave(Some(result));
    }

    /// A real becomes an integer by rounding (4.2.4).
    pub fn convert(&mut self, value: Value, to: Type) -> Value {
        let Value { of, operand, tag } = value;
        let operand = match (of, to) {
            _ if of == to => operand,
            (Type::Real, Type::Integer) => self.library("rounded", &[operand]),
            (Type::Real, _) | (Type::Arithmetic, Type::Real | Type::Unknown) => operand,
            (Type::Integer | Type::Boolean | Type::Label, _) => {
                self.code().unary(Unary::ToReal, operand)
            }
            (_, Type::Integer) => self.library("as_integer", &[tag, operand]),
            (_, Type::Boolean) => self.library("as_boolean", &[tag, operand]),
            (_, Type::Label) => self.library("as_label", &[tag, operand]),
            _ => self.library("as_real", &[tag, operand]),
        };
        if to.is_dynamic() { Value { of: to, operand, tag } } else { self.typed(to, operand) }
    }

    /// The value of a parameter called by name.
    pub fn value_of(&mut self, descriptor: Operand, wanted: Type) -> Value {
        if wanted == Type::Label {
            let label = self.library("label_of", &[descriptor]);
            return self.typed(wanted, label);
        }
        let operand = self.library("value_of", &[descriptor]);
        let value = self.dynamic(operand);
        self.convert(value, wanted)
    }
}
