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
    let written = ramure_build::typed::skeleton(&language, &Bnf::new(&language).schema);
    if std::env::var("INSTA_UPDATE").is_ok_and(|mode| mode == "always") {
        fs::write(root().join("tests/tests/passes/skeleton.rs"), &written).unwrap();
    }
    assert_eq!(written, include_str!("skeleton.rs"));
    let parse = syntax::analyzer().parse(Source::new("sum", "let a = 1 in max(a, 2) + 3"));
    assert!(skeleton::Pass.run(&parse.tree, skeleton::Down).is_ok());
}

#[test]
fn the_guide_shows_only_code_that_is_tested() {
    let lines =
        |text: &str| text.lines().map(|line| format!("{}\n", line.trim())).collect::<String>();
    let guide = fs::read_to_string(root().join("docs/passes.md")).unwrap();
    let mut examples = 0;
    for block in guide.split("```").skip(1).step_by(2) {
        let (code, source) = match block.split_once('\n').unwrap() {
            ("rust", code) => (code, include_str!("guide.rs")),
            ("ram", code) => (code, include_str!("../../grammars/calculator.ram")),
            _ => continue,
        };
        assert!(lines(source).contains(&lines(code)), "this is not in the tests:\n{code}");
        examples += 1;
    }
    assert!(examples > 5);
}
