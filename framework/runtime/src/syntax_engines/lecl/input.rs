use super::bytes::bytes_of;
use crate::source::{Encoding, FileId, Source, Span};

/// One file, as LECL reads it.
pub(super) struct Input {
    pub file: FileId,
    pub source: Source,
    pub cursor: Cursor,
    bytes: Vec<u8>,
    /// The offset in the decoded text of each byte, where the two differ.
    offsets: Vec<u32>,
}

#[derive(Clone, Default)]
pub(super) struct Cursor {
    /// How many bytes of the file have been read.
    pub at: usize,
    /// Characters that are not the file's and come first, the next one last.
    pub pushed: Vec<u8>,
}

impl Input {
    pub fn new(file: FileId, source: Source, codes: Option<&[u8]>) -> Self {
        let text = source.text();
        let mut bytes = bytes_of(text, source.encoding()).into_owned();
        if let Some(codes) = codes {
            for byte in &mut bytes {
                *byte = codes[usize::from(*byte)];
            }
        }
        let mut offsets = Vec::new();
        if bytes.len() != text.len() {
            offsets.extend(text.char_indices().map(|(at, _)| at as u32).chain([text.len() as u32]));
        }
        Self { file, source, cursor: Cursor::default(), bytes, offsets }
    }

    /// The character `ahead` places after the next one.
    #[inline]
    pub fn peek(&self, ahead: usize) -> Option<u8> {
        let Cursor { at, pushed } = &self.cursor;
        match ahead.checked_sub(pushed.len()) {
            Some(ahead) => self.bytes.get(at + ahead).copied(),
            None => Some(pushed[pushed.len() - 1 - ahead]),
        }
    }

    #[inline]
    pub fn advance(&mut self) {
        if self.cursor.pushed.pop().is_none() && self.cursor.at < self.bytes.len() {
            self.cursor.at += 1;
        }
    }

    /// Makes `bytes` the next characters. Those that were just read after `floor` keep their place.
    pub fn unread(&mut self, bytes: &[u8], floor: usize) {
        let Cursor { at, pushed } = &mut self.cursor;
        for &byte in bytes.iter().rev() {
            if pushed.is_empty() && *at > floor && self.bytes[*at - 1] == byte {
                *at -= 1;
            } else {
                pushed.push(byte);
            }
        }
    }

    pub fn is_in_first_column(&self, ahead: usize) -> bool {
        self.before(ahead).last().is_none_or(|&byte| byte == b'\n')
    }

    pub fn column(&self, ahead: usize) -> usize {
        1 + self.before(ahead).iter().rev().take_while(|&&byte| byte != b'\n').count()
    }

    /// How many bytes the next character has.
    pub fn width(&self) -> usize {
        let Cursor { at, pushed } = &self.cursor;
        if !pushed.is_empty() || self.source.encoding() == Encoding::Windows1252 {
            return 1;
        }
        self.offset(at + 1).saturating_sub(*at).max(1)
    }

    /// From the byte `start` to the next one to read.
    pub fn span_from(&self, start: usize) -> Span {
        self.span(start.min(self.cursor.at), self.cursor.at)
    }

    pub fn span(&self, start: usize, end: usize) -> Span {
        Span::new(self.file, self.offset(start)..self.offset(end))
    }

    /// A place inside a character counts as its end.
    fn offset(&self, at: usize) -> usize {
        let text = self.source.text();
        match self.offsets.get(at) {
            Some(&offset) => offset as usize,
            None if at >= self.bytes.len() => text.len(),
            None => (at..).find(|&at| text.is_char_boundary(at)).unwrap_or(at),
        }
    }

    fn before(&self, ahead: usize) -> &[u8] {
        let end = self.cursor.at + ahead.saturating_sub(self.cursor.pushed.len());
        &self.bytes[..end.min(self.bytes.len())]
    }
}
