//! The output of PARADIS. Columns count from 0, and spaces are written only before a text.

use super::{Operation, Options};

/// The columns between two tab stops, as in PARADIS.
const TAB: i64 = 8;
/// How much further than its first line the rest of a long line is indented. It is what PARADIS
/// does.
const FOLD: i64 = 5;

pub(super) struct Page {
    text: String,
    width: i64,
    margin_limit: i64,
    uses_tabs: bool,
    /// Where the output stands.
    at: i64,
    /// Where the next text should go.
    want: i64,
    /// Whether the line is empty.
    is_fresh: bool,
    is_inhibited: bool,
}

/// What a nonterminal or a generic terminal takes from the place where it starts.
#[derive(Clone, Copy)]
pub(super) struct Indents {
    margin: i64,
    /// Where a text goes that does not fit on its line.
    fold: i64,
}

impl Indents {
    pub const ROOT: Self = Self { margin: 0, fold: FOLD };
}

impl Page {
    pub fn new(options: Options<'_>) -> Self {
        let margin_limit = options.margin_limit.unwrap_or(options.width * 2 / 3).max(1);
        Self {
            text: String::new(),
            width: options.width as i64,
            margin_limit: margin_limit as i64,
            uses_tabs: options.uses_tabs,
            at: 0,
            want: 0,
            is_fresh: true,
            is_inhibited: false,
        }
    }

    pub fn enter(&mut self, parent: Indents) -> Indents {
        self.is_inhibited = false;
        Indents {
            margin: self.want,
            fold: if self.is_fresh { self.want + FOLD } else { parent.fold },
        }
    }

    /// Gives nothing if the next text would be left of the first column.
    pub fn apply(&mut self, operation: Operation, indents: Indents) -> Option<()> {
        let was_inhibited = std::mem::take(&mut self.is_inhibited);
        match operation {
            Operation::Space(count) => self.aim(self.want + i64::from(count))?,
            Operation::Tab(count) => self.want = (self.want / TAB + i64::from(count)) * TAB,
            Operation::Column(column) => {
                self.is_inhibited = was_inhibited;
                self.aim(column.into())?;
            }
            Operation::Margin(shift) => {
                let column = indents.margin + i64::from(shift);
                self.aim(if column > self.margin_limit {
                    column % self.margin_limit
                } else {
                    column
                })?;
            }
            Operation::Skip(count) | Operation::Page(count) if !was_inhibited => {
                let end = if matches!(operation, Operation::Skip(_)) { "\n" } else { "\u{c}" };
                self.text += &end.repeat(count as usize);
                self.at = 0;
                self.want = 0;
                self.is_fresh = true;
            }
            Operation::Inhibit => self.is_inhibited = true,
            Operation::Skip(_) | Operation::Page(_) | Operation::Symbol => {}
        }
        Some(())
    }

    pub fn write(&mut self, text: &str, indents: Indents) {
        self.is_inhibited = false;
        self.place(text, columns(text.lines().next().unwrap_or_default()), indents);
    }

    pub fn comment(&mut self, comment: &str, indents: Indents) {
        let body = comment.trim_start_matches('\n');
        let leading = comment.len() - body.len();
        let wanted = self.want;
        if body.is_empty() {
            return;
        }
        if self.text.is_empty() || leading >= 2 {
            let most = if self.text.is_empty() {
                2
            } else if self.is_fresh {
                1
            } else {
                leading
            };
            self.text += &comment[leading - leading.min(most)..];
            let trailing = body.len() - body.trim_end_matches('\n').len();
            self.text += &"\n".repeat(2usize.saturating_sub(trailing));
            self.at = 0;
            self.is_fresh = true;
            return;
        }
        let starts_line = leading == 1 || body.trim_end_matches('\n').contains('\n');
        let body = if starts_line { body.trim_start_matches([' ', '\t']) } else { body };
        if starts_line && !self.is_fresh {
            self.new_line();
            self.want = indents.margin;
        } else if self.want == self.at && !self.is_fresh {
            self.want += 1;
        }
        let is_first = self.place(
            body,
            columns(body.split_inclusive('\n').next().unwrap_or_default()),
            indents,
        );
        if body.ends_with('\n') {
            self.at = 0;
            self.want = wanted;
            self.is_fresh = true;
        } else if starts_line || is_first {
            self.at = self.width;
            self.want = wanted;
        } else {
            self.want = self.at + 1;
        }
    }

    pub fn finish(mut self) -> String {
        self.move_on();
        self.text
    }

    /// Writes a text where it fits, and tells whether it is the first of its line.
    fn place(&mut self, text: &str, width: i64, indents: Indents) -> bool {
        if self.want + width > self.width {
            self.want = indents.fold.min(self.width - width).max(0);
        }
        self.move_on();
        self.text += text;
        self.at = text.rsplit_once('\n').map_or(self.want + width, |(_, last)| columns(last));
        self.want = self.at;
        std::mem::replace(&mut self.is_fresh, false)
    }

    fn aim(&mut self, column: i64) -> Option<()> {
        self.want = Some(column).filter(|&column| column >= 0)?;
        if self.want < self.at {
            self.new_line();
        }
        Some(())
    }

    fn move_on(&mut self) {
        if self.at > self.want {
            self.new_line();
        }
        while self.at < self.want {
            let stop = (self.at / TAB + 1) * TAB;
            let is_tab = self.uses_tabs && stop <= self.want && stop > self.at + 1;
            self.text.push(if is_tab { '\t' } else { ' ' });
            self.at = if is_tab { stop } else { self.at + 1 };
        }
    }

    fn new_line(&mut self) {
        self.text.push('\n');
        self.at = 0;
        self.is_fresh = true;
    }
}

fn columns(text: &str) -> i64 {
    text.chars().count() as i64
}
