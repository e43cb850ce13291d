//! Chooses the line ends, in linear time, after Oppen ("Prettyprinting", 1980).
//!
//! Words, gaps and the bounds of groups wait until a line end that is certain. One pass from the
//! right then measures what each gap would have to fit, and one from the left decides. So an outer
//! group breaks before those inside it.
//!
//! Take `x := f(alpha, beta) + gamma` at a width of 24. Brackets are groups, and dots are gaps:
//!
//! ```text
//! [x := ·[[f([alpha, ·beta])] + ·gamma]]
//!       22           7            5          the width of the part after each gap
//! ```
//!
//! The gap after `:=` is a `Hang`: it breaks only if its part would then fit whole. Here 4 + 22 is
//! too wide, so it stays. `beta) +` fits where it is. `gamma` would end in column 27, so the `Wrap`
//! after `+` breaks, and the line goes on further in:
//!
//! ```text
//! x := f(alpha, beta) +
//!     gamma
//! ```

use super::page::{Page, width_of};
use crate::layout::{Break, Margin};

/// The size of what holds a certain line end.
/// It is wider than any line, and a few of them can be added without overflow.
const ENDLESS: u32 = u32::MAX / 4;
/// A list is aligned under its start only within this many eighths of the line. Further right, its
/// items would have too little room.
const ALIGNED_EIGHTHS: u32 = 5;
/// A line that goes on is at least this much further in. With steps of two columns, it would
/// otherwise look like the body of a statement.
const LEAST_HANG: u32 = 4;

pub(super) struct Printer {
    page: Page,
    width: u32,
    step: u32,
    /// Indentation stops here, so that deep text keeps room and the output stays linear in size.
    deepest: u32,
    waiting: Vec<Waiting>,
    /// The texts of the waiting items, end to end.
    words: String,
    groups: Vec<Group>,
    group: Group,
    measures: Vec<Measure>,
    /// The indentation after the latest line end that was certain.
    certain_column: u32,
}

/// The start of a group.
#[derive(Clone, Copy)]
pub(super) struct Opening {
    pub margin: Margin,
    /// The indentation of its first line in its picture.
    pub level: u8,
}

/// How far in a new line starts.
#[derive(Clone, Copy)]
pub(super) enum Indentation {
    /// So many steps from the start of the current group.
    Level(u8),
    /// As a line that goes on.
    Continued,
    /// So many steps from the left edge, in a language where that has a meaning.
    Exact(u32),
}

#[derive(Clone, Copy)]
enum Waiting {
    Open(Opening, Extent),
    Close,
    Gap(SoftGap, Reach),
    Word {
        length: u32,
        width: u32,
    },
    /// A text of several lines. Its `width` is that of the first.
    Lines {
        length: u32,
        width: u32,
        from_column: Option<u32>,
    },
}

/// A gap that may end the line.
#[derive(Clone, Copy)]
pub(super) struct SoftGap {
    pub kind: Break,
    pub has_space: bool,
    pub has_blank: bool,
    pub level: u8,
}

/// The widths of a group, of its first part and of its widest.
#[derive(Clone, Copy, Default)]
struct Extent {
    whole: u32,
    first: u32,
    widest: u32,
}

/// The widths of what follows a gap.
#[derive(Clone, Copy, Default)]
struct Reach {
    /// Up to the next good break that is not inside the next part.
    part: u32,
    /// Up to the next space or good break.
    word: u32,
    /// Up to the next gap of any kind.
    piece: u32,
}

/// The distances from the end of the line at which a group and its current part end.
#[derive(Clone, Copy)]
struct Measure {
    end: Option<u32>,
    part_end: Option<u32>,
    widest: u32,
}

#[derive(Clone, Copy, Default)]
struct Group {
    /// The column from which its picture's levels count.
    base: u32,
    /// The indentation of the current line of its picture.
    line: u32,
    /// That of its latest line, which the groups inside it start from.
    latest: u32,
    hangs: bool,
    is_broken: bool,
    /// The row on which its current part began.
    row: usize,
}

impl Printer {
    pub fn new(page: Page, width: u32, step: u32, deepest: u32) -> Self {
        Self {
            page,
            width,
            step,
            deepest,
            waiting: Vec::new(),
            words: String::new(),
            groups: Vec::new(),
            group: Group::default(),
            measures: Vec::new(),
            certain_column: 0,
        }
    }

    #[inline]
    pub fn open(&mut self, opening: Opening) {
        self.waiting.push(Waiting::Open(opening, Extent::default()));
    }

    #[inline]
    pub fn close(&mut self) {
        self.waiting.push(Waiting::Close);
    }

    #[inline]
    pub fn gap(&mut self, gap: SoftGap) {
        self.waiting.push(Waiting::Gap(gap, Reach::default()));
    }

    /// Adds a text. The later lines of one that stood at `from_column` move with its first.
    #[inline]
    pub fn text(&mut self, text: &str, from_column: Option<u32>) {
        let length = text.len() as u32;
        self.words.push_str(text);
        self.waiting.push(if text.bytes().all(|byte| byte.is_ascii() && byte != b'\n') {
            Waiting::Word { length, width: length }
        } else if let Some((first, _)) = text.split_once('\n') {
            Waiting::Lines { length, width: width_of(first), from_column }
        } else {
            Waiting::Word { length, width: width_of(text) }
        });
    }

    /// Ends the line. The next is `further` steps in, for the groups that are about to open.
    pub fn line(&mut self, indentation: Indentation, further: u8, has_blank: bool) {
        self.indent(indentation);
        let column = self.stepped(self.group.latest, further);
        self.page.new_line(column, has_blank);
        self.certain_column = column;
        self.group.row = self.page.row();
    }

    /// Ends the line before a comment on it, which is no further out than the line's statement.
    pub fn line_under(&mut self, indentation: Indentation, further: u8) {
        self.indent(indentation);
        let column = self.stepped(self.group.latest, further).max(self.certain_column);
        self.page.new_line(column, false);
    }

    /// Does to the current group what a line end does, but writes none.
    pub fn indent(&mut self, indentation: Indentation) {
        self.flush();
        self.move_to(indentation);
    }

    /// The page, with all that was waiting on it. What is written there counts in no choice.
    pub fn page(&mut self) -> &mut Page {
        self.flush();
        &mut self.page
    }

    /// The column after the start of a line.
    pub fn columns(&self, text: &str) -> u32 {
        self.page.columns(text)
    }

    pub fn finish(mut self) -> String {
        self.flush();
        self.page.finish()
    }

    /// The pass from the left, which writes all that waits.
    fn flush(&mut self) {
        if self.waiting.is_empty() {
            return;
        }
        self.measure();
        let mut waiting = std::mem::take(&mut self.waiting);
        let mut words = std::mem::take(&mut self.words);
        let mut rest = words.as_str();
        let mut take = |length: u32| {
            let text;
            (text, rest) = rest.split_at(length as usize);
            text
        };
        for (index, &item) in waiting.iter().enumerate() {
            match item {
                Waiting::Open(opening, extent) => {
                    let may_break = matches!(
                        waiting[..index],
                        [.., Waiting::Gap(SoftGap { has_space: false, .. }, _)]
                    );
                    self.start_group(opening, extent, may_break);
                }
                Waiting::Close => self.group = self.groups.pop().unwrap_or_default(),
                Waiting::Gap(gap, reach) => self.place_gap(gap, reach),
                Waiting::Word { length, width } => self.page.word(take(length), width),
                Waiting::Lines { length, from_column, .. } => {
                    self.page.lines(take(length), from_column)
                }
            }
        }
        waiting.clear();
        words.clear();
        self.waiting = waiting;
        self.words = words;
    }

    /// The pass from the right. Every position in it is a distance from the end of the waiting text.
    fn measure(&mut self) {
        let mut at = 0;
        let mut good_break = 0;
        let mut word_end = 0;
        let mut piece_end = 0;
        let unfinished = Measure { end: None, part_end: None, widest: 0 };
        let mut group = Measure { part_end: Some(0), ..unfinished };
        self.measures.clear();
        for item in self.waiting.iter_mut().rev() {
            let up_to = move |end: Option<u32>| end.map_or(ENDLESS, |end| at - end);
            match item {
                Waiting::Word { width, .. } | Waiting::Lines { width, .. } => {
                    at = at.saturating_add(*width).min(ENDLESS);
                }
                Waiting::Close => {
                    self.measures.push(group);
                    group =
                        Measure { end: Some(good_break), part_end: Some(good_break), widest: 0 };
                }
                Waiting::Open(_, extent) => {
                    let first = up_to(group.part_end);
                    *extent =
                        Extent { whole: up_to(group.end), first, widest: group.widest.max(first) };
                    group = self.measures.pop().unwrap_or(unfinished);
                }
                Waiting::Gap(gap, reach) => {
                    let part = up_to(group.part_end);
                    *reach = Reach { part, word: at - word_end, piece: at - piece_end };
                    at += u32::from(gap.has_space);
                    piece_end = if gap.kind == Break::Hugged { piece_end } else { at };
                    if gap.kind == Break::Hugged {
                        // Only the first line of what is hugged counts for the part before it.
                        group.part_end = group.part_end.or(Some(good_break));
                    } else if gap.kind != Break::LastResort {
                        good_break = at;
                        word_end = at;
                        group.part_end = Some(at);
                        group.widest = group.widest.max(part);
                    } else if gap.has_space {
                        word_end = at;
                    }
                }
            }
        }
    }

    #[inline]
    fn start_group(&mut self, Opening { margin, level }: Opening, extent: Extent, may_break: bool) {
        let Extent { whole, first, widest } = extent;
        let hanging = (self.group.latest + self.hang()).min(self.deepest + self.hang());
        let is_cramped = self.page.column() + first > self.width && hanging + first <= self.width;
        // Better to start a list after its bracket than to break its first item.
        if margin == Margin::Aligned && may_break && first < whole && is_cramped {
            self.page.new_line(hanging, false);
        }
        let column = self.page.column();
        let outer = self.group.latest;
        let is_aligned = margin == Margin::Aligned
            && widest < ENDLESS
            && (column <= (outer + self.hang()).min(self.deepest)
                || column <= self.width * ALIGNED_EIGHTHS / 8 && column + widest <= self.width);
        let base = if is_aligned { column } else { outer };
        let line = self.stepped(base, level);
        self.groups.push(self.group);
        self.group = Group {
            base,
            line,
            latest: line,
            hangs: !is_aligned && margin != Margin::Level,
            is_broken: column + whole > self.width,
            row: self.page.row(),
        };
    }

    #[inline]
    fn place_gap(&mut self, gap: SoftGap, reach: Reach) {
        let column = self.page.column() + u32::from(gap.has_space);
        let breaks = match gap.kind {
            // What is hugged lines up with its header's first line, even if that was broken.
            Break::Hugged => {
                self.group.latest = self.group.line;
                false
            }
            Break::Fit | Break::Stack => self.group.is_broken,
            Break::Wrap if self.group.row != self.page.row() => true,
            Break::Wrap => column + reach.part > self.width && self.continued() < column,
            Break::Hang if self.helps(column, reach.part) => true,
            _ if column + reach.word <= self.width => false,
            _ if gap.has_space && self.helps(column, reach.word) => true,
            // What fits nowhere stays, unless it would start far to the right.
            _ => {
                self.helps(column, reach.piece)
                    || column + reach.piece > self.width
                        && column > (self.continued() + self.width) / 2
            }
        };
        if breaks {
            let is_drawn = gap.kind == Break::Fit;
            self.move_to(if is_drawn {
                Indentation::Level(gap.level)
            } else {
                Indentation::Continued
            });
            self.page.new_line(self.group.latest, is_drawn && gap.has_blank);
            self.group.row = self.page.row();
        } else if gap.has_space {
            self.page.space();
        }
    }

    /// Whether something fits on a new line, and not at this column.
    #[inline]
    fn helps(&self, column: u32, size: u32) -> bool {
        column + size > self.width && self.continued() + size <= self.width
    }

    fn move_to(&mut self, indentation: Indentation) {
        self.group.latest = match indentation {
            Indentation::Continued => self.continued(),
            Indentation::Exact(depth) => {
                self.group.line = depth * self.step.max(1);
                self.group.line
            }
            Indentation::Level(level) => {
                self.group.line = self.stepped(self.group.base, level);
                self.group.line
            }
        };
    }

    fn continued(&self) -> u32 {
        let Group { line, hangs, .. } = self.group;
        if hangs { (line + self.hang()).min(self.deepest + self.hang()).max(line) } else { line }
    }

    #[inline]
    fn stepped(&self, column: u32, steps: u8) -> u32 {
        (column + u32::from(steps) * self.step).min(self.deepest).max(column)
    }

    fn hang(&self) -> u32 {
        self.step.max(LEAST_HANG)
    }
}
