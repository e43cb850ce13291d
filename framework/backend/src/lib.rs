//! One intermediate form, and its targets. `docs/reference/backend.md` shows how a front end lowers to it.
//!
//! ```
//! use ramure_backend::ir::{Binary, Module};
//! use ramure_backend::{Interpreter, Limits, Program, Streams, Target};
//!
//! let mut module = Module::new();
//! let mut code = module.builder(module.main());
//! let answer = code.binary(Binary::Multiply, 6, 7);
//! code.call(module.function("put_integer"), &[1.into(), answer]);
//! module.define(code);
//!
//! let program = Program::new(module, ramure::Source::new("empty", "").into()).unwrap();
//! let mut output = Vec::new();
//! let streams = Streams { input: &mut &b""[..], output: &mut output, errors: &mut Vec::new() };
//! Interpreter.translate(&program, Limits::default()).unwrap().run(&[], streams).unwrap();
//! assert_eq!(output, b"42");
//! ```

pub mod ir;

mod c;
mod interpreter;
mod library;
mod optimize;
mod report;
mod target;

pub use c::{C, CSource, CompileError};
pub use interpreter::{Bytecode, Interpreter, RunError, Streams};
pub use library::LibraryError;
pub use optimize::{Level, Pass};
pub use target::{Checks, Limits, Program, Refusal, Target};
