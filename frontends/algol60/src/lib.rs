//! The front end of Algol 60, as the Revised and the Modified Report define it, in many spellings.
//!
//! ```
//! let source = ramure::Source::new("hello.a60", "'BEGIN' OUTINTEGER(1, 42) 'END'");
//! let parse = ramure_algol60::syntax::analyzer().parse(source);
//! assert!(!parse.has_errors());
//! ```

pub mod check;
pub mod codes;
mod lower;

pub use lower::lower;

/// What `algol60.ram` generates.
pub mod syntax {
    ramure::include_language!("algol60");
}
