use std::fmt;

use super::Quoted;
use super::outline::{Mark, OutlineEntry, closed_after};
use crate::source::FileId;
use crate::tree::Tree;

pub(super) fn write(
    tree: &Tree,
    items: &[OutlineEntry<'_>],
    f: &mut fmt::Formatter<'_>,
) -> fmt::Result {
    for (index, item) in items.iter().enumerate() {
        write!(f, "{{\"kind\":{}", Quoted(item.name.unwrap_or("token")))?;
        let source = &tree.sources()[item.span.file()];
        let file = if item.span.file() != FileId::MAIN {
            Some(source.path().to_string_lossy())
        } else {
            None
        };
        for (key, value) in [
            ("label", item.label),
            ("text", item.text),
            ("repair", item.mark.map(Mark::as_str)),
            ("attributes", item.annotation.as_deref()),
            ("file", file.as_deref()),
        ] {
            if let Some(value) = &value {
                write!(f, ",\"{key}\":{}", Quoted(value))?;
            }
        }
        for (key, offset) in [("start", item.span.start()), ("end", item.span.end())] {
            let at = source.position_in(tree.schema().columns(), offset);
            write!(f, ",\"{key}\":{{\"line\":{},\"column\":{}}}", at.line, at.column)?;
        }
        match closed_after(items, index) {
            0 => f.write_str(",\"children\":[")?,
            closed => {
                f.write_str("}")?;
                for _ in 1..closed {
                    f.write_str("]}")?;
                }
                f.write_str(if index + 1 < items.len() { "," } else { "" })?;
            }
        }
    }
    Ok(())
}
