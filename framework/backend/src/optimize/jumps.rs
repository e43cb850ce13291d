//! Jump threading, and the removal of unreachable blocks.

use super::flow::{Flow, per_block};
use crate::ir::{Block, BlockId, Function, Instruction, Operand, Step, Terminator};

/// How many empty blocks a jump is threaded through, which also ends an empty loop.
const MAX_HOPS: usize = 64;

pub(super) fn run(function: &mut Function) {
    for id in (0..function.blocks.len()).map(BlockId::new) {
        let mut end = function.blocks[id].end.action.clone();
        let before = end.clone();
        let mut edge = 0;
        end.for_successors_mut(|target| {
            *target = thread(function, *target, truth_on_edge(&function.blocks[id], &before, edge));
            edge += 1;
        });
        if let Terminator::Branch { then, otherwise, .. } = end
            && then == otherwise
        {
            end = Terminator::Jump(then);
        }
        function.blocks[id].end.action = end;
    }
    join(function);
    reorder(function);
}

/// A condition whose truth is known when a block is left by one of its edges.
fn truth_on_edge(block: &Block, end: &Terminator, edge: usize) -> Option<(Operand, bool)> {
    match (end, block.steps.last().map(|step| &step.action)) {
        (Terminator::Branch { condition, .. }, _) => Some((*condition, edge == 0)),
        (_, Some(&Instruction::Copy { to, value: Operand::Int(value) })) => {
            Some((to.into(), value != 0))
        }
        _ => None,
    }
}

fn thread(function: &Function, mut target: BlockId, known: Option<(Operand, bool)>) -> BlockId {
    for _ in 0..MAX_HOPS {
        let block = &function.blocks[target];
        target = match (&block.end.action, known) {
            _ if !block.steps.is_empty() => break,
            (&Terminator::Jump(next), _) => next,
            (&Terminator::Branch { condition, then, otherwise }, Some((tested, holds)))
                if condition == tested =>
            {
                if holds {
                    then
                } else {
                    otherwise
                }
            }
            _ => break,
        };
    }
    target
}

/// Appends to a block the one that only it jumps to.
fn join(function: &mut Function) {
    let flow = Flow::of(function);
    for &id in &flow.order {
        while let Terminator::Jump(next) = function.blocks[id].end.action
            && next != id
            && flow.has_one_way_in(next)
        {
            let Block { steps, end } = take(&mut function.blocks[next]);
            function.blocks[id].steps.extend(steps);
            function.blocks[id].end = end;
        }
    }
}

/// Keeps the blocks that can be reached, in the order in which they tend to run.
pub(super) fn reorder(function: &mut Function) {
    let mut order = Flow::of(function).order;
    order.sort_by_key(|&id| {
        matches!(function.blocks[id].end.action, Terminator::Fail { .. }) && id != BlockId::ENTRY
    });
    let mut renamed = per_block(function, BlockId::ENTRY);
    for (index, &id) in order.iter().enumerate() {
        renamed[id] = BlockId::new(index);
    }
    function.blocks = order.iter().map(|&id| take(&mut function.blocks[id])).collect();
    let rename = |id: &mut BlockId| *id = renamed[*id];
    for block in &mut function.blocks {
        block.end.action.for_successors_mut(rename);
    }
    for landing in &mut function.landings {
        rename(landing);
    }
}

fn take(block: &mut Block) -> Block {
    std::mem::replace(
        block,
        Block { steps: Vec::new(), end: Step { action: Terminator::Stop, span: None } },
    )
}
