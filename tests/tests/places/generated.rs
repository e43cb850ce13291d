//! Generated Rust knows implied tokens and splits, and runs each action once.

use ramure::Source;
use ramure::parse::{ActionContext, Hooks, Lookahead};
use ramure::schema::{ActionId, PredicateId};
use ramure_tests::analyzer;

use crate::tree;

mod offside {
    ramure::include_language!("offside");
}

const TEXT: &str = "if a / b / c:\n  (a, b) = (/c/,\nd)\n  show show\nshow\n";

#[derive(Default)]
struct Log(Vec<String>);

impl Hooks for Log {
    fn action(&mut self, _: ActionId, context: &mut ActionContext<'_>) {
        self.0.push(context.tokens().map(|token| token.text).collect());
    }

    fn predicate(&self, _: PredicateId, _: Lookahead<'_>) -> bool {
        false
    }
}

#[test]
fn it_parses_as_the_grammar_does() {
    let loaded = analyzer(include_str!("../../grammars/offside.ram"));
    assert_eq!(tree(offside::analyzer(), TEXT), tree(&loaded, TEXT));
}

#[test]
fn actions_run_once_and_in_order_across_a_repair() {
    for (text, errors) in [(TEXT.to_owned(), 0), (TEXT.replace("(a, b)", "(a b)"), 1)] {
        let mut log = Log::default();
        let parse =
            offside::analyzer().parser().with_hooks(&mut log).parse(Source::new("in", text));
        assert_eq!(parse.diagnostics.len(), errors);
        assert_eq!(log.0, ["(a,b)=(/c/,d)", "showshow", "ifa/b/c:(a,b)=(/c/,d)showshow", "show"]);
    }
}
