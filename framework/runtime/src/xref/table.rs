//! The aligned table of names.

use std::fmt::{self, Write};

use unicode_width::UnicodeWidthStr;

use super::{CrossReferences, Entry};
use crate::names::Role;

const HEADINGS: [&str; 4] = ["name", "kind", "scope", "declared"];
/// A longer cell pushes the rest of its own line, so that one long name does not spoil the table.
const WIDEST_COLUMN: usize = 32;
const GAP: usize = 2;
const USES_PER_LINE: usize = 8;

/// What the table says of one name, before it is aligned.
struct Row {
    /// The cells, and then the lines of uses.
    text: Box<str>,
    cell_ends: [usize; 4],
}

pub(super) fn write(references: CrossReferences<'_>, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    if references.names().is_none() {
        return Ok(());
    }
    // Rows are made in the order of the text: alphabetical order would jump all over a large tree.
    let (mut rows, mut scratch) = (Vec::new(), String::new());
    let mut widths = HEADINGS.map(str::len);
    for entry in references.entries() {
        let row = Row::new(&entry, &mut scratch)?;
        for (widest, cell) in widths.iter_mut().zip(row.cells()) {
            *widest = cell.width().min(WIDEST_COLUMN).max(*widest);
        }
        rows.push(row);
    }
    rows.sort_by_cached_key(|row| super::alphabetical_key(row.cells()[0]));

    let blanks = " ".repeat(WIDEST_COLUMN + GAP);
    let mut write_line = |cells: [&str; 4], uses: &str| {
        scratch.clear();
        for (cell, width) in cells.into_iter().zip(widths) {
            scratch.extend([cell, &blanks[..width.saturating_sub(cell.width()) + GAP]]);
        }
        writeln!(f, "{scratch}{uses}")
    };
    write_line(HEADINGS, "uses")?;
    for row in &rows {
        let mut cells = row.cells();
        for uses in row.use_lines() {
            write_line(std::mem::take(&mut cells), uses)?;
        }
    }
    Ok(())
}

impl Row {
    fn new(entry: &Entry<'_>, text: &mut String) -> Result<Self, fmt::Error> {
        text.clear();
        let place = entry.place.map_or_else(|| "predefined".into(), |place| place.to_string());
        let cells = [entry.name, entry.kind, &entry.scope, &place];
        let cell_ends = cells.map(|cell| {
            text.push_str(cell);
            text.len()
        });
        if entry.uses.is_empty() {
            text.push_str("none");
        }
        for role in Role::ALL {
            let mut uses = entry.uses.iter().filter(|(_, own)| *own == role).peekable();
            while uses.peek().is_some() {
                write!(text, "{role:7}")?;
                for (place, _) in uses.by_ref().take(USES_PER_LINE) {
                    write!(text, " {place}")?;
                }
                text.push('\n');
            }
        }
        Ok(Self { text: text.as_str().into(), cell_ends })
    }

    fn cells(&self) -> [&str; 4] {
        let mut start = 0;
        self.cell_ends.map(|end| &self.text[std::mem::replace(&mut start, end)..end])
    }

    fn use_lines(&self) -> impl Iterator<Item = &str> {
        let [.., start] = self.cell_ends;
        self.text[start..].lines()
    }
}
