use ramure_tests::{Project, snapshot};

use crate::{TINY, project, transcript};

#[test]
fn an_extension_finds_its_grammar_from_any_folder_below() {
    let project = project();
    project.write("samples/ramure.toml", "[fmt]\nwidth = 40\n");
    project.write("samples/LOUD.TINY", "print(1);");
    assert_eq!(project.run("fmt ./samples/LOUD.TINY").to_string(), "print ( 1 );\n");
    assert_eq!(project.run("parse --lang tiny ./ramure.toml").status, 1);
}

#[test]
fn a_mapping_may_choose_the_method_and_the_start_and_take_a_shipped_extension() {
    let grammar = format!("{TINY}start Program, Expr\n");
    let file =
        "[grammars]\n\"*.pas\" = { grammar = \"g/tiny.ram\", method = \"lr1\", start = \"Expr\" }";
    let project = Project::new(&[("g/tiny.ram", &grammar), ("ramure.toml", file), ("a.pas", "1")]);
    assert_eq!(project.run("tree --format sexp ./a.pas").to_string(), "(Number \"1\")\n");
    assert_eq!(project.run("check ./").to_string(), "");
}

#[test]
fn the_option_of_the_method_wins_over_a_mapping_and_is_refused_for_a_shipped_language() {
    let file = "[grammars]\ntiny = { grammar = \"tiny.ram\", method = \"ll1\" }";
    let project =
        Project::new(&[("tiny.ram", TINY), ("ramure.toml", file), ("a.tiny", "print 1;")]);
    assert_eq!(project.run("parse ./a.tiny").status, 1);
    assert_eq!(project.run("parse --method lr1 ./a.tiny").to_string(), "");
    assert_eq!(
        project.run("parse --method lr1 --lang pascal ./a.tiny").to_string(),
        "error: the parser of Pascal is built already: --method needs --grammar PATH\n[exit 2]\n"
    );
}

#[test]
fn a_mapped_grammar_counts_and_traces_as_a_named_one_does() {
    let project = Project::new(&[
        ("sums.ram", "E = E \"+\" E | \"a\""),
        ("ramure.toml", "[grammars]\nsum = \"sums.ram\""),
        ("a.sum", "a+a+a"),
    ]);
    assert_eq!(project.run("parse --count ./a.sum").stdout, "2\n");
    assert_eq!(
        project.run("parse --trace ./a.sum").stdout,
        project.run("parse --trace --grammar ./sums.ram ./a.sum").stdout
    );
}

#[test]
fn faults_have_their_place_and_a_grammar_is_reported_once() {
    let project = Project::new(&[("a.x", ""), ("b.x", ""), ("bad.ram", "A = B\n")]);
    let files = [
        "[grammar]\nx = \"bad.ram\"",
        "[grammars]\nx = 1",
        "[grammars]\n\"a.b\" = \"bad.ram\"",
        "[grammars]\nx = { grammar = \"bad.ram\", method = \"lr9\" }",
        "[grammars]\nx = \"none.ram\"",
        "[grammars]\nx = \"bad.ram\"",
    ];
    let shown = files.map(|file| {
        project.write("ramure.toml", file);
        format!("{file}\n{}", transcript(&project, "check ./"))
    });
    snapshot("samples", "project_faults", shown.concat());
}
