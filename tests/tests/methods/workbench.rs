use std::collections::BTreeSet;

use ramure_tests::Project;

use crate::{SUMS, check, language};

#[test]
fn views() {
    let rules = "token Name = /[a-z]+/\nS = \"if\" S (\"else\" S)? | Name";
    let commands = [
        "grammar --show symbols,states,floyd-evans",
        "grammar --show scanner",
        "grammar --show states,scanner --format dot",
        "grammar --show sets --format dot",
    ];
    check("views", rules, &commands);
    let commands = [
        "grammar --method ll1 --show table",
        "grammar --method bounded-context --show table",
        "grammar --method top-down --show states",
        "grammar --show sizes",
    ];
    check("views_of_sums", SUMS, &commands);
}

#[test]
fn transformations() {
    check("left_recursion", SUMS, &["grammar --transform remove-left-recursion"]);
    let rules = r#"
S = A "a" | "b" N "c" | "b" N "d" | "x" ++ "," | Lost
A = A "c" | S "d" | N
N = "n" | ()
Lost = Lost "z"
"#;
    let commands = [
        "grammar --transform expand",
        "grammar --transform remove-useless,factor-left",
        "grammar --transform remove-empty,remove-unit",
        "grammar --transform remove-left-recursion",
    ];
    check("transformations", rules, &commands);
}

#[test]
fn generating() {
    let rules = "token Name = /[a-z]+/\nS = Name | \"(\" S ** \",\" \")\" | \"-\" S";
    check("generate", rules, &["generate --size 12 --count 3 --seed 5", "generate --cover"]);
}

#[test]
fn every_link_of_the_page_has_its_target() {
    let project =
        Project::new(&[("g.ram", &language("E = E \"<\" E | \"(\" E ** \",\" \")\" | \"&\""))]);
    let page = project.run("grammar --html ./g.ram").stdout;
    let after =
        |start| page.split(start).skip(1).map(|rest| rest.split('"').next().unwrap()).collect();
    let links: BTreeSet<_> = after("href=\"#");
    let targets: BTreeSet<_> = after(" id=\"");
    assert!(links.len() > 15 && links.is_subset(&targets), "{links:?} {targets:?}");
    assert!(page.contains("<svg") && page.contains("has a conflict") && page.contains(">&lt;</a>"));
    assert!(!page.contains("src=") && !page.contains("<link"));
}
