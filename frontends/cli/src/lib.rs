//! The `ramure` command: the driver, with the front ends that Ramure ships.

use ramure_driver::{Driver, Frontend};

/// The program that `ramure` runs.
pub fn driver() -> Driver {
    Driver::new("ramure", env!("CARGO_PKG_VERSION"))
        .with_frontend(Frontend::new("pascal", ramure_pascal::syntax::analyzer))
}
