//! What every method promises beyond correct texts.

use ramure::parse::{ActionContext, Hooks, Lookahead};
use ramure::scan::{Scanner, Tokens};
use ramure::schema::{ActionId, PredicateId, TerminalId};
use ramure::source::FileId;
use ramure::{Analyzer, Source, Span};
use ramure_tables::Method;
use ramure_tests::build;

use crate::{check, language};

/// It is in every class.
const NESTED: &str = r#"S = "(" S "," S ")" | "x""#;

fn analyzer(rules: &str, method: Method) -> Analyzer {
    let (analyzer, messages) = build(&language(rules), method);
    analyzer.unwrap_or_else(|| panic!("{method}: {messages}"))
}

/// An analyzer for each method, and one that has a conflict to follow.
fn analyzers() -> impl Iterator<Item = (Method, Analyzer)> {
    let all = Method::NAMES.iter().map(|&(method, _)| (method, analyzer(NESTED, method)));
    let forking = format!("{NESTED} | X \",\" \"y\"\nX = \"x\"");
    all.chain([(Method::Glr, analyzer(&forking, Method::Glr))])
}

#[test]
fn each_method_resumes_after_an_error_and_takes_deep_texts() {
    let wrong = "( ( x , x ) ,\n( ( x x , x ) ,\n( ( x , x ) ,\n( x , ) ) ) )";
    let deep = format!("{}x{}", "(x,".repeat(20_000), ")".repeat(20_000));
    for (method, analyzer) in analyzers() {
        let parse = analyzer.parse(Source::new("wrong", wrong));
        let lines =
            parse.diagnostics.iter().map(|one| wrong[..one.span.start()].split('\n').count());
        assert_eq!(lines.collect::<Vec<_>>(), [2, 4], "{method}");
        assert!(!analyzer.parse(Source::new("deep", &*deep)).has_errors(), "{method}");
        assert!(analyzer.parse(Source::new("cut", &deep[..60_000])).has_errors(), "{method}");
    }
}

#[test]
fn actions_run_once_and_in_order() {
    struct Log(Vec<usize>);
    impl Hooks for Log {
        fn action(&mut self, _: ActionId, context: &mut ActionContext<'_>) {
            self.0.push(context.tokens().count());
        }
        fn predicate(&self, _: PredicateId, _: Lookahead<'_>) -> bool {
            false
        }
    }
    for &(method, name) in Method::NAMES {
        let analyzer = analyzer(r#"S = "(" S "," S ")" {pair} | "x""#, method);
        let mut log = Log(Vec::new());
        analyzer.parser().with_hooks(&mut log).parse(Source::new("text", "((x,x),(x,(x,x)))"));
        assert_eq!(log.0, [5, 5, 9, 17], "{name}");
    }
}

#[test]
fn a_scanner_can_ask_what_comes_next() {
    /// Makes each character the first terminal that the parser can take.
    struct Guesser(Vec<TerminalId>, usize);
    impl Scanner for Guesser {
        fn scan(&mut self, tokens: &mut Tokens<'_>) {
            match self.0.iter().find(|&&terminal| tokens.expects(terminal)) {
                Some(&terminal) => {
                    tokens.push(terminal, Span::new(FileId::MAIN, self.1..self.1 + 1))
                }
                None => tokens.finish(),
            }
            self.1 += 1;
        }
    }
    for method in [
        Method::Ll1,
        Method::TopDown,
        Method::BoundedContext,
        Method::Mixed,
        Method::SimplePrecedence,
    ] {
        let analyzer = analyzer("S = A B \"d\"\nA = \"a\" \"b\"\nB = \"c\"", method);
        let terminals = ["d", "c", "b", "a"].map(|text| analyzer.schema().literal(text).unwrap());
        let parser = analyzer.parser().with_scanner(Guesser(terminals.into(), 0));
        assert!(!parser.parse(Source::new("text", "????")).has_errors(), "{method}");
    }
}

#[test]
fn top_down_takes_regular_parts_and_a_preferred_shift() {
    let rules = r#"
S = "if" "c" "then" S ("else"@shift S)? | "{" S ** ";" "}" | "go"
"#;
    let commands = [
        "parse --method ll1 --rules < { if c then if c then go else go ; go }",
        "parse --method ll1 < { go go ; if then go ; go }",
    ];
    check("top_down_regular", rules, &commands);
    let commands = ["parse --method top-down --rules < x", "grammar --method ll1"];
    check("top_down_empty", "S = A \"x\"\nA = B | C\nB = \"b\" | ()\nC = \"c\" | ()", &commands);
}

#[test]
fn glr_counts_and_reports_ambiguities() {
    let long = format!("parse --count < x{}", " + x".repeat(30));
    let commands = [
        "parse --all < x + x + x",
        &long,
        "parse --method glr < x ; x + x + x ; x + x ; x + x + x + x",
        "parse --method glr < x + + x ; x + x ; x x ; x +",
        "grammar --format json",
    ];
    check("glr_ambiguous", "S = E ++ \";\"\nE = E \"+\" E | \"x\"", &commands);
    let hidden = "S = N S \"b\" | \"a\"\nN = ()";
    check("glr_hidden_recursion", hidden, &["parse --method glr --rules < a b b"]);
}

#[test]
fn auto_says_what_it_chose() {
    let rules = r#"
S = "a" A "d" | "b" B "d" | "a" B "e" | "b" A "e"
A = "c"
B = "c"
"#;
    check("auto_lr1", rules, &["grammar --classify", "grammar --classify --format json"]);
}
