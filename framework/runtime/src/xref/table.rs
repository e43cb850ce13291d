//! The aligned table of names.

use std::fmt::{self, Write};

use unicode_width::UnicodeWidthStr;

use super::CrossReferences;
use crate::names::{DeclarationId, Role};

const HEADINGS: [&str; 4] = ["name", "kind", "scope", "declared"];
/// A longer cell pushes the rest of its own line, so that one long name does not spoil the table.
const WIDEST_COLUMN: usize = 32;
const USES_PER_LINE: usize = 8;

pub(super) fn write(references: CrossReferences<'_>, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    let Some(names) = references.names() else { return Ok(()) };
    let cells = |id: DeclarationId| -> [String; 4] {
        let place = names[id].node.map(|node| references.place(node).to_string());
        [
            names.name(references.tree(), id).into(),
            names.kind(id).into(),
            references.scope_path(names, id),
            place.unwrap_or_else(|| "predefined".into()),
        ]
    };
    let listed = references.alphabetical(names);
    let mut widths = HEADINGS.map(str::len);
    for &id in &listed {
        for (widest, cell) in widths.iter_mut().zip(cells(id)) {
            *widest = cell.width().min(WIDEST_COLUMN).max(*widest);
        }
    }
    let pad = |cells: [String; 4]| {
        cells.iter().zip(widths).fold(String::new(), |line, (cell, width)| {
            line + cell + &" ".repeat(width.saturating_sub(cell.width()) + 2)
        })
    };
    let blank = pad(Default::default());
    writeln!(f, "{}uses", pad(HEADINGS.map(String::from)))?;
    let mut line = String::new();
    for id in listed {
        let mut start = &pad(cells(id));
        if !names.is_used(id) {
            writeln!(f, "{start}none")?;
        }
        for role in [Role::Read, Role::Written, Role::Called] {
            let mut uses = names.uses(id).iter().filter(|one| one.role == role).peekable();
            while uses.peek().is_some() {
                line.clear();
                for one in uses.by_ref().take(USES_PER_LINE) {
                    write!(line, " {}", references.place(one.node))?;
                }
                writeln!(f, "{start}{role:7}{line}")?;
                start = &blank;
            }
        }
    }
    Ok(())
}
