use ramure::Span;

use super::{
    Address, Binary, Block, BlockId, Callee, Cell, Function, FunctionId, FunctionRef, Instruction,
    Local, Operand, Primitive, Step, Terminator, Type, Unary,
};

/// Writes the code of one function, at the end of its current block.
///
/// After a jump or a return, what is written goes to a fresh block that nothing reaches, until
/// [`Self::enter`]. So a front end need not ask whether a statement can be reached.
#[derive(Debug)]
pub struct Builder {
    id: FunctionId,
    function: Function,
    current: Option<BlockId>,
    span: Option<Span>,
}

impl Builder {
    pub(crate) fn new(id: FunctionId, function: Function) -> Self {
        let mut builder = Self { id, function, current: None, span: None };
        builder.current = Some(builder.block());
        builder
    }

    pub(crate) fn finish(mut self) -> (FunctionId, Function) {
        self.function.frame_size = self.function.frame_size.saturating_add(7) & !7;
        (self.id, self.function)
    }

    /// Says where in the source the instructions that follow come from.
    pub fn at(&mut self, span: Span) -> &mut Self {
        self.span = Some(span);
        self
    }

    /// The parameter at this position, from 0.
    pub fn parameter(&self, index: usize) -> Local {
        assert!(index < self.function.signature.parameters.len(), "no such parameter");
        Local::new(index)
    }

    /// A new local.
    pub fn local(&mut self, of_type: Type) -> Local {
        self.function.locals.push_and_get_key(of_type)
    }

    /// The type of an operand.
    pub fn type_of(&self, operand: Operand) -> Type {
        self.function.type_of(operand)
    }

    /// Adds bytes to the frame, and gives their offset from [`Self::frame`]. The first offset is 0.
    pub fn reserve(&mut self, size: i64) -> i64 {
        let offset = self.function.frame_size;
        self.function.frame_size = offset.saturating_add(size).saturating_add(7) & !7;
        offset
    }

    /// The address of this activation's frame.
    pub fn frame(&mut self) -> Operand {
        self.compute(Type::Int, |to| Instruction::Frame { to })
    }

    /// Assigns a local.
    pub fn assign(&mut self, to: Local, value: impl Into<Operand>) {
        self.push(Instruction::Copy { to, value: value.into() });
    }

    /// A new local that starts with this value.
    pub fn variable(&mut self, value: impl Into<Operand>) -> Local {
        let value = value.into();
        let local = self.local(self.type_of(value));
        self.assign(local, value);
        local
    }

    /// Applies an operator to one operand.
    pub fn unary(&mut self, operator: Unary, operand: impl Into<Operand>) -> Operand {
        let operand = operand.into();
        let result = operator.result(self.type_of(operand)).unwrap_or(Type::Int);
        self.compute(result, |to| Instruction::Unary { to, operator, operand })
    }

    /// Applies an operator to two operands.
    pub fn binary(
        &mut self,
        operator: Binary,
        left: impl Into<Operand>,
        right: impl Into<Operand>,
    ) -> Operand {
        let left = left.into();
        let right = right.into();
        let result = operator.result(self.type_of(left)).unwrap_or(Type::Int);
        self.compute(result, |to| Instruction::Binary { to, operator, left, right })
    }

    /// An address as one integer.
    pub fn address(&mut self, address: Address) -> Operand {
        match address {
            Address { base, offset: 0 } => base,
            Address { base: Operand::Int(base), offset } => base.wrapping_add(offset).into(),
            Address { base, offset } => self.binary(Binary::Add, base, offset),
        }
    }

    /// Reads memory.
    pub fn load(&mut self, cell: Cell, address: impl Into<Address>) -> Operand {
        let address = address.into();
        self.compute(cell.value_type(), |to| Instruction::Load {
            to,
            cell,
            address,
            undefined: None,
        })
    }

    /// Reads memory, and fails if the target knows that the cell has no value.
    pub fn load_defined(&mut self, cell: Cell, address: Address, message: &str) -> Operand {
        let undefined = Some(message.into());
        self.compute(cell.value_type(), |to| Instruction::Load { to, cell, address, undefined })
    }

    /// Writes memory.
    pub fn store(&mut self, cell: Cell, address: impl Into<Address>, value: impl Into<Operand>) {
        self.push(Instruction::Store { cell, address: address.into(), value: value.into() });
    }

    /// Fails unless `low <= value <= high`. In the [message](super::Message), `{0}` is the value,
    /// and `{1}` and `{2}` are the bounds.
    pub fn check(
        &mut self,
        value: impl Into<Operand>,
        low: impl Into<Operand>,
        high: impl Into<Operand>,
        message: &str,
    ) {
        let value = value.into();
        let low = low.into();
        let high = high.into();
        self.push(Instruction::Check { value, low, high, message: message.into() });
    }

    /// Fails if `condition` is 0.
    pub fn require(&mut self, condition: Operand, message: &str, arguments: &[Operand]) {
        let good = self.block();
        let bad = self.block();
        self.branch(condition, good, bad);
        self.enter(bad);
        self.fail(message, arguments);
        self.enter(good);
    }

    /// Calls a function, and gives its result, or 0 if it has none.
    pub fn call(&mut self, function: FunctionRef, arguments: &[Operand]) -> Operand {
        self.any_call(Callee::Function(function.id), arguments, function.result)
    }

    /// Calls a function that is known only at run time.
    pub fn call_value(
        &mut self,
        function: Operand,
        arguments: &[Operand],
        result: Option<Type>,
    ) -> Operand {
        self.any_call(Callee::Value(function), arguments, result)
    }

    /// Calls a primitive, and gives its result, or 0 if it has none.
    pub fn primitive(&mut self, primitive: Primitive, arguments: &[Operand]) -> Operand {
        self.any_call(Callee::Primitive(primitive), arguments, primitive.result())
    }

    /// A new block, to be filled after [`Self::enter`].
    pub fn block(&mut self) -> BlockId {
        let result = self.function.signature.result.map(|result| match result {
            Type::Int => Operand::Int(0),
            Type::Real => 0.0.into(),
        });
        let end = Step { action: Terminator::Return(result), span: None };
        self.function.blocks.push_and_get_key(Block { steps: Vec::new(), end })
    }

    /// Goes on writing in a new block. If the current one is still open, it falls into it.
    pub fn enter(&mut self, block: BlockId) {
        self.jump(block);
        self.current = Some(block);
    }

    /// Lets [`Self::unwind`] reach a block, and gives its number as a landing of this function.
    pub fn landing(&mut self, block: BlockId) -> i64 {
        // An activation is known by the address of its frame, so that must not be empty.
        self.function.frame_size = self.function.frame_size.max(8);
        let landings = &mut self.function.landings;
        let known = landings.iter().position(|&landing| landing == block);
        known.unwrap_or_else(|| {
            landings.push(block);
            landings.len() - 1
        }) as i64
    }

    /// Ends the block with a jump.
    pub fn jump(&mut self, block: BlockId) {
        self.end(Terminator::Jump(block));
    }

    /// Ends the block with a jump to `then`, or to `otherwise` if the condition is 0.
    pub fn branch(&mut self, condition: Operand, then: BlockId, otherwise: BlockId) {
        self.end(Terminator::Branch { condition, then, otherwise });
    }

    /// Ends the block with a jump chosen by an integer.
    pub fn switch(&mut self, value: Operand, cases: Vec<(i64, BlockId)>, otherwise: BlockId) {
        self.end(Terminator::Switch { value, cases, otherwise });
    }

    /// Ends the block with a return.
    pub fn leave(&mut self, result: Option<Operand>) {
        self.end(Terminator::Return(result));
    }

    /// Ends the block with a jump to a landing of the activation, this one or a caller, that owns
    /// `frame`.
    pub fn unwind(&mut self, frame: Operand, landing: impl Into<Operand>) {
        self.end(Terminator::Unwind { frame, landing: landing.into() });
    }

    /// Ends the block with a run-time error, whose [message](super::Message) has up to three
    /// arguments.
    pub fn fail(&mut self, message: &str, arguments: &[Operand]) {
        self.end(Terminator::Fail { message: message.into(), arguments: arguments.to_vec() });
    }

    /// Ends the block, and the program with success.
    pub fn stop(&mut self) {
        self.end(Terminator::Stop);
    }

    fn any_call(&mut self, callee: Callee, arguments: &[Operand], result: Option<Type>) -> Operand {
        let to = result.map(|result| self.local(result));
        self.push(Instruction::Call { to, callee, arguments: arguments.to_vec() });
        to.map_or(Operand::Int(0), Operand::Local)
    }

    fn compute(&mut self, result: Type, instruction: impl FnOnce(Local) -> Instruction) -> Operand {
        let to = self.local(result);
        self.push(instruction(to));
        to.into()
    }

    fn push(&mut self, action: Instruction) {
        let block = self.current.unwrap_or_else(|| self.block());
        self.current = Some(block);
        self.function.blocks[block].steps.push(Step { action, span: self.span });
    }

    fn end(&mut self, action: Terminator) {
        if let Some(block) = self.current.take() {
            self.function.blocks[block].end = Step { action, span: self.span };
        }
    }
}
