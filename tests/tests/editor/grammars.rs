use ramure::Source;
use ramure_tests::{Project, root, snapshot};
use serde_json::json;

use crate::client::{Editor, each, location};

const TINY: &str = r#"import "tokens.ram"
include /#"[^"]*"/ between "\"" "\""
names allow unused
Program = Statement*
Statement = "let" Name@declares(variable) | "print" Name@uses
"#;
const TOKENS: &str = "token Name = /[a-z]+/\nskip /\\s+/\n";
const FILES: &[(&str, &str)] = &[
    ("ramure.toml", "[grammars]\ntiny = \"tiny.ram\""),
    ("tiny.ram", TINY),
    ("tokens.ram", TOKENS),
];

#[test]
fn saving_a_grammar_reloads_its_language_unless_it_is_broken() {
    let mut editor = Editor::new(FILES);
    editor.open("a.tiny", "let a show a");
    assert_eq!(editor.faults("a.tiny").len(), 1);
    editor.project.write("tiny.ram", format!("{TINY}  | \"show\" Name@uses\n"));
    assert_eq!(editor.faults("a.tiny"), [""; 0]);

    editor.project.write("tokens.ram", "token Name = /(/");
    let document = json!({"uri": editor.uri("a.tiny"), "version": 2});
    let change = json!({"textDocument": document, "contentChanges": [{"text": "show b"}]});
    editor.notify("textDocument/didChange", change);
    assert_eq!(editor.faults("a.tiny"), ["0:5-0:6 undefined-name"]);
    assert!(
        editor.messages[0].starts_with("tokens.ram:1:15: error[regex]"),
        "{:?}",
        editor.messages
    );
}

#[test]
fn a_grammar_shows_its_errors_and_conflicts_as_it_is_typed() {
    let mut editor = Editor::new(FILES);
    editor.open("tiny.ram", &TINY.replace("Statement*", "Statment*"));
    assert_eq!(editor.faults("tiny.ram"), ["3:10-3:18 undefined"]);
    editor.open("tiny.ram", &format!("{TINY}  | Sum\nSum = Sum \"+\" Sum | Name\n"));
    assert_eq!(editor.faults("tiny.ram"), ["6:6-6:17 conflict"]);
    editor.open("tiny.ram", &format!("{TINY}  | (Name\n"));
    assert_eq!(editor.faults("tiny.ram"), ["5:9-5:9 unclosed"]);
}

#[test]
fn an_imported_file_is_seen_through_the_grammar_that_imports_it() {
    let mut editor = Editor::new(FILES);
    editor.open("tokens.ram", &TOKENS.replace("Name", "Na‸me"));
    assert_eq!(editor.faults("tokens.ram"), [""; 0]);
    let all = editor.ask("references", json!({"context": {"includeDeclaration": true}}));
    assert_eq!(
        each(&all, location),
        ["tiny.ram 4:18-4:22", "tiny.ram 4:52-4:56", "tokens.ram 0:6-0:10"]
    );
    let renamed = editor.ask("rename", json!({"newName": "Word"}));
    assert_eq!(renamed["changes"].as_object().unwrap().len(), 2, "{renamed}");

    editor.open("tokens.ram", &TOKENS.replace("Name", "Word"));
    assert_eq!(editor.faults("tiny.ram").len(), 2);
    editor.open("tiny.ram", &TINY.replace("Statement*", "‸Statement*"));
    assert_eq!(location(&editor.ask("definition", json!({}))), "tiny.ram 4:0-4:9");
    let offered =
        each(&editor.ask("completion", json!({})), |it| it["label"].as_str().unwrap().into());
    assert_eq!(offered, ["Word", "Program", "Statement"]);
}

#[test]
fn an_included_source_is_read_from_its_buffer() {
    let mut editor = Editor::new(FILES);
    editor.open("main.tiny", "#\"lib/names.tiny\" print ‸a");
    assert_eq!(editor.faults("main.tiny")[0], "0:0-0:17 include");
    editor.open("lib/names.tiny", "let a");
    assert_eq!(editor.faults("main.tiny"), [""; 0]);
}

#[test]
fn the_notation_describes_every_grammar_of_the_project() {
    let grammars = ignore::Walk::new(root()).map(|entry| entry.unwrap().into_path());
    let grammars: Vec<_> =
        grammars.filter(|it| it.extension().is_some_and(|it| it == "ram")).collect();
    assert!(grammars.len() > 20);
    for path in grammars {
        let parse = ramure_ram::syntax::analyzer().parse(Source::read(&path).unwrap());
        assert_eq!(parse.diagnostics, [], "{}", path.display());
    }
}

#[test]
fn the_commands_take_a_grammar_and_leave_its_layout_alone() {
    let text = "start start\nstart = left:Pair<\"a\">@blank\n   \"b\"\nPair<X> =\n| Both: X ~ X\n";
    let project = Project::new(&[("g.ram", text)]);
    let lines = ["tree --format sexp ./g.ram", "xref ./g.ram", "check --lang ram ./", "check ./."];
    snapshot(
        "editor",
        "grammar_commands",
        lines.map(|line| format!("$ {line}\n{}", project.run(line))).concat(),
    );
    assert_eq!(project.run("fmt ./g.ram").to_string(), text);
}

#[test]
fn what_stands_at_the_margin_is_another_token_and_stays_there() {
    let grammar = "token Name = /[a-z]+/\ntoken Label = /[a-z]+/ at margin\ncomment /#.*/ at margin\n\
                   skip /\\s+/\nBlock =\n  \"{\"\n    (Label | Name | \"#\")*\n  \"}\"\n";
    let project = Project::new(&[("g.ram", grammar), ("a.txt", "{ a #\nb\n# c\n  d }")]);
    let tree = project.run("tree --format sexp --grammar ./g.ram ./a.txt").to_string();
    assert_eq!(tree, "(Block (Name \"a\") (Label \"b\") (Name \"d\"))\n");
    let formatted = project.run("fmt --grammar ./g.ram ./a.txt").to_string();
    assert_eq!(formatted, "{\n  a\n  #\nb\n# c\n  d\n}\n");
}
