//! Source text as people save it.
//!
//! A [`Source`] holds UTF-8 in which every line ends with `\n`, whatever the file held, so that
//! grammars need not think of encodings or line ends. It remembers how it was saved, and gives the
//! same bytes back. Offsets count bytes of the decoded text.

#[cfg(feature = "codespan")]
mod codespan;
mod encoding;
mod line_ends;
mod lines;
pub(crate) mod path;
mod span;

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};
use std::{fmt, ops};

use typed_index_collections::TiVec;

#[cfg(feature = "codespan")]
pub use self::codespan::CodespanMap;
pub use encoding::{Encoding, Unencodable};
pub use line_ends::LineEnd;
pub use lines::{ColumnUnit, Position};
pub use span::{Edit, FileId, Span};

use crate::memory::large_vec;
use line_ends::LineEnds;
use lines::Lines;

/// The size of the largest file that can be read: 256 MiB.
pub const MAX_FILE_BYTES: usize = 256 << 20;

const DOS_END_MARK: char = '\x1a';

/// One decoded text and its name. Cloning it is cheap.
#[derive(Clone)]
pub struct Source(Arc<Decoded>);

/// The files that spans refer to: a main one first, then those that it includes or imports.
#[derive(Clone, Debug, Default)]
pub struct Sources(TiVec<FileId, Source>);

/// Why a file gave no text.
#[derive(Debug)]
pub struct ReadError {
    path: PathBuf,
    cause: ReadCause,
}

#[derive(Debug)]
enum ReadCause {
    Io(io::Error),
    TooLarge,
    Binary,
    Malformed {
        encoding: Encoding,
        offset: usize,
    },
    #[cfg(not(feature = "legacy-encodings"))]
    NotUtf8 {
        offset: usize,
    },
}

struct Decoded {
    path: PathBuf,
    text: String,
    encoding: Encoding,
    line_ends: LineEnds,
    /// The DOS end marks that closed the file.
    tail: String,
    lines: OnceLock<Lines>,
}

impl Source {
    /// A text that is already in memory. `path` names it in messages, and need not exist.
    ///
    /// # Panics
    ///
    /// If the text is longer than 4 GiB. [`Source::from_bytes`] refuses a long text instead.
    pub fn new(path: impl Into<PathBuf>, text: impl Into<String>) -> Self {
        let mut text = text.into();
        assert!(u32::try_from(text.len()).is_ok(), "a source text is limited to 4 GiB");
        let encoding = Encoding::take_mark(&mut text);
        Self::from_text(path.into(), text, encoding)
    }

    /// Reads and decodes a file.
    pub fn read(path: impl AsRef<Path>) -> Result<Self, ReadError> {
        Self::read_in("", path)
    }

    /// Reads a file of a folder. Messages name it by `path` alone, wherever the folder is.
    pub fn read_in(folder: impl AsRef<Path>, path: impl AsRef<Path>) -> Result<Self, ReadError> {
        let path = path.as_ref();
        let fail = |error| ReadError { path: path.into(), cause: ReadCause::Io(error) };
        let file = File::open(folder.as_ref().join(path)).map_err(fail)?;
        let size = file.metadata().map_err(fail)?.len();
        if size > MAX_FILE_BYTES as u64 {
            return Err(ReadError { path: path.into(), cause: ReadCause::TooLarge });
        }
        Self::fill(path.into(), file, large_vec(size as usize))
    }

    /// Reads and decodes a stream, such as standard input.
    pub fn from_reader(path: impl Into<PathBuf>, reader: impl Read) -> Result<Self, ReadError> {
        Self::fill(path.into(), reader, Vec::new())
    }

    /// Decodes UTF-8 with or without a mark, UTF-16 with a mark, and else Windows-1252. That
    /// one takes the feature `legacy-encodings`.
    pub fn from_bytes(path: impl Into<PathBuf>, bytes: Vec<u8>) -> Result<Self, ReadError> {
        let path = path.into();
        if bytes.len() > MAX_FILE_BYTES {
            return Err(ReadError { path, cause: ReadCause::TooLarge });
        }
        match encoding::decode(bytes) {
            Ok((text, encoding)) => Ok(Self::from_text(path, text, encoding)),
            Err(cause) => Err(ReadError { path, cause }),
        }
    }

    /// The name under which the text was read.
    pub fn path(&self) -> &Path {
        &self.0.path
    }

    /// The decoded text.
    #[inline]
    pub fn text(&self) -> &str {
        &self.0.text
    }

    /// The encoding that the file had.
    pub fn encoding(&self) -> Encoding {
        self.0.encoding
    }

    /// The line end that most lines of the file had.
    pub fn line_end(&self) -> LineEnd {
        self.0.line_ends.usual()
    }

    /// The line and column of an offset, with columns counted in characters.
    pub fn position(&self, offset: usize) -> Position {
        self.position_in(ColumnUnit::Characters, offset)
    }

    /// The line and column of an offset, with columns counted in `unit`.
    pub fn position_in(&self, unit: ColumnUnit, offset: usize) -> Position {
        let offset = offset.min(self.text().len());
        let line = self.lines().index_of(offset);
        let start = self.line_range(line).start;
        let width = match (unit, self.encoding()) {
            (ColumnUnit::Bytes, Encoding::Utf8 | Encoding::Utf8WithMark) => offset - start,
            _ => self.lines().characters(self.text(), start..offset),
        };
        Position { line: line + 1, column: width + 1 }
    }

    /// The offsets of a line, counted from 0, with its line end. Empty past the last line.
    pub fn line_range(&self, index: usize) -> ops::Range<usize> {
        let start = |index| self.lines().start(index).unwrap_or(self.text().len());
        start(index)..start(index + 1)
    }

    /// Saves another text as this one was saved: same encoding, mark, usual line end and end mark.
    pub fn encode(&self, text: &str) -> Result<Vec<u8>, Unencodable> {
        self.encoding().encode(self.line_end().apply(text) + &self.0.tail)
    }

    /// The file's own bytes with `edits` made, and all else untouched, mixed line ends included.
    /// An edit that overlaps an earlier one is left out.
    pub fn encode_edited(&self, edits: &[Edit]) -> Result<Vec<u8>, Unencodable> {
        let mut edits: Vec<&Edit> = edits.iter().collect();
        edits.sort_by_key(|edit| (edit.span.start(), edit.span.end()));
        let mut saved = String::new();
        let mut done = 0;
        for edit in edits {
            if edit.span.start() >= done {
                self.0.line_ends.restore(self.text(), done..edit.span.start(), &mut saved);
                saved += &self.line_end().apply(&edit.text);
                done = edit.span.end();
            }
        }
        self.0.line_ends.restore(self.text(), done..self.text().len(), &mut saved);
        self.encoding().encode(saved + &self.0.tail)
    }

    fn fill(path: PathBuf, reader: impl Read, mut bytes: Vec<u8>) -> Result<Self, ReadError> {
        match reader.take(MAX_FILE_BYTES as u64 + 1).read_to_end(&mut bytes) {
            Ok(_) => Self::from_bytes(path, bytes),
            Err(error) => Err(ReadError { path, cause: ReadCause::Io(error) }),
        }
    }

    fn from_text(path: PathBuf, mut text: String, encoding: Encoding) -> Self {
        let tail = text[text.trim_end_matches(DOS_END_MARK).len()..].to_owned();
        text.truncate(text.len() - tail.len());
        let (text, line_ends) = LineEnds::normalize(text);
        Self(Arc::new(Decoded { path, text, encoding, line_ends, tail, lines: OnceLock::new() }))
    }

    fn lines(&self) -> &Lines {
        self.0.lines.get_or_init(|| Lines::new(self.text()))
    }
}

impl AsRef<str> for Source {
    fn as_ref(&self) -> &str {
        self.text()
    }
}

impl fmt::Debug for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Source").field(&self.path()).finish()
    }
}

impl Sources {
    /// Adds a file. The first one gets [`FileId::MAIN`].
    pub fn add(&mut self, source: Source) -> FileId {
        self.0.push_and_get_key(source)
    }

    /// The text under a span.
    #[inline]
    pub fn text(&self, span: Span) -> &str {
        &self[span.file()].text()[span.range()]
    }

    /// Every file, the main one first.
    pub fn iter(&self) -> impl Iterator<Item = (FileId, &Source)> {
        self.0.iter_enumerated()
    }
}

impl From<Source> for Sources {
    fn from(main: Source) -> Self {
        Self(vec![main].into())
    }
}

impl ops::Index<FileId> for Sources {
    type Output = Source;

    #[inline]
    fn index(&self, file: FileId) -> &Source {
        &self.0[file]
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "cannot read {}: ", self.path.display())?;
        match &self.cause {
            ReadCause::Io(error) => match error.kind() {
                io::ErrorKind::NotFound => write!(f, "there is no such file"),
                io::ErrorKind::IsADirectory => write!(f, "it is a folder"),
                io::ErrorKind::PermissionDenied => write!(f, "permission denied"),
                _ => write!(f, "{error}"),
            },
            #[cfg(not(feature = "legacy-encodings"))]
            ReadCause::NotUtf8 { offset } => write!(
                f,
                "byte {offset} is not UTF-8, and this program was built without the feature \
                 `legacy-encodings` of Ramure"
            ),
            ReadCause::TooLarge => {
                write!(f, "it is over the limit of {} MiB", MAX_FILE_BYTES >> 20)
            }
            ReadCause::Binary => {
                write!(f, "it holds NUL bytes, so it is binary, or UTF-16 with no byte-order mark")
            }
            ReadCause::Malformed { encoding, offset } => {
                write!(
                    f,
                    "it starts with the mark of {encoding}, but byte {offset} breaks that encoding"
                )
            }
        }
    }
}

impl std::error::Error for ReadError {}

#[cfg(test)]
mod tests;
