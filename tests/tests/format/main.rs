//! The paragrapher, and the `fmt` command.

mod command;
mod comments;
mod layout;
mod manual;
mod property;
mod scanners;

use ramure::paragraph::Paragrapher;
use ramure::{Analyzer, Source};

const CURLY: &str = include_str!("grammars/curly.ram");
const CARELESS: &str = include_str!("grammars/careless.ram");
const STICKY: &str = include_str!("grammars/sticky.ram");

fn pascal() -> &'static Analyzer {
    ramure_pascal::syntax::analyzer()
}

/// Formats a text, and checks that this keeps its tree and that a second time changes nothing.
#[track_caller]
fn format(analyzer: &Analyzer, paragrapher: Paragrapher<'_>, text: &str) -> String {
    let once = |text: &str| {
        let parse = analyzer.parse(Source::new("sample", text));
        let formatted = paragrapher.format(&parse);
        let formatted =
            formatted.unwrap_or_else(|why| panic!("{why:?} {:?} in:\n{text}", parse.diagnostics));
        (formatted, parse.tree.rules())
    };
    let (formatted, rules) = once(text);
    let (again, same_rules) = once(&formatted);
    assert_eq!(rules, same_rules, "the tree changed:\n{text}\n=====\n{formatted}");
    assert!(again == formatted, "not idempotent:\n{text}\n=====\n{formatted}\n=====\n{again}");
    formatted
}

#[track_caller]
fn at_width(analyzer: &Analyzer, width: usize, text: &str) -> String {
    format(analyzer, Paragrapher::new().with_width(width), text)
}
