//! The static rules of Pascal.
//!
//! In the programs of `cases/`, a line that must get a message ends with `{! code}`, and no other
//! line may get an error. Their snapshots keep the wording.

mod model;

use std::fs;

use ramure::diagnostic::{Phase, Renderer, Style};
use ramure::pipeline::Analysis;
use ramure::{Diagnostic, Source};
use ramure_pascal::{check, syntax};
use ramure_tests::{Project, files, snapshot};

fn analyze(text: &str) -> Analysis {
    check::pipeline().run(syntax::analyzer().parse(Source::new("case.pas", text)))
}

fn semantic_errors(text: &str) -> Vec<String> {
    let faults = analyze(text).diagnostics.into_iter();
    faults
        .filter(|fault| fault.is_error() && fault.phase == Phase::Semantic)
        .map(|fault| fault.message)
        .collect()
}

#[test]
fn each_fault_gets_one_message() {
    for path in files("tests/tests/pascal_check/cases", "pas") {
        let text = fs::read_to_string(&path).unwrap();
        let name = path.file_stem().unwrap().to_str().unwrap();
        let marked = (1..).zip(text.lines()).filter_map(|(number, line)| {
            Some((number, line.split_once("{! ")?.1.strip_suffix('}')?))
        });
        let Analysis { tree, mut diagnostics, .. } = analyze(&text);
        diagnostics.retain(|fault| name == "unused" || fault.code != "unused-name");
        let line = |fault: &Diagnostic| tree.source().position(fault.span.start()).line;
        let found: Vec<_> = diagnostics.iter().map(|fault| (line(fault), &*fault.code)).collect();
        let shown =
            Renderer::new(tree.sources()).with_style(Style::OneLine).render_all(&diagnostics);
        assert_eq!(found, marked.collect::<Vec<_>>(), "{name}:\n{shown}");
        snapshot("pascal-check", name, shown);
    }
}

#[test]
fn the_examples_have_no_fault() {
    for path in files("examples-pascal", "pas") {
        assert_eq!(analyze(&fs::read_to_string(&path).unwrap()).diagnostics, [], "{path:?}");
    }
}

#[test]
fn a_message_shows_both_places() {
    let program = "program p(output);\nvar i: integer; name: packed array [1..5] of char;\n\
        procedure bump(var n: integer);\nbegin n := n + 1 end;\nbegin\n  name := 'Ada';\n  \
        for i := 1 to 3 do\n    bump(i);\n  if i and true then bump(name)\nend.\n";
    snapshot("pascal-check", "places", Project::new(&[("p.pas", program)]).run("check ./p.pas"));
}

#[test]
fn cross_references_and_the_decorated_tree() {
    let program = "program p(output);\ntype point = record x, y: real end;\nvar a: point;\n\
        function half(n: integer): real;\nbegin half := n / 2 end;\n\
        begin with a do x := half(3); writeln(a.x) end.\n";
    let project = Project::new(&[("p.pas", program)]);
    snapshot("pascal-check", "xref", project.run("xref ./p.pas"));
    snapshot("pascal-check", "attributes", project.run("tree --attributes ./p.pas"));
}

#[test]
fn a_repair_causes_no_message() {
    for text in [
        "program p;\nconst = 9;\nvar i: 1..limit;\nbegin\ni := limit\nend.",
        "program p;\nvar a b: integer;\nbegin\na := 1;\nb := 2\nend.",
        "program p;\ntype r = record\nx: integer\ny char\nend;\nvar v: r;\nbegin\nwith v do\ny := 'c'\nend.",
        "program p;\nprocedure q(a: integer b: char);\nbegin end;\nbegin\nq(1, 'c')\nend.",
        "program p;\nvar r: record x: integer end;\nbegin\nr. :=\n1\nend.",
        "program p;\nlabel 1;\nbegin\ngoto 1;\n1 :: end.",
    ] {
        assert!(analyze(text).has_errors());
        assert_eq!(semantic_errors(text), [""; 0], "{text}");
    }
    let apart = "program p;\nvar i: integer;\nbegin\nif i = 1 i := 2;\ni := 'c'\nend.";
    assert_eq!(semantic_errors(apart), ["expected `integer`, found `char`"]);
}

#[test]
fn deep_programs_are_checked() {
    let nested =
        |open: &str, middle: &str, close: &str| open.repeat(5_000) + middle + &close.repeat(5_000);
    for (declarations, body) in [
        (String::new(), "i := 1".to_owned() + &" + i".repeat(50_000)),
        (String::new(), nested("if i = 1 then i := 2 else ", "", "")),
        (String::new(), nested("begin ", "", " end")),
        (String::new(), format!("i := {}", nested("abs(", "1", ")"))),
        (format!("r: {};", nested("record a: ", "char", " end")), String::new()),
        (
            format!("r: record {} end;", nested("case Boolean of true: (); false: (", "", ")")),
            String::new(),
        ),
        (nested("procedure q; ", "", "begin end; "), String::new()),
        (format!("procedure q{}; begin end;", nested("(procedure q", "", ")")), String::new()),
    ] {
        assert!(
            !analyze(&format!("program p; var i: integer; {declarations} begin {body} end."))
                .has_errors()
        );
    }
}
