//! The operations of the machine. The common ones do the work of several instructions.

use crate::ir::{Binary, Primitive, Type, Unary};

/// A register of the current call. Since a call sees 65,536 of them, none is out of bounds.
pub(super) type Register = u16;

/// Always holds 0.
pub(super) const ZERO: Register = 0;
/// Holds the address of the frame.
pub(super) const FRAME: Register = 1;
/// The parameters start here.
pub(super) const PARAMETERS: Register = 2;

/// The address `base + index * scale + offset`.
#[derive(Clone, Copy)]
#[repr(C, packed(2))]
pub(super) struct Indexed {
    pub base: Register,
    pub index: Register,
    pub scale: i32,
    pub offset: i32,
}

/// The result comes first, and the target of a jump last. An `i32` is a constant operand.
#[derive(Clone, Copy)]
pub(super) enum Op {
    Move(Register, Register),
    Constant(Register, u64),
    Add(Register, Register, Register),
    AddConstant(Register, Register, i32),
    Subtract(Register, Register, Register),
    Multiply(Register, Register, Register),
    /// `to = base + index * scale`
    Scale {
        to: Register,
        base: Register,
        index: Register,
        scale: i32,
    },
    /// Each of these four is followed by a check that the result fits in 32 bits.
    Add32(Register, Register, Register),
    AddConstant32(Register, Register, i32),
    Subtract32(Register, Register, Register),
    Multiply32(Register, Register, Register),
    And(Register, Register, Register),
    Or(Register, Register, Register),
    ShiftLeft(Register, Register, Register),
    ShiftRight(Register, Register, Register),
    AddReal(Register, Register, Register),
    SubtractReal(Register, Register, Register),
    MultiplyReal(Register, Register, Register),
    Binary(Binary, Type, Register, Register, Register),
    Unary(Unary, Type, Register, Register),
    /// The flag asks for a check that the cell has a value.
    Load8(bool, Register, Indexed),
    Load32(bool, Register, Indexed),
    Load64(bool, Register, Indexed),
    Store8(Register, Indexed),
    Store32(Register, Indexed),
    Store64(Register, Indexed),
    Check(Register, Register, Register),
    CheckConstant(Register, i32, i32),
    Jump(u32),
    IfEqual(Register, Register, u32),
    IfNotEqual(Register, Register, u32),
    IfLess(Register, Register, u32),
    IfLessOrEqual(Register, Register, u32),
    IfEqualConstant(Register, i32, u32),
    IfNotEqualConstant(Register, i32, u32),
    IfAtMost(Register, i32, u32),
    IfAtLeast(Register, i32, u32),
    Switch(Register, u32),
    /// The callee's registers start at `window`, where the caller has put the arguments.
    Call {
        to: Register,
        window: Register,
        routine: u32,
    },
    CallValue {
        to: Register,
        window: Register,
        value: Register,
        signature: u32,
    },
    Primitive {
        to: Register,
        window: Register,
        primitive: Primitive,
    },
    Return(Register),
    Unwind(Register, Register),
    Fail([Register; 3]),
    Stop,
}

const _: () = assert!(size_of::<Op>() == 16);

/// The targets of a switch.
pub(super) struct Switch {
    /// Sorted by value.
    pub cases: Vec<(i64, u32)>,
    pub otherwise: u32,
}

impl Op {
    pub fn target_mut(&mut self) -> Option<&mut u32> {
        match self {
            Self::Jump(target)
            | Self::IfEqual(.., target)
            | Self::IfNotEqual(.., target)
            | Self::IfLess(.., target)
            | Self::IfLessOrEqual(.., target)
            | Self::IfEqualConstant(.., target)
            | Self::IfNotEqualConstant(.., target)
            | Self::IfAtMost(.., target)
            | Self::IfAtLeast(.., target) => Some(target),
            _ => None,
        }
    }
}

impl Switch {
    pub fn target(&self, value: i64) -> u32 {
        // Cases mostly follow one another, which tells where to look first.
        let guess = match self.cases.first() {
            Some(first) => value.wrapping_sub(first.0) as usize,
            None => 0,
        };
        match self.cases.get(guess) {
            Some(&(case, target)) if case == value => target,
            _ => (self.cases.binary_search_by_key(&value, |case| case.0))
                .map_or(self.otherwise, |index| self.cases[index].1),
        }
    }
}
