//! The typed tree, the visitor and side tables.

mod guide;
#[rustfmt::skip]
mod skeleton;
mod typed;

/// The module that a skeleton expects.
mod syntax {
    ramure::include_language!("calculator");
}

use std::fs;

use ramure::Source;
use ramure_grammar::Bnf;
use ramure_notations::Notation;
use ramure_tests::root;
use syntax::ast::Visitor;

/// `skeleton.rs` is compiled with these tests. `INSTA_UPDATE=always` writes it again.
#[test]
fn the_skeleton_compiles_and_runs() {
    let grammar = Source::read(root().join("tests/grammars/calculator.ram")).unwrap();
    let language = Notation::Ram.read(grammar).language.unwrap();
    let written = ramure_build::internal::skeleton(&language, &Bnf::new(&language).schema);
    if std::env::var("INSTA_UPDATE").is_ok_and(|mode| mode == "always") {
        fs::write(root().join("tests/tests/passes/skeleton.rs"), &written).unwrap();
    }
    assert_eq!(written, include_str!("skeleton.rs"));
    let parse = syntax::analyzer().parse(Source::new("sum", "let a = 1 in max(a, 2) + 3"));
    assert!(skeleton::Pass.run(&parse.tree, skeleton::Down).is_ok());
}

#[test]
fn the_guide_shows_only_code_that_is_tested() {
    let files = ["tests/tests/passes/guide.rs", "tests/grammars/calculator.ram"];
    ramure_tests::manual::check_quotes("docs/guide/passes.md", &["ram", "rust"], &files);
}
