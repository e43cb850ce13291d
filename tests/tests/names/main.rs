//! Names, cross-references, the pipeline, and commands on many files.

mod declared;
mod extension;
mod many;
mod marks;
mod pipeline;
mod repair;
mod resolver;
mod xref;

use ramure_tests::{Outcome, Project, manual};

const BLOCKS: &str = include_str!("blocks.ram");

#[test]
fn the_guide_quotes_only_what_is_tested() {
    let files = [
        "tests/tests/names/blocks.ram",
        "tests/tests/names/declared.ram",
        "tests/grammars/records.ram",
        "tests/tests/names/extension.rs",
        "tests/tests/names/pipeline.rs",
        "snapshots/names/faults.snap",
        "snapshots/names/xref-text.snap",
    ];
    manual::check_quotes("docs/reference/names.md", &["ram", "rust", "text"], &files);
}

/// Runs a command on one text of the language of `grammar`.
fn run(command: &str, grammar: &str, text: &str) -> Outcome {
    Project::new(&[("g.ram", grammar), ("t", text)])
        .run(&format!("{command} --grammar ./g.ram ./t"))
}
