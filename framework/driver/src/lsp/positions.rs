//! Between offsets and the protocol's positions, whose columns count what the client asked for.

use std::ops;

use gen_lsp_types::{Position, Range};
use ramure::Source;
use ramure::source::Encoding;

const BYTE_ORDER_MARK: &str = "\u{feff}";

/// What a column counts.
#[derive(Clone, Copy, Default)]
pub(super) enum Unit {
    Utf8,
    #[default]
    Utf16,
    Utf32,
}

impl Unit {
    pub fn named(name: &str) -> Option<Self> {
        [Self::Utf8, Self::Utf16, Self::Utf32].into_iter().find(|unit| unit.name() == name)
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Utf8 => "utf-8",
            Self::Utf16 => "utf-16",
            Self::Utf32 => "utf-32",
        }
    }

    pub fn width(self, text: &str) -> u32 {
        (match self {
            Self::Utf8 => text.len(),
            Self::Utf16 => text.encode_utf16().count(),
            Self::Utf32 => text.chars().count(),
        }) as u32
    }

    pub fn position(self, source: &Source, offset: usize) -> Position {
        let place = source.position(offset);
        let start = source.line_range(place.line - 1).start;
        let before = &source.text()[start..offset.min(source.text().len())];
        let is_ascii = before.len() == place.column - 1;
        let width = if is_ascii { before.len() as u32 } else { self.width(before) };
        let line = place.line as u32 - 1;
        Position { line, character: self.hidden(source, line) + width }
    }

    pub fn range(self, source: &Source, offsets: ops::Range<usize>) -> Range {
        Range {
            start: self.position(source, offsets.start),
            end: self.position(source, offsets.end),
        }
    }

    pub fn offset(self, source: &Source, Position { line, character }: Position) -> usize {
        let character = character.saturating_sub(self.hidden(source, line));
        let start = source.line_range(line as usize).start;
        start + self.offset_in(&source.text()[start..], Position { line: 0, character })
    }

    /// An offset of a text with any line ends. A position past the end of its line is at that end.
    pub fn offset_in(self, text: &str, Position { line, character }: Position) -> usize {
        let mut rest = text;
        for _ in 0..line {
            let Some(end) = rest.find(['\n', '\r']) else { return text.len() };
            rest = rest[end..].strip_prefix("\r\n").unwrap_or(&rest[end + 1..]);
        }
        let mut width = 0;
        let is_past = |&(_, next): &(usize, char)| {
            width += self.width(next.encode_utf8(&mut [0; 4]));
            width > character || next == '\n' || next == '\r'
        };
        text.len() - rest.len() + rest.char_indices().find(is_past).map_or(rest.len(), |(at, _)| at)
    }

    /// The columns before a line's text: a client that sent a byte-order mark counts it.
    pub fn hidden(self, source: &Source, line: u32) -> u32 {
        let has_mark = line == 0 && source.encoding() == Encoding::Utf8WithMark;
        if has_mark { self.width(BYTE_ORDER_MARK) } else { 0 }
    }
}
