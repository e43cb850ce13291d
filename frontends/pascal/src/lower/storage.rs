//! Where variables live, and how they start and end.

use ramure::names::DeclarationId;
use ramure::pass::{Typed, descend};
use ramure_backend::ir::{self, Address, Binary, Cell, Local, Operand, Primitive};

use super::layout::field_type;
use super::{Lowerer, Present};
use crate::check::model::{Entity, Storage, Type, TypeId};
use crate::syntax::ast;

/// What a name leads to at run time.
#[derive(Clone, Copy)]
pub(super) enum Home {
    /// The value is in the slot.
    Direct(Slot),
    /// Its address is.
    Indirect(Slot),
    /// A procedure or a function that is a parameter, and the frame that it was declared in.
    Closure { code: Slot, link: Slot },
}

#[derive(Clone, Copy)]
pub(super) enum Slot {
    Register(Register),
    Static(i64),
    /// In the frame of the routine that is nested `level` deep.
    Frame {
        level: usize,
        offset: i64,
    },
}

/// A variable that needs no address.
#[derive(Clone, Copy)]
pub(super) struct Register {
    pub value: Local,
    /// Whether it has a value, if that is checked.
    pub defined: Option<Local>,
}

/// A slot, as the current routine reaches it.
#[derive(Clone, Copy)]
pub(super) enum Location {
    Register(Register),
    Memory(Address),
}

impl<'t> Lowerer<'t> {
    /// Makes an undefined variable of the current routine.
    pub(super) fn new_variable(
        &mut self,
        declaration: DeclarationId,
        ty: TypeId,
        needs_address: bool,
    ) -> Slot {
        let layout = self.layouts[ty];
        if let Some(cell) = layout.cell
            && !needs_address
        {
            let zero =
                if cell.value_type() == ir::Type::Real { Operand::from(0.0) } else { 0.into() };
            let defined = if self.checks_all { Some(self.code.variable(0)) } else { None };
            return Slot::Register(Register { value: self.code.variable(zero), defined });
        }
        let slot = match self.activation.level {
            0 => Slot::Static(
                self.module.reserve(self.names.name(self.tree, declaration), layout.size),
            ),
            level => Slot::Frame { level, offset: self.code.reserve(layout.size) },
        };
        let address = self.slot_address(slot);
        self.initialize(address, ty);
        slot
    }

    /// Keeps a word that came as a parameter where the routines inside can reach it.
    pub(super) fn keep(&mut self, parameter: Local, is_shared: bool) -> Slot {
        if !is_shared {
            return Slot::Register(Register { value: parameter, defined: None });
        }
        let slot = Slot::Frame { level: self.activation.level, offset: self.code.reserve(8) };
        let address = self.slot_address(slot);
        self.code.store(Cell::I64, address, parameter);
        slot
    }

    /// The word that [`Self::keep`] kept.
    pub(super) fn kept(&mut self, slot: Slot) -> Operand {
        match self.locate(slot) {
            Location::Register(register) => register.value.into(),
            Location::Memory(address) => self.code.load(Cell::I64, address),
        }
    }

    pub(super) fn locate(&mut self, slot: Slot) -> Location {
        match slot {
            Slot::Register(register) => Location::Register(register),
            Slot::Static(address) => Location::Memory(Address::new(address, 0)),
            Slot::Frame { level, offset } => {
                Location::Memory(Address::new(self.frame_of(level), offset))
            }
        }
    }

    pub(super) fn slot_address(&mut self, slot: Slot) -> Address {
        self.locate(slot).address()
    }

    /// Bytes of the frame, for a value on its way.
    pub(super) fn temporary(&mut self, size: i64) -> Address {
        Address::new(self.code.frame(), self.code.reserve(size))
    }

    /// Whether a variable is somewhere the argument of a variable parameter.
    pub(super) fn is_passed_by_reference(&self, variable: DeclarationId) -> bool {
        self.names.uses(variable).iter().any(|occurrence| {
            let passed = || {
                let argument = self.tree.node(occurrence.node).parent()?;
                ast::Use::cast(argument)?;
                let (name, mut arguments) = super::calls::parts(argument.parent()?)?;
                let Entity::Routine(routine) = self.entity(name) else { return None };
                arguments.truncate(arguments.iter().position(|&other| other == argument)?);
                Some(self.model[self.model[routine.signature].parameters[arguments.len()].declaration])
            };
            matches!(passed(), Some(Entity::Variable(formal)) if formal.storage == Storage::VariableParameter)
        })
    }

    /// Makes fresh memory into an undefined variable.
    pub(super) fn initialize(&mut self, address: Address, ty: TypeId) {
        let size = self.layouts[ty].size;
        if self.model.holds_file(ty) {
            let address = self.code.address(address);
            self.code.primitive(Primitive::Fill, &[address, 0.into(), size.into()]);
        }
        self.undefine(address, size);
    }

    pub(super) fn undefine(&mut self, address: Address, size: i64) {
        if self.checks_all {
            let address = self.code.address(address);
            self.code.primitive(Primitive::Undefine, &[address, size.into()]);
        }
    }

    pub(super) fn copy(&mut self, to: Address, from: Address, size: impl Into<Operand>) {
        let arguments = [self.code.address(to), self.code.address(from), size.into()];
        self.code.primitive(Primitive::Copy, &arguments);
    }

    /// Gives back the memory of the files in a variable that ceases to exist.
    pub(super) fn discard_files(&mut self, address: Address, ty: TypeId) {
        let model = self.model;
        if !model.holds_file(ty) {
            return;
        }
        descend(|| match model[ty] {
            Type::Record(ref record) => {
                for &field in record.lists.iter().flat_map(|list| &list.fields) {
                    self.discard_files(
                        address.plus(self.layouts.offset(field)),
                        field_type(model, field),
                    );
                }
            }
            Type::Array(array) => {
                let [body, done] = [(); 2].map(|()| self.code.block());
                let first = self.code.address(address);
                let end = self.code.address(address.plus(self.layouts[ty].size));
                let at = self.code.variable(first);
                self.code.enter(body);
                self.discard_files(Address::new(at, 0), array.component);
                let next = self.code.binary(Binary::Add, at, self.layouts[array.component].size);
                self.code.assign(at, next);
                let more = self.code.binary(Binary::Less, at, end);
                self.code.branch(more, body, done);
                self.code.enter(done);
            }
            _ => {
                let file = self.code.address(address);
                self.library("discard_file", &[file]);
            }
        })
    }

    /// The size of a type, which for a conformant array depends on its bounds.
    pub(super) fn size_of(&mut self, ty: TypeId) -> Operand {
        let Type::Conformant(array) = self.model[ty] else { return self.layouts[ty].size.into() };
        let (low, high) = self.bounds(ty);
        let last = self.code.binary(Binary::Subtract, high, low);
        let count = self.code.binary(Binary::Add, last, 1);
        let component = descend(|| self.size_of(array.component));
        self.code.binary(Binary::Multiply, count, component)
    }

    /// The first and the last index of an array.
    pub(super) fn bounds(&mut self, ty: TypeId) -> (Operand, Operand) {
        if let Type::Conformant(array) = self.model[ty] {
            return (self.bound(array.low), self.bound(array.high));
        }
        let (low, high) = self.model.range(self.model.array(ty).present().index).present();
        (low.into(), high.into())
    }

    pub(super) fn bound(&mut self, declaration: DeclarationId) -> Operand {
        let Home::Direct(slot) = self.homes[&declaration] else {
            unreachable!("a bound is passed by value")
        };
        self.kept(slot)
    }
}

impl Location {
    pub fn address(self) -> Address {
        match self {
            Self::Memory(address) => address,
            Self::Register(_) => unreachable!("a variable that needs an address is given one"),
        }
    }
}
