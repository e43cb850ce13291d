//! `ramure test`, and the languages of `ramure.toml`.

mod project_file;

use std::fs;

use ramure_tests::{Project, snapshot};

const TINY: &str = r#"language Tiny  files "*.tiny"
token Name   = /[a-z]+/
token Number = /[0-9]+/
skip /\s+/
include /#"[^"]*"/ between "\"" "\""
left "+"
tight before ";"

Program =
    Statement+
Statement =
  | Let:   "let" Name@declares(variable, after) "=" Expr ";"
  | Print: "print" Expr ";"
Expr = Sum: Expr "+" Expr | Name@uses(variable) | Number | "(" Expr ")"
"#;

fn project() -> Project {
    Project::new(&[
        ("tiny.ram", TINY),
        ("ramure.toml", "[grammars]\ntiny = \"tiny.ram\"\n"),
        ("samples/good.tiny", "let a=1;print a;"),
        ("samples/deep/wrong.tiny", "let a = 1 print b; #\"../parts/none\""),
    ])
}

fn transcript(project: &Project, line: &str) -> String {
    format!("$ ramure {line}\n{}\n", project.run(line))
}

#[test]
fn the_life_of_snapshots() {
    let project = project();
    let mut shown = transcript(&project, "test ./samples");
    shown += &transcript(&project, "test --update ./samples");
    shown += &transcript(&project, "test ./");
    project.write("samples/good.tiny", "let a=(1+1);print a;");
    fs::remove_file(project.path("samples/deep/wrong.tiny")).unwrap();
    shown += &transcript(&project, "test ./samples");
    shown += &transcript(&project, "test --update ./samples");
    shown += &transcript(&project, "test ./samples/good.tiny");
    snapshot("samples", "life", shown);
    assert!(!project.path("samples/deep/snapshots/wrong.tiny.snap").exists());
}

#[test]
fn snapshots_hold_no_path_and_survive_a_checkout_with_other_line_ends() {
    let one = project();
    let other = project();
    one.run("test --update ./samples");
    other.run("test --update --grammar ./tiny.ram ./samples/deep/../deep");
    let name = "samples/deep/snapshots/wrong.tiny.snap";
    let stored = fs::read_to_string(one.path(name)).unwrap();
    assert_eq!(stored, fs::read_to_string(other.path(name)).unwrap());
    snapshot("samples", "stored", &stored);

    other.write(name, format!("\u{feff}{}", stored.replace('\n', "\r\n")));
    assert_eq!(other.run("test ./samples/deep").status, 0);
}

#[test]
fn no_line_of_a_snapshot_ends_in_white_space() {
    let project = project();
    project.write("samples/spaces.tiny", "print a;  \n");
    project.run("test --update ./samples");
    let stored = fs::read_to_string(project.path("samples/snapshots/spaces.tiny.snap")).unwrap();
    assert!(stored.contains("│ print a;\n") && !stored.contains(" \n"), "{stored}");
}

#[test]
fn no_sample_is_a_failure_even_with_update() {
    let project = Project::new(&[("tiny.ram", TINY), ("samples/a.tiny", "print 1;")]);
    for line in ["test ./samples", "test --update ./"] {
        let outcome = project.run(line);
        assert!(outcome.status == 1 && outcome.stderr.contains("holds no sample"), "{outcome}");
    }
    assert_eq!(project.run("test ./nowhere").status, 2);
}

#[test]
fn a_stale_snapshot_is_no_failure_and_those_of_other_tests_are_left_alone() {
    let project = project();
    project.run("test --update --snapshots ./kept ./samples");
    project.write("kept/other.snap", "---\nsource: src/lib.rs\n---\n42\n");
    fs::remove_file(project.path("samples/deep/wrong.tiny")).unwrap();
    let outcome = project.run("test --snapshots ./kept ./samples");
    assert!(outcome.status == 0 && outcome.stdout.contains("1 stale"), "{outcome}");
    project.run("test --update --snapshots ./kept ./samples");
    assert!(project.path("kept/other.snap").exists());
    assert!(!project.path("kept/deep/wrong.tiny.snap").exists());
}

#[test]
fn an_unreadable_sample_fails_the_run_and_the_others_go_on() {
    let project = project();
    project.write("samples/binary.tiny", "\0\0");
    let outcome = project.run("test --update ./samples");
    assert!(outcome.status == 2 && outcome.stdout.contains("2 new"), "{outcome}");
}
