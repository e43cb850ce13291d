//! The front end of __Name__.

mod types;

use ramure::pipeline::Pipeline;
use ramure_driver::{Driver, Frontend};

/// The analyzer and the typed tree, which `build.rs` generates from the grammar.
pub mod syntax {
    ramure::include_language!("__name__");
}

/// The program, with `check`, `tree`, `fmt`, `fix`, `xref`, `lsp` and the other commands.
pub fn driver() -> Driver {
    const NAME: &str = env!("CARGO_PKG_NAME");
    let pipeline = Pipeline::new().with_pass(types::pass());
    let language = Frontend::new(NAME, syntax::analyzer).with_pipeline(pipeline);
    Driver::new(NAME, env!("CARGO_PKG_VERSION")).with_frontend(language)
}
