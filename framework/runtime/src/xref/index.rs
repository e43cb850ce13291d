//! Rows about names, in alphabetical order.
//!
//! They are made in the order of the text, since alphabetical order would jump all over a large
//! tree, and kept in one string, since it would jump all over the heap too.

use std::fmt;
use std::ops::Range;

use super::{CrossReferences, Entry};

/// How many bytes of a name are compared with no look at the name. They make one `u128`, and tell
/// most names apart.
const PREFIX: usize = 16;

/// For each name a row of `CELLS` texts.
pub(super) struct Index<const CELLS: usize> {
    text: String,
    rows: Vec<Row<CELLS>>,
}

struct Row<const CELLS: usize> {
    /// The start of the name in small letters, as a number that sorts alike.
    prefix: u128,
    /// The cells follow it.
    name: Range<usize>,
    lengths: [usize; CELLS],
}

impl<const CELLS: usize> Index<CELLS> {
    /// `write` makes the cells of an entry, which come to it empty.
    pub fn new(
        references: CrossReferences<'_>,
        mut write: impl FnMut(&Entry<'_>, &mut [String; CELLS]) -> fmt::Result,
    ) -> Result<Self, fmt::Error> {
        let mut text = String::new();
        let mut rows = Vec::new();
        let mut cells = [const { String::new() }; CELLS];
        for entry in references.entries() {
            for cell in &mut cells {
                cell.clear();
            }
            write(&entry, &mut cells)?;
            text.push_str(entry.name);
            let start = text.len();
            text.extend(cells.iter().map(String::as_str));
            let lengths = cells.each_ref().map(String::len);
            rows.push(Row {
                prefix: prefix(entry.name),
                name: start - entry.name.len()..start,
                lengths,
            });
        }
        rows.sort_unstable_by_key(|row| (row.prefix, row.name.start));
        for alike in rows.chunk_by_mut(|one, other| one.prefix == other.prefix) {
            if alike[0].prefix as u8 != 0 {
                alike.sort_by_cached_key(|row| text[row.name.clone()].to_lowercase());
            }
        }
        Ok(Self { text, rows })
    }

    /// Each name, and its cells.
    pub fn rows(&self) -> impl Iterator<Item = (&str, [&str; CELLS])> {
        self.rows.iter().map(|row| {
            let mut end = row.name.end;
            let cells = row.lengths.map(|length| {
                end += length;
                &self.text[end - length..end]
            });
            (&self.text[row.name.clone()], cells)
        })
    }
}

/// Its last byte is 0 if the whole name fits.
fn prefix(name: &str) -> u128 {
    let mut bytes = [0; PREFIX];
    for (to, from) in bytes.iter_mut().zip(name.to_lowercase().bytes()) {
        *to = from;
    }
    u128::from_be_bytes(bytes)
}
