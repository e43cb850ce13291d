use ramure::pipeline::{Pass, Pipeline};
use ramure_driver::{Driver, Frontend};
use serde_json::{Value, json};

use crate::SHAPES;
use crate::client::Editor;

#[test]
fn columns_count_what_the_client_asks_for() {
    for (asked, chosen, column) in
        [("utf-8", "utf-8", 28), ("utf-32", "utf-32", 22), ("ebcdic", "utf-16", 23)]
    {
        let capabilities = json!({"general": {"positionEncodings": [asked]}});
        let (mut editor, greeting) = Editor::start(&[], ramure_cli::driver).greet(capabilities);
        assert_eq!(greeting["capabilities"]["positionEncoding"], chosen);
        editor.open("my file.pas", "\u{feff}program p; begin {é😀}x end.");
        assert_eq!(
            editor.faults("my file.pas"),
            [format!("0:{column}-0:{} undefined-name", column + 1)]
        );
        let range = json!({"start": {"line": 0, "character": column}, "end": {"line": 0, "character": column + 1}});
        let document = json!({"uri": editor.uri("my file.pas"), "version": 2});
        let changes = json!([{"range": range, "text": "\r\n\ry"}]);
        editor.notify(
            "textDocument/didChange",
            json!({"textDocument": document, "contentChanges": changes}),
        );
        assert_eq!(editor.faults("my file.pas"), ["2:0-2:1 undefined-name"]);
        editor.notify("textDocument/didClose", json!({"textDocument": document}));
        assert_eq!(editor.faults("my file.pas"), [""; 0]);
    }
}

#[test]
fn a_bad_message_gets_an_error_and_the_server_goes_on() {
    let mut editor = Editor::start(&[], ramure_cli::driver);
    assert_eq!(editor.request("textDocument/hover", Value::Null)["code"], -32002);
    let (mut editor, _) = editor.greet(json!(["nonsense"]));
    for (bytes, code) in [
        (&b"Content-Length: 3\r\n\r\n{\xff}"[..], -32700),
        (b"noise\r\n\r\nContent-Length: 99999999999999\r\n\r\n{}", -32700),
        (b"content-length: 2\r\nContent-Type: x\r\n\r\n[]", -32600),
        (b"Content-Length: 22\r\n\r\n{\"id\":[],\"method\":\"x\"}", -32600),
    ] {
        editor.send_raw(bytes);
        assert_eq!(editor.response()["error"]["code"], code);
    }
    editor.notify("textDocument/didOpen", json!({"textDocument": 3}));
    editor.open("a.pas", SHAPES);
    assert_eq!(editor.request("textDocument/hover", json!(7))["code"], -32602);
    assert_eq!(editor.request("no/such", Value::Null)["code"], -32601);
    assert_eq!(
        editor.ask("hover", json!({"position": {"line": 999, "character": 999}})),
        Value::Null
    );
    assert_eq!(
        editor.ask("hover", json!({"textDocument": {"uri": "file:///none.pas"}})),
        Value::Null
    );
    assert_eq!(editor.faults("a.pas"), [""; 0]);
}

#[test]
fn it_ends_quietly_however_it_is_left() {
    let mut editor = Editor::new(&[]);
    assert_eq!(editor.request("shutdown", Value::Null), Value::Null);
    editor.notify("exit", Value::Null);
    assert_eq!(editor.leave(), 0);

    let mut editor = Editor::new(&[]);
    editor.notify("exit", Value::Null);
    assert_eq!(editor.leave(), 1);

    let mut editor = Editor::new(&[]);
    editor.send_raw(b"Content-Length: 50\r\n\r\n{");
    assert_eq!(editor.leave(), 0);
    assert_eq!(Editor::new(&[]).stop_listening(), 0);
}

#[test]
fn a_pass_that_panics_spoils_its_own_document_alone() {
    fn driver() -> Driver {
        let pass = Pass::new("touchy", |context| {
            assert!(!context.tree().source().text().contains("boom"))
        });
        let pascal = Frontend::new("pascal", ramure_pascal::syntax::analyzer);
        Driver::new("touchy", "1")
            .with_frontend(pascal.with_pipeline(Pipeline::new().with_pass(pass)))
    }
    let (mut editor, _) = Editor::start(&[], driver).greet(json!({}));
    editor.open("a.pas", "program boom; begin end.");
    editor.open("b.pas", "program p; begin end");
    assert_eq!(editor.faults("b.pas").len(), 1);
    assert!(editor.messages[0].contains("panicked"));
}

#[test]
fn a_buffer_with_no_file_goes_by_the_name_of_its_language() {
    let mut editor = Editor::new(&[]);
    let document = json!({"uri": "untitled:1", "languageId": "pascal", "version": 1, "text": "program p; begin x end."});
    editor.notify("textDocument/didOpen", json!({"textDocument": document}));
    editor.open("notes.txt", "");
    assert_eq!(editor.faults("untitled:1"), ["0:17-0:18 undefined-name"]);
    assert!(editor.messages[0].contains("cannot tell the language of notes.txt"));
}
