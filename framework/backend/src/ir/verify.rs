//! The rules that a module must keep, on which the passes and the targets rely.

use std::fmt;

use rustc_hash::FxHashSet;

use super::{
    Block, Callee, Function, Instruction, Module, Operand, Signature, Terminator, Type, print,
};

/// How a module breaks the rules. It is a fault of a front end or of a pass, not of a program.
#[derive(Debug)]
pub struct Malformed(pub(crate) String);

impl Module {
    /// Checks that each function that the program can reach is defined and well typed.
    pub fn verify(&self) -> Result<(), Malformed> {
        for (_, function) in self.functions() {
            self.verify_function(function)?;
        }
        Ok(())
    }

    pub(crate) fn verify_function(&self, function: &Function) -> Result<(), Malformed> {
        Verifier { module: self, function }
            .run()
            .map_err(|problem| Malformed(format!("in `{}`, {problem}", function.name)))
    }
}

struct Verifier<'a> {
    module: &'a Module,
    function: &'a Function,
}

impl Verifier<'_> {
    fn run(&self) -> Result<(), String> {
        let Function { blocks, landings, .. } = self.function;
        if blocks.is_empty() {
            return Err("there is no code: the function was declared but not defined".into());
        }
        if landings.iter().any(|landing| landing.index() >= blocks.len()) {
            return Err("a landing is a block of another function".into());
        }
        let names = print::Names(self.module);
        for (id, block) in blocks.iter_enumerated() {
            let wrong = |text: String| format!("b{}: the types are wrong in `{text}`", id.index());
            if !self.is_closed(block) {
                return Err(format!("b{} uses what is not of this function", id.index()));
            }
            if let Some(step) = block.steps.iter().find(|step| !self.instruction(&step.action)) {
                return Err(wrong(names.instruction(&step.action)));
            }
            if !self.terminator(&block.end.action) {
                return Err(wrong(names.terminator(&block.end.action)));
            }
        }
        Ok(())
    }

    fn is_closed(&self, block: &Block) -> bool {
        let exists = |operand: Operand| match operand {
            Operand::Local(local) => local.index() < self.function.locals.len(),
            Operand::Function(id) => id.index() < self.module.functions.len(),
            Operand::Int(_) | Operand::Real(_) => true,
        };
        let mut closed = true;
        block.for_operands(|&operand| closed &= exists(operand));
        for step in &block.steps {
            closed &= step.action.result().is_none_or(|to| exists(to.into()));
            if let Instruction::Call { callee: Callee::Function(id), .. } = step.action {
                closed &= exists(Operand::Function(id));
            }
        }
        let successors = block.end.action.successors();
        closed && successors.iter().all(|next| next.index() < self.function.blocks.len())
    }

    fn instruction(&self, instruction: &Instruction) -> bool {
        let of = |operand: &Operand| self.function.type_of(*operand);
        let result = instruction.result().map(|to| self.function.locals[to]);
        match instruction {
            Instruction::Copy { value, .. } => result == Some(of(value)),
            Instruction::Unary { operator, operand, .. } => result == operator.result(of(operand)),
            Instruction::Binary { operator, left, right, .. } => {
                of(left) == of(right) && result == operator.result(of(left))
            }
            Instruction::Frame { .. } => result == Some(Type::Int),
            Instruction::Load { cell, address, .. } => {
                self.integers(&[address.base]) && result == Some(cell.value_type())
            }
            Instruction::Store { cell, address, value } => {
                self.integers(&[address.base]) && of(value) == cell.value_type()
            }
            Instruction::Check { value, low, high, .. } => self.integers(&[*value, *low, *high]),
            Instruction::Call { callee, arguments, .. } => {
                let fits = |parameters: &[Type], gives: Option<Type>| {
                    gives == result && arguments.iter().map(of).eq(parameters.iter().copied())
                };
                match *callee {
                    Callee::Function(id) => {
                        let Signature { parameters, result } = &self.module.functions[id].signature;
                        fits(parameters, *result)
                    }
                    Callee::Value(value) => self.integers(&[value]),
                    Callee::Primitive(primitive) => {
                        fits(primitive.parameters(), primitive.result())
                    }
                }
            }
        }
    }

    fn terminator(&self, terminator: &Terminator) -> bool {
        match terminator {
            Terminator::Jump(_) | Terminator::Stop => true,
            Terminator::Branch { condition, .. } => self.integers(&[*condition]),
            Terminator::Switch { value, cases, .. } => {
                let mut seen = FxHashSet::default();
                self.integers(&[*value]) && cases.iter().all(|case| seen.insert(case.0))
            }
            Terminator::Return(value) => {
                value.map(|value| self.function.type_of(value)) == self.function.signature.result
            }
            Terminator::Unwind { frame, landing } => self.integers(&[*frame, *landing]),
            Terminator::Fail { arguments, .. } => arguments.len() <= 3,
        }
    }

    fn integers(&self, operands: &[Operand]) -> bool {
        operands.iter().all(|&operand| self.function.type_of(operand) == Type::Int)
    }
}

impl fmt::Display for Malformed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the intermediate form is malformed: {}", self.0)
    }
}

impl std::error::Error for Malformed {}
