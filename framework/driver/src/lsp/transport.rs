//! Reads messages, and finds the next one after one that is malformed.

use std::io::{self, BufRead, BufReader, Read};

use lsp_server::{ErrorCode, Message};
use serde_json::Value;

/// Escapes may double the size of the largest source file.
const LONGEST_MESSAGE: u64 = 2 * ramure::source::MAX_FILE_BYTES as u64;
/// A real header has some tens of bytes. A longer line is no message of the protocol.
const LONGEST_HEADER: u64 = 1 << 12;
const LENGTH: &str = "content-length:";

pub(super) struct Inbox<R>(BufReader<R>);

/// A message that can't be understood.
pub(super) struct Malformed {
    /// Null unless it has one.
    pub id: Value,
    pub code: ErrorCode,
    pub reason: String,
}

impl<R: Read> Inbox<R> {
    pub fn new(input: R) -> Self {
        Self(BufReader::with_capacity(crate::console::PIPE_BYTES, input))
    }

    /// Whether more has arrived already.
    pub fn has_more(&self) -> bool {
        !self.0.buffer().is_empty()
    }

    /// The next message, or nothing once the input is closed or broken.
    pub fn next(&mut self) -> Option<Result<Message, Malformed>> {
        let length = self.headers().ok()??;
        let Some(length) = length.trim().parse().ok().filter(|&it| it <= LONGEST_MESSAGE) else {
            let reason = format!("Content-Length must be a number up to {LONGEST_MESSAGE}");
            return Some(Err(Malformed { id: Value::Null, code: ErrorCode::ParseError, reason }));
        };
        let mut body = Vec::new();
        let read = self.0.by_ref().take(length).read_to_end(&mut body).ok()?;
        if read as u64 != length {
            return None;
        }
        Some(decode(&body))
    }

    /// Passes over all up to the blank line after a `Content-Length`, and gives its value.
    fn headers(&mut self) -> io::Result<Option<String>> {
        let mut length = None;
        loop {
            let mut bytes = Vec::new();
            if self.0.by_ref().take(LONGEST_HEADER).read_until(b'\n', &mut bytes)? == 0 {
                return Ok(None);
            }
            // What is left of a bad message may stand before the header, on its line.
            let line = String::from_utf8_lossy(&bytes).to_ascii_lowercase();
            if let Some((_, value)) = line.rsplit_once(LENGTH) {
                length = Some(value.to_owned());
            } else if line.trim().is_empty() && length.is_some() {
                return Ok(length);
            }
        }
    }
}

fn decode(body: &[u8]) -> Result<Message, Malformed> {
    let value: Value = serde_json::from_slice(body).map_err(|error| Malformed {
        id: Value::Null,
        code: ErrorCode::ParseError,
        reason: error.to_string(),
    })?;
    let id = value.get("id").cloned().unwrap_or_default();
    match serde_json::from_value(value) {
        Ok(Message::Notification(_)) if !id.is_null() => None,
        message => message.ok(),
    }
    .ok_or_else(|| Malformed {
        id,
        code: ErrorCode::InvalidRequest,
        reason: "this is no request, response or notification".into(),
    })
}
