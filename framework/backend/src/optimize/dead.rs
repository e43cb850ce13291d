//! Dead code: what is computed and never used. An instruction that may fail is never dead.

use fixedbitset::FixedBitSet;
use typed_index_collections::TiVec;

use super::flow::{Flow, Usage, per_block};
use super::jumps;
use crate::ir::{Block, BlockId, Function, Instruction, Local, Operand, Terminator};

pub(super) fn run(function: &mut Function) {
    jumps::reorder(function);
    // With the shared locals first, the sets that each block keeps are short.
    let usage = Usage::of(function);
    let (shared, private): (Vec<_>, Vec<_>) =
        function.locals.keys().partition(|&local| usage.shared[local]);
    renumber(function, &[&shared[..], &private].concat());

    let flow = Flow::of(function);
    let mut liveness = Liveness {
        at_start: per_block(function, FixedBitSet::with_capacity(shared.len())),
        at_landings: FixedBitSet::with_capacity(shared.len()),
        live: FixedBitSet::with_capacity(function.locals.len()),
    };
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for &id in flow.order.iter().rev() {
            liveness.needed(&function.blocks[id]);
            let known = liveness.at_start[id].count_ones(..);
            liveness.at_start[id].extend(liveness.live.ones());
            changed |= liveness.at_start[id].count_ones(..) != known;
        }
        for &id in &function.landings {
            liveness.at_landings.union_with(&liveness.at_start[id]);
        }
    }
    for block in &mut function.blocks {
        let mut needed = liveness.needed(block);
        block.steps.retain(|_| needed.pop().unwrap_or(true));
    }

    let usage = Usage::of(function);
    let used: Vec<_> = function
        .locals
        .keys()
        .filter(|&local| usage.reads[local] + usage.writes[local] > 0)
        .collect();
    renumber(function, &used);
}

struct Liveness {
    at_start: TiVec<BlockId, FixedBitSet>,
    /// What a landing reads is read, for all that we know, by each call and each jump out.
    at_landings: FixedBitSet,
    live: FixedBitSet,
}

impl Liveness {
    /// Whether each instruction is needed, last first. Leaves in `live` what is live at the start.
    fn needed(&mut self, block: &Block) -> Vec<bool> {
        let live = &mut self.live;
        let read = |live: &mut FixedBitSet, operand: &Operand| {
            live.extend(operand.local().map(Local::index))
        };
        live.clear();
        for &next in &block.end.action.successors() {
            live.union_with(&self.at_start[next]);
        }
        if matches!(block.end.action, Terminator::Unwind { .. }) {
            live.union_with(&self.at_landings);
        }
        block.end.action.for_operands(|operand| read(live, operand));
        let instructions = block.steps.iter().rev().map(|step| &step.action);
        let needed = instructions.map(|instruction| {
            let removable = instruction.is_pure()
                || matches!(instruction, Instruction::Load { undefined: None, .. });
            if let Some(to) = instruction.result() {
                if removable && !live.contains(to.index()) {
                    return false;
                }
                live.remove(to.index());
            }
            if matches!(instruction, Instruction::Call { .. }) {
                live.union_with(&self.at_landings);
            }
            instruction.for_operands(|operand| read(live, operand));
            true
        });
        needed.collect()
    }
}

/// Keeps these locals, in this order.
fn renumber(function: &mut Function, kept: &[Local]) {
    let mut renamed: TiVec<Local, Local> = function.locals.keys().collect();
    for (index, &local) in kept.iter().enumerate() {
        renamed[local] = Local::new(index);
    }
    function.locals = kept.iter().map(|&local| function.locals[local]).collect();
    let rename = |operand: &mut Operand| {
        if let Operand::Local(local) = operand {
            *local = renamed[*local];
        }
    };
    for block in &mut function.blocks {
        for step in &mut block.steps {
            step.action.for_operands_mut(rename);
            if let Some(to) = step.action.result() {
                step.action.set_result(renamed[to]);
            }
        }
        block.end.action.for_operands_mut(rename);
    }
}
