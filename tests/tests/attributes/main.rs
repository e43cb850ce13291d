//! Attributes on demand, and evaluation during the parse.

mod declarations;
mod desk;
#[path = "../names/quotes.rs"]
mod quotes;
mod sheet;
mod translations;

#[test]
fn the_guide_quotes_only_what_is_tested() {
    let tested = ["grammars/desk.ram", "grammars/declarations.ram", "grammars/sheet.ram"]
        .into_iter()
        .chain([
            "tests/attributes/desk.rs",
            "tests/attributes/declarations.rs",
            "tests/attributes/sheet.rs",
        ])
        .chain(["../snapshots/attributes/cycle.snap"]);
    quotes::check("attributes.md", tested);
}
