//! The scanner of SYNTAX's LECL files.
//!
//! All lexical units advance together over the bytes of the file, and none backs up. Each path
//! through their expressions is a thread, and the actions of a path run once it is the only one.

mod bytes;
mod choice;
mod hooks;
mod input;
mod repair;
mod scanner;
pub mod tables;

pub use bytes::{ByteSet, bytes_of};
pub use hooks::{Character, LeclHooks, Scanning};
pub(crate) use scanner::LeclScanner;
