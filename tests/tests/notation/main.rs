//! What each part of the `.ram` notation means, and the message for each fault of a grammar.

mod faults;

use ramure::Source;
use ramure::tree::Format;
use ramure_tests::{Project, analyzer};

const WORDS: &str = "token Name = /[a-z]+/\nskip /\\s+/\n";

/// Each text with its tree, or with its first error.
#[track_caller]
fn check(grammar: &str, cases: &[(&str, &str)]) {
    let analyzer = analyzer(grammar);
    for &(text, wanted) in cases {
        let parse = analyzer.parse(Source::new("in", text));
        let tree = || parse.tree.root().print(Format::Sexp).to_string().replace('"', "");
        assert_eq!(
            parse.diagnostics.first().map_or_else(tree, |error| error.code.to_string()),
            wanted,
            "{text}"
        );
    }
}

fn rules(grammar: &str, text: &str) -> String {
    Project::new(&[("g.ram", grammar)])
        .run_with_input("parse --rules --grammar ./g.ram -", text)
        .to_string()
}

#[test]
fn unicode_classes_fragments_and_longest_match() {
    let grammar = "fragment greek = /\\p{Greek}/\ntoken Word = /{greek}{2,}/\ntoken Other = /\\p{L}+/\nskip /\\s+/\nAll = (Word | Other | \"αβ\")*";
    check(grammar, &[("αβ αβγ αβx α", "(All (Word αβγ) (Other αβx) (Other α))")]);
}

#[test]
fn keywords_may_be_blind_to_case_or_contextual() {
    check(
        "ignore case\ntoken Name = /[a-zA-Z]+/\nskip / /\nS = \"let\" Name",
        &[("LeT X", "(S (Name X))"), ("let LET", "reserved-word")],
    );
    let grammar = format!(
        "{WORDS}contextual \"async\" as Name\nS = Item*\nItem = Task: \"async\" Name \";\" | Let: \"let\" Name \";\""
    );
    check(&grammar, &[("async async; let async;", "(S (Task (Name async)) (Let (Name async)))")]);
}

#[test]
fn comments_nest_on_request() {
    check(
        &format!("{WORDS}comment \"/*\" ... \"*/\" nested\nS = Name*"),
        &[("a /* b /* c */ d */ e", "(S (Name a) (Name e))")],
    );
    check(
        &format!("{WORDS}comment \"/*\" ... \"*/\"\nS = Name*"),
        &[("a /* b /* c **/ d", "(S (Name a) (Name d))")],
    );
}

#[test]
fn modes_give_string_interpolation() {
    let grammar = r#"
mode string
token Name = /[a-z]+/
token Text = /[^"{]+/ in string
token "\"" push string
token Close = "\"" in string pop
token "{" in string push main
token "}" pop
skip / +/
Value = Name | String
String = "\"" (Text | "{" Value "}")* Close
"#;
    check(
        grammar,
        &[(
            r#""a { "b{c}" } d""#,
            r"(String (Text a ) (String (Text b) (Name c) (Close \)) (Text  d) (Close \))",
        )],
    );
}

#[test]
fn priorities_order_the_operators() {
    let grammar = format!(
        "{WORDS}nonassoc \"<\"\nleft \"+\" \"-\"\nright \"^\"\nprecedence sign\n\
         E = B: E op:(\"<\" | \"+\" | \"-\" | \"^\") E | Neg: \"-\" E  @priority(sign) | \"(\" E \")\" | Name"
    );
    check(
        &grammar,
        &[
            ("a - b - c", "(B (B (Name a) (op -) (Name b)) (op -) (Name c))"),
            ("-a ^ b ^ (c)", "(B (Neg (Name a)) (op ^) (B (Name b) (op ^) (Name c)))"),
            ("a < b < c", "wrong-token"),
        ],
    );
}

#[test]
fn a_shift_can_be_preferred_in_place() {
    let grammar = format!("{WORDS}S = If: \"if\" S (\"else\" S)?@shift | Name");
    check(&grammar, &[("if if a else b", "(If (If (Name a) (Name b)))")]);
}

#[test]
fn rules_take_parameters_and_share_their_numbers() {
    let grammar = format!("{WORDS}S = Pair<Name, Pair<\"+\", Name>>\nPair<A, B> = \"[\" A B \"]\"");
    check(&grammar, &[("[a [+ b]]", "(Pair (Name a) (Pair (Name b)))")]);
    assert_eq!(rules(&grammar, "[a [+ b]]"), "2 2 1\n");
}

#[test]
fn every_alternative_has_one_number_and_unit_rules_are_put_back() {
    let grammar = format!(
        "{WORDS}E = E \"+\" T | T\nT = T \"*\" F | F\nF = \"(\" E ** \",\" \")\"\nF |= Name"
    );
    assert_eq!(rules(&grammar, "a + (b, c) * d"), "6 4 2 6 4 2 6 4 2 5 4 6 3 1\n");
}

#[test]
fn optional_parts_neither_multiply_nor_conflict() {
    let optionals: String = (0..40).map(|index| format!("\"k{index}\"? ")).collect();
    let analyzer = analyzer(&format!("skip / /\nS = {optionals} \";\""));
    assert!(analyzer.schema().productions.len() <= 2 * 40 + 2);
    assert!(!analyzer.parse(Source::new("in", "k3 k17 k39 ;")).has_errors());
    check(
        &format!("{WORDS}S = (tag:Name \":\")? type:Name ++ \",\" \",\"?"),
        &[("a, b,", "(S (Name a) (Name b))")],
    );
}

#[test]
fn imports_share_one_set_of_names_and_there_may_be_several_starts() {
    let project = Project::new(&[
        (
            "g.ram",
            "import \"parts/list.ram\"\nimport \"parts/words.ram\"\nstart List, Item\nItem = One: Name",
        ),
        ("parts/list.ram", "import \"../parts/words.ram\"\nList = Item ++ \",\""),
        ("parts/words.ram", WORDS),
    ]);
    let tree = |options: &str, text| {
        project
            .run_with_input(&format!("tree --format sexp --grammar ./g.ram {options} -"), text)
            .to_string()
    };
    assert_eq!(tree("", "a, b"), "(List (One (Name \"a\")) (One (Name \"b\")))\n");
    assert_eq!(tree("--start Item", "a"), "(One (Name \"a\"))\n");
}

#[test]
fn a_text_may_include_others() {
    let grammar = format!("{WORDS}include /#include <[^>]*>/ between \"<\" \">\"\nS = Name* \".\"");
    let project = Project::new(&[
        ("g.ram", &grammar),
        ("main.txt", "a #include <sub/one.txt> d ."),
        ("sub/one.txt", "b\n#include <two.txt>"),
        ("sub/two.txt", "c ? #include <one.txt> #include <none.txt>"),
    ]);
    ramure_tests::snapshot(
        "notation",
        "includes",
        project.run("tree --grammar ./g.ram ./main.txt"),
    );
}
