use std::cell::RefCell;

use ramure::parse::{ActionContext, Hooks, Lookahead};
use ramure::schema::{ActionId, PredicateId, Schema};
use ramure::tree::Format;
use ramure::{Analyzer, Source};

mod typedefs {
    ramure::include_language!("typedefs");
}

#[derive(Default)]
struct Types {
    names: Vec<String>,
    statements: Vec<usize>,
}

impl typedefs::Actions for Types {
    fn declare_type(&mut self, context: &mut ActionContext<'_>) {
        if let Some(name) = context.last_token() {
            self.names.push(name.text.to_owned());
        }
    }

    fn count_statement(&mut self, context: &mut ActionContext<'_>) {
        self.statements.push(context.tokens().count());
    }

    fn is_type(&self, token: Lookahead<'_>) -> bool {
        self.names.iter().any(|name| name == token.text)
    }
}

fn engines() -> [Analyzer; 2] {
    [
        typedefs::analyzer().clone(),
        ramure_tests::analyzer(include_str!("../../grammars/typedefs.ram")),
    ]
}

#[test]
fn a_predicate_sees_the_action_just_before_it() {
    for analyzer in engines() {
        let mut hooks = typedefs::Hooks(Types::default());
        let parse = analyzer
            .parser()
            .with_hooks(&mut hooks)
            .parse(Source::new("in", "a * b; typedef a; a * b;"));
        let kinds: Vec<_> = parse.tree.root().children().nodes().map(|node| node.name()).collect();
        assert_eq!(kinds, ["Product", "Typedef", "Declaration"]);
        assert_eq!(hooks.0.statements, [4, 4]);
    }
}

#[test]
fn an_action_runs_once_across_a_repair() {
    for analyzer in engines() {
        let mut hooks = typedefs::Hooks(Types::default());
        let text = "typedef t\nt * x; a b; t * y;";
        let parse = analyzer.parser().with_hooks(&mut hooks).parse(Source::new("in", text));
        assert_eq!(parse.diagnostics.len(), 2);
        assert_eq!((hooks.0.names, hooks.0.statements), (vec!["t".to_owned()], vec![4, 4, 4]));
    }
}

#[test]
fn with_no_hooks_a_predicate_is_false() {
    let tree = typedefs::analyzer().parse(Source::new("in", "typedef a; a * b;")).tree;
    let wanted = r#"(Unit (Typedef (Name "a")) (Product (Name "a") (Name "b")))"#;
    assert_eq!(tree.root().print(Format::Sexp).to_string(), wanted);
}

#[test]
fn hooks_can_go_by_the_names_of_the_grammar() {
    struct Log<'a>(&'a Schema, RefCell<Vec<&'a str>>);

    impl Hooks for Log<'_> {
        fn action(&mut self, action: ActionId, _: &mut ActionContext<'_>) {
            self.1.get_mut().push(self.0.action_name(action));
        }

        fn predicate(&self, predicate: PredicateId, _: Lookahead<'_>) -> bool {
            self.1.borrow_mut().push(self.0.predicate_name(predicate));
            true
        }
    }

    let grammar = "token Name = /[a-z]+/\nskip / /\nS = \"<\" {open} Name&fits \">\" {close}\n";
    let analyzer = ramure_tests::analyzer(grammar);
    let mut log = Log(analyzer.schema(), RefCell::default());
    assert!(!analyzer.parser().with_hooks(&mut log).parse(Source::new("t", "<a>")).has_errors());
    let mut names = log.1.into_inner();
    names.dedup();
    assert_eq!(names, ["open", "fits", "close"]);
}
