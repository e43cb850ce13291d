//! FACE, a language for writing translators: grammars with numbered rules, morphologies, and rows
//! of procedures that are applied to the postfix string of a text.
//!
//! ```
//! let source = ramure::Source::new("a.face", "grammar G S ::= 'a' S /1/ /2/; end");
//! let analysis = ramure_face::pipeline().run(ramure_face::syntax::analyzer().parse(source));
//! assert!(!analysis.has_errors());
//! ```

pub mod codes;

mod analyzer;
mod check;
mod program;
mod run;
mod standard;

pub use analyzer::grammars;
pub use check::pipeline;
pub use run::run;

/// What `face.ram` generates.
pub mod syntax {
    ramure::include_language!("face");
}
