//! Gives each local a register. Temporaries, which live within one block, share theirs.

use typed_index_collections::TiVec;

use super::op::{PARAMETERS, Register};
use crate::ir::{Function, Local};
use crate::optimize::Usage;

/// How many registers are kept for constants and unwanted results. No instruction needs more at
/// once.
pub(super) const SCRATCH: usize = 8;

pub(super) struct Registers {
    pub of: TiVec<Local, Register>,
    /// The first scratch register. The callee's window starts after the last.
    pub scratch: usize,
}

pub(super) fn allocate(function: &Function, usage: &Usage) -> Registers {
    let mut next = usize::from(PARAMETERS);
    let mut fresh = || {
        next += 1;
        (next - 1) as Register
    };
    let mut of: TiVec<Local, Register> =
        usage.shared.iter().map(|&shared| if shared { fresh() } else { 0 }).collect();
    let mut reads_left = usage.reads.clone();
    let mut free = Vec::new();
    for block in &function.blocks {
        let mut taken = Vec::new();
        for step in &block.steps {
            step.action.for_operands(|operand| {
                let Some(local) = operand.local().filter(|&local| !usage.shared[local]) else {
                    return;
                };
                reads_left[local] -= 1;
                if reads_left[local] == 0 && usage.writes[local] == 1 {
                    taken.retain(|&register| register != of[local]);
                    free.push(of[local]);
                }
            });
            if let Some(to) = step.action.result()
                && of[to] == 0
            {
                of[to] = free.pop().unwrap_or_else(&mut fresh);
                taken.push(of[to]);
            }
        }
        free.append(&mut taken);
    }
    Registers { of, scratch: next }
}
