use std::fmt;

use super::outline::OutlineEntry;

/// Deeper lines give their depth as a number, which keeps the output linear in the tree's size.
const DEEPEST_DRAWN: usize = 60;

pub(super) fn write(items: &[OutlineEntry<'_>], f: &mut fmt::Formatter<'_>) -> fmt::Result {
    let mut rails: Vec<&str> = Vec::new();
    for item in items {
        if item.depth > 0 {
            f.write_str("\n")?;
            rails.truncate(item.depth - 1);
            if item.depth > DEEPEST_DRAWN {
                write!(f, "⋯ {} ", item.depth)?;
            } else {
                for rail in &rails {
                    f.write_str(rail)?;
                }
            }
            f.write_str(if item.is_last { "└─ " } else { "├─ " })?;
            rails.push(if item.is_last { "   " } else { "│  " });
        }
        if let Some(label) = item.label {
            write!(f, "{label}: ")?;
        }
        write!(f, "{item}")?;
    }
    Ok(())
}
