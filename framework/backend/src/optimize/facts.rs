//! A walk over extended basic blocks, in which what an instruction established is still known at
//! those that can only run after it.

use typed_index_collections::TiVec;

use super::flow::{Flow, per_block, per_local};
use crate::ir::{Binary, BlockId, Function, Instruction, Local, Operand};

/// When a fact was established.
#[derive(Clone, Copy)]
pub(super) struct Moment {
    block: BlockId,
    pub time: u32,
}

/// What is known at a point of the walk.
pub(super) struct Facts {
    pub now: Moment,
    on_path: TiVec<BlockId, bool>,
    assigned: TiVec<Local, u32>,
    /// The operand and the constant of which a local is the sum. For a copy, that is 0.
    sums: TiVec<Local, Option<(Moment, Operand, i64)>>,
}

/// Replaces copies by their originals, and keeps the instructions for which `visit` says so.
pub(super) fn walk(
    function: &mut Function,
    mut visit: impl FnMut(&Facts, &mut Instruction) -> bool,
) {
    let flow = Flow::of(function);
    let mut facts = Facts {
        now: Moment { block: BlockId::ENTRY, time: 0 },
        on_path: per_block(function, false),
        assigned: per_local(function, 0),
        sums: per_local(function, None),
    };
    let mut waiting: Vec<_> =
        flow.order.iter().copied().filter(|&id| !flow.has_one_way_in(id)).collect();
    while let Some(id) = waiting.pop() {
        // A block comes up twice: to be walked, and once all that hangs from it has been.
        facts.on_path[id] ^= true;
        if !facts.on_path[id] {
            continue;
        }
        facts.now.block = id;
        let block = &mut function.blocks[id];
        block.steps.retain_mut(|step| {
            facts.now.time += 1;
            facts.substitute(&mut step.action);
            let kept = visit(&facts, &mut step.action);
            facts.note(&step.action);
            kept
        });
        block.end.action.for_operands_mut(|operand| *operand = facts.original(*operand));
        waiting.push(id);
        waiting.extend(
            block.end.action.successors().into_iter().filter(|&next| flow.has_one_way_in(next)),
        );
    }
}

impl Facts {
    /// Whether control has passed through a moment, and the operand has kept the value that it had
    /// just before.
    pub fn is_unchanged(&self, operand: Operand, since: Moment) -> bool {
        self.on_path[since.block]
            && operand.local().is_none_or(|local| self.assigned[local] < since.time)
    }

    /// The same, for the value that it had just after.
    pub fn still_holds(&self, operand: Operand, since: Moment) -> bool {
        self.is_unchanged(operand, Moment { time: since.time + 1, ..since })
    }

    fn sum(&self, operand: Operand) -> Option<(Operand, i64)> {
        let (since, base, constant) = self.sums[operand.local()?]?;
        if !self.is_unchanged(base, since) {
            return None;
        }
        Some((base, constant))
    }

    fn original(&self, operand: Operand) -> Operand {
        if let Some(sum) = self.sum(operand)
            && sum.1 == 0
        {
            sum.0
        } else {
            operand
        }
    }

    fn substitute(&self, instruction: &mut Instruction) {
        instruction.for_operands_mut(|operand| *operand = self.original(*operand));
        if let Instruction::Load { address, .. } | Instruction::Store { address, .. } = instruction
            && let Some((base, constant)) = self.sum(address.base)
        {
            address.base = base;
            *address = address.plus(constant);
        }
    }

    fn note(&mut self, instruction: &Instruction) {
        let Some(to) = instruction.result() else { return };
        self.assigned[to] = self.now.time;
        self.sums[to] = match *instruction {
            Instruction::Copy { value, .. } => Some((self.now, value, 0)),
            Instruction::Binary {
                operator: Binary::Add,
                left,
                right: Operand::Int(constant),
                ..
            } => Some((self.now, left, constant)),
            _ => None,
        };
    }
}
