//! The language server. No other module knows the protocol.
//!
//! It has one thread, and takes messages in order. A burst of changes is analysed once, at its end.

mod capabilities;
mod documents;
mod features;
mod positions;
mod publisher;
mod roots;
mod transport;
mod uri;
mod view;
mod workspace;

use std::io::{self, Write};
use std::panic::{AssertUnwindSafe, catch_unwind};

use gen_lsp_types::{
    DidChangeTextDocumentParams, DidCloseTextDocumentParams, DidOpenTextDocumentParams,
    MessageType, ShowMessageParams,
};
use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use serde::Serialize;
use serde_json::{Value, from_value, json};

use crate::Driver;
use crate::console::{Console, Failure, Status};
use crate::language::LanguageOptions;
use capabilities::Client;
use documents::Document;
use publisher::Publisher;
use transport::{Inbox, Malformed};
use workspace::Workspace;

const CHANGE: &str = "textDocument/didChange";

struct Server<'a> {
    driver: &'a Driver,
    output: &'a mut dyn Write,
    stage: Stage,
    client: Client,
    workspace: Workspace<'a>,
    publisher: Publisher,
    /// Whether the editor may have diagnostics that are out of date.
    owes_news: bool,
    requests_sent: i32,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Stage {
    Starting,
    Running,
    ShutDown,
}

/// Why a request has no result.
struct Refusal(ErrorCode, String);

/// Answers the editor until it says `exit` or closes a stream.
pub(crate) fn serve(
    driver: &Driver,
    options: &LanguageOptions,
    console: &mut Console<'_>,
) -> Result<(), Failure> {
    let no_options = LanguageOptions::default();
    let mut inbox = Inbox::new(&mut *console.stdin);
    let mut server = Server {
        driver,
        output: &mut console.stdout,
        stage: Stage::Starting,
        client: Client::default(),
        workspace: Workspace::new(driver, options, &no_options),
        publisher: Publisher::default(),
        owes_news: false,
        requests_sent: 0,
    };
    while let Some(message) = inbox.next() {
        if !matches!(&message, Ok(Message::Notification(it)) if it.method == CHANGE) {
            server.catch_up()?;
        }
        match message {
            Ok(Message::Notification(it)) if it.method == "exit" => {
                let is_orderly = server.stage == Stage::ShutDown;
                console.raise(if is_orderly { Status::Success } else { Status::Errors });
                return Ok(());
            }
            Ok(Message::Notification(notification)) => server.heed(notification)?,
            Ok(Message::Request(request)) => server.answer(request)?,
            Ok(Message::Response(_)) => {}
            Err(malformed) => server.reject(malformed)?,
        }
        if !inbox.has_more() {
            server.catch_up()?;
        }
    }
    Ok(())
}

impl Server<'_> {
    fn answer(&mut self, Request { id, method, params }: Request) -> io::Result<()> {
        let refuse = |code, reason: &str| Err(Refusal(code, reason.to_owned()));
        let result = match (self.stage, method.as_str()) {
            (Stage::Starting, "initialize") => {
                self.stage = Stage::Running;
                self.client = Client::new(&params);
                self.workspace.unit = self.client.unit;
                Ok(self.client.greeting(self.driver))
            }
            (Stage::Starting, _) => {
                refuse(ErrorCode::ServerNotInitialized, "send `initialize` first")
            }
            (Stage::ShutDown, _) => refuse(ErrorCode::InvalidRequest, "the server is shut down"),
            (Stage::Running, "initialize") => {
                refuse(ErrorCode::InvalidRequest, "that is done already")
            }
            (Stage::Running, "shutdown") => {
                self.stage = Stage::ShutDown;
                Ok(Value::Null)
            }
            (Stage::Running, _) => {
                guarded(|| features::answer(&method, params, &self.workspace, self.client))
                    .unwrap_or_else(|reason| Err(Refusal(ErrorCode::InternalError, reason)))
            }
        };
        self.send(match result {
            Ok(value) => Response { id, response_result: Ok(value) },
            Err(Refusal(code, reason)) => Response::new_err(id, code as i32, reason),
        })
    }

    fn heed(&mut self, Notification { method, params }: Notification) -> io::Result<()> {
        if self.stage != Stage::Running {
            return Ok(());
        }
        match guarded(|| self.update(&method, params)) {
            Ok(Ok(())) => Ok(()),
            Ok(Err(error)) => {
                self.tell(MessageType::Log, format!("{method} is malformed: {error}"))
            }
            Err(reason) => self.tell(MessageType::Error, reason),
        }
    }

    fn update(&mut self, method: &str, params: Value) -> serde_json::Result<()> {
        let workspace = &mut self.workspace;
        match method {
            "textDocument/didOpen" => {
                let DidOpenTextDocumentParams { text_document } = from_value(params)?;
                let path = uri::path_of(&text_document.uri);
                workspace.forget(&path);
                workspace.documents.0.insert(path.clone(), Document::new(text_document));
                workspace.admit(&path);
            }
            CHANGE => {
                let DidChangeTextDocumentParams { text_document, content_changes } =
                    from_value(params)?;
                let path = uri::path_of(&text_document.text_document_identifier.uri);
                if let Some(document) = workspace.documents.0.get_mut(&path) {
                    document.version = text_document.version;
                    for it in content_changes {
                        document.edit(it, workspace.unit);
                    }
                    workspace.outdate(&path);
                }
            }
            "textDocument/didClose" => {
                let DidCloseTextDocumentParams { text_document } = from_value(params)?;
                workspace.forget(&uri::path_of(&text_document.uri));
            }
            "textDocument/didSave" | "workspace/didChangeWatchedFiles" => workspace.outdate_all(),
            _ => return Ok(()),
        }
        self.owes_news = true;
        Ok(())
    }

    /// Reloads the grammars that were saved, analyses what has changed, and tells the editor.
    fn catch_up(&mut self) -> io::Result<()> {
        if self.stage != Stage::Running {
            return Ok(());
        }
        let is_reloaded = guarded(|| self.workspace.reload()).unwrap_or(false);
        if !is_reloaded && !std::mem::take(&mut self.owes_news) {
            return Ok(());
        }
        self.workspace.analyze();
        for ShowMessageParams { kind, message } in std::mem::take(&mut self.workspace.notices) {
            self.tell(kind, message)?;
        }
        for news in guarded(|| self.publisher.news(&self.workspace)).unwrap_or_default() {
            self.notify("textDocument/publishDiagnostics", news)?;
        }
        if is_reloaded && self.client.can_refresh_colours {
            self.requests_sent += 1;
            let method = "workspace/semanticTokens/refresh".to_owned();
            self.send(Request::new(self.requests_sent.into(), method, ()))?;
        }
        Ok(())
    }

    /// The protocol answers such a message with a null id, which a [`Response`] can't have.
    fn reject(&mut self, Malformed { id, code, reason }: Malformed) -> io::Result<()> {
        let error = json!({ "code": code as i32, "message": reason });
        let body = json!({ "jsonrpc": "2.0", "id": id, "error": error }).to_string();
        write!(self.output, "Content-Length: {}\r\n\r\n{body}", body.len())?;
        self.output.flush()
    }

    fn tell(&mut self, kind: MessageType, message: String) -> io::Result<()> {
        let method =
            if kind == MessageType::Log { "window/logMessage" } else { "window/showMessage" };
        self.notify(method, ShowMessageParams { kind, message })
    }

    fn notify(&mut self, method: &str, params: impl Serialize) -> io::Result<()> {
        self.send(Notification::new(method.to_owned(), params))
    }

    fn send(&mut self, message: impl Into<Message>) -> io::Result<()> {
        message.into().write(&mut self.output)
    }
}

/// A front end's own passes run here, and one that panics must not take the server with it.
fn guarded<T>(work: impl FnOnce() -> T) -> Result<T, String> {
    catch_unwind(AssertUnwindSafe(work)).map_err(|payload| {
        let text = payload.downcast_ref::<String>().map(String::as_str);
        let text = text.or_else(|| payload.downcast_ref::<&str>().copied());
        format!("the analysis panicked: {}", text.unwrap_or("it gave no reason"))
    })
}
