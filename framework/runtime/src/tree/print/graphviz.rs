use std::fmt;

use super::Quoted;
use super::outline::OutlineEntry;

pub(super) fn write(items: &[OutlineEntry<'_>], f: &mut fmt::Formatter<'_>) -> fmt::Result {
    f.write_str("digraph tree {\n  ordering=out;\n  node [shape=box];\n")?;
    let mut path = Vec::new();
    for (index, item) in items.iter().enumerate() {
        let shape = if item.text.is_some() { ", shape=plaintext" } else { "" };
        let colour = if item.mark.is_some() { ", fontcolor=red" } else { "" };
        writeln!(f, "  n{index} [label={}{shape}{colour}];", Quoted(&item.to_string()))?;
        path.truncate(item.depth);
        match (path.last(), item.label) {
            (Some(parent), Some(label)) => {
                writeln!(f, "  n{parent} -> n{index} [label={}];", Quoted(label))?
            }
            (Some(parent), None) => writeln!(f, "  n{parent} -> n{index};")?,
            (None, _) => {}
        }
        path.push(index);
    }
    f.write_str("}")
}
