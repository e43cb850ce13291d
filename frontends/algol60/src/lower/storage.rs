//! Where each quantity is at run time.

use ramure::names::DeclarationId;
use ramure::pass::MaybeNode;
use ramure_backend::ir::{Address, Binary, BlockId, Cell, FunctionRef, Local, Operand};

use super::Lowering;
use crate::check::model::Type;

#[derive(Clone, Copy)]
pub(super) enum Binding {
    /// A simple variable, or a parameter called by value.
    Variable(Slot, Type),
    /// The header of an array.
    Array(Slot, Type),
    /// The address of a header.
    FormalArray(Slot, Type),
    /// The address of a descriptor.
    ByName(Slot),
    Label(Landing),
    Switch(Closure),
    /// With the place of its value, while its body is being lowered.
    Procedure(Closure, Option<Slot>),
    Standard(FunctionRef),
}

#[derive(Clone, Copy)]
pub(super) enum Slot {
    Static(i64),
    Frame { level: usize, offset: i64 },
}

/// A function, and the level whose frame it takes.
#[derive(Clone, Copy)]
pub(super) struct Closure {
    pub function: FunctionRef,
    pub level: usize,
}

#[derive(Clone, Copy)]
pub(super) struct Landing {
    /// The index of its activation.
    pub owner: usize,
    pub block: BlockId,
    /// The top of the stack in its block, to which a jump brings the stack back.
    pub mark: Local,
}

impl Slot {
    pub fn plus(self, bytes: i64) -> Self {
        match self {
            Self::Static(address) => Self::Static(address + bytes),
            Self::Frame { level, offset } => Self::Frame { level, offset: offset + bytes },
        }
    }
}

impl<'t> Lowering<'t> {
    pub fn bind(&mut self, name: impl MaybeNode<'t>, binding: Binding) {
        self.bindings.insert(self.declaration(name), binding);
    }

    pub fn binding(&self, declaration: DeclarationId) -> Binding {
        self.bindings.get(&declaration).copied().unwrap_or_else(|| {
            let name = self.quantity(declaration).standard_name().unwrap_or_default();
            Binding::Standard(self.module.function(&format!("standard_{name}")))
        })
    }

    /// Room for a quantity of the current procedure.
    pub fn reserve(&mut self, size: i64) -> Slot {
        match self.current().level {
            0 => self.reserve_own(size),
            level => Slot::Frame { level, offset: self.code().reserve(size) },
        }
    }

    pub fn reserve_own(&mut self, size: i64) -> Slot {
        Slot::Static(self.module.reserve("variables", size))
    }

    /// Room in the frame of the function that is being written, be it a thunk.
    pub fn scratch(&mut self, size: i64) -> Address {
        let offset = self.code().reserve(size);
        Address::new(self.code().frame(), offset)
    }

    pub fn address(&mut self, slot: Slot) -> Address {
        match slot {
            Slot::Static(address) => Address::new(address, 0),
            Slot::Frame { level, offset } => Address::new(self.frame_at(level), offset),
        }
    }

    pub fn pointer_to(&mut self, slot: Slot) -> Operand {
        let address = self.address(slot);
        self.code().address(address)
    }

    pub fn pointer_in(&mut self, slot: Slot) -> Operand {
        let address = self.address(slot);
        self.code().load(Cell::I64, address)
    }

    pub fn frame_at(&mut self, level: usize) -> Operand {
        let own = self.current().level;
        let frame = self.current().frame;
        (level..own).fold(frame, |frame, _| self.code().load(Cell::I64, frame))
    }

    /// The address of a field that the library names.
    pub fn field(&self, record: Address, name: &str) -> Address {
        record.plus(self.module.constant(name))
    }

    /// A label as one integer.
    pub fn label_value(&mut self, Landing { owner, block, .. }: Landing) -> Operand {
        let landing = self.activations[owner].code.landing(block);
        let landings = self.module.constant("LANDINGS");
        let frame = self.frame_at(self.activations[owner].level);
        let high = self.code().binary(Binary::Multiply, frame, landings);
        self.code().binary(Binary::Add, high, landing)
    }
}
