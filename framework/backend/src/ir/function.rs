use ramure::Span;
use typed_index_collections::TiVec;

use super::{BlockId, FunctionId, Instruction, Local, Operand, Terminator, Type};

/// A piece of code that can be called.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Function {
    /// What the chain of calls names it. It need not be unique.
    pub name: String,
    /// Its parameters, which are its first locals, and its result.
    pub signature: Signature,
    /// The type of each local.
    pub locals: TiVec<Local, Type>,
    /// How many bytes of memory each activation has. They start with any content.
    pub frame_size: i64,
    /// Its code. There is none until the function is defined.
    pub blocks: TiVec<BlockId, Block>,
    /// Where [`Terminator::Unwind`] may enter it, with its locals as they were at the last call.
    pub landings: Vec<BlockId>,
}

/// What a function takes and gives.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Signature {
    /// The types of its parameters.
    pub parameters: Vec<Type>,
    /// The type of its result.
    pub result: Option<Type>,
}

/// A declared function: all that is needed to call it. It converts to an [`Operand`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FunctionRef {
    pub(crate) id: FunctionId,
    pub(crate) result: Option<Type>,
}

/// Instructions that run in a row.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Block {
    /// All but the last.
    pub steps: Vec<Step<Instruction>>,
    /// The last, which says what comes next.
    pub end: Step<Terminator>,
}

/// An instruction or a terminator, with its origin.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Step<T> {
    /// What it does.
    pub action: T,
    /// Its place in the source. An error where there is none is shown at the call that led there.
    pub span: Option<Span>,
}

impl Function {
    /// The type of an operand of this function.
    pub fn type_of(&self, operand: Operand) -> Type {
        match operand {
            Operand::Local(local) => self.locals[local],
            Operand::Int(_) | Operand::Function(_) => Type::Int,
            Operand::Real(_) => Type::Real,
        }
    }

    /// Every instruction, block by block.
    pub fn instructions(&self) -> impl Iterator<Item = &Instruction> {
        self.blocks.iter().flat_map(|block| &block.steps).map(|step| &step.action)
    }

    /// The signature that a call in this function asks of its callee.
    pub fn signature_of_call(&self, to: Option<Local>, arguments: &[Operand]) -> Signature {
        Signature {
            parameters: arguments.iter().map(|&argument| self.type_of(argument)).collect(),
            result: to.map(|local| self.locals[local]),
        }
    }
}

impl Block {
    /// Visits all that the block reads.
    pub fn for_operands(&self, mut visit: impl FnMut(&Operand)) {
        for step in &self.steps {
            step.action.for_operands(&mut visit);
        }
        self.end.action.for_operands(visit);
    }
}

impl From<FunctionRef> for Operand {
    fn from(function: FunctionRef) -> Self {
        Self::Function(function.id)
    }
}
