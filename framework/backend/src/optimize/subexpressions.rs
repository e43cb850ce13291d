//! Common subexpressions, repeated loads and repeated checks.

use rustc_hash::FxHashMap;

use super::facts::{self, Moment};
use crate::ir::{Address, Binary, Cell, Function, Instruction, Local, Operand, Unary};

#[derive(PartialEq, Eq, Hash)]
enum Expression {
    Frame,
    Unary(Unary, Operand),
    Binary(Binary, Operand, Operand),
    Load { cell: Cell, address: Address, checked: bool },
    Check([Operand; 3]),
}

pub(super) fn run(function: &mut Function) {
    let mut seen: FxHashMap<Expression, (Moment, Option<Local>)> = FxHashMap::default();
    let mut memory_written = 0;
    facts::walk(function, |facts, instruction| {
        let expression = match *instruction {
            Instruction::Frame { .. } => Expression::Frame,
            Instruction::Unary { operator, operand, .. } => Expression::Unary(operator, operand),
            Instruction::Binary { operator, left, right, .. } => {
                Expression::Binary(operator, left, right)
            }
            Instruction::Load { cell, address, ref undefined, .. } => {
                Expression::Load { cell, address, checked: undefined.is_some() }
            }
            Instruction::Check { value, low, high, .. } => Expression::Check([value, low, high]),
            Instruction::Copy { .. } => return true,
            Instruction::Store { .. } | Instruction::Call { .. } => {
                memory_written = facts.now.time;
                return true;
            }
        };
        let earlier = seen.get(&expression).filter(|&&(since, holder)| {
            let mut valid = holder.is_none_or(|holder| facts.still_holds(holder.into(), since));
            instruction.for_operands(|&operand| valid &= facts.is_unchanged(operand, since));
            valid && (memory_written < since.time || !matches!(expression, Expression::Load { .. }))
        });
        match (earlier, instruction.result()) {
            (Some(&(_, Some(holder))), Some(to)) => {
                *instruction = Instruction::Copy { to, value: holder.into() }
            }
            (Some(_), _) => return false,
            (None, holder) => _ = seen.insert(expression, (facts.now, holder)),
        }
        true
    });
}
