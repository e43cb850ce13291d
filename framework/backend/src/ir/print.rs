//! The text form.

use std::fmt::{self, Write};

use ramure::Span;

use super::{
    Address, BlockId, Callee, Cell, Function, Instruction, Local, Module, Operand, Symbol,
    Terminator, Type,
};
use crate::Program;

/// The column at which a line's place in the source is shown. Most instructions end before it.
const MARGIN: usize = 56;

impl Program {
    /// The text form, with the functions of libraries too.
    pub fn listing_with_libraries(&self) -> String {
        self.listing_of(|_| true)
    }

    /// The text form of the program's own functions, and of the statics.
    pub fn listing(&self) -> String {
        self.listing_of(|in_library| !in_library)
    }

    fn listing_of(&self, wanted: impl Fn(bool) -> bool) -> String {
        let module = self.module();
        let mut text = String::new();
        for data in module.statics() {
            if !wanted(data.is_from_library) {
                continue;
            }
            let _ = write!(text, "static {} at {}, {} bytes", data.name, data.address, data.size);
            if !data.bytes.is_empty() {
                let _ = write!(text, " = \"{}\"", data.bytes.escape_ascii());
            }
            text.push('\n');
        }
        for (id, function) in module.functions() {
            let symbol = module.symbols.get(&function.name);
            if wanted(matches!(symbol, Some(Symbol::Function(known)) if known.id == id)) {
                let _ = self.write_function(&mut text, function);
            }
        }
        text.trim_start().into()
    }

    fn write_function(&self, text: &mut String, function: &Function) -> fmt::Result {
        let names = Names(self.module());
        let parameters = function.signature.parameters.iter().enumerate();
        let parameters = list(parameters.map(|(at, of)| format!("{}: {of}", Local::new(at))));
        write!(text, "\nfunction {}({parameters})", function.name)?;
        if let Some(result) = &function.signature.result {
            write!(text, " -> {result}")?;
        }
        if function.frame_size > 0 {
            write!(text, ", frame of {} bytes", function.frame_size)?;
        }
        if !function.landings.is_empty() {
            write!(text, ", landings {}", list(function.landings.iter().map(BlockId::to_string)))?;
        }
        text.push('\n');
        let mut last = None;
        let mut line = |text: &mut String, action: String, span: Option<Span>| match span {
            Some(span) if last.replace(span) != Some(span) => {
                let position = self.sources()[span.file()].position(span.start());
                writeln!(text, "    {action:MARGIN$} ; {}:{}", position.line, position.column)
            }
            _ => writeln!(text, "    {action}"),
        };
        for (id, block) in function.blocks.iter_enumerated() {
            writeln!(text, "  {id}:")?;
            for step in &block.steps {
                let result = step.action.result();
                let to = result.map(|to| format!("{to}: {} = ", function.locals[to]));
                line(text, to.unwrap_or_default() + &names.instruction(&step.action), step.span)?;
            }
            line(text, names.terminator(&block.end.action), block.end.span)?;
        }
        Ok(())
    }
}

/// Writes instructions with the names that a module gives.
pub(super) struct Names<'a>(pub &'a Module);

impl Names<'_> {
    /// An instruction, without the local that it assigns.
    pub fn instruction(&self, instruction: &Instruction) -> String {
        let show = |operand: &Operand| self.operand(*operand);
        match instruction {
            Instruction::Copy { value, .. } => show(value),
            Instruction::Unary { operator, operand, .. } => {
                format!("{} {}", operator.name(), show(operand))
            }
            Instruction::Binary { operator, left, right, .. } => {
                format!("{} {} {}", show(left), operator.sign(), show(right))
            }
            Instruction::Frame { .. } => "frame".into(),
            Instruction::Load { cell, address, undefined, .. } => {
                let check = undefined.as_ref().map(|message| format!(" else {message:?}"));
                format!("{cell}[{}]{}", self.address(*address), check.unwrap_or_default())
            }
            Instruction::Store { cell, address, value } => {
                format!("{cell}[{}] = {}", self.address(*address), show(value))
            }
            Instruction::Check { value, low, high, message } => {
                format!("check {} in {}..{} else {message:?}", show(value), show(low), show(high))
            }
            Instruction::Call { callee, arguments, .. } => {
                let callee = match callee {
                    Callee::Function(id) => format!("call {}", self.0.functions[*id].name),
                    Callee::Value(value) => format!("call {}", show(value)),
                    Callee::Primitive(primitive) => primitive.name().into(),
                };
                format!("{callee}({})", list(arguments.iter().map(show)))
            }
        }
    }

    pub fn terminator(&self, terminator: &Terminator) -> String {
        let show = |operand: &Operand| self.operand(*operand);
        match terminator {
            Terminator::Jump(block) => format!("jump {block}"),
            Terminator::Branch { condition, then, otherwise } => {
                format!("if {} then {then} else {otherwise}", show(condition))
            }
            Terminator::Switch { value, cases, otherwise } => {
                let cases = list(cases.iter().map(|(case, block)| format!("{case}: {block}")));
                format!("switch {} [{cases}] else {otherwise}", show(value))
            }
            Terminator::Return(None) => "return".into(),
            Terminator::Return(Some(value)) => format!("return {}", show(value)),
            Terminator::Unwind { frame, landing } => {
                format!("unwind to frame {}, landing {}", show(frame), show(landing))
            }
            Terminator::Fail { message, arguments } => {
                format!(
                    "fail {}",
                    list([format!("{message:?}")].into_iter().chain(arguments.iter().map(show)))
                )
            }
            Terminator::Stop => "stop".into(),
        }
    }

    fn operand(&self, operand: Operand) -> String {
        match operand {
            Operand::Local(local) => local.to_string(),
            Operand::Int(value) => value.to_string(),
            Operand::Real(bits) => format!("{:?}", f64::from_bits(bits)),
            Operand::Function(id) => format!("&{}", self.0.functions[id].name),
        }
    }

    fn address(&self, Address { base, offset }: Address) -> String {
        match (base, offset) {
            (Operand::Int(base), _) => {
                let statics = self.0.statics();
                let address = base.wrapping_add(offset);
                match statics.binary_search_by_key(&address, |data| data.address) {
                    Ok(index) => format!("@{}", statics[index].name),
                    Err(_) => address.to_string(),
                }
            }
            (_, 0) => self.operand(base),
            (_, ..0) => format!("{} - {}", self.operand(base), offset.unsigned_abs()),
            _ => format!("{} + {offset}", self.operand(base)),
        }
    }
}

fn list(items: impl Iterator<Item = String>) -> String {
    items.collect::<Vec<_>>().join(", ")
}

impl fmt::Display for Local {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "v{}", self.index())
    }
}

impl fmt::Display for BlockId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "b{}", self.index())
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if *self == Self::Int { "int" } else { "real" })
    }
}

impl fmt::Display for Cell {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::U8 => "u8",
            Self::I32 => "i32",
            Self::I64 => "i64",
            Self::Real => "f64",
        })
    }
}
