//! Fences, conditions, lazy patterns and modes.

use ramure_tests::{Project, analyzer, snapshot};

use crate::{faults, messages, repairs, tree};

const REGEXES: &str = r#"
token Name = /[a-z]+/
token Regex = /\/[^\/\n]+\//  when expected
token String = /"[^"\n]*"/
comment /#[^\n]*/
skip /\s+/
left "/"
Block = Statement*
Statement = Use: Expr ";" | If: "if" "(" Expr ")" Statement
Expr = Name | Regex | String | Divide: Expr "/" Expr | "(" Expr ")"
"#;

#[test]
fn a_wrong_guess_after_an_error_leaves_no_trace() {
    // Repair reads ahead, and takes each pattern for a division before a string or a comment.
    let analyzer = analyzer(REGEXES);
    let text = "a b; c; d; if (e) / \" /; if (f) / # /; g;";
    assert_eq!(faults(&analyzer, text), ["missing-token"]);
    assert_eq!(analyzer.parse(ramure::Source::new("in", text)).tree.comments().len(), 0);
}

#[test]
fn a_lazy_pattern_stops_at_its_first_match_and_may_go_on_greedily() {
    let analyzer = analyzer("token T = /<.*?>+/\ntoken U = /[a-z]/\nA = (T | U)*");
    assert_eq!(tree(&analyzer, "<a>>b<>"), r#"(A (T "<a>>") (U "b") (T "<>"))"#);
}

#[test]
fn the_end_of_the_text_follows_as_a_line_end_does() {
    let analyzer = analyzer(
        "token Word = /[a-z]+/\ntoken Last = /[a-z]+/ before \"\\n\"\nskip /\\s/\nA = (Word | Last)*",
    );
    assert_eq!(tree(&analyzer, "a b\nc"), r#"(A (Word "a") (Last "b") (Last "c"))"#);
}

#[test]
fn modes_that_lead_to_each_other_do_not_loop() {
    let analyzer = analyzer(
        "mode main else switch other\nmode other else switch main\ntoken \"b\" in other\nA = (\"a\" | \"b\")*",
    );
    assert_eq!(faults(&analyzer, "abba"), [""; 0]);
    assert_eq!(faults(&analyzer, "a?b"), ["stray-character"]);
}

#[test]
fn a_long_chain_of_states_is_minimized() {
    assert_eq!(faults(&analyzer("token T = /a{20000}/\nA = T"), &"a".repeat(20_000)), [""; 0]);
}

#[test]
fn faults_of_a_text() {
    let fences = "token T = /r(?<h>#*)\"/ ... /\"{h}/ | /<<(?<t>[A-Z]+)/ ... /{t}/ below\nskip /\\s+/\nA = T*";
    let modes = "mode inner\ntoken \"(\" push inner\ntoken \")\" in inner pop\ntoken \"a\" in main, inner\nA = \"a\" | \"(\" A \")\" | A \"+\" \"a\"";
    snapshot(
        "places",
        "token-repairs",
        repairs(fences, &["r##\"a\"#\n", "<<A\n"]) + &repairs(modes, &["(a+a)"]),
    );
}

#[test]
fn faults_of_the_grammar() {
    let grammars = [
        "comment \"#[\" ... \"]#\"\ncomment /#[^\\n]*/\nA = \"a\"",
        "token T = /\\/[a-z]+\\// or \"/\"\nA = T \"/\"",
        "token T = /a((?<f>b)|c)/ ... /{f}/\nA = T",
        "token T = /a(?<f>b*)/ ... /{f}c/ nested\nA = T",
        "skip / / when expected\nA = \"a\"",
        "split \">>\" into \">\" \"=\"\nA = \">>\"",
        "mode a extends b\nA = \"a\"",
    ];
    let unscanned =
        Project::new(&[("g.ram", "token Indent\nA = Indent")]).run("grammar ./g.ram").stderr;
    snapshot("places", "token-faults", messages(&grammars) + &unscanned);
}
