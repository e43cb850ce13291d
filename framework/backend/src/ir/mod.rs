//! The intermediate form: typed three-address code in basic blocks, over one flat memory.
//!
//! A [`Module`] holds static data and [`Function`]s. A function works on [`Local`]s, which have no
//! address and may be assigned many times, and on its frame in memory. An address is an integer,
//! taken modulo the size of the memory, so no operation is undefined.

mod builder;
mod function;
mod instruction;
mod module;
mod operator;
mod primitive;
mod print;
mod verify;

pub use builder::Builder;
pub use function::{Block, Function, FunctionRef, Signature, Step};
pub use instruction::{Address, Callee, Cell, Instruction, Message, Operand, Terminator, Type};
pub use module::{Module, Static};
pub use operator::{Binary, Unary};
pub use primitive::Primitive;
pub use verify::Malformed;

pub(crate) use module::Symbol;

ramure::ids! {
    /// A function of a [`Module`].
    pub struct FunctionId;
    /// A basic block of a [`Function`].
    pub struct BlockId;
    /// A parameter, a variable or a temporary of a [`Function`]. Assign it before reading it.
    pub struct Local;
}

impl BlockId {
    /// Where a function starts.
    pub const ENTRY: Self = Self::new(0);
}
