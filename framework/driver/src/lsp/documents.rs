//! The texts that the editor has open. They take the place of their files.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use gen_lsp_types::{TextDocumentContentChangeEvent as Change, TextDocumentItem, Uri};
use ramure::Source;
use ramure::source::ReadError;

use super::positions::Unit;
use super::uri;

#[derive(Default)]
pub(super) struct Documents(pub BTreeMap<PathBuf, Document>);

pub(super) struct Document {
    pub uri: Uri,
    pub version: i32,
    /// What the editor calls its language.
    pub language: String,
    text: String,
}

impl Documents {
    pub fn load(&self, path: &Path) -> Result<Source, ReadError> {
        match self.0.get(path) {
            Some(document) => Source::from_bytes(path, document.text.clone().into_bytes()),
            // An editor does not count the byte-order mark of a file that it has yet to open.
            None => {
                Source::read(path).map(|file| Source::new(path, file.line_end().apply(file.text())))
            }
        }
    }

    /// The name that the editor itself gave, where there is one.
    pub fn uri(&self, path: &Path) -> Uri {
        match self.0.get(path) {
            Some(document) => document.uri.clone(),
            None => uri::of_path(path),
        }
    }
}

impl Document {
    pub fn new(TextDocumentItem { uri, language_id, version, text }: TextDocumentItem) -> Self {
        Self { uri, version, language: language_id.to_string(), text }
    }

    pub fn edit(&mut self, change: Change, unit: Unit) {
        match change {
            Change::TextDocumentContentChangeWholeDocument(whole) => self.text = whole.text,
            Change::TextDocumentContentChangePartial(part) => {
                let [start, end] =
                    [part.range.start, part.range.end].map(|at| unit.offset_in(&self.text, at));
                self.text.replace_range(start.min(end)..start.max(end), &part.text);
            }
        }
    }
}
