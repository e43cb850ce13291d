use std::ops::Range;

/// What ends a line in a saved file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LineEnd {
    /// `\n`, as on Unix.
    Lf,
    /// `\r\n`, as on Windows.
    CrLf,
    /// `\r`, as on the classic Mac OS.
    Cr,
}

/// What stood in the file where the decoded text has `\n`.
pub(super) struct LineEnds {
    usual: LineEnd,
    /// The other ones, by their offset in the decoded text.
    unusual: Vec<(usize, LineEnd)>,
}

impl LineEnd {
    /// The characters of this line end.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Lf => "\n",
            Self::CrLf => "\r\n",
            Self::Cr => "\r",
        }
    }

    /// A text whose lines end with `\n`, with this line end in their place.
    pub fn apply(self, text: &str) -> String {
        if self == Self::Lf { text.to_owned() } else { text.replace('\n', self.as_str()) }
    }
}

impl LineEnds {
    pub(super) fn normalize(saved: String) -> (String, Self) {
        let bytes = saved.as_bytes();
        if memchr::memchr(b'\r', bytes).is_none() {
            return (saved, Self { usual: LineEnd::Lf, unusual: Vec::new() });
        }
        let mut text = String::with_capacity(saved.len());
        let mut ends = Vec::new();
        let mut done = 0;
        for at in memchr::memchr2_iter(b'\r', b'\n', bytes) {
            let end = match bytes[at..] {
                _ if at < done => continue,
                [b'\r', b'\n', ..] => LineEnd::CrLf,
                [b'\r', ..] => LineEnd::Cr,
                _ => LineEnd::Lf,
            };
            text += &saved[done..at];
            ends.push((text.len(), end));
            text.push('\n');
            done = at + end.as_str().len();
        }
        text += &saved[done..];
        let count = |end: &LineEnd| ends.iter().filter(|(_, other)| other == end).count();
        let usual = [LineEnd::Cr, LineEnd::CrLf, LineEnd::Lf].into_iter().max_by_key(count);
        let usual = usual.unwrap_or(LineEnd::Lf);
        ends.retain(|&(_, end)| end != usual);
        ends.shrink_to_fit();
        (text, Self { usual, unusual: ends })
    }

    pub(super) fn usual(&self) -> LineEnd {
        self.usual
    }

    /// Appends a range of the decoded text, with the line ends that it had.
    pub(super) fn restore(&self, text: &str, range: Range<usize>, saved: &mut String) {
        let first = self.unusual.partition_point(|&(at, _)| at < range.start);
        let mut done = range.start;
        for &(at, end) in self.unusual[first..].iter().take_while(|(at, _)| *at < range.end) {
            *saved += &self.usual.apply(&text[done..at]);
            *saved += end.as_str();
            done = at + 1;
        }
        *saved += &self.usual.apply(&text[done..range.end]);
    }
}
