//! Line ends and indentation.

use ramure_tables::Method;
use ramure_tests::{Project, analyzer, build, snapshot};

use crate::{expected, faults, messages, repairs, tree};

const OFFSIDE: &str = r#"
token Name = /[a-z]+/
comment /#[^\n]*/
skip /\s+/
newline Newline  ignored in "(" ")"  continued "\\"
indentation Indent Dedent
left "+"
Block = Statement+
Statement = Use: Expr Newline | If: "if" Expr ":" Newline Indent Block Dedent ("else" ":" Newline Indent Block Dedent)?
Expr = Name | Sum: Expr "+" Expr | Call: Name "(" Expr ** "," ")"
"#;

const NEEDED: &str = r#"
token Name = /[a-z]+/
skip /\s+/
newline ";"  when needed  before "}"
Block = Statement*
Statement = Use: Expr ";" | If: "if" Name Statement | "{" Block "}" | Empty: ";"@written | Throw: "throw" Expr@same_line ";"
Expr = Name | After: Name "++"@same_line | Before: "++" Name | Call: Name "("@touching ")"
"#;

#[test]
fn repair_speaks_of_lines_and_indentation() {
    let texts = [
        "  a\nb\n",
        "a\n  b\n  c\nd\n",
        "if a:\nb\n",
        "if a:\n    b\n  c\n",
        "if a:\n\tb\n        c\n",
        "if a:\n  b\n  else:\n  c\n",
        "if a\n  b\n",
        "if a:\n  f(b, c\n  g(d)\ne\n",
        "a +\nb\n",
        "if a:",
    ];
    snapshot("places", "indentation", repairs(OFFSIDE, &texts));
}

#[test]
fn repair_speaks_of_gaps() {
    snapshot("places", "gaps", repairs(NEEDED, &["throw\n  a\n", "f ()\n", "a b\n", "{ if a }\n"]));
}

#[test]
fn a_backslash_in_a_comment_continues_nothing() {
    let analyzer = analyzer(OFFSIDE);
    assert_eq!(tree(&analyzer, "a # \\\nb"), tree(&analyzer, "a\nb"));
    assert_eq!(tree(&analyzer, "a \\\n+ b"), tree(&analyzer, "a + b"));
}

#[test]
fn an_operator_on_a_new_line_starts_a_statement_where_it_must_stay_on_its_own() {
    let analyzer = analyzer(NEEDED);
    assert_eq!(tree(&analyzer, "a\n++\nb"), tree(&analyzer, "a; ++b;"));
    assert_eq!(tree(&analyzer, "{ a }"), tree(&analyzer, "{ a; }"));
}

#[test]
fn a_last_line_needs_no_scanned_line_end() {
    let grammar = "token Name = /[a-z]+/\ntoken NL = /\\n/\nskip / +/\nFile = (Line? NL)*\nLine = \"say\" Name";
    assert_eq!(faults(&analyzer(grammar), "say a\nsay b"), [""; 0]);
    let shown = repairs(grammar, &["say a say b\n"]);
    assert!(shown.contains("a line end") && !shown.contains("a nl"), "{shown}");
}

#[test]
fn completion_knows_the_line_and_its_depth() {
    let offside = analyzer(OFFSIDE);
    assert_eq!(expected(&offside, "if a:\n  b\n  "), "Dedent Name if");
    assert!(expected(&offside, "if a:\n  b\n").contains("else"));
    assert_eq!(expected(&offside, "f(a,\n"), "Name");
    assert!(expected(&analyzer(NEEDED), "a\n").contains("throw"));
    assert!(!expected(&analyzer(NEEDED), "a ").contains("throw"));
}

#[test]
fn the_tokens_include_those_that_are_implied() {
    let project = Project::new(&[("g.ram", OFFSIDE)]);
    let shown = project.run_with_input("tokens --grammar ./g.ram -", "if a:\n  b").stdout;
    let kinds: Vec<_> = shown.lines().filter_map(|line| line.split_whitespace().nth(1)).collect();
    assert_eq!(kinds.join(" "), "if Name : Newline Indent Name Newline Dedent");
}

#[test]
fn deep_blocks_are_formatted_at_their_own_depth() {
    let text: String = (0..60).map(|depth| format!("{}if a:\n", " ".repeat(depth))).collect();
    let text = text + &" ".repeat(60) + "b\n";
    let outcome = Project::new(&[("g.ram", OFFSIDE)])
        .run_with_input("fmt --indent 2 --grammar ./g.ram -", &text);
    assert!(outcome.stdout.ends_with(&format!("\n{}b\n", " ".repeat(120))), "{outcome}");
}

#[test]
fn faults_of_the_grammar() {
    let grammars = [
        "indentation In Out\nA = In Out",
        "newline A\nnewline B\nC = A B",
        "newline End after A\nA = End",
        "newline End when\nA = End",
        "A = \"a\" \"b\"@same_line \"c\" | \"a\" \"b\" \"d\"",
        "A = \"a\" @touching \"b\"",
    ];
    let top_down = build("newline End\nA = \"a\" End", Method::Ll1).1;
    snapshot("places", "line-faults", messages(&grammars) + &top_down);
}
