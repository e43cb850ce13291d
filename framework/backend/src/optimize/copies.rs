//! Copy propagation.

use super::facts;
use super::flow::Usage;
use crate::ir::{Function, Instruction, Operand, Step};

/// How many checks may lie between a computation and the copy of its result. An assignment has one
/// for overflow and one for its range.
const MAX_CHECKS: usize = 2;

pub(super) fn run(function: &mut Function) {
    let usage = Usage::of(function);
    for block in &mut function.blocks {
        let mut steps = Vec::with_capacity(block.steps.len());
        for step in block.steps.drain(..) {
            if coalesce(&mut steps, &step.action, &usage).is_none() {
                steps.push(step);
            }
        }
        block.steps = steps;
    }
    facts::walk(function, |_, _| true);
}

/// Turns `t = a + b; check t; x = t` into `x = a + b; check x`, if nothing else reads `t`.
fn coalesce(before: &mut [Step<Instruction>], copy: &Instruction, usage: &Usage) -> Option<()> {
    let Instruction::Copy { to, value: Operand::Local(from) } = *copy else { return None };
    let is_check = |step: &&Step<Instruction>| matches!(step.action, Instruction::Check { .. });
    let count = before.iter().rev().take(MAX_CHECKS).take_while(is_check).count();
    let (source, checks) =
        before.split_at_mut(before.len().checked_sub(count + 1)?).1.split_first_mut()?;
    let mut reads = 1;
    let mut reads_target = false;
    for check in &*checks {
        check.action.for_operands(|&operand| {
            reads += u32::from(operand == from.into());
            reads_target |= operand == to.into();
        });
    }
    if source.action.result() != Some(from) || usage.reads[from] != reads || reads_target {
        return None;
    }
    source.action.set_result(to);
    for check in checks {
        check.action.for_operands_mut(|operand| {
            if *operand == from.into() {
                *operand = to.into();
            }
        });
    }
    Some(())
}
