//! The C target: one file of C99, and the call of a compiler.

mod function;
mod text;

use std::ffi::OsString;
use std::fmt::{self, Write};
use std::path::Path;
use std::process::Command;
use std::{env, fs, io};

use indexmap::IndexSet;
use ramure::Span;
use rustc_hash::FxHashSet;

use crate::ir::{
    Callee, Function, FunctionId, Instruction, Message, Operand, Signature, Terminator,
};
use crate::report::{self, PrintedPlace};
use crate::{Limits, Program, Refusal, Target};
use text::{prototype, quoted};

/// The target that makes native programs, through portable C.
#[derive(Clone, Copy, Debug)]
pub struct C;

/// A whole program in C. It displays as its text.
pub struct CSource(String);

/// Why no native program was made.
#[derive(Debug)]
#[non_exhaustive]
pub enum CompileError {
    /// The compiler of this name could not be started.
    NoCompiler(String, io::Error),
    /// The compiler failed, and said this.
    Refused(String),
    /// The C could not be put in a temporary file.
    Temporary(io::Error),
}

/// What the functions of a program refer to by number.
#[derive(Default)]
struct Tables {
    sites: IndexSet<(FunctionId, Span)>,
    messages: IndexSet<Message>,
    signatures: IndexSet<Signature>,
    /// The functions that may end with a jump to one of their callers.
    unwinding: FxHashSet<FunctionId>,
}

impl Target for C {
    type Output = CSource;

    fn translate(&self, program: &Program, limits: Limits) -> Result<CSource, Refusal> {
        limits.admit(program.module())?;
        let mut text = String::new();
        write_program(&mut text, program, limits).expect("a string takes any text");
        Ok(CSource(text))
    }
}

impl CSource {
    /// Compiles the program with `$CC`, or else `cc`. Words after the compiler's name in `$CC` are
    /// options, and come after ours.
    pub fn compile(&self, program: &Path) -> Result<(), CompileError> {
        let folder = tempfile::tempdir().map_err(CompileError::Temporary)?;
        let file = folder.path().join("program.c");
        fs::write(&file, &self.0).map_err(CompileError::Temporary)?;
        let setting = env::var("CC").unwrap_or_default();
        let mut words: Vec<OsString> = if Path::new(&setting).is_file() {
            vec![setting.into()]
        } else {
            setting.split_whitespace().map(Into::into).collect()
        };
        let compiler = if words.is_empty() { "cc".into() } else { words.remove(0) };
        // A launcher such as `ccache gcc` wants the compiler's name before any option.
        let names =
            words.iter().take_while(|word| !word.to_string_lossy().starts_with('-')).count();
        let done = Command::new(&compiler)
            .args(&words[..names])
            .args(["-std=c99", "-O2", "-ffp-contract=off"])
            .args(&words[names..])
            .arg("-o")
            .args([program, &file])
            .args(if cfg!(unix) { &["-lm", "-pthread"][..] } else { &[] })
            .output()
            .map_err(|error| CompileError::NoCompiler(compiler.to_string_lossy().into(), error))?;
        if done.status.success() {
            return Ok(());
        }
        Err(CompileError::Refused(format!(
            "{}\n{}",
            done.status,
            String::from_utf8_lossy(&done.stderr)
        )))
    }
}

fn write_program(out: &mut String, program: &Program, limits: Limits) -> fmt::Result {
    let module = program.module();
    let functions = module.functions();
    let mut tables = Tables { unwinding: unwinding(&functions), ..Tables::default() };
    let mut bodies = String::new();
    let mut values = FxHashSet::default();
    for &(id, function) in &functions {
        function::write(&mut bodies, module, &mut tables, id)?;
        for block in &function.blocks {
            block.for_operands(|operand| {
                if let Operand::Function(value) = operand {
                    values.insert(*value);
                }
            });
        }
    }

    writeln!(out, "/* Made by Ramure. Compile it as C99, with -lm -pthread. */\n")?;
    writeln!(out, "#define RM_MEMORY {}ULL", limits.memory())?;
    writeln!(out, "#define RM_DEPTH {}U", limits.depth())?;
    writeln!(out, "#define RM_STATIC_END {}", module.static_end())?;
    writeln!(out, "#define RM_CALLS_SHOWN {}U", report::CALLS_SHOWN)?;
    for (name, message) in [
        ("TOO_DEEP", &*limits.exhausted(report::TOO_DEEP)),
        ("NO_MEMORY", &*limits.exhausted(report::NO_MEMORY)),
        ("WRONG_CALL", report::WRONG_CALL),
        ("LOST_JUMP", report::LOST_JUMP),
        ("REFUSED", report::REFUSED),
    ] {
        writeln!(out, "#define RM_{name} {}", quoted(message))?;
    }
    writeln!(out, "\n{}", include_str!("support.c"))?;

    for (number, message) in tables.messages.iter().enumerate() {
        writeln!(out, "static const char m{number}[] = {};", quoted(&**message))?;
    }
    writeln!(out, "\nconst struct rm_site rm_sites[] = {{\n  {{0, 0}},")?;
    for &(id, span) in &tables.sites {
        let place = PrintedPlace::new(program.sources(), &module.functions[id].name, span);
        writeln!(out, "  {{{}, {}}},", quoted(place.excerpt), quoted(place.call))?;
    }
    writeln!(out, "}};\n")?;
    for &(id, function) in &functions {
        writeln!(out, "{};", prototype(id, function))?;
    }
    writeln!(out, "\nconst struct rm_value rm_values[] = {{")?;
    let count = values.iter().map(|id| id.index() + 2).max().unwrap_or(1);
    writeln!(out, "  [0] = {{0, 0}},")?;
    for &(id, function) in functions.iter().filter(|(id, _)| values.contains(id)) {
        let signature = tables.signatures.insert_full(function.signature.clone()).0 + 1;
        let name = text::name(id, function);
        writeln!(out, "  [{}] = {{(rm_code){name}, {signature}}},", id.index() + 1)?;
    }
    writeln!(out, "}};\nconst uint64_t rm_value_count = {count};\n{bodies}")?;

    writeln!(out, "static void rm_start(void) {{")?;
    for data in module.statics() {
        if data.bytes.is_empty() {
            continue;
        }
        // C promises no longer a string.
        for (address, bytes) in (data.address..).step_by(4000).zip(data.bytes.chunks(4000)) {
            writeln!(out, "  rm_write({address}, {}, {});", quoted(bytes), bytes.len())?;
        }
    }
    writeln!(out, "  {}(0, (int64_t)RM_MEMORY);\n}}", text::name(functions[0].0, functions[0].1))
}

fn unwinding(functions: &[(FunctionId, &Function)]) -> FxHashSet<FunctionId> {
    let mut found = FxHashSet::default();
    loop {
        let known = found.len();
        for &(id, function) in functions {
            let jumps = function
                .blocks
                .iter()
                .any(|block| matches!(block.end.action, Terminator::Unwind { .. }));
            let passes_on = |instruction: &Instruction| matches!(instruction, Instruction::Call { callee, .. } if may_unwind(&found, *callee));
            if jumps || function.instructions().any(passes_on) {
                found.insert(id);
            }
        }
        if found.len() == known {
            return found;
        }
    }
}

fn may_unwind(unwinding: &FxHashSet<FunctionId>, callee: Callee) -> bool {
    match callee {
        Callee::Function(id) => unwinding.contains(&id),
        Callee::Value(_) => !unwinding.is_empty(),
        Callee::Primitive(_) => false,
    }
}

impl fmt::Display for CSource {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl fmt::Display for CompileError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NoCompiler(name, error) => write!(
                f,
                "cannot start the C compiler `{name}`: {error}\nInstall one, or name it in CC. `run` needs none."
            ),
            Self::Refused(said) => write!(f, "the C compiler failed, with {}", said.trim_end()),
            Self::Temporary(error) => write!(f, "cannot write a temporary file: {error}"),
        }
    }
}

impl std::error::Error for CompileError {}
