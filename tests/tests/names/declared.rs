//! `Name&declared(KIND)`. The grammar of C tries it further, among the starters.

use ramure::Source;
use ramure::tree::{Event, View};
use ramure_tables::Method;
use ramure_tests::{Project, analyzer, build, snapshot};

const GRAMMAR: &str = include_str!("declared.ram");

/// How each `a * b;` of a correct text is read: as a `D`eclaration or a `P`roduct.
#[track_caller]
fn readings(grammar: &str, text: &str) -> String {
    let parse = analyzer(grammar).parse(Source::new("t", text));
    assert_eq!(parse.diagnostics, []);
    let initials = parse.tree.root().walk(View::Abstract).filter_map(|event| match event {
        Event::Enter(child) if ["Declaration", "Product"].contains(&child.node.name()) => {
            child.node.name().chars().next()
        }
        _ => None,
    });
    initials.collect()
}

#[test]
fn a_name_counts_from_its_mark_to_the_end_of_its_scope() {
    assert_eq!(
        readings(GRAMMAR, "A * a; class A { A * b; class B { } B * c; } B * d; A * e;"),
        "PDDPD"
    );
    assert_eq!(readings(GRAMMAR, "try class A { } A * a; catch A * b;"), "DP");
}

#[test]
fn a_name_hides_one_that_is_predefined_or_further_out() {
    assert_eq!(readings(GRAMMAR, "class A { int * int; int * a; } int * b;"), "DPD");
}

#[test]
fn after_and_inner_follow_their_rule() {
    assert_eq!(readings(GRAMMAR, "alias A = A * a; A * b; each B B * c; B * d;"), "PDDP");
}

#[test]
fn case_counts_as_it_does_for_names() {
    let text = "class Tree { } TREE * a;";
    assert_eq!(readings(GRAMMAR, text), "P");
    assert_eq!(readings(&format!("{GRAMMAR}names ignore case\n"), text), "D");
}

#[test]
fn a_contextual_keyword_is_asked_about_as_a_name() {
    let grammar = format!("{GRAMMAR}contextual \"catch\" as Name\n");
    assert_eq!(readings(&grammar, "class catch { } catch * a;"), "D");
}

#[test]
fn it_is_converted_and_needs_no_code() {
    let converted = Project::new(&[("g.ram", GRAMMAR)]).run("convert ./g.ram");
    assert_eq!(converted.stderr, "");
    assert_eq!(readings(&converted.stdout, "class A { } A * a; a * a;"), "DP");
}

#[test]
fn faults_of_the_grammar() {
    let unknown = GRAMMAR.replace("declared(type)", "declared(typ)");
    let misspelt = GRAMMAR.replace("declared(type)", "is(type)");
    let simple = "token Name = /[a-z]+/\nS = \"type\" Name@declares(type) Name&declared(type)";
    let cases = [(&*unknown, Method::Auto), (&misspelt, Method::Auto), (simple, Method::Ll1)];
    let messages = cases.map(|(grammar, method)| build(grammar, method).1);
    snapshot("names", "declared-faults", messages.concat());
}
