//! The `ramure` command: the driver, with the front ends that Ramure ships.

mod algol;
mod pascal_check;
mod pascal_run;

use ramure_driver::{Driver, Frontend};

/// The program that `ramure` runs.
pub fn driver() -> Driver {
    algol::add(Driver::new("ramure", env!("CARGO_PKG_VERSION"))).with_frontend(pascal_run::add(
        pascal_check::add(Frontend::new("pascal", ramure_pascal::syntax::analyzer)),
    ))
}
