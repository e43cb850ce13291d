//! How far a line is indented.

use std::cmp::Ordering;

/// The columns between two tab stops.
const TAB: u32 = 8;

/// The width of the white space that starts a line, by two measures. Where they disagree on which
/// of two lines is deeper, the text means different things in different editors.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Margin {
    pub columns: u32,
    characters: u32,
}

impl Margin {
    pub fn of(blanks: &str) -> Self {
        let mut margin = Self::default();
        for blank in blanks.chars() {
            margin.characters += 1;
            margin.columns = match blank {
                '\t' => (margin.columns / TAB + 1).saturating_mul(TAB),
                _ => margin.columns.saturating_add(1),
            };
        }
        margin
    }

    /// Nothing if the answer depends on the width of a tab.
    pub fn compare(self, other: Self) -> Option<Ordering> {
        let ordering = self.columns.cmp(&other.columns);
        if ordering == self.characters.cmp(&other.characters) { Some(ordering) } else { None }
    }

    /// This margin, in a block that is moved from one margin to another.
    pub fn moved(self, from: Self, to: Self) -> Self {
        Self {
            columns: to.columns + self.columns.saturating_sub(from.columns),
            characters: to.characters + self.characters.saturating_sub(from.characters),
        }
    }

    /// Blanks that have this margin. Tabs come first.
    pub fn text(self) -> String {
        let tabs = (self.columns.saturating_sub(self.characters) / (TAB - 1)).min(self.characters);
        "\t".repeat(tabs as usize) + &" ".repeat(self.columns.saturating_sub(tabs * TAB) as usize)
    }
}

/// Where the blanks that indent the line of an offset lie. A form feed starts the line anew.
pub(crate) fn indentation_at(text: &str, offset: usize) -> std::ops::Range<usize> {
    let mut start = memchr::memrchr(b'\n', &text.as_bytes()[..offset]).map_or(0, |at| at + 1);
    let mut end = start;
    for byte in text[start..offset].bytes() {
        match byte {
            b' ' | b'\t' => end += 1,
            b'\x0c' => {
                end += 1;
                start = end;
            }
            _ => break,
        }
    }
    start..end
}
