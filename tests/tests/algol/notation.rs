//! Spellings in a language that is not Algol.

use ramure::Source;
use ramure_tables::Method;
use ramure_tests::{analyzer, build, snapshot};

const GRAMMAR: &str = r#"
spelling english
spelling dotted  words "." "." capitals any case
spelling welsh

token "if" = word "os"  for welsh
token Name = /[a-z]+/ continued /[a-z]+/
token Number = /[0-9][0-9_]*/  replace "_" by ""
skip /\s+/

Test = "if" Name "=" Number
"#;

#[test]
fn a_spelling_is_detected_and_rewritten() {
    let analyzer = analyzer(GRAMMAR);
    let parse = analyzer.parse(Source::new("test", "os long name = 1_000"));
    assert_eq!(format!("{:?}", parse.tree), r#"(Test (Name "longname") (Number "1000"))"#);
    assert_eq!(analyzer.detect_spelling(parse.tree.source()).unwrap().name(), "welsh");
    let dotted = analyzer.spelling("dotted").unwrap().rewrite(&parse.tree).unwrap();
    assert_eq!(dotted.text(), ".IF. long name = 1000");
}

#[test]
fn kept_text_needs_no_spelling() {
    let analyzer =
        analyzer("token Text = \"<\" ... \">\" nested between \"<\" \">\"\nAll = texts:Text+");
    let parse = analyzer.parse(Source::new("test", "<a<b>><>"));
    assert_eq!(format!("{:?}", parse.tree), r#"(All (Text "a<b>") (Text ""))"#);
    assert_eq!(analyzer.spellings().count(), 0);
}

#[test]
fn faults_are_reported_once() {
    let faulty = "spelling welsh\ntoken \"=\" = \"is\" for walsh\ntoken Odd = /(/\n";
    snapshot("algol", "notation-faults", build(&format!("{GRAMMAR}{faulty}"), Method::Auto).1);
}

#[test]
fn an_operator_is_named_in_words_and_still_by_its_code() {
    use ramure::pass::Typed;
    use ramure_algol60::syntax::{analyzer, ast};

    let text = "begin Boolean a; a := a ⊃ a end";
    let tree = analyzer().parse(ramure::Source::new("t", text)).tree;
    let operator = tree.tokens().find_map(ast::BinaryOperator::cast).unwrap();
    assert_eq!(format!("{operator:?}"), "Superset");
    assert!(matches!(operator, ast::BinaryOperator::U2283));
}
