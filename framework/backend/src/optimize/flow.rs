//! The shape of a function: how its blocks connect, and where its locals are used.

use typed_index_collections::TiVec;

use crate::ir::{BlockId, Function, Local, Operand};

/// The graph of the blocks that can be reached.
pub(super) struct Flow {
    /// Reverse postorder: but for loops, each block comes after all that lead to it.
    pub order: Vec<BlockId>,
    /// One for each edge.
    pub predecessors: TiVec<BlockId, Vec<BlockId>>,
    /// The entry and the landings, which are reached from outside the graph.
    pub is_root: TiVec<BlockId, bool>,
}

/// How each local is used.
pub(crate) struct Usage {
    pub reads: TiVec<Local, u32>,
    /// A parameter counts as written once by the call.
    pub writes: TiVec<Local, u32>,
    /// Whether its value may pass from one block to another.
    pub shared: TiVec<Local, bool>,
}

pub(super) fn per_block<T: Clone>(function: &Function, value: T) -> TiVec<BlockId, T> {
    vec![value; function.blocks.len()].into()
}

pub(super) fn per_local<T: Clone>(function: &Function, value: T) -> TiVec<Local, T> {
    vec![value; function.locals.len()].into()
}

impl Flow {
    pub fn of(function: &Function) -> Self {
        let mut seen = per_block(function, false);
        let mut is_root = per_block(function, false);
        let mut order = Vec::new();
        let mut predecessors = per_block(function, Vec::new());
        for &root in [BlockId::ENTRY].iter().chain(&function.landings) {
            is_root[root] = true;
            let start = order.len();
            let mut path = vec![(None, vec![root])];
            while let Some((block, successors)) = path.last_mut() {
                let Some(next) = successors.pop() else {
                    order.extend(*block);
                    path.pop();
                    continue;
                };
                predecessors[next].extend(*block);
                if !std::mem::replace(&mut seen[next], true) {
                    path.push((Some(next), function.blocks[next].end.action.successors()));
                }
            }
            order[start..].reverse();
        }
        Self { order, predecessors, is_root }
    }

    /// Whether a block can be entered by one edge only.
    pub fn has_one_way_in(&self, block: BlockId) -> bool {
        !self.is_root[block] && self.predecessors[block].len() == 1
    }
}

impl Usage {
    pub fn of(function: &Function) -> Self {
        let mut reads = per_local(function, 0);
        let mut writes = per_local(function, 0);
        let mut shared = per_local(function, false);
        let mut home = per_local(function, None);
        for parameter in (0..function.signature.parameters.len()).map(Local::new) {
            writes[parameter] = 1;
            shared[parameter] = true;
        }
        for (id, block) in function.blocks.iter_enumerated() {
            let mut note = |operand: &Operand, is_write: bool| {
                let Some(local) = operand.local() else { return };
                if is_write {
                    writes[local] += 1;
                    home[local].get_or_insert(id);
                } else {
                    reads[local] += 1;
                }
                shared[local] |= home[local] != Some(id);
            };
            for step in &block.steps {
                step.action.for_operands(|operand| note(operand, false));
                if let Some(to) = step.action.result() {
                    note(&to.into(), true);
                }
            }
            block.end.action.for_operands(|operand| note(operand, false));
        }
        Self { reads, writes, shared }
    }
}
