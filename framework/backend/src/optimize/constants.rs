//! Conditional constant propagation, after Wegman and Zadeck: only the edges that can be taken
//! carry what is known.

use std::collections::BTreeSet;

use typed_index_collections::TiVec;

use super::flow::{Flow, Usage, per_block, per_local};
use crate::ir::{Binary, Block, BlockId, Function, Instruction, Local, Operand, Terminator, Type};

/// The locals that are constant at the start of a block, sorted.
type Known = Vec<(Local, Operand)>;

/// How many constants pass from one block to the next, so that a huge function costs no more for
/// each block than a large one.
const MAX_KNOWN: usize = 256;

pub(super) fn run(function: &mut Function) {
    let flow = Flow::of(function);
    let usage = Usage::of(function);
    let mut values = per_local(function, None);
    for instruction in function.instructions() {
        if let Instruction::Copy { to, value } = *instruction
            && usage.writes[to] == 1
        {
            values[to] = value.bits().map(|_| value);
        }
    }
    let mut rank = per_block(function, 0);
    for (index, &block) in flow.order.iter().enumerate() {
        rank[block] = index;
    }
    let mut entries: TiVec<BlockId, Option<Known>> =
        flow.is_root.iter().map(|root| root.then(Vec::new)).collect();
    let mut waiting: BTreeSet<_> =
        (0..flow.order.len()).filter(|&at| flow.is_root[flow.order[at]]).collect();
    let mut folder = Folder {
        always: values,
        values: per_local(function, None),
        types: &function.locals,
        usage,
    };

    while let Some(id) = waiting.pop_first().map(|at| flow.order[at]) {
        let mut block = function.blocks[id].clone();
        let exit = folder.block(&mut block, entries[id].as_deref().unwrap_or_default());
        for next in block.end.action.successors() {
            let before = entries[next].as_ref().map(Vec::len);
            let entry = entries[next].get_or_insert_with(|| exit.clone());
            let mut others = exit.iter().peekable();
            entry.retain(|fact| {
                while others.next_if(|other| other.0 < fact.0).is_some() {}
                others.peek() == Some(&fact)
            });
            if before != Some(entry.len()) {
                waiting.insert(rank[next]);
            }
        }
    }
    for (block, entry) in function.blocks.iter_mut().zip(&entries) {
        if let Some(entry) = &entry {
            folder.block(block, entry);
        }
    }
}

struct Folder<'a> {
    types: &'a TiVec<Local, Type>,
    usage: Usage,
    /// The locals that are assigned once, and a constant.
    always: TiVec<Local, Option<Operand>>,
    /// The others. All are `None` between blocks.
    values: TiVec<Local, Option<Operand>>,
}

impl Folder<'_> {
    /// Folds a block, and gives what is known at its end.
    fn block(&mut self, block: &mut Block, entry: &[(Local, Operand)]) -> Known {
        for &(local, value) in entry {
            self.values[local] = Some(value);
        }
        let mut touched: Vec<_> = entry.iter().map(|fact| fact.0).collect();
        block.steps.retain_mut(|step| {
            step.action.for_operands_mut(|operand| self.substitute(operand));
            if let Some(to) = step.action.result() {
                let value = self.simplify(&mut step.action, self.types[to]);
                if let Some(value) = value {
                    step.action = Instruction::Copy { to, value };
                }
                self.values[to] =
                    value.filter(|value| value.local().is_none() && self.always[to].is_none());
                touched.push(to);
            }
            !matches!(step.action, Instruction::Check {
                value: Operand::Int(value), low: Operand::Int(low), high: Operand::Int(high), ..
            } if low <= value && value <= high)
        });
        let end = &mut block.end.action;
        end.for_operands_mut(|operand| self.substitute(operand));
        match *end {
            Terminator::Branch { condition: Operand::Int(condition), then, otherwise } => {
                *end = Terminator::Jump(if condition == 0 { otherwise } else { then });
            }
            Terminator::Switch { value: Operand::Int(value), ref cases, otherwise } => {
                *end = Terminator::Jump(
                    cases.iter().find(|case| case.0 == value).map_or(otherwise, |case| case.1),
                );
            }
            _ => {}
        }
        let mut exit: Known = (touched.into_iter())
            .filter_map(|local| {
                let value = self.values[local].take()?;
                if self.usage.shared[local] { Some((local, value)) } else { None }
            })
            .collect();
        exit.sort_by_key(|fact| fact.0);
        exit.truncate(MAX_KNOWN);
        exit
    }

    fn substitute(&self, operand: &mut Operand) {
        *operand = operand
            .local()
            .and_then(|local| self.always[local].or(self.values[local]))
            .unwrap_or(*operand);
    }

    /// Puts an instruction in its usual form, and gives the operand that it comes to, if any.
    fn simplify(&self, instruction: &mut Instruction, result: Type) -> Option<Operand> {
        let constant = |bits: u64| {
            if result == Type::Real { Operand::Real(bits) } else { Operand::Int(bits as i64) }
        };
        let type_of = |constant: Operand| {
            if matches!(constant, Operand::Real(_)) { Type::Real } else { Type::Int }
        };
        match instruction {
            Instruction::Copy { value, .. } => Some(*value),
            Instruction::Unary { operator, operand, .. } => {
                Some(constant(operator.apply(type_of(*operand), operand.bits()?)))
            }
            Instruction::Binary { operator, left, right, .. } => {
                if let Some(first) = left.bits()
                    && let Some(second) = right.bits()
                {
                    return Some(constant(operator.apply(type_of(*left), first, second)));
                }
                if let Operand::Int(_) = *left
                    && let Some(mirrored) = operator.mirrored()
                {
                    (*operator, *left, *right) = (mirrored, *right, *left);
                }
                let Operand::Int(value) = *right else { return None };
                match (*operator, value) {
                    (Binary::Multiply | Binary::And, 0) => Some(0.into()),
                    (Binary::Multiply | Binary::Divide, 1) | (Binary::And, -1) => Some(*left),
                    (
                        Binary::Add
                        | Binary::Subtract
                        | Binary::Or
                        | Binary::Xor
                        | Binary::ShiftLeft
                        | Binary::ShiftRight,
                        0,
                    ) => Some(*left),
                    (Binary::Subtract, _) => {
                        *operator = Binary::Add;
                        *right = value.wrapping_neg().into();
                        None
                    }
                    _ => None,
                }
            }
            _ => None,
        }
    }
}
