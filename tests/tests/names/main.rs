//! Names, cross-references, the pipeline, and commands on many files.

mod extension;
mod many;
mod marks;
mod pipeline;
mod quotes;
mod repair;
mod resolver;
mod xref;

use ramure_tests::{Outcome, Project};

const BLOCKS: &str = include_str!("blocks.ram");

#[test]
fn the_guide_quotes_only_what_is_tested() {
    let sources = [
        "tests/names/blocks.ram",
        "grammars/records.ram",
        "tests/names/extension.rs",
        "tests/names/pipeline.rs",
    ];
    let snapshots = ["faults", "xref-text"].map(|name| format!("../snapshots/names/{name}.snap"));
    quotes::check("names.md", sources.into_iter().chain(snapshots.iter().map(String::as_str)));
}

/// Runs a command on one text of the language of `grammar`.
fn run(command: &str, grammar: &str, text: &str) -> Outcome {
    Project::new(&[("g.ram", grammar), ("t", text)])
        .run(&format!("{command} --grammar ./g.ram ./t"))
}
