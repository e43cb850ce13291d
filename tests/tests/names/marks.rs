use ramure_tables::Method;
use ramure_tests::{build, snapshot};
use serde_json::Value;

use crate::{BLOCKS, run};

const TOKENS: &str = "language T\ntoken Name = /[a-zA-Zé_É]+/\nskip /\\s+/\n";

/// Each diagnostic as `column code`.
fn faults(grammar: &str, text: &str) -> Vec<String> {
    let outcome = run("check --format json", grammar, text);
    let records = outcome.stdout.lines().map(|line| serde_json::from_str::<Value>(line).unwrap());
    records.map(|one| format!("{} {}", one["column"], one["code"].as_str().unwrap())).collect()
}

/// Each name of a one-line text as `name@column`, then its uses as their role's initial and column.
fn links(grammar: &str, text: &str) -> String {
    let outcome = run("xref --format json", grammar, text);
    assert_eq!(outcome.stderr, "");
    let records = outcome.stdout.lines().map(|line| serde_json::from_str::<Value>(line).unwrap());
    let entry = |one: Value| {
        let uses = one["uses"].as_array().unwrap().iter();
        let uses =
            uses.map(|at| format!(" {}{}", &at["role"].as_str().unwrap()[..1], at["column"]));
        format!("{}@{}{}", one["name"].as_str().unwrap(), one["column"], uses.collect::<String>())
    };
    records.map(entry).collect::<Vec<_>>().join(", ")
}

#[test]
fn each_fault_has_one_message() {
    let text = "\
let total = 0;
let total = 1;
let counter = 2;
let idle = 3;
print(countre, countre, early);
let early = total;
goto nowhere;
";
    snapshot("names", "faults", run("check", BLOCKS, text));
}

#[test]
fn inner_names_hide_outer_ones_until_their_scope_ends() {
    assert_eq!(links(BLOCKS, "let a = 1; { let a = a; a = 2; } a = 3;"), "a@5 r22 w34, a@18 w25");
    assert_eq!(faults(BLOCKS, "{ let a = 1; a = 2; } a = 3;"), ["23 undefined-name"]);
}

#[test]
fn a_whole_block_name_is_visible_before_its_declaration() {
    assert_eq!(links(BLOCKS, "fun f() {} { f(); fun f() { f(); } }"), "f@5, f@23 c14 c29");
}

#[test]
fn spaces_keep_names_apart() {
    assert_eq!(links(BLOCKS, "let x = 1; goto x; x: x = 2;"), "x@5 w23, x@20 r17");
}

#[test]
fn an_inner_name_is_visible_only_in_the_next_scope() {
    assert_eq!(links(BLOCKS, "let i = 1; for i in i { i = 2; } i = 3;"), "i@5 r21 w34, i@16 w25");
}

#[test]
fn each_item_of_a_list_may_be_a_scope() {
    assert_eq!(links(BLOCKS, "match 1 { case a: a, a case a: a }"), "a@16 r19 r22, a@29 r32");
}

#[test]
fn a_role_goes_to_the_name_that_starts_its_part() {
    assert_eq!(
        links(BLOCKS, "fun f(a, i) { a[i] = i; a[i](a); }"),
        "f@5, a@7 w15 c25 r30, i@10 r17 r22 r27"
    );
}

#[test]
fn a_declarator_takes_its_kind_from_above() {
    let grammar = format!(
        "{TOKENS}names allow duplicate function
Unit = Item*
Item =
  | Variables: \"var\" Declarator@declares(variable) ++ \",\" \";\"
  | Prototype
  | Definition
Prototype @scope = \"extern\" Declarator@declares(function, outer) \";\"
Definition @scope = \"def\" Declarator@declares(function, outer) \"{{\" Name@uses(called)* \"}}\"
Declarator =
  | Name@declares
  | Pointer: \"(\" \"*\" Declarator \")\"
  | Parameters: Declarator \"(\" Declarator@declares(parameter) \")\"
"
    );
    let text = "var (*v), w; extern f(p); def g(q) { f q } def f((*p)) { g p v }";
    snapshot("names", "declarators", run("xref", &grammar, text));
    assert_eq!(run("xref --format calls", &grammar, text).stdout, "f -> v, g, f.p\ng -> f, g.q\n");
}

#[test]
fn a_mark_on_a_plain_symbol_takes_its_names() {
    let rules = "S = \"var\" List@declares \";\" Word@uses*\nList = Word ++ \",\"\nWord = Name\n";
    assert_eq!(links(&format!("{TOKENS}{rules}"), "var a, b; b a"), "a@5 r13, b@8 r11");
}

#[test]
fn case_counts_unless_the_grammar_says_not() {
    let rules = "S = \"var\" Name@declares Name@uses*\n";
    let text = "var Été_long_name éTÉ_LONG_NAME";
    assert_eq!(faults(&format!("{TOKENS}{rules}"), text), ["19 undefined-name"]);
    assert_eq!(links(&format!("{TOKENS}names ignore case\n{rules}"), text), "Été_long_name@5 r19");
}

#[test]
fn faults_may_be_allowed() {
    let rules = "S = (\"set\" Name@declares | \"get\" Name@uses)*\n";
    let text = "set a set a get b set c";
    assert_eq!(
        faults(&format!("{TOKENS}{rules}"), text),
        ["11 duplicate-name", "17 undefined-name", "23 unused-name"]
    );
    let allowed = "names allow unused\nnames allow duplicate\nnames allow undefined\n";
    assert_eq!(faults(&format!("{TOKENS}{allowed}{rules}"), text), [""; 0]);
}

#[test]
fn depth_and_many_misspellings_cost_little() {
    let deep = format!("let a = 1; {} a = 2; {}", "{".repeat(50_000), "}".repeat(50_000));
    assert_eq!(faults(BLOCKS, &deep), [""; 0]);
    let lines = (0..10_000).map(|n| format!("let name{n} = nome{n};\nname{n} = 1;\n"));
    assert_eq!(faults(BLOCKS, &lines.collect::<String>()).len(), 10_000);
}

#[test]
fn wrong_marks_are_explained() {
    let rules = r#"names case
names space label
names space label
names whole block labl
predefined function
S @uses = A B C
A = Name@declares(label, called) Name@uses(label, caled) Name@uses(thing)
B = Name@declares(label, inner) @declares Name ++ ","@declares ";" @scope
C = Name@scope(1) Name@declares@uses
"#;
    snapshot("names", "wrong-marks", build(&format!("{TOKENS}{rules}"), Method::Auto).1);
}

#[test]
fn warnings_do_not_drown_an_error() {
    let text = (0..30).map(|n| format!("let idle{n} = 1;\n")).collect::<String>() + "lost();";
    let shown = run("check", BLOCKS, &text).stderr;
    assert_eq!(
        ["warning[", "error[", "and 10 more warnings"].map(|start| shown.matches(start).count()),
        [20, 1, 1]
    );
    assert_eq!(run("check --max-errors 0", BLOCKS, &text).stderr.matches("warning[").count(), 30);
}

#[test]
fn a_scope_gathers_the_kinds_that_it_names() {
    let rules = r#"names allow unused
S = ("fun" Block@scope(label))*
Block @scope = "{" (Block | Name@declares(label) ":" | "goto" Name@uses(label))* "}"
"#;
    let text = "fun { goto a { a: } } fun { { { a: } } goto a }";
    assert_eq!(links(&format!("{TOKENS}{rules}"), text), "a@16 r12, a@33 r45");
}

#[test]
fn the_outermost_mark_gives_a_name_its_kind() {
    let rules = r#"names allow unused
S = "type" Declarator@declares(type) "," Declarator
Declarator = Name@declares(variable) | Declarator@declares(function) "(" ")"
"#;
    let shown = run("xref", &format!("{TOKENS}{rules}"), "type a()(), b()").stdout;
    let kinds: Vec<_> = shown.lines().filter_map(|line| line.split_whitespace().nth(1)).collect();
    assert_eq!(kinds, ["kind", "type", "function"]);
}

#[test]
fn a_third_prototype_writes_nothing() {
    let rules = "names allow duplicate\nS = (Name@declares (\"(\" \")\")@scope)*\n";
    assert_eq!(links(&format!("{TOKENS}{rules}"), "f() f() f()"), "f@1 d9");
}
