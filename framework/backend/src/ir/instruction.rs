use std::sync::Arc;

use super::{Binary, BlockId, FunctionId, Local, Primitive, Unary};

/// The type of a local or an operand.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Type {
    /// A signed integer of 64 bits. Truth values (0 and 1), addresses and functions are integers.
    Int,
    /// An IEEE double.
    Real,
}

/// What an instruction reads.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Operand {
    /// The present value of a local.
    Local(Local),
    /// An integer.
    Int(i64),
    /// The bits of a real. Make one from an `f64` with `into`.
    Real(u64),
    /// The integer, never 0, that stands for a function in [`Callee::Value`].
    Function(FunctionId),
}

/// How a value lies in memory. No alignment is needed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Cell {
    /// An integer from 0 to 255.
    U8,
    /// A signed integer of 32 bits.
    I32,
    /// A signed integer of 64 bits.
    I64,
    /// A real.
    Real,
}

/// A place in memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Address {
    /// The part that is computed.
    pub base: Operand,
    /// The bytes to add to it.
    pub offset: i64,
}

/// The text of a run-time error. `{0}`, `{1}` and `{2}` stand for its arguments as integers, and
/// `{0:real}`, `{0:char}` and `{0:text}` for a real, a character, and the address of bytes that end
/// with a zero. `{0|no|yes}` stands for the name at that position, counted from 0.
pub type Message = Arc<str>;

/// What a call calls.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Callee {
    /// A function of the module.
    Function(FunctionId),
    /// A function known only at run time. It is an error if its signature is not that of the call.
    Value(Operand),
    /// An operation that each target supplies.
    Primitive(Primitive),
}

/// One step within a block. `to` is the local that takes the result.
#[derive(Clone, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "each variant describes its fields")]
#[non_exhaustive]
pub enum Instruction {
    /// Gives `value`.
    Copy { to: Local, value: Operand },
    /// Gives `operator operand`.
    Unary { to: Local, operator: Unary, operand: Operand },
    /// Gives `left operator right`.
    Binary { to: Local, operator: Binary, left: Operand, right: Operand },
    /// Gives the address of this activation's frame.
    Frame { to: Local },
    /// Reads memory. A target that tracks [`Primitive::Undefine`] fails with `undefined`, if there
    /// is one, when the cell has no value.
    Load { to: Local, cell: Cell, address: Address, undefined: Option<Message> },
    /// Writes the low bytes of `value` to memory.
    Store { cell: Cell, address: Address, value: Operand },
    /// Fails unless `low <= value <= high`. The message's arguments are `value`, `low` and `high`.
    Check { value: Operand, low: Operand, high: Operand, message: Message },
    /// Calls `callee`. There is a `to` exactly when the callee has a result.
    Call { to: Option<Local>, callee: Callee, arguments: Vec<Operand> },
}

/// How a block ends.
#[derive(Clone, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "each variant describes its fields")]
#[non_exhaustive]
pub enum Terminator {
    /// Goes on at a block.
    Jump(BlockId),
    /// Goes to `then` unless `condition` is 0.
    Branch { condition: Operand, then: BlockId, otherwise: BlockId },
    /// Goes to the block of the case that equals `value`. The cases are distinct.
    Switch { value: Operand, cases: Vec<(i64, BlockId)>, otherwise: BlockId },
    /// Ends the call.
    Return(Option<Operand>),
    /// Ends calls until the one that owns `frame`, which goes on at its landing number `landing`.
    Unwind { frame: Operand, landing: Operand },
    /// Ends the program with a run-time error. There are at most three arguments.
    Fail { message: Message, arguments: Vec<Operand> },
    /// Ends the program with success.
    Stop,
}

impl Operand {
    /// The local, unless this is a constant.
    pub fn local(self) -> Option<Local> {
        if let Self::Local(local) = self { Some(local) } else { None }
    }

    /// The 64 bits of a constant.
    pub fn bits(self) -> Option<u64> {
        match self {
            Self::Local(_) => None,
            Self::Int(value) => Some(value as u64),
            Self::Real(bits) => Some(bits),
            Self::Function(id) => Some(id.index() as u64 + 1),
        }
    }
}

impl Cell {
    /// How many bytes it takes.
    pub fn size(self) -> i64 {
        match self {
            Self::U8 => 1,
            Self::I32 => 4,
            Self::I64 | Self::Real => 8,
        }
    }

    /// The type of its values.
    pub fn value_type(self) -> Type {
        if self == Self::Real { Type::Real } else { Type::Int }
    }
}

impl Address {
    /// `offset` bytes after `base`.
    pub fn new(base: impl Into<Operand>, offset: i64) -> Self {
        Self { base: base.into(), offset }
    }

    /// So many bytes further.
    #[must_use]
    pub fn plus(self, bytes: i64) -> Self {
        Self { offset: self.offset.wrapping_add(bytes), ..self }
    }
}

/// Writes a visit of an instruction's operands once, for shared and for mutable references.
macro_rules! visit_instruction {
    ($instruction:expr, $visit:expr) => {
        match $instruction {
            Instruction::Copy { value, .. } | Instruction::Unary { operand: value, .. } => {
                $visit(value)
            }
            Instruction::Binary { left, right, .. } => {
                $visit(left);
                $visit(right);
            }
            Instruction::Frame { .. } => {}
            Instruction::Load { address: Address { base, .. }, .. } => $visit(base),
            Instruction::Store { address: Address { base, .. }, value, .. } => {
                $visit(base);
                $visit(value);
            }
            Instruction::Check { value, low, high, .. } => {
                $visit(value);
                $visit(low);
                $visit(high);
            }
            Instruction::Call { callee, arguments, .. } => {
                if let Callee::Value(value) = callee {
                    $visit(value);
                }
                for argument in arguments {
                    $visit(argument);
                }
            }
        }
    };
}

macro_rules! visit_terminator {
    ($terminator:expr, $visit:expr) => {
        match $terminator {
            Terminator::Branch { condition: value, .. }
            | Terminator::Switch { value, .. }
            | Terminator::Return(Some(value)) => $visit(value),
            Terminator::Unwind { frame, landing } => {
                $visit(frame);
                $visit(landing);
            }
            Terminator::Fail { arguments, .. } => {
                for argument in arguments {
                    $visit(argument);
                }
            }
            Terminator::Jump(_) | Terminator::Return(None) | Terminator::Stop => {}
        }
    };
}

impl Instruction {
    /// The local that it assigns.
    pub fn result(&self) -> Option<Local> {
        match *self {
            Self::Copy { to, .. }
            | Self::Unary { to, .. }
            | Self::Binary { to, .. }
            | Self::Frame { to }
            | Self::Load { to, .. } => Some(to),
            Self::Call { to, .. } => to,
            Self::Store { .. } | Self::Check { .. } => None,
        }
    }

    /// Visits what it reads.
    pub fn for_operands(&self, mut visit: impl FnMut(&Operand)) {
        visit_instruction!(self, visit)
    }

    pub(crate) fn for_operands_mut(&mut self, mut visit: impl FnMut(&mut Operand)) {
        visit_instruction!(self, visit)
    }

    pub(crate) fn set_result(&mut self, local: Local) {
        match self {
            Self::Copy { to, .. }
            | Self::Unary { to, .. }
            | Self::Binary { to, .. }
            | Self::Frame { to }
            | Self::Load { to, .. } => *to = local,
            Self::Call { to, .. } => *to = Some(local),
            Self::Store { .. } | Self::Check { .. } => {}
        }
    }

    /// Whether its result depends on its operands alone, and it does nothing else.
    pub(crate) fn is_pure(&self) -> bool {
        matches!(
            self,
            Self::Copy { .. } | Self::Unary { .. } | Self::Binary { .. } | Self::Frame { .. }
        )
    }
}

impl Terminator {
    /// Visits what it reads.
    pub fn for_operands(&self, mut visit: impl FnMut(&Operand)) {
        visit_terminator!(self, visit)
    }

    /// The blocks that may come next.
    pub fn successors(&self) -> Vec<BlockId> {
        match self {
            Self::Jump(block) => vec![*block],
            Self::Branch { then, otherwise, .. } => vec![*then, *otherwise],
            Self::Switch { cases, otherwise, .. } => {
                cases.iter().map(|case| case.1).chain([*otherwise]).collect()
            }
            _ => Vec::new(),
        }
    }

    pub(crate) fn for_operands_mut(&mut self, mut visit: impl FnMut(&mut Operand)) {
        visit_terminator!(self, visit)
    }

    pub(crate) fn for_successors_mut(&mut self, mut visit: impl FnMut(&mut BlockId)) {
        match self {
            Self::Jump(block) => visit(block),
            Self::Branch { then, otherwise, .. } => {
                visit(then);
                visit(otherwise);
            }
            Self::Switch { cases, otherwise, .. } => {
                for (_, block) in cases {
                    visit(block);
                }
                visit(otherwise);
            }
            _ => {}
        }
    }
}

impl From<Local> for Operand {
    fn from(local: Local) -> Self {
        Self::Local(local)
    }
}

impl From<i64> for Operand {
    fn from(value: i64) -> Self {
        Self::Int(value)
    }
}

impl From<f64> for Operand {
    fn from(value: f64) -> Self {
        Self::Real(value.to_bits())
    }
}

impl From<Operand> for Address {
    fn from(base: Operand) -> Self {
        Self { base, offset: 0 }
    }
}
