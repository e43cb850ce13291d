//! The loop that carries out operations.

use std::ffi::OsString;
use std::io;

use super::files::Files;
use super::memory::{self, Memory};
use super::op::{FRAME, Indexed, Op, PARAMETERS, Register, ZERO};
use super::{Bytecode, RunError, Streams, numbers};
use crate::ir::{Binary, Type};
use crate::report;

/// A call's registers are as many as a `Register` can name, so none needs a check of bounds.
const WINDOW: usize = Register::MAX as usize + 1;

pub(super) struct Machine<'a, 's> {
    pub code: &'a Bytecode,
    pub memory: Memory,
    pub files: Files<'a, 's>,
    /// The heap grows up to `stack`, and the stack down to `heap`.
    pub heap: u64,
    pub stack: u64,
    callers: Vec<Caller>,
}

/// Why the machine stops early.
pub(super) enum Trap {
    /// With the message of the operation, and these arguments.
    Failed([u64; 3]),
    TooDeep,
    NoMemory,
    WrongCall,
    LostJump,
    Output(io::Error),
}

/// What a call must restore.
#[derive(Clone, Copy)]
struct Caller {
    next: u32,
    to: Register,
    base: usize,
    stack: u64,
}

impl<'a, 's> Machine<'a, 's> {
    pub fn new(
        code: &'a Bytecode,
        arguments: &'a [OsString],
        streams: Streams<'s>,
    ) -> Result<Self, RunError> {
        let mut memory = Memory::new(code.limits.memory()).ok_or_else(refused)?;
        for data in &code.statics {
            memory.write(data.address as u64, &data.bytes);
        }
        let files = Files::new(streams, arguments);
        let heap = code.static_end;
        let stack = code.limits.memory();
        Ok(Self { code, memory, files, heap, stack, callers: Vec::new() })
    }

    pub fn run(mut self) -> Result<(), RunError> {
        let words = self.code.limits.memory() / 8 + WINDOW as u64;
        let outcome = self.execute(&mut memory::zeros(words).ok_or_else(refused)?);
        let flushed = self.files.finish();
        let Err((trap, at)) = outcome else { return flushed.map_err(RunError::Output) };
        let message = match trap {
            Trap::Output(error) => return Err(RunError::Output(error)),
            Trap::TooDeep => self.code.limits.exhausted(report::TOO_DEEP),
            Trap::NoMemory => self.code.limits.exhausted(report::NO_MEMORY),
            Trap::WrongCall => report::WRONG_CALL.into(),
            Trap::LostJump => report::LOST_JUMP.into(),
            Trap::Failed(arguments) => {
                let message = self.code.sites[&at].message.as_deref().unwrap_or_default();
                numbers::fill_message(message, arguments, &self.memory)
            }
        };
        let calls = self.callers.iter().rev().map(|caller| caller.next - 1);
        Err(self.code.report(&message, [at].into_iter().chain(calls)))
    }

    /// Runs to the end, or gives a trap and the operation that met it.
    fn execute(&mut self, all: &mut [u64]) -> Result<(), (Trap, u32)> {
        let code = self.code;
        let ops = &code.ops[..];
        let depth = code.limits.depth() as usize;
        let last_base = all.len() - WINDOW;
        let mut next = 0;
        let mut base = 0;
        let mut registers = window(all, base);

        macro_rules! r {
            ($register:expr) => {
                registers[$register as usize]
            };
        }
        macro_rules! trap {
            ($trap:expr) => {
                return Err(($trap, next as u32 - 1))
            };
        }
        macro_rules! apply {
            ($of:ident $operator:ident, $to:expr, $left:expr, $right:expr) => {
                r!($to) = Binary::$operator.apply(Type::$of, r!($left), r!($right))
            };
        }
        macro_rules! check {
            ($value:expr, $low:expr, $high:expr) => {{
                let (value, low, high) = ($value as i64, $low as i64, $high as i64);
                if value < low || value > high {
                    trap!(Trap::Failed([value as u64, low as u64, high as u64]));
                }
            }};
        }
        macro_rules! narrow {
            ($to:expr, $value:expr) => {{
                let value = $value;
                check!(value, i32::MIN, i32::MAX);
                r!($to) = value;
            }};
        }
        macro_rules! address {
            ($indexed:expr) => {{
                let Indexed { base, index, scale, offset } = $indexed;
                r!(base)
                    .wrapping_add(r!(index).wrapping_mul(scale as u64))
                    .wrapping_add(offset as u64)
            }};
        }
        macro_rules! load {
            ($number:ty, $checked:expr, $to:expr, $indexed:expr) => {{
                let address = address!($indexed);
                if $checked && self.memory.is_undefined::<{ size_of::<$number>() }>(address) {
                    trap!(Trap::Failed([0; 3]));
                }
                r!($to) = <$number>::from_ne_bytes(self.memory.load(address)) as u64;
            }};
        }
        macro_rules! jump_if {
            ($condition:expr, $target:expr) => {
                if $condition {
                    next = $target as usize;
                    // Keeps this a branch, which the processor predicts, and not a selection.
                    std::hint::black_box(());
                }
            };
        }
        macro_rules! call {
            ($routine:expr, $to:expr, $window:expr) => {{
                let (routine, callee) = ($routine, base + usize::from($window));
                if callee > last_base
                    || self.callers.len() > depth
                    || routine.frame_size > self.stack - self.heap
                {
                    trap!(Trap::TooDeep);
                }
                self.callers.push(Caller { next: next as u32, to: $to, base, stack: self.stack });
                self.stack -= routine.frame_size;
                (next, base) = (routine.start as usize, callee);
                registers = window(all, base);
                (r!(ZERO), r!(FRAME)) = (0, self.stack);
            }};
        }

        loop {
            let op = &ops[next];
            next += 1;
            match *op {
                Op::Move(to, from) => r!(to) = r!(from),
                Op::Constant(to, bits) => r!(to) = bits,
                Op::Add(to, left, right) => apply!(Int Add, to, left, right),
                Op::AddConstant(to, left, right) => r!(to) = r!(left).wrapping_add(right as u64),
                Op::Subtract(to, left, right) => apply!(Int Subtract, to, left, right),
                Op::Multiply(to, left, right) => apply!(Int Multiply, to, left, right),
                Op::Scale { to, base, index, scale } => {
                    r!(to) = r!(base).wrapping_add(r!(index).wrapping_mul(scale as u64));
                }
                Op::Add32(to, left, right) => narrow!(to, r!(left).wrapping_add(r!(right))),
                Op::AddConstant32(to, left, right) => {
                    narrow!(to, r!(left).wrapping_add(right as u64))
                }
                Op::Subtract32(to, left, right) => narrow!(to, r!(left).wrapping_sub(r!(right))),
                Op::Multiply32(to, left, right) => narrow!(to, r!(left).wrapping_mul(r!(right))),
                Op::And(to, left, right) => apply!(Int And, to, left, right),
                Op::Or(to, left, right) => apply!(Int Or, to, left, right),
                Op::ShiftLeft(to, left, right) => apply!(Int ShiftLeft, to, left, right),
                Op::ShiftRight(to, left, right) => apply!(Int ShiftRight, to, left, right),
                Op::AddReal(to, left, right) => apply!(Real Add, to, left, right),
                Op::SubtractReal(to, left, right) => apply!(Real Subtract, to, left, right),
                Op::MultiplyReal(to, left, right) => apply!(Real Multiply, to, left, right),
                Op::Binary(operator, of, to, left, right) => {
                    r!(to) = operator.apply(of, r!(left), r!(right));
                }
                Op::Unary(operator, of, to, operand) => r!(to) = operator.apply(of, r!(operand)),
                Op::Load8(checked, to, at) => load!(u8, checked, to, at),
                Op::Load32(checked, to, at) => load!(i32, checked, to, at),
                Op::Load64(checked, to, at) => load!(i64, checked, to, at),
                Op::Store8(from, at) => self.memory.store(address!(at), [r!(from) as u8]),
                Op::Store32(from, at) => {
                    self.memory.store(address!(at), (r!(from) as u32).to_ne_bytes())
                }
                Op::Store64(from, at) => self.memory.store(address!(at), r!(from).to_ne_bytes()),
                Op::Check(value, low, high) => check!(r!(value), r!(low), r!(high)),
                Op::CheckConstant(value, low, high) => check!(r!(value), low, high),
                Op::Jump(target) => next = target as usize,
                Op::IfEqual(left, right, target) => jump_if!(r!(left) == r!(right), target),
                Op::IfNotEqual(left, right, target) => jump_if!(r!(left) != r!(right), target),
                Op::IfLess(left, right, target) => {
                    jump_if!((r!(left) as i64) < r!(right) as i64, target)
                }
                Op::IfLessOrEqual(left, right, target) => {
                    jump_if!(r!(left) as i64 <= r!(right) as i64, target)
                }
                Op::IfEqualConstant(left, right, target) => {
                    jump_if!(r!(left) == right as u64, target)
                }
                Op::IfNotEqualConstant(left, right, target) => {
                    jump_if!(r!(left) != right as u64, target)
                }
                Op::IfAtMost(left, right, target) => {
                    jump_if!(r!(left) as i64 <= right.into(), target)
                }
                Op::IfAtLeast(left, right, target) => {
                    jump_if!(r!(left) as i64 >= right.into(), target)
                }
                Op::Switch(value, table) => {
                    next = code.switches[table as usize].target(r!(value) as i64) as usize;
                }
                Op::Call { to, window, routine } => {
                    call!(&code.routines[routine as usize], to, window)
                }
                Op::CallValue { to, window, value, signature } => {
                    match code.routines.get(r!(value).wrapping_sub(1) as usize) {
                        Some(routine) if routine.signature == signature => {
                            call!(routine, to, window)
                        }
                        _ => trap!(Trap::WrongCall),
                    }
                }
                Op::Primitive { to, window, primitive } => {
                    match self.primitive(primitive, &registers[usize::from(window + PARAMETERS)..])
                    {
                        Ok(result) => r!(to) = result,
                        Err(trap) => trap!(trap),
                    }
                }
                Op::Return(value) => {
                    let (value, Some(caller)) = (r!(value), self.callers.pop()) else {
                        return Ok(());
                    };
                    next = caller.next as usize;
                    base = caller.base;
                    self.stack = caller.stack;
                    registers = window(all, base);
                    r!(caller.to) = value;
                }
                Op::Unwind(frame, landing) => {
                    let frame = r!(frame);
                    let landing = r!(landing);
                    let here = Caller { next: next as u32, to: ZERO, base, stack: self.stack };
                    let Some(landed) = self.unwind(all, here, frame, landing) else {
                        trap!(Trap::LostJump)
                    };
                    (next, base) = landed;
                    registers = window(all, base);
                }
                Op::Fail([first, second, third]) => {
                    trap!(Trap::Failed([r!(first), r!(second), r!(third)]))
                }
                Op::Stop => return Ok(()),
            }
        }
    }

    /// Ends calls down to the one that owns a frame, and gives where it goes on and its registers.
    #[inline(never)]
    fn unwind(
        &mut self,
        all: &[u64],
        here: Caller,
        frame: u64,
        landing: u64,
    ) -> Option<(usize, usize)> {
        let code = self.code;
        let outer = self.callers.iter().copied().enumerate().rev();
        let (depth, owner, target) =
            [(self.callers.len(), here)].into_iter().chain(outer).find_map(|(depth, call)| {
                if all[call.base + usize::from(FRAME)] != frame {
                    return None;
                }
                let routine = &code.routines[code.sites.get(&(call.next - 1))?.function.index()];
                Some((depth, call, *routine.landings.get(landing as usize)?))
            })?;
        self.callers.truncate(depth);
        self.stack = owner.stack;
        Some((target as usize, owner.base))
    }
}

#[inline(always)]
fn window(all: &mut [u64], base: usize) -> &mut [u64; WINDOW] {
    all[base..].first_chunk_mut().expect("a call checks that its registers exist")
}

fn refused() -> RunError {
    RunError::Fault(format!("run-time error: {}\n", report::REFUSED))
}
