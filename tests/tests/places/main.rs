//! What depends on its place in a text: line ends, indentation, tokens, and several readings.

mod generated;
mod lines;
mod readings;
mod recipes;
mod tokens;

use ramure::diagnostic::Renderer;
use ramure::source::FileId;
use ramure::tree::Format;
use ramure::{Analyzer, Source};
use ramure_tables::Method;
use ramure_tests::{Project, build};

/// The tree of a correct text.
#[track_caller]
fn tree(analyzer: &Analyzer, text: &str) -> String {
    let parse = analyzer.parse(Source::new("in", text));
    let messages = Renderer::new(parse.tree.sources()).render_all(&parse.diagnostics);
    assert_eq!(messages, "", "{text}");
    parse.tree.root().print(Format::Sexp).to_string()
}

/// The codes of a text's faults. It also checks that the tree holds the whole text.
fn faults(analyzer: &Analyzer, text: &str) -> Vec<String> {
    let parse = analyzer.parse(Source::new("in", text));
    let pieces = parse.tree.pieces(FileId::MAIN);
    let rebuilt: String =
        pieces.iter().map(|piece| parse.tree.sources().text(piece.span())).collect();
    assert_eq!(rebuilt, text);
    parse.diagnostics.iter().map(|fault| fault.code.to_string()).collect()
}

/// For each text, its messages and what `fix` makes of it.
fn repairs(grammar: &str, texts: &[&str]) -> String {
    let project = Project::new(&[("g.ram", grammar)]);
    let mut shown = String::new();
    for text in texts {
        shown += &project.run_with_input("parse --grammar ./g.ram -", text).stderr;
        shown += &project.run_with_input("fix --grammar ./g.ram -", text).stdout;
        shown += "\n────────\n";
    }
    shown
}

/// The messages about some grammars.
fn messages(grammars: &[&str]) -> String {
    grammars
        .iter()
        .map(|grammar| build(grammar, Method::Auto).1)
        .collect::<Vec<_>>()
        .join("────────\n")
}

/// The terminals that may follow an unfinished text.
fn expected(analyzer: &Analyzer, text: &str) -> String {
    let terminals = analyzer.parser().expected_after(Source::new("in", text)).unwrap();
    let names = terminals
        .into_iter()
        .map(|id| analyzer.schema().symbol_name(ramure::schema::Symbol::Terminal(id)));
    let mut names: Vec<_> = names.collect();
    names.sort_unstable();
    names.join(" ")
}
