use std::fmt;

use super::Quoted;
use super::outline::{OutlineEntry, closed_after};

pub(super) fn write(items: &[OutlineEntry<'_>], f: &mut fmt::Formatter<'_>) -> fmt::Result {
    for (index, item) in items.iter().enumerate() {
        f.write_str(if index == 0 { "(" } else { " (" })?;
        match (item.mark, item.name) {
            (Some(mark), Some(name)) => write!(f, "{}:{name}", mark.as_str())?,
            (Some(mark), None) => f.write_str(mark.as_str())?,
            (None, name) => f.write_str(name.or(item.label).unwrap_or("token"))?,
        }
        if let Some(text) = item.text {
            write!(f, " {}", Quoted(text))?;
        }
        for _ in 0..closed_after(items, index) {
            f.write_str(")")?;
        }
    }
    Ok(())
}
