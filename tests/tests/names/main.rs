//! Names, cross-references, the pipeline, and commands on many files.

mod many;
mod marks;
mod pipeline;
mod resolver;
mod xref;

use ramure_tests::{Outcome, Project};

const BLOCKS: &str = include_str!("blocks.ram");

/// Runs a command on one text of the language of `grammar`.
fn run(command: &str, grammar: &str, text: &str) -> Outcome {
    Project::new(&[("g.ram", grammar), ("t", text)])
        .run(&format!("{command} --grammar ./g.ram ./t"))
}
