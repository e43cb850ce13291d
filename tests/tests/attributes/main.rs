//! Attributes on demand, and evaluation during the parse.

mod declarations;
mod desk;
mod owned_tree;
mod sheet;
mod translations;

#[test]
fn the_guide_quotes_only_what_is_tested() {
    let files = [
        "tests/grammars/desk.ram",
        "tests/grammars/declarations.ram",
        "tests/grammars/sheet.ram",
        "tests/tests/attributes/desk.rs",
        "tests/tests/attributes/owned_tree.rs",
        "tests/tests/attributes/declarations.rs",
        "tests/tests/attributes/sheet.rs",
        "snapshots/attributes/cycle.snap",
    ];
    ramure_tests::manual::check_quotes(
        "docs/guide/attributes.md",
        &["ram", "rust", "text"],
        &files,
    );
}
