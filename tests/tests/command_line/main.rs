//! The commands that every language has, and how they end.

use ramure_tests::{Project, snapshot};

const HELLO: &str = "program hello; { é }\nbegin writeln('hi') end.\n";

#[test]
fn tokens() {
    let project = Project::new(&[("HELLO.PAS", HELLO)]);
    snapshot("command_line", "tokens", project.run("tokens ./HELLO.PAS"));
    let first = project.run("tokens --format json ./HELLO.PAS").stdout;
    assert_eq!(
        first.lines().nth(3).unwrap(),
        r#"{"kind":"begin","text":"begin","line":2,"column":1}"#
    );
}

#[test]
fn diagnostics_as_json_count_characters() {
    let outcome = Project::new(&[])
        .run_with_input("parse --format json --lang pascal -", "program p; {é} begin a = 1 end.");
    let wanted = r#"{"file":"<stdin>","line":1,"column":24,"severity":"error","phase":"syntax","code":"wrong-token","message":"expected `:=`, found `=`"}"#;
    assert_eq!(outcome.to_string(), format!("{wanted}\n[exit 1]\n"));
}

#[test]
fn what_cannot_be_read_gets_one_line_and_status_2() {
    let project = Project::new(&[
        ("a.txt", HELLO),
        ("a.pas", HELLO),
        ("binary.pas", "\0\0\0"),
        ("folder.pas/a", ""),
    ]);
    std::fs::File::create(project.path("huge.pas"))
        .unwrap()
        .set_len(ramure::source::MAX_FILE_BYTES as u64 + 1)
        .unwrap();
    for (arguments, wanted) in [
        ("./none.pas", "cannot read none.pas: there is no such file"),
        ("./folder.pas", "cannot read folder.pas: it is a folder"),
        ("./binary.pas", "cannot read binary.pas: it holds NUL bytes"),
        ("./huge.pas", "cannot read huge.pas: it is over the limit of 256 MiB"),
        ("./a.txt", "cannot tell the language of a.txt"),
        ("--lang cobol ./a.pas", "there is no language `cobol`"),
        ("--grammar ./a.txt ./a.pas", "a.txt is not a grammar"),
        ("--start Block ./a.pas", "`Block` is not a start symbol of Pascal, which has: Program"),
    ] {
        let outcome = project.run(&format!("parse {arguments}"));
        assert_eq!((outcome.status, outcome.stderr.lines().count()), (2, 1), "{outcome}");
        assert!(outcome.stderr.contains(wanted), "{outcome}");
    }
}

#[test]
fn a_very_long_line_is_shown_in_part() {
    let text = format!("program p; begin {0} a = 1; {0} end.", "x := 1;".repeat(5000));
    let shown = Project::new(&[("p.pas", &text)]).run("parse ./p.pas").stderr;
    assert!(
        shown.contains("p.pas:1:35021") && shown.contains("a = 1") && shown.len() < 800,
        "{shown}"
    );
}

#[test]
fn the_readme_shows_what_the_commands_print() {
    let readme = std::fs::read_to_string(ramure_tests::root().join("README.md")).unwrap();
    let blocks: Vec<_> = readme.split("```").skip(1).step_by(2).collect();
    let grammar = blocks.iter().find(|block| block.contains("token Name")).unwrap();
    let [a, b] = ["begin x:=1;y:=x+2 end", "begin x := 1 y := 2 end"];
    assert!(readme.contains(a) && readme.contains(b));
    let project = Project::new(&[("tiny.ram", grammar), ("a.tiny", a), ("b.tiny", b)]);
    let sessions: Vec<_> =
        blocks.iter().filter_map(|block| block.strip_prefix("console\n$ ramure ")).collect();
    assert_eq!(sessions.len(), 3);
    for (line, shown) in sessions.iter().map(|session| session.split_once('\n').unwrap()) {
        let outcome = project.run(&line.replace("tiny.ram ", "./tiny.ram ./"));
        assert_eq!((outcome.stderr + &outcome.stdout).trim_end(), shown.trim_end());
    }
}

#[test]
fn every_command_has_an_example_a_completion_and_a_line_in_the_manual() {
    let project = Project::new(&[]);
    let help = project.run("--help").stdout;
    let listed =
        help.split("Commands:\n").nth(1).unwrap().lines().take_while(|line| !line.is_empty());
    let names: Vec<_> = listed.filter_map(|line| line.split_whitespace().next()).collect();
    let manual =
        std::fs::read_to_string(ramure_tests::root().join("docs/reference/commands.md")).unwrap();
    let script = project.run("completions bash").stdout;
    assert!(names.len() > 15);
    for name in names {
        if name == "help" {
            continue;
        }
        let help = project.run(&format!("{name} --help")).stdout;
        assert!(help.contains(&format!("\n  ramure {name}")), "{help}");
        assert!(script.contains(&format!("ramure,{name})")), "{name}");
        assert!(manual.contains(&format!("`{name}`")), "{name}");
    }
}
