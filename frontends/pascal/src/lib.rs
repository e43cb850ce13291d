//! The front end of Pascal as ISO 7185 defines it, at level 1.
//!
//! ```
//! let source = ramure::Source::new("hello.pas", "program hello; begin end.");
//! let parse = ramure_pascal::syntax::analyzer().parse(source);
//! assert!(!parse.has_errors());
//! assert_eq!(parse.tree.root().name(), "Program");
//! ```

pub mod check;
pub mod codes;
pub mod lower;

/// What `pascal.ram` generates.
pub mod syntax {
    ramure::include_language!("pascal");
}
