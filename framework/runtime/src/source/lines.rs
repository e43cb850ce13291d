use std::fmt;
use std::ops::Range;

use serde::{Deserialize, Serialize};

/// The bytes between two entries of the index. A position reads at most so many, and the index
/// takes 3% of the text.
const BLOCK: usize = 256;

/// A place as people count it, from line 1 and column 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Position {
    /// The line, from 1.
    pub line: usize,
    /// The column, from 1. A tab is one column.
    pub column: usize,
}

/// What a column counts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum ColumnUnit {
    /// Unicode characters.
    #[default]
    Characters,
    /// Bytes of the file as saved. In UTF-16, characters.
    Bytes,
}

/// Finds positions in a time that does not depend on the length of the line.
pub(super) struct Lines {
    starts: Vec<u32>,
    /// The line in which each block of bytes starts.
    first_lines: Vec<u32>,
    /// How many characters come before each block of bytes. Empty for ASCII text.
    characters_before: Vec<u32>,
}

impl Lines {
    pub(super) fn new(text: &str) -> Self {
        let after_line_ends = memchr::memchr_iter(b'\n', text.as_bytes()).map(|at| at as u32 + 1);
        let mut characters_before = Vec::new();
        if !text.is_ascii() {
            let mut total = 0;
            characters_before.push(0);
            characters_before.extend(text.as_bytes().chunks(BLOCK).map(|block| {
                total += count_characters(block) as u32;
                total
            }));
        }
        let starts: Vec<u32> = [0].into_iter().chain(after_line_ends).collect();
        let mut first_lines = Vec::new();
        for (line, &next) in
            starts[1..].iter().chain([&(text.len() as u32).saturating_add(1)]).enumerate()
        {
            first_lines.resize((next as usize).div_ceil(BLOCK), line as u32);
        }
        Self { starts, first_lines, characters_before }
    }

    pub(super) fn index_of(&self, offset: usize) -> usize {
        let first = self.first_lines[offset / BLOCK] as usize;
        first
            + self.starts[first + 1..].iter().take_while(|&&start| start as usize <= offset).count()
    }

    pub(super) fn start(&self, index: usize) -> Option<usize> {
        self.starts.get(index).map(|&start| start as usize)
    }

    pub(super) fn characters(&self, text: &str, range: Range<usize>) -> usize {
        if self.characters_before.is_empty() {
            return range.len();
        }
        let before = |offset: usize| {
            let rest = &text.as_bytes()[offset / BLOCK * BLOCK..offset];
            self.characters_before[offset / BLOCK] as usize + count_characters(rest)
        };
        before(range.end) - before(range.start)
    }
}

fn count_characters(utf8: &[u8]) -> usize {
    utf8.iter().filter(|&&byte| byte & 0xc0 != 0x80).count()
}

impl fmt::Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.line, self.column)
    }
}
