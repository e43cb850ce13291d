//! An editor, talking to a server on another thread through real pipes.

use std::collections::BTreeMap;
use std::io::{self, BufRead, BufReader, PipeReader, PipeWriter, Read, Write};
use std::thread::{self, JoinHandle};

use ramure_driver::Driver;
use ramure_tests::Project;
use serde_json::{Value, json};

/// Marks the cursor in a text.
const CURSOR: char = '‸';

pub struct Editor {
    pub project: Project,
    /// What the server has shown to the user.
    pub messages: Vec<String>,
    diagnostics: BTreeMap<String, Value>,
    texts: BTreeMap<String, String>,
    /// Where the last text that was opened had its cursor.
    cursor: Value,
    input: PipeWriter,
    output: BufReader<PipeReader>,
    server: JoinHandle<u8>,
}

impl Editor {
    pub fn new(files: &[(&str, &str)]) -> Self {
        let nested = json!({"documentSymbol": {"hierarchicalDocumentSymbolSupport": true}});
        Self::start(files, ramure_cli::driver).greet(json!({"textDocument": nested})).0
    }

    pub fn start(files: &[(&str, &str)], driver: fn() -> Driver) -> Self {
        let (mut stdin, input) = io::pipe().unwrap();
        let (output, mut stdout) = io::pipe().unwrap();
        let serve = move || driver().run_with(["lsp"], &mut stdin, &mut stdout, &mut io::stderr());
        let project = Project::new(files);
        let output = BufReader::new(output);
        let server = thread::spawn(serve);
        Self {
            project,
            messages: Vec::new(),
            diagnostics: BTreeMap::default(),
            texts: BTreeMap::default(),
            cursor: Value::default(),
            input,
            output,
            server,
        }
    }

    pub fn greet(mut self, capabilities: Value) -> (Self, Value) {
        let greeting = self.request("initialize", json!({"capabilities": capabilities}));
        self.notify("initialized", json!({}));
        (self, greeting)
    }

    pub fn uri(&self, name: &str) -> String {
        format!("file://{}", self.project.path(name).display()).replace(' ', "%20")
    }

    pub fn open(&mut self, name: &str, marked: &str) {
        let (before, _) = marked.split_once(CURSOR).unwrap_or_default();
        let last_line = before.rsplit('\n').next().unwrap();
        let position = json!({"line": before.matches('\n').count(), "character": last_line.encode_utf16().count()});
        self.cursor = json!({"textDocument": {"uri": self.uri(name)}, "position": position});
        let text = marked.replace(CURSOR, "");
        let document = json!({"uri": self.uri(name), "languageId": "", "version": 1, "text": text});
        self.texts.insert(name.into(), text);
        self.notify("textDocument/didOpen", json!({"textDocument": document}));
    }

    /// Asks about the last text that was opened, at its cursor.
    pub fn ask(&mut self, method: &str, more: Value) -> Value {
        let mut params = self.cursor.clone();
        params.as_object_mut().unwrap().extend(more.as_object().cloned().unwrap_or_default());
        self.request(&format!("textDocument/{method}"), params)
    }

    /// The result, or else the error.
    pub fn request(&mut self, method: &str, params: Value) -> Value {
        self.send(
            &json!({"jsonrpc": "2.0", "id": 1, "method": method, "params": params}).to_string(),
        );
        let response = self.response();
        response.get("result").unwrap_or(&response["error"]).clone()
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send(&json!({"jsonrpc": "2.0", "method": method, "params": params}).to_string());
    }

    pub fn send(&mut self, body: &str) {
        self.send_raw(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes());
    }

    pub fn send_raw(&mut self, bytes: &[u8]) {
        self.input.write_all(bytes).unwrap();
    }

    pub fn response(&mut self) -> Value {
        loop {
            let mut header = String::new();
            while !header.ends_with("\r\n\r\n") {
                assert_ne!(self.output.read_line(&mut header).unwrap(), 0, "the server has gone");
            }
            let mut body = vec![0; header.split_once(':').unwrap().1.trim().parse().unwrap()];
            self.output.read_exact(&mut body).unwrap();
            let folder = self.project.path("").display().to_string();
            let text =
                String::from_utf8(body).unwrap().replace(&self.uri(""), "").replace(&folder, "");
            let message: Value = serde_json::from_str(&text).unwrap();
            let text_of = |key: &str| message["params"][key].as_str().unwrap().to_owned();
            match message["method"].as_str() {
                None => return message,
                Some("window/showMessage") => self.messages.push(text_of("message")),
                Some("textDocument/publishDiagnostics") => {
                    self.diagnostics
                        .insert(text_of("uri"), message["params"]["diagnostics"].clone());
                }
                Some(_) => {}
            }
        }
    }

    /// The place and the code of each diagnostic of a file, once the server has caught up.
    pub fn faults(&mut self, name: &str) -> Vec<String> {
        self.request("$/ping", Value::Null);
        let all = self.diagnostics[&name.replace(' ', "%20")].as_array().unwrap().iter();
        all.map(|it| format!("{} {}", range(&it["range"]), it["code"].as_str().unwrap())).collect()
    }

    /// An open text after some edits, whose columns must count bytes.
    pub fn edited(&self, name: &str, edits: &Value) -> String {
        let mut text = self.texts[name].clone();
        let offset = |at: &Value| {
            let lines =
                self.texts[name].split_inclusive('\n').take(at["line"].as_u64().unwrap() as usize);
            lines.map(str::len).sum::<usize>() + at["character"].as_u64().unwrap() as usize
        };
        for edit in edits.as_array().unwrap_or_else(|| panic!("{edits}")).iter().rev() {
            let offsets = offset(&edit["range"]["start"])..offset(&edit["range"]["end"]);
            text.replace_range(offsets, edit["newText"].as_str().unwrap());
        }
        text
    }

    /// Closes the server's input, and gives its exit status.
    pub fn leave(self) -> u8 {
        drop(self.input);
        self.server.join().unwrap()
    }

    /// Closes the server's output alone, asks once more, and gives its exit status.
    pub fn stop_listening(mut self) -> u8 {
        self.output = BufReader::new(io::pipe().unwrap().0);
        self.send(r#"{"jsonrpc": "2.0", "id": 2, "method": "shutdown"}"#);
        self.server.join().unwrap()
    }
}

pub fn range(range: &Value) -> String {
    let [start, end] =
        ["start", "end"].map(|key| format!("{}:{}", range[key]["line"], range[key]["character"]));
    format!("{start}-{end}")
}

pub fn location(location: &Value) -> String {
    format!("{} {}", location["uri"].as_str().unwrap(), range(&location["range"]))
}

pub fn each(list: &Value, show: impl Fn(&Value) -> String) -> Vec<String> {
    list.as_array().unwrap_or_else(|| panic!("{list}")).iter().map(show).collect()
}
