//! The `ramure` command: the driver, with the front ends that Ramure ships.

mod algol;
mod pascal_check;
mod pascal_run;

use ramure_driver::{Driver, Frontend};

/// The program that `ramure` runs.
pub fn driver() -> Driver {
    let pascal = Frontend::new("pascal", ramure_pascal::syntax::analyzer);
    let face = Frontend::new("face", ramure_face::syntax::analyzer)
        .with_pipeline(ramure_face::pipeline())
        .with_runner(ramure_face::run)
        .with_grammars(ramure_face::first_grammar);
    algol::add(Driver::new("ramure", env!("CARGO_PKG_VERSION")))
        .with_frontend(pascal_run::add(pascal_check::add(pascal)))
        .with_frontend(face)
}
