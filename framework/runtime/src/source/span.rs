use std::ops::Range;

crate::ids! {
    /// A file of a [`Sources`](super::Sources).
    pub struct FileId;
}

impl FileId {
    /// The file that was asked for, as against those that it brings in.
    pub const MAIN: Self = Self::new(0);
}

/// A range of bytes in one file. Spans order by file, then by start.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    file: FileId,
    start: u32,
    end: u32,
}

/// A text to put in the place of a span.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edit {
    /// What goes away. It is empty for an insertion.
    pub span: Span,
    /// What comes in its place.
    pub text: String,
}

impl Span {
    /// The bytes `range` of `file`.
    #[inline]
    pub const fn new(file: FileId, range: Range<usize>) -> Self {
        Self { file, start: range.start as u32, end: range.end as u32 }
    }

    /// The file in which the span lies.
    #[inline]
    pub fn file(self) -> FileId {
        self.file
    }

    /// The offset of the first byte.
    #[inline]
    pub fn start(self) -> usize {
        self.start as usize
    }

    /// The offset just past the last byte.
    #[inline]
    pub fn end(self) -> usize {
        self.end as usize
    }

    /// The offsets, ready to index the file's text.
    #[inline]
    pub fn range(self) -> Range<usize> {
        self.start()..self.end()
    }

    /// Whether the span is only a place between two bytes.
    pub fn is_empty(self) -> bool {
        self.start == self.end
    }

    /// The empty span where this one starts.
    pub fn at_start(self) -> Self {
        Self { end: self.start, ..self }
    }

    /// The empty span where this one ends.
    pub fn at_end(self) -> Self {
        Self { start: self.end, ..self }
    }

    /// The smallest span that covers both, or this one if `other` is in another file.
    pub fn to(self, other: Self) -> Self {
        if self.file != other.file {
            return self;
        }
        Self { file: self.file, start: self.start.min(other.start), end: self.end.max(other.end) }
    }
}
