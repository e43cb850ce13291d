//! One function in C.
//!
//! A jump out of a function sets `rm_unwinding` and returns. Each call that may end so is followed
//! by a test of it, which needs no `setjmp` and leaves the locals in registers.

use std::fmt::{self, Write};

use ramure::Span;

use super::text::{self, address, operand};
use super::{Tables, may_unwind};
use crate::ir::{
    Callee, Function, FunctionId, Instruction, Local, Message, Module, Operand, Primitive,
    Terminator, Type,
};

pub(super) fn write(
    out: &mut String,
    module: &Module,
    tables: &mut Tables,
    id: FunctionId,
) -> fmt::Result {
    Writer { out, module, tables, id, function: &module.functions[id], span: None }.function()
}

struct Writer<'a> {
    out: &'a mut String,
    module: &'a Module,
    tables: &'a mut Tables,
    id: FunctionId,
    function: &'a Function,
    span: Option<Span>,
}

impl Writer<'_> {
    fn function(&mut self) -> fmt::Result {
        let function = self.function;
        writeln!(self.out, "\n{} {{", text::prototype(self.id, function))?;
        writeln!(self.out, "  const int64_t fp = sp - {};", function.frame_size)?;
        for (local, &of_type) in
            function.locals.iter_enumerated().skip(function.signature.parameters.len())
        {
            writeln!(self.out, "  {} {local} = 0;", text::result(Some(of_type)))?;
        }
        let calls = |instruction: &Instruction| {
            matches!(
                instruction,
                Instruction::Call { callee: Callee::Function(_) | Callee::Value(_), .. }
            )
        };
        if function.instructions().any(calls) {
            writeln!(self.out, "  RM_ENTER();")?;
        }
        if function.frame_size > 0 {
            writeln!(self.out, "  RM_FRAME();")?;
        }
        for (id, block) in function.blocks.iter_enumerated() {
            writeln!(self.out, "{id}:")?;
            for step in &block.steps {
                self.span = step.span;
                self.instruction(&step.action)?;
            }
            self.span = block.end.span;
            self.terminator(&block.end.action)?;
        }
        if self.tables.unwinding.contains(&self.id) {
            writeln!(self.out, "unwind:")?;
            for (number, block) in function.landings.iter().enumerate() {
                writeln!(self.out, "  if (rm_lands(fp, {number})) goto {block};")?;
            }
            writeln!(
                self.out,
                "  return{};",
                if function.signature.result.is_some() { " 0" } else { "" }
            )?;
        }
        writeln!(self.out, "}}")
    }

    fn instruction(&mut self, instruction: &Instruction) -> fmt::Result {
        let value = match *instruction {
            Instruction::Copy { value, .. } => operand(value),
            Instruction::Frame { .. } => "fp".into(),
            Instruction::Unary { operator, operand, .. } => {
                text::unary(operator, self.function.type_of(operand), operand)
            }
            Instruction::Binary { operator, left, right, .. } => {
                text::binary(operator, self.function.type_of(left), left, right)
            }
            Instruction::Load { cell, address: at, .. } => {
                format!("rm_load_{cell}({})", address(at))
            }
            Instruction::Store { cell, address: at, value } => {
                format!("rm_store_{cell}({}, {})", address(at), operand(value))
            }
            Instruction::Check { value, low, high, ref message } => {
                let message = self.message(message);
                let site = self.site();
                format!(
                    "RM_CHECK({site}, {message}, {})",
                    [value, low, high].map(operand).join(", ")
                )
            }
            Instruction::Call { to, callee, ref arguments } => {
                return self.call(to, callee, arguments);
            }
        };
        self.statement(instruction.result(), &value)
    }

    fn call(&mut self, to: Option<Local>, callee: Callee, arguments: &[Operand]) -> fmt::Result {
        let given = || arguments.iter().map(|&argument| operand(argument));
        let function = match callee {
            Callee::Primitive(primitive) => {
                let site = if matches!(primitive, Primitive::StackAllocate | Primitive::GrowHeap) {
                    Some(self.site().to_string())
                } else {
                    None
                };
                let arguments: Vec<_> = site.into_iter().chain(given()).collect();
                return self
                    .statement(to, &format!("rm_{}({})", primitive.name(), arguments.join(", ")));
            }
            Callee::Function(id) => text::name(id, &self.module.functions[id]),
            Callee::Value(value) => {
                let signature = self.function.signature_of_call(to, arguments);
                let result = text::result(signature.result);
                let types: String = signature
                    .parameters
                    .iter()
                    .flat_map(|&one| [", ", text::result(Some(one))])
                    .collect();
                let number = self.tables.signatures.insert_full(signature).0 + 1;
                format!(
                    "(({result} (*)(uint32_t, int64_t{types}))rm_callee(d, {}, {number}))",
                    operand(value)
                )
            }
        };
        let site = self.site();
        self.statement(None, &format!("rm_calls[d] = {site}"))?;
        let arguments: Vec<_> = ["d + 1, sp".into()].into_iter().chain(given()).collect();
        let call = format!("{function}({})", arguments.join(", "));
        match to {
            _ if !may_unwind(&self.tables.unwinding, callee) => self.statement(to, &call),
            None => writeln!(self.out, "  {call};\n  if (RM_RARE(rm_unwinding)) goto unwind;"),
            Some(to) => {
                // A call that is abandoned must not assign its result.
                let of_type = text::result(Some(self.function.locals[to]));
                writeln!(
                    self.out,
                    "  {{ {of_type} r = {call}; if (RM_RARE(rm_unwinding)) goto unwind; {to} = r; }}"
                )
            }
        }
    }

    fn terminator(&mut self, terminator: &Terminator) -> fmt::Result {
        let statement = match *terminator {
            Terminator::Jump(block) => format!("goto {block}"),
            Terminator::Branch { condition, then, otherwise } => {
                format!("if ({}) goto {then}; else goto {otherwise}", operand(condition))
            }
            Terminator::Switch { value, ref cases, otherwise } => {
                writeln!(self.out, "  switch ((int64_t){}) {{", operand(value))?;
                for &(case, block) in cases {
                    writeln!(self.out, "    case {}: goto {block};", operand(case.into()))?;
                }
                return writeln!(self.out, "    default: goto {otherwise};\n  }}");
            }
            Terminator::Return(None) => "return".into(),
            Terminator::Return(Some(value)) => format!("return {}", operand(value)),
            Terminator::Unwind { frame, landing } => {
                format!(
                    "rm_unwind(d, {}, {}, {}); goto unwind",
                    self.site(),
                    operand(frame),
                    operand(landing)
                )
            }
            Terminator::Fail { ref message, ref arguments } => {
                let arguments = [0, 1, 2].map(|at| match arguments.get(at) {
                    Some(&real) if self.function.type_of(real) == Type::Real => {
                        format!("rm_bits({})", operand(real))
                    }
                    other => operand(other.copied().unwrap_or(0.into())),
                });
                format!(
                    "rm_fail(d, {}, {}, {})",
                    self.site(),
                    self.message(message),
                    arguments.join(", ")
                )
            }
            Terminator::Stop => "rm_stop()".into(),
        };
        self.statement(None, &statement)
    }

    fn statement(&mut self, to: Option<Local>, value: &str) -> fmt::Result {
        match to {
            Some(to) => writeln!(self.out, "  {to} = {value};"),
            None => writeln!(self.out, "  {value};"),
        }
    }

    /// The number of the current place in `rm_sites`, or 0.
    fn site(&mut self) -> usize {
        match self.span {
            Some(span) => self.tables.sites.insert_full((self.id, span)).0 + 1,
            None => 0,
        }
    }

    fn message(&mut self, message: &Message) -> String {
        format!("m{}", self.tables.messages.insert_full(message.clone()).0)
    }
}
