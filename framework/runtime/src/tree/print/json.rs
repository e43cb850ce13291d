use std::fmt;

use super::Quoted;
use super::outline::{Item, Mark, closed_after};
use crate::source::FileId;
use crate::tree::Tree;

pub(super) fn write(tree: &Tree, items: &[Item<'_>], f: &mut fmt::Formatter<'_>) -> fmt::Result {
    for (index, item) in items.iter().enumerate() {
        write!(f, "{{\"kind\":{}", Quoted(item.name.unwrap_or("token")))?;
        let source = &tree.sources()[item.span.file()];
        let file = (item.span.file() != FileId::MAIN).then(|| source.path().to_string_lossy());
        for (key, value) in [
            ("label", item.label),
            ("text", item.text),
            ("repair", item.mark.map(Mark::as_str)),
            ("attributes", item.annotation.as_deref()),
            ("file", file.as_deref()),
        ] {
            value.iter().try_for_each(|value| write!(f, ",\"{key}\":{}", Quoted(value)))?;
        }
        for (key, offset) in [("start", item.span.start()), ("end", item.span.end())] {
            let at = source.position_in(tree.schema().columns(), offset);
            write!(f, ",\"{key}\":{{\"line\":{},\"column\":{}}}", at.line, at.column)?;
        }
        match closed_after(items, index) {
            0 => f.write_str(",\"children\":[")?,
            closed => {
                f.write_str("}")?;
                (1..closed).try_for_each(|_| f.write_str("]}"))?;
                f.write_str(if index + 1 < items.len() { "," } else { "" })?;
            }
        }
    }
    Ok(())
}
