//! The aligned table of names.

use std::fmt::{self, Write};

use unicode_width::UnicodeWidthStr;

use super::index::Index;
use super::{CrossReferences, Entry};
use crate::names::Role;

const HEADINGS: [&str; 4] = ["name", "kind", "scope", "declared"];
/// A longer cell pushes the rest of its own line, so that one long name does not spoil the table.
const WIDEST_COLUMN: usize = 32;
/// The spaces between two columns.
const GAP: usize = 2;
/// So many places, after the other columns, fill about a line. Snapshots depend on it.
const USES_PER_LINE: usize = 8;

pub(super) fn write(references: CrossReferences<'_>, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    if references.names().is_none() {
        return Ok(());
    }
    let mut widths = HEADINGS.map(str::len);
    let index = Index::new(references, |entry, [kind, scope, place, uses]| {
        kind.push_str(entry.kind);
        scope.push_str(&entry.scope);
        match entry.place {
            Some(declared) => write!(place, "{declared}")?,
            None => place.push_str("predefined"),
        }
        for (widest, cell) in widths.iter_mut().zip([entry.name, kind, scope, place]) {
            *widest = cell.width().min(WIDEST_COLUMN).max(*widest);
        }
        write_uses(entry, uses)
    })?;

    let blanks = " ".repeat(WIDEST_COLUMN + GAP);
    let mut scratch = String::new();
    let mut write_line = |cells: [&str; 4], uses: &str| {
        scratch.clear();
        for (cell, width) in cells.into_iter().zip(widths) {
            scratch.extend([cell, &blanks[..width.saturating_sub(cell.width()) + GAP]]);
        }
        writeln!(f, "{scratch}{uses}")
    };
    write_line(HEADINGS, "uses")?;
    for (name, [kind, scope, place, uses]) in index.rows() {
        let mut cells = [name, kind, scope, place];
        for line in uses.lines() {
            write_line(std::mem::take(&mut cells), line)?;
        }
    }
    Ok(())
}

fn write_uses(entry: &Entry<'_>, text: &mut String) -> fmt::Result {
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
    Ok(())
}
