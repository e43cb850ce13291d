use std::fmt::Write;

use ramure_tests::snapshot;
use serde_json::{Value, json};

use crate::client::{Editor, each, location, range};
use crate::{SHAPES, shapes};

fn editing(text: &str) -> Editor {
    let mut editor = Editor::new(&[]);
    editor.open("a.pas", text);
    editor
}

fn offers(text: &str) -> Vec<String> {
    each(&editing(text).ask("completion", json!({})), |it| it["label"].as_str().unwrap().into())
}

#[test]
fn a_repair_is_a_quick_fix() {
    let mut editor = editing(
        "program p;\r\nvar a: integer;\r\nbegin\r\n  a = 1\r\n  ;if a > 0 a := 2\r\nend.\r\n",
    );
    assert_eq!(editor.faults("a.pas"), ["3:4-3:5 wrong-token", "4:11-4:11 missing-token"]);
    let at = json!({"line": 3, "character": 0});
    let actions = editor.ask(
        "codeAction",
        json!({"range": {"start": at, "end": at}, "context": {"diagnostics": []}}),
    );
    assert_eq!(
        each(&actions, |it| it["kind"].to_string()),
        [r#""quickfix""#, r#""source.fixAll""#]
    );
    let fixed = |index: usize| editor.edited("a.pas", &actions[index]["edit"]["changes"]["a.pas"]);
    assert!(fixed(0).contains("a := 1\r\n  ;if a > 0 a"));
    assert!(fixed(1).contains("a := 1\r\n  ;if a > 0 then a"));
}

#[test]
fn formatting_agrees_with_the_command_and_touches_only_what_changes() {
    let text = "program p;\r\n\r\nbegin\r\nwriteln\r\nend.\r\n";
    let mut editor = Editor::new(&[("ramure.toml", "[fmt]\nindent = 3"), ("a.pas", text)]);
    editor.open("a.pas", text);
    let edits = editor.ask("formatting", json!({}));
    assert_eq!(each(&edits, |it| range(&it["range"])), ["3:0-4:0"]);
    assert_eq!(editor.edited("a.pas", &edits), editor.project.run("fmt ./a.pas").stdout);
    editor.open("a.pas", "program p; begin");
    assert_eq!(editor.ask("formatting", json!({})), Value::Null);
}

#[test]
fn a_name_leads_to_its_declaration_and_its_uses() {
    let mut editor = editing(&shapes("count + 1", "count‸ + 1"));
    assert_eq!(location(&editor.ask("definition", json!({}))), "a.pas 2:19-2:24");
    let uses = editor.ask("references", json!({"context": {"includeDeclaration": false}}));
    assert_eq!(
        each(&uses, location),
        ["a.pas 13:2-13:7", "a.pas 13:22-13:27", "a.pas 13:31-13:36"]
    );
    assert_eq!(
        each(&editor.ask("documentHighlight", json!({})), |it| it["kind"].to_string()),
        ["1", "3", "3", "2"]
    );
    editor.open("a.pas", &shapes("x + by", "‸x + by"));
    assert_eq!(location(&editor.ask("definition", json!({}))), "a.pas 1:20-1:21");
}

#[test]
fn a_rename_that_would_change_the_meaning_is_refused() {
    let mut editor = editing(&shapes("{ é😀 } ", "").replace("by: real", "‸by: real"));
    let mut rename = |name| editor.ask("rename", json!({"newName": name}));
    let refusals = ["begin", "a b", "", "p", "y"]
        .map(|name| format!("{name:?}: {}\n", rename(name)["message"]));
    let edits = rename("step");
    let text = editor.edited("a.pas", &edits["changes"]["a.pas"]);
    assert!(text.contains("step: real") && text.contains("x + step"), "{text}");
    editor.open("a.pas", &shapes("writeln", "write‸ln"));
    let predefined = editor.ask("prepareRename", json!({}));
    snapshot("editor", "rename", format!("{}{}", refusals.concat(), predefined["message"]));
}

#[test]
fn hovering_tells_the_kind_the_type_and_the_declaration() {
    let parts = [
        "‸shift(origin",
        "‸origin, 1",
        "‸count: int",
        "‸writeln",
        "count ‸+ 1",
        "‸x + by",
        "‸begin",
    ];
    let shown = parts.map(|part| {
        let hover = editing(&shapes(&part.replace('‸', ""), part)).ask("hover", json!({}));
        format!("-- {part}\n{}\n", hover["contents"]["value"].as_str().unwrap_or("nothing"))
    });
    snapshot("editor", "hover", shown.concat());
}

#[test]
fn completion_offers_what_the_resolver_could_find_and_the_grammar_can_take() {
    assert_eq!(offers(&shapes("shift(origin, 1.5)", "origin.‸")), ["x", "y"]);
    assert_eq!(offers(&shapes("x + by", "x + b‸"))[..4], ["x", "y", "p", "by"]);
    let statement = offers(&shapes("shift(origin, 1.5)", "‸"));
    let has = |word: &str| statement.iter().any(|it| it == word);
    assert!(
        has("count") && has("writeln") && has("while") && !has("by") && !has("then"),
        "{statement:?}"
    );
    let operator = offers(&shapes("shift(origin, 1.5)", "if count > 0 t‸"));
    assert_eq!(operator, ["then", "or", "div", "mod", "and"]);
    for part in ["count‸: integer", "to the ‸right", "'do‸ne'"] {
        assert!(
            !offers(&shapes(&part.replace('‸', ""), part)).contains(&"origin".into()),
            "{part}"
        );
    }
}

#[test]
fn outline_folds_and_colours() {
    fn outline(symbols: &Value, depth: usize, shown: &mut String) {
        for it in symbols.as_array().into_iter().flatten() {
            let indent = "  ".repeat(depth);
            writeln!(shown, "{indent}{} {} {}", it["name"], it["detail"], range(&it["range"]))
                .unwrap();
            outline(&it["children"], depth + 1, shown);
        }
    }
    let mut editor = editing(SHAPES);
    let mut shown = String::new();
    outline(&editor.ask("documentSymbol", json!({})), 0, &mut shown);
    let fold = |it: &Value| format!("fold {}-{} {}\n", it["startLine"], it["endLine"], it["kind"]);
    shown += &each(&editor.ask("foldingRange", json!({})), fold).concat();

    let (mut editor, greeting) = Editor::start(&[], ramure_cli::driver).greet(json!({}));
    editor.open("a.pas", SHAPES);
    assert_eq!(editor.ask("documentSymbol", json!({}))[2]["containerName"], "shapes");
    let legend = &greeting["capabilities"]["semanticTokensProvider"]["legend"]["tokenTypes"];
    let data: Vec<usize> =
        serde_json::from_value(editor.ask("semanticTokens/full", json!({}))["data"].clone())
            .unwrap();
    let mut line = 0;
    let mut column = 0;
    for token in data.chunks(5) {
        line += token[0];
        column = if token[0] == 0 { column + token[1] } else { token[1] };
        let units: Vec<_> = SHAPES.lines().nth(line).unwrap().encode_utf16().collect();
        let text = String::from_utf16(&units[column..][..token[2]]).unwrap();
        let colour = legend[token[3]].as_str().unwrap();
        write!(shown, "{}[{text}|{colour}{}]", if token[0] == 0 { " " } else { "\n" }, token[4])
            .unwrap();
    }
    snapshot("editor", "structure", shown);
}

#[test]
fn every_request_is_answered_wherever_the_cursor_is_and_wherever_the_text_ends() {
    let mut editor = Editor::new(&[]);
    let at = json!({"line": 0, "character": 0});
    let more = json!({"newName": "z", "range": {"start": at, "end": at}, "context": {"diagnostics": [], "includeDeclaration": true}});
    let methods = "codeAction completion definition documentHighlight documentSymbol foldingRange formatting hover references rename semanticTokens/full";
    for (cut, _) in SHAPES.char_indices().step_by(7) {
        let (before, after) = SHAPES.split_at(cut);
        editor.open("a.pas", &format!("{before}‸{}", if cut % 2 == 0 { after } else { "" }));
        for method in methods.split(' ') {
            let answer = editor.ask(method, more.clone());
            assert!(
                answer["code"].is_null() || answer["code"] == -32803,
                "{method} at {cut}: {answer}"
            );
        }
    }
    assert_eq!(editor.messages, [""; 0]);
}
