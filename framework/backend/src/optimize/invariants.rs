//! Loop-invariant code motion. No operator can fail, so each may run before it is known to be needed.

use rustc_hash::FxHashSet;

use super::flow::{Flow, Usage, per_block};
use super::jumps;
use crate::ir::{Block, BlockId, Function, Instruction, Local, Step, Terminator};

pub(super) fn run(function: &mut Function) {
    let mut flow = Flow::of(function);
    let usage = Usage::of(function);
    let mut rank = per_block(function, 0);
    for (index, &block) in flow.order.iter().enumerate() {
        rank[block] = 2 * index + 1;
    }
    // Inner loops come first, so that what leaves them may leave the outer ones too.
    for header in std::mem::take(&mut flow.order).into_iter().rev() {
        let (back, outside): (Vec<_>, Vec<_>) =
            flow.predecessors[header].iter().partition(|&&from| rank[from] >= rank[header]);
        let Some(mut body) = natural_loop(&flow, header, back.clone()) else { continue };
        body.sort_by_key(|&block| rank[block]);
        let steps = hoist(function, &body, &usage);
        if steps.is_empty() {
            continue;
        }
        let end = Step { action: Terminator::Jump(header), span: None };
        let before = function.blocks.push_and_get_key(Block { steps, end });
        for &from in &outside {
            function.blocks[from]
                .end
                .action
                .for_successors_mut(|to| *to = if *to == header { before } else { *to });
        }
        flow.predecessors[header] = [back, vec![before]].concat();
        flow.predecessors.push(outside);
        flow.is_root.push(false);
        rank.push(rank[header] - 1);
    }
    jumps::reorder(function);
}

/// The blocks of the loop that these blocks close, if it can only be entered at its header.
fn natural_loop(flow: &Flow, header: BlockId, mut waiting: Vec<BlockId>) -> Option<Vec<BlockId>> {
    if waiting.is_empty() {
        return None;
    }
    let mut body = vec![header];
    let mut seen = FxHashSet::from_iter([header]);
    while let Some(block) = waiting.pop() {
        if seen.insert(block) {
            body.push(block);
            waiting.extend(&flow.predecessors[block]);
        }
    }
    let is_entered = flow.predecessors[header].iter().any(|from| !seen.contains(from));
    if !is_entered || !body.iter().all(|&block| !flow.is_root[block]) {
        return None;
    }
    Some(body)
}

fn hoist(function: &mut Function, body: &[BlockId], usage: &Usage) -> Vec<Step<Instruction>> {
    let steps = body.iter().flat_map(|&block| &function.blocks[block].steps);
    let mut varying: FxHashSet<Local> = steps.filter_map(|step| step.action.result()).collect();
    let mut hoisted = Vec::new();
    for &block in body {
        hoisted.extend(function.blocks[block].steps.extract_if(.., |step| {
            // A local that is assigned once, and read only in its block, has no earlier value to lose.
            let Some(to) =
                step.action.result().filter(|&to| usage.writes[to] == 1 && !usage.shared[to])
            else {
                return false;
            };
            let mut invariant = step.action.is_pure();
            step.action.for_operands(|operand| {
                invariant &= operand.local().is_none_or(|local| !varying.contains(&local))
            });
            invariant && varying.remove(&to)
        }));
    }
    hoisted
}
