use std::fmt;

use unicode_width::UnicodeWidthStr;

/// A matrix with more columns than this is printed as a list for each row. No terminal is wide
/// enough for it.
const MOST_COLUMNS: usize = 40;
/// A wider cell does not widen its column, and shifts the rest of its own line. One long rule would
/// otherwise push every row off the screen.
const WIDEST_CELL: usize = 60;

/// Text in aligned columns. The first row heads them.
pub(crate) struct Table(Vec<Vec<String>>);

impl Table {
    pub fn new(heads: impl IntoIterator<Item = impl Into<String>>) -> Self {
        let mut table = Self(Vec::new());
        table.push(heads);
        table
    }

    pub fn push(&mut self, cells: impl IntoIterator<Item = impl Into<String>>) {
        self.0.push(cells.into_iter().map(Into::into).collect());
    }

    fn write_lists(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for row in &self.0[1..] {
            writeln!(f, "{}", format!("{} {}", self.0[0][0], row[0]).trim())?;
            let cells = self.0[0].iter().zip(row).skip(1).filter(|(_, cell)| !cell.is_empty());
            let lines = cells.map(|(head, cell)| vec![String::new(), head.clone(), cell.clone()]);
            write!(f, "{}", Self(lines.collect()))?;
        }
        Ok(())
    }
}

impl fmt::Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut widths = vec![0; self.0.first().map_or(0, Vec::len)];
        if widths.len() > MOST_COLUMNS {
            return self.write_lists(f);
        }
        for row in &self.0 {
            let cells = widths.iter_mut().zip(row).filter(|(_, cell)| cell.width() <= WIDEST_CELL);
            for (width, cell) in cells {
                *width = cell.width().max(*width);
            }
        }
        for row in &self.0 {
            let padded = |(cell, width): (&String, &usize)| {
                format!("{cell}{}", " ".repeat(width.saturating_sub(cell.width()) + 2))
            };
            writeln!(f, "{}", row.iter().zip(&widths).map(padded).collect::<String>().trim_end())?;
        }
        Ok(())
    }
}
