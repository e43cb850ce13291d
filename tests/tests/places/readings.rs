//! Splits, preferences and contextual keywords.

use ramure::Source;
use ramure_tests::{Project, analyzer, snapshot};

use crate::{expected, faults, messages, repairs, tree};

const PLAIN: &str = r#"
token Name = /[a-z]+/
skip /\s+/
Block = (Statement ";")*
Statement = Set: Name "=" Expr | While: "while" Expr "do" Block "end"
Expr = Name | Call: Name "(" Expr ** "," ")"
"#;

const ARROWS: &str = r#"
token Name = /[a-z]+/
skip /\s+/
Block = (Expr ";")*
Expr = Name | Tuple: "(" Expr ++ "," ")" | Arrow: Parameters "=>" Expr
Parameters @split = "(" Name ++ "," ")"
"#;

#[test]
fn a_conflict_in_another_rule_changes_no_repair() {
    let forking =
        format!("method glr\n{PLAIN}Statement |= Say: \"say\" Words\nWords = Words Words | Name");
    let plain = format!("{PLAIN}Statement |= Say: \"say\" Name+");
    let texts =
        ["a = b c = d;", "whle a do b = c; end;", "say a b; a = f(b c;", "while a do b = c;"];
    assert_eq!(repairs(&forking, &texts), repairs(&plain, &texts));
}

#[test]
fn repair_keeps_both_readings_open() {
    let texts = ["(a b) => c;", "(a b);", "(a, b, c, d, e, f g, h, i, j, k, l m) => n;"];
    snapshot("places", "splits", repairs(ARROWS, &texts));
}

#[test]
fn two_repairs_in_one_split_choose_no_reading() {
    for ending in [" => z;", ";"] {
        let text = format!("(a b, c, d, e, f, g h, i, j, k){ending}");
        assert_eq!(faults(&analyzer(ARROWS), &text), ["missing-token"; 2], "{text}");
    }
}

#[test]
fn repair_reads_a_contextual_keyword_both_ways_again() {
    let analyzer = analyzer(
        "token N = /[a-z]+/\nskip / /\ncontextual \"fn\" as N\nS = Call: N \"(\" N ++ \",\" \")\" \";\" | Define: \"fn\" \"(\" N ++ \",\" \")\" \"=\" N",
    );
    for text in ["fn (a b, c);", "fn (a b, c) = d"] {
        assert_eq!(faults(&analyzer, text), ["missing-token"], "{text}");
    }
}

#[test]
fn completion_knows_every_open_reading() {
    assert_eq!(expected(&analyzer(ARROWS), "(a, b) "), "; =>");
    assert_eq!(expected(&analyzer(ARROWS), "(a, (b)) "), ";");
}

#[test]
fn a_choice_that_nobody_made_is_reported() {
    let grammar = "skip / /\nA = B \"x\" | C \"x\"\nB @split = Bee: \"b\"\nC = See: \"b\"";
    assert_eq!(faults(&analyzer(grammar), "b x"), ["ambiguous"]);
    for (choice, winner) in [(" @prefer", "See"), (" @avoid", "Bee")] {
        assert_eq!(
            tree(&analyzer(&format!("{grammar}{choice}")), "b x"),
            format!("(A ({winner}))")
        );
    }
}

#[test]
fn of_two_readings_the_earlier_keyword_wins() {
    let analyzer = analyzer(
        "token N = /[a-z]+/\nskip / /\ncontextual \"a\" \"b\" \"c\" as N\nS = First: \"a\" N N | Later: N \"b\" \"c\"",
    );
    assert_eq!(tree(&analyzer, "a b c"), r#"(First (N "b") (N "c"))"#);
    assert_eq!(tree(&analyzer, "b b c"), r#"(Later (N "b"))"#);
}

#[test]
fn hundreds_of_keywords_are_names_too_and_keep_their_case_as_names() {
    let words: Vec<_> = (0..600).map(|number| format!("\"k{number}\"")).collect();
    let grammar = format!(
        "ignore case\ntoken N = /[A-Za-z0-9]+/\nskip /\\s+/\ncontextual all as N\nS = I ++ \",\"\nI = N | Pair: ({}) N",
        words.join(" | ")
    );
    let line = "fmt --keywords upper --grammar ./g.ram -";
    let outcome = Project::new(&[("g.ram", &grammar)]).run_with_input(line, "k1, k599 k2, k7");
    assert_eq!(outcome.stdout, "k1, K599 k2, k7\n", "{outcome}");
}

#[test]
fn declared_names_decide_under_glr_too() {
    let analyzer = analyzer(
        r#"method glr
token N = /[a-z]+/
skip / /
Block = (S ";")*
S = Type: "type" N@declares(type) | Declare: N&declared(type) N | Apply: N N | Many: "?" W
W = W W | N"#,
    );
    assert_eq!(
        tree(&analyzer, "t x; ? a b; type t; t x;").replace(['(', ')', '"'], ""),
        "Block Apply N t N x Many W N a N b Type N t Declare N t N x"
    );
}

#[test]
fn all_parses_have_their_unit_rules() {
    let analyzer =
        analyzer("method glr\nS = A | B\nA = X\nB = Y\nX = \"a\" \"b\"\nY = \"a\" \"b\"");
    let mut all: Vec<_> =
        analyzer.parser().parse_all(Source::new("in", "ab")).rule_numbers().collect();
    all.sort();
    assert_eq!(all, [[5, 3, 1], [6, 4, 2]]);
    let parse = analyzer.parse(Source::new("in", "ab"));
    assert_eq!(parse.diagnostics[0].message, "this `S` can be read in more than one way");
}

#[test]
fn advice_leads_to_the_right_tree_and_names_no_helper() {
    let grammars = [
        "token N = /[a-z]/\nleft apply\nE = N | \"(\" E \")\" | E E @priority(apply)",
        "token N = /[a-z]/\nE = N | E Op E\nOp = \"+\" | \"*\"",
        "S = Call: \"a\" \"b\"? (\"c\" | \"d\") \"e\"? S? | \"e\"",
        "A = \"a\"@prefer",
    ];
    let shown = messages(&grammars);
    assert!(!shown.contains(".rest"), "{shown}");
    snapshot("places", "advice", shown);
}
