//! From the intermediate form to the machine's operations.

use indexmap::IndexSet;
use ramure::Span;

use super::op::{FRAME, Indexed, Op, PARAMETERS, Register, Switch, ZERO};
use super::registers::{self, Registers, SCRATCH};
use super::{Bytecode, Routine, Site};
use crate::ir::{
    Address, Binary, Block, BlockId, Callee, Cell, Function, FunctionId, Instruction, Local,
    Message, Operand, Signature, Terminator, Type,
};
use crate::optimize::Usage;
use crate::{Limits, Program, Refusal};

pub(super) fn compile(program: &Program, limits: Limits) -> Result<Bytecode, Refusal> {
    let module = program.module();
    let mut code = Bytecode {
        ops: vec![Op::Call { to: PARAMETERS, window: PARAMETERS + 1, routine: 0 }, Op::Stop],
        routines: vec![Routine::default(); module.functions.len()],
        switches: Vec::new(),
        sites: Default::default(),
        statics: module.statics().to_vec(),
        static_end: module.static_end() as u64,
        sources: program.sources().clone(),
        limits,
    };
    let signatures = &mut IndexSet::new();
    for (id, function) in module.functions() {
        let usage = Usage::of(function);
        let registers = registers::allocate(function, &usage);
        let arguments = function.instructions().map(|instruction| match instruction {
            Instruction::Call { arguments, .. } => arguments.len(),
            _ => 0,
        });
        let needed = registers.scratch + SCRATCH + arguments.max().unwrap_or(0);
        if needed + usize::from(PARAMETERS) > Register::MAX.into() {
            let name = &function.name;
            return Err(Refusal(format!("{name} keeps more than 65,000 values at once")));
        }
        let code = &mut code;
        let span = None;
        let turn = 0;
        Compiler { code, signatures, id, function, usage, registers, span, turn }.function();
    }
    Ok(code)
}

struct Compiler<'a> {
    code: &'a mut Bytecode,
    signatures: &'a mut IndexSet<Signature>,
    id: FunctionId,
    function: &'a Function,
    usage: Usage,
    registers: Registers,
    span: Option<Span>,
    /// Scratch registers are taken in turn, so that one operation's are all distinct.
    turn: usize,
}

impl Compiler<'_> {
    fn function(&mut self) {
        let start = self.code.ops.len();
        let first_switch = self.code.switches.len();
        let mut starts = Vec::new();
        for (id, block) in self.function.blocks.iter_enumerated() {
            starts.push(self.code.ops.len() as u32);
            self.block(block, BlockId::new(id.index() + 1));
        }
        let resolve = |target: &mut u32| *target = starts[*target as usize];
        for target in self.code.ops[start..].iter_mut().filter_map(Op::target_mut) {
            resolve(target);
        }
        for Switch { cases, otherwise } in &mut self.code.switches[first_switch..] {
            for (_, target) in cases {
                resolve(target);
            }
            resolve(otherwise);
        }
        self.code.routines[self.id.index()] = Routine {
            name: self.function.name.clone(),
            start: start as u32,
            frame_size: self.function.frame_size as u64,
            signature: self.signature(self.function.signature.clone()),
            landings: self.function.landings.iter().map(|block| starts[block.index()]).collect(),
        };
    }

    fn block(&mut self, block: &Block, next: BlockId) {
        let mut steps = &block.steps[..];
        let mut comparison = None;
        if let Terminator::Branch { condition, .. } = block.end.action
            && let Some((last, others)) = steps.split_last()
            && let Instruction::Binary { to, operator, left, right } = last.action
            && condition == to.into()
            && self.is_transient(to)
            && operator.is_comparison()
            && self.function.type_of(left) == Type::Int
        {
            steps = others;
            comparison = Some((operator, left, right));
        }
        let mut previous = None;
        for step in steps {
            self.span = step.span;
            self.instruction(&step.action, previous);
            previous = step.action.result();
        }
        self.span = block.end.span;
        self.terminator(&block.end.action, comparison, next);
    }

    /// `previous` is the local that the last operation assigned, with which this one may fuse.
    fn instruction(&mut self, instruction: &Instruction, previous: Option<Local>) {
        let to = match instruction.result() {
            Some(to) => self.registers.of[to],
            None => ZERO,
        };
        match *instruction {
            Instruction::Copy { value, .. } => self.put(to, value),
            Instruction::Frame { .. } => self.emit(Op::Move(to, FRAME)),
            Instruction::Unary { operator, operand, .. } => {
                let op =
                    Op::Unary(operator, self.function.type_of(operand), to, self.read(operand));
                self.emit(op);
            }
            Instruction::Binary { operator, left, right, .. } => {
                let op = self.binary(to, operator, left, right, previous);
                self.emit(op);
            }
            Instruction::Load { cell, address, ref undefined, .. } => {
                let load = by_size(cell, [Op::Load8, Op::Load32, Op::Load64]);
                let op = load(undefined.is_some(), to, self.address(address, previous));
                if undefined.is_some() {
                    self.emit_site(op, undefined.as_ref())
                } else {
                    self.emit(op)
                }
            }
            Instruction::Store { cell, address, value } => {
                let address = self.address(address, previous);
                let op = by_size(cell, [Op::Store8, Op::Store32, Op::Store64])(
                    self.read(value),
                    address,
                );
                self.emit(op);
            }
            Instruction::Check { value, low, high, ref message } => {
                let op = self.check(value, low, high, previous);
                self.emit_site(op, Some(message));
            }
            Instruction::Call { to, callee, ref arguments } => self.call(to, callee, arguments),
        }
    }

    fn binary(
        &mut self,
        to: Register,
        operator: Binary,
        left: Operand,
        right: Operand,
        previous: Option<Local>,
    ) -> Op {
        let of_type = self.function.type_of(left);
        match (operator, small(right)) {
            (Binary::Add, Some(constant)) => return Op::AddConstant(to, self.read(left), constant),
            (Binary::Multiply, Some(scale)) => {
                return Op::Scale { to, base: ZERO, index: self.read(left), scale };
            }
            (Binary::Add, None) => {
                for (product, other) in [(left, right), (right, left)] {
                    if let Some(Op::Scale { base: ZERO, index, scale, .. }) =
                        self.source(product, previous)
                    {
                        self.code.ops.pop();
                        return Op::Scale { to, base: self.read(other), index, scale };
                    }
                }
            }
            _ => {}
        }
        let left = self.read(left);
        let right = self.read(right);
        let op = match (of_type, operator) {
            (Type::Int, Binary::Add) => Op::Add,
            (Type::Int, Binary::Subtract) => Op::Subtract,
            (Type::Int, Binary::Multiply) => Op::Multiply,
            (Type::Int, Binary::And) => Op::And,
            (Type::Int, Binary::Or) => Op::Or,
            (Type::Int, Binary::ShiftLeft) => Op::ShiftLeft,
            (Type::Int, Binary::ShiftRight) => Op::ShiftRight,
            (Type::Real, Binary::Add) => Op::AddReal,
            (Type::Real, Binary::Subtract) => Op::SubtractReal,
            (Type::Real, Binary::Multiply) => Op::MultiplyReal,
            _ => return Op::Binary(operator, of_type, to, left, right),
        };
        op(to, left, right)
    }

    fn address(&mut self, Address { base, offset }: Address, previous: Option<Local>) -> Indexed {
        let (base, offset) = match base {
            Operand::Int(base) => (Operand::Int(0), base.wrapping_add(offset)),
            _ => (base, offset),
        };
        let Ok(offset) = i32::try_from(offset) else {
            let base = self.read(base);
            let index = self.read(offset.into());
            return Indexed { base, index, scale: 1, offset: 0 };
        };
        let (base, index, scale) = match self.source(base, previous) {
            Some(Op::Scale { base, index, scale, .. }) => (base, index, scale),
            Some(Op::Add(_, base, index)) => (base, index, 1),
            Some(Op::Move(_, base)) => (base, ZERO, 0),
            _ => return Indexed { base: self.read(base), index: ZERO, scale: 0, offset },
        };
        self.code.ops.pop();
        Indexed { base, index, scale, offset }
    }

    fn check(
        &mut self,
        value: Operand,
        low: Operand,
        high: Operand,
        previous: Option<Local>,
    ) -> Op {
        let (Some(least), Some(greatest)) = (small(low), small(high)) else {
            return Op::Check(self.read(value), self.read(low), self.read(high));
        };
        let fuses =
            (least, greatest) == (i32::MIN, i32::MAX) && previous.map(Operand::from) == Some(value);
        let last = if fuses { self.code.ops.last().copied() } else { None };
        let fused = match last {
            Some(Op::Add(to, left, right)) => Op::Add32(to, left, right),
            Some(Op::AddConstant(to, left, right)) => Op::AddConstant32(to, left, right),
            Some(Op::Subtract(to, left, right)) => Op::Subtract32(to, left, right),
            Some(Op::Multiply(to, left, right)) => Op::Multiply32(to, left, right),
            _ => return Op::CheckConstant(self.read(value), least, greatest),
        };
        self.code.ops.pop();
        fused
    }

    fn call(&mut self, result: Option<Local>, callee: Callee, arguments: &[Operand]) {
        let window = (self.registers.scratch + SCRATCH) as Register;
        for (register, &argument) in (window + PARAMETERS..).zip(arguments) {
            self.put(register, argument);
        }
        let to = match result {
            Some(to) => self.registers.of[to],
            None => self.registers.scratch as Register,
        };
        let op = match callee {
            Callee::Function(id) => Op::Call { to, window, routine: id.index() as u32 },
            Callee::Primitive(primitive) => Op::Primitive { to, window, primitive },
            Callee::Value(value) => {
                let signature = self.signature(self.function.signature_of_call(result, arguments));
                Op::CallValue { to, window, value: self.read(value), signature }
            }
        };
        self.emit_site(op, None);
    }

    fn terminator(
        &mut self,
        terminator: &Terminator,
        comparison: Option<(Binary, Operand, Operand)>,
        next: BlockId,
    ) {
        let number = |block: BlockId| block.index() as u32;
        let op = match *terminator {
            Terminator::Jump(block) if block == next => return,
            Terminator::Jump(block) => Op::Jump(number(block)),
            Terminator::Branch { condition, mut then, mut otherwise } => {
                let (mut operator, left, right) =
                    comparison.unwrap_or((Binary::NotEqual, condition, 0.into()));
                if let Some(opposite) = operator.opposite()
                    && then == next
                {
                    (operator, then, otherwise) = (opposite, otherwise, then);
                }
                let op = self.branch(operator, left, right, number(then));
                self.emit(op);
                return self.terminator(&Terminator::Jump(otherwise), None, next);
            }
            Terminator::Switch { value, ref cases, otherwise } => {
                let mut cases: Vec<_> = cases.iter().map(|case| (case.0, number(case.1))).collect();
                cases.sort_unstable();
                self.code.switches.push(Switch { cases, otherwise: number(otherwise) });
                Op::Switch(self.read(value), self.code.switches.len() as u32 - 1)
            }
            Terminator::Return(value) => Op::Return(self.read(value.unwrap_or(0.into()))),
            Terminator::Stop => Op::Stop,
            Terminator::Unwind { frame, landing } => {
                let op = Op::Unwind(self.read(frame), self.read(landing));
                return self.emit_site(op, None);
            }
            Terminator::Fail { ref message, ref arguments } => {
                let op = Op::Fail(
                    [0, 1, 2].map(|at| arguments.get(at).map_or(ZERO, |&one| self.read(one))),
                );
                return self.emit_site(op, Some(message));
            }
        };
        self.emit(op);
    }

    fn branch(&mut self, operator: Binary, left: Operand, right: Operand, target: u32) -> Op {
        let left = self.read(left);
        match (
            operator,
            small(right).filter(|&constant| i32::MIN < constant && constant < i32::MAX),
        ) {
            (Binary::Equal, Some(constant)) => Op::IfEqualConstant(left, constant, target),
            (Binary::NotEqual, Some(constant)) => Op::IfNotEqualConstant(left, constant, target),
            (Binary::Less, Some(constant)) => Op::IfAtMost(left, constant - 1, target),
            (Binary::LessOrEqual, Some(constant)) => Op::IfAtMost(left, constant, target),
            (Binary::Greater, Some(constant)) => Op::IfAtLeast(left, constant + 1, target),
            (_, Some(constant)) => Op::IfAtLeast(left, constant, target),
            (Binary::Equal, None) => Op::IfEqual(left, self.read(right), target),
            (Binary::NotEqual, None) => Op::IfNotEqual(left, self.read(right), target),
            (Binary::Less, None) => Op::IfLess(left, self.read(right), target),
            (Binary::LessOrEqual, None) => Op::IfLessOrEqual(left, self.read(right), target),
            (Binary::Greater, None) => Op::IfLess(self.read(right), left, target),
            (_, None) => Op::IfLessOrEqual(self.read(right), left, target),
        }
    }

    /// The last operation, if all that it did was to compute this operand for this one use.
    fn source(&self, operand: Operand, previous: Option<Local>) -> Option<Op> {
        previous.filter(|&local| operand == local.into() && self.is_transient(local))?;
        self.code.ops.last().copied()
    }

    fn is_transient(&self, local: Local) -> bool {
        !self.usage.shared[local] && self.usage.reads[local] == 1
    }

    /// A register that holds an operand.
    fn read(&mut self, operand: Operand) -> Register {
        match operand {
            Operand::Local(local) => self.registers.of[local],
            Operand::Int(0) => ZERO,
            _ => {
                self.turn = (self.turn + 1) % SCRATCH;
                let register = (self.registers.scratch + self.turn) as Register;
                self.put(register, operand);
                register
            }
        }
    }

    fn put(&mut self, to: Register, value: Operand) {
        self.emit(match value {
            Operand::Local(local) => Op::Move(to, self.registers.of[local]),
            _ => Op::Constant(to, value.bits().unwrap_or_default()),
        });
    }

    fn signature(&mut self, signature: Signature) -> u32 {
        self.signatures.insert_full(signature).0 as u32 + 1
    }

    fn emit(&mut self, op: Op) {
        self.code.ops.push(op);
    }

    fn emit_site(&mut self, op: Op, message: Option<&Message>) {
        let site = Site { function: self.id, span: self.span, message: message.cloned() };
        self.code.sites.insert(self.code.ops.len() as u32, site);
        self.emit(op);
    }
}

fn small(operand: Operand) -> Option<i32> {
    if let Operand::Int(value) = operand { value.try_into().ok() } else { None }
}

fn by_size<T>(cell: Cell, [one, four, eight]: [T; 3]) -> T {
    match cell {
        Cell::U8 => one,
        Cell::I32 => four,
        Cell::I64 | Cell::Real => eight,
    }
}
