//! The interpreter: a register machine that keeps its calls off the machine stack.

mod compile;
mod files;
mod machine;
mod memory;
mod numbers;
mod op;
mod primitives;
mod registers;

use std::ffi::OsString;
use std::fmt::{self, Write as _};
use std::io::{self, Read, Write};

use ramure::Span;
use ramure::source::Sources;
use rustc_hash::FxHashMap;

use crate::ir::{FunctionId, Message, Static};
use crate::report::{CALLS_SHOWN, PrintedPlace};
use crate::{Limits, Program, Refusal, Target};
use machine::Machine;
use op::Op;

/// The target that needs nothing installed.
#[derive(Clone, Copy, Debug)]
pub struct Interpreter;

/// A program that is ready to be interpreted.
pub struct Bytecode {
    ops: Vec<Op>,
    /// By the index of a [`FunctionId`].
    routines: Vec<Routine>,
    switches: Vec<op::Switch>,
    /// The origin of each operation that can fail or call.
    sites: FxHashMap<u32, Site>,
    statics: Vec<Static>,
    static_end: u64,
    sources: Sources,
    limits: Limits,
}

/// The standard streams of a program.
pub struct Streams<'a> {
    /// Stream 0.
    pub input: &'a mut dyn Read,
    /// Stream 1.
    pub output: &'a mut dyn Write,
    /// Stream 2.
    pub errors: &'a mut dyn Write,
}

/// Why a program did not reach its end.
#[derive(Debug)]
#[non_exhaustive]
pub enum RunError {
    /// It met a run-time error. This is the whole report, with the place and the chain of calls.
    Fault(String),
    /// Its output could not be written.
    Output(io::Error),
}

#[derive(Clone, Default)]
struct Routine {
    name: String,
    start: u32,
    frame_size: u64,
    /// Equal signatures have equal numbers, and none has 0.
    signature: u32,
    landings: Vec<u32>,
}

struct Site {
    function: FunctionId,
    span: Option<Span>,
    message: Option<Message>,
}

impl Target for Interpreter {
    type Output = Bytecode;

    fn translate(&self, program: &Program, limits: Limits) -> Result<Bytecode, Refusal> {
        limits.admit(program.module())?;
        compile::compile(program, limits)
    }
}

impl Bytecode {
    /// Runs the program with these command-line arguments. Its output is flushed however it ends.
    pub fn run(&self, arguments: &[OsString], streams: Streams<'_>) -> Result<(), RunError> {
        Machine::new(self, arguments, streams)?.run()
    }

    /// The report of an error, given the operations under way, innermost first.
    fn report(&self, message: &str, operations: impl Iterator<Item = u32>) -> RunError {
        let sites = operations.filter_map(|at| self.sites.get(&at));
        let chain: Vec<_> = sites.filter_map(|site| Some((site.function, site.span?))).collect();
        let mut text = format!("run-time error: {message}\n");
        for (index, &(function, span)) in chain.iter().enumerate() {
            if index < CALLS_SHOWN || index + CALLS_SHOWN >= chain.len() {
                let place =
                    PrintedPlace::new(&self.sources, &self.routines[function.index()].name, span);
                text += if index == 0 { &place.excerpt } else { "" };
                text += if chain.len() > 1 { &place.call } else { "" };
            } else if index == CALLS_SHOWN {
                let _ = writeln!(text, "  ... {} more", chain.len() - 2 * CALLS_SHOWN);
            }
        }
        RunError::Fault(text)
    }
}

impl fmt::Display for RunError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Fault(report) => f.write_str(report),
            Self::Output(error) => write!(f, "cannot write the output: {error}"),
        }
    }
}

impl std::error::Error for RunError {}
