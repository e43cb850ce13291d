//! The text being written: its columns, its indentation, and the comments at the ends of its lines.

use std::iter::repeat_n;

use unicode_width::UnicodeWidthStr;

use super::Indent;

/// The columns of a tab that the paragrapher writes, and of one that it only reads.
pub(super) const OWN_TAB: u32 = 4;
const USUAL_TAB: u32 = 8;
/// A comment is not moved further than this from its code to line up with others. The eye would
/// lose its line.
const LONGEST_PADDING: u32 = 24;

pub(super) struct Page {
    text: String,
    width: u32,
    has_tabs: bool,
    column: u32,
    row: usize,
    indentation: u32,
    remarks: Remarks,
}

/// Comments that end consecutive lines, and are yet to be lined up.
#[derive(Default)]
struct Remarks {
    /// The offset and the column at which the code before each ends.
    places: Vec<(usize, u32)>,
    leftmost: u32,
    rightmost: u32,
    widest: u32,
    /// The row and the indentation that the next one must have.
    next_line: (usize, u32),
}

/// The columns that a text of one line takes on a screen.
pub(super) fn width_of(text: &str) -> u32 {
    (if text.is_ascii() { text.len() } else { text.width() }) as u32
}

impl Page {
    pub fn new(capacity: usize, width: u32, indent: Indent) -> Self {
        Self {
            text: String::with_capacity(capacity),
            width,
            has_tabs: indent == Indent::Tabs,
            column: 0,
            row: 0,
            indentation: 0,
            remarks: Remarks::default(),
        }
    }

    #[inline]
    pub fn column(&self) -> u32 {
        self.column
    }

    #[inline]
    pub fn row(&self) -> usize {
        self.row
    }

    #[inline]
    pub fn word(&mut self, text: &str, width: u32) {
        self.text.push_str(text);
        self.column += width;
    }

    #[inline]
    pub fn space(&mut self) {
        self.text.push(' ');
        self.column += 1;
    }

    /// Starts a line, unless the page is empty or its last token ended one.
    pub fn new_line(&mut self, column: u32, has_blank: bool) {
        if !self.text.is_empty() && !self.text.ends_with('\n') {
            self.text.push_str(if has_blank { "\n\n" } else { "\n" });
            self.row += 1 + usize::from(has_blank);
        }
        self.pad(column);
        self.column = column;
        self.indentation = column;
    }

    /// Writes any text. If it stood at `from_column` with its later lines under it, they follow it.
    pub fn lines(&mut self, text: &str, from_column: Option<u32>) {
        let Some((first, later)) = text.split_once('\n') else {
            return self.word(text, width_of(text));
        };
        let to_column = self.column;
        let moves_from = from_column.filter(|&from| {
            let is_under = |line| self.unindent(line).is_none_or(|(column, _)| column >= from);
            from != to_column && to_column <= self.width && later.split('\n').all(is_under)
        });
        self.text.push_str(first);
        let mut start = 0;
        for line in later.split('\n') {
            self.text.push('\n');
            self.row += 1;
            start = self.text.len();
            match moves_from.map(|from| (from, self.unindent(line))) {
                None => self.text.push_str(line),
                Some((_, None)) => {}
                Some((from, Some((column, rest)))) => {
                    self.pad(column - from + to_column);
                    self.text.push_str(rest);
                }
            }
        }
        self.column = self.columns(&self.text[start..]);
    }

    /// Ends a line of code with a comment of one line, in the column of those just above it.
    pub fn remark(&mut self, comment: &str) {
        let column = self.column;
        let width = width_of(comment);
        let above = &self.remarks;
        let leftmost = above.leftmost.min(column);
        let rightmost = above.rightmost.max(column);
        let widest = above.widest.max(width);
        let belongs = !above.places.is_empty()
            && above.next_line == (self.row, self.indentation)
            && rightmost - leftmost <= LONGEST_PADDING
            && rightmost + widest < self.width;
        if !belongs {
            self.line_up();
        }
        let remarks = &mut self.remarks;
        (remarks.leftmost, remarks.rightmost, remarks.widest) =
            if belongs { (leftmost, rightmost, widest) } else { (column, column, width) };
        remarks.next_line = (self.row + 1, self.indentation);
        remarks.places.push((self.text.len(), column));
        self.space();
        self.word(comment, width);
    }

    /// The column after the start of a line.
    pub fn columns(&self, text: &str) -> u32 {
        let tab = if self.has_tabs { OWN_TAB } else { USUAL_TAB };
        let mut stretches = text.split('\t').map(width_of);
        let first = stretches.next().unwrap_or(0);
        stretches.fold(first, |column, width| (column / tab + 1).saturating_mul(tab) + width)
    }

    pub fn finish(mut self) -> String {
        self.line_up();
        self.text
    }

    fn line_up(&mut self) {
        let Remarks { places, leftmost, rightmost, .. } = &mut self.remarks;
        if leftmost < rightmost {
            let start = places[0].0;
            let tail = self.text.split_off(start);
            let mut done = 0;
            for &(offset, column) in &*places {
                self.text.push_str(&tail[done..offset - start]);
                self.text.extend(repeat_n(' ', (*rightmost - column) as usize));
                done = offset - start;
            }
            self.text.push_str(&tail[done..]);
        }
        places.clear();
    }

    /// The indentation of a line that is not blank, and the rest of it.
    fn unindent<'a>(&self, line: &'a str) -> Option<(u32, &'a str)> {
        let rest = line.trim_start_matches([' ', '\t']);
        if rest.is_empty() {
            return None;
        }
        Some((self.columns(&line[..line.len() - rest.len()]), rest))
    }

    fn pad(&mut self, columns: u32) {
        let tabs = if self.has_tabs { columns / OWN_TAB } else { 0 };
        self.text.extend(repeat_n('\t', tabs as usize));
        self.text.extend(repeat_n(' ', (columns - tabs * OWN_TAB) as usize));
    }
}
