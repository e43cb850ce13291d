//! The `ramure` command: the driver, with the front ends that Ramure ships.

use ramure_driver::{Driver, Frontend};

/// Each folder of `starters`, with the path and the text of each of its files.
const STARTERS: &[(&str, &[(&str, &str)])] = include!(concat!(env!("OUT_DIR"), "/starters.rs"));

/// The program that `ramure` runs.
pub fn driver() -> Driver {
    let mut driver = Driver::new("ramure", env!("CARGO_PKG_VERSION"))
        .with_frontend(algol60())
        .with_frontend(pascal())
        .with_frontend(face())
        .with_frontend(ram());
    for &(name, files) in STARTERS {
        driver = driver.with_starter(name, files);
    }
    driver
}

fn algol60() -> Frontend {
    Frontend::new("algol60", ramure_algol60::syntax::analyzer)
        .with_pipeline(ramure_algol60::check::pipeline())
        .with_lowering(ramure_algol60::lower)
}

fn pascal() -> Frontend {
    Frontend::new("pascal", ramure_pascal::syntax::analyzer)
        .with_pipeline(ramure_pascal::check::pipeline())
        .with_lowering(|analysis, checks| Ok(ramure_pascal::lower::lower(analysis, checks)))
}

fn face() -> Frontend {
    Frontend::new("face", ramure_face::syntax::analyzer)
        .with_pipeline(ramure_face::pipeline())
        .with_runner(ramure_face::run)
        .with_grammars(ramure_face::grammars)
}

fn ram() -> Frontend {
    Frontend::new("ram", ramure_ram::syntax::analyzer).with_pipeline(ramure_ram::pipeline())
}
