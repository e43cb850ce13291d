//! Finds the end of a piece of C, C++, Java or D, without being misled by its strings and comments.

/// The language of a file's code, as far as its strings and comments differ.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Host {
    /// C or C++.
    #[default]
    C,
    Java,
    D,
}

impl Host {
    /// The language that `%language` or `%skeleton` names.
    pub fn named(name: &str) -> Self {
        match name.rsplit('.').next().unwrap_or(name).to_lowercase().as_str() {
            "java" => Self::Java,
            "d" => Self::D,
            _ => Self::C,
        }
    }

    /// The length of a text's first `{ … }`, with which it starts.
    pub fn braces(self, text: &[u8]) -> Option<usize> {
        let mut at = 0;
        let mut depth = 0;
        loop {
            at += match text.get(at..)? {
                [b'}', ..] if depth <= 1 => return Some(at + 1),
                [b'<', b'<', ..] => 2,
                [b'{', ..] | [b'<', b'%', ..] => {
                    depth += 1;
                    1
                }
                [b'}', ..] | [b'%', b'>', ..] => {
                    depth -= 1;
                    1
                }
                rest => self.unit(rest)?,
            };
        }
    }

    /// The length of a text's first `%{ … %}`, with which it starts.
    pub fn prologue(self, text: &[u8]) -> Option<usize> {
        let mut at = 2;
        while !text.get(at..)?.starts_with(b"%}") {
            at += self.unit(&text[at..])?;
        }
        Some(at + 2)
    }

    /// The length of the comment, string, word or other byte with which a text starts.
    fn unit(self, text: &[u8]) -> Option<usize> {
        match (self, text) {
            (_, []) => None,
            (_, [b'/', b'*', ..]) => through(text, 2, b"*/"),
            (_, [b'/', b'/', ..]) => Some(self.line_comment(text)),
            (Self::D, [b'/', b'+', ..]) => nested_comment(text),
            (Self::D, [b'`', ..]) => through(text, 1, b"`"),
            (Self::D, [b'r', b'"', ..]) => through(text, 2, b"\""),
            (Self::D, [b'"', ..]) => quoted(text, b"\"", Lines::Many),
            (Self::Java, [b'"', b'"', b'"', ..]) => quoted(text, b"\"\"\"", Lines::Many),
            // A lone quote is the compiler's business, and may stand in `#if 0` or `#error`.
            (_, [quote @ (b'"' | b'\''), ..]) => quoted(text, &[*quote], Lines::One).or(Some(1)),
            (_, [b'0'..=b'9', ..]) => {
                let goes_on = |pair: &[u8]| {
                    is_word(pair[0]) || (pair[0] == b'\'' && pair[1].is_ascii_hexdigit())
                };
                Some(text.windows(2).take_while(|pair| goes_on(pair)).count().max(1))
            }
            _ => {
                let word = text.iter().take_while(|&&byte| is_word(byte)).count();
                let is_raw = self == Self::C
                    && matches!(&text[..word], b"R" | b"LR" | b"uR" | b"UR" | b"u8R")
                    && text.get(word) == Some(&b'"');
                if is_raw && let Some(end) = raw_string(text, word + 1) {
                    return Some(end);
                }
                Some(word.max(1))
            }
        }
    }

    /// In C, a backslash at the end of a line carries a comment over to the next.
    fn line_comment(self, text: &[u8]) -> usize {
        let is_spliced =
            |at: usize| self == Self::C && text[..at].trim_ascii_end().ends_with(b"\\");
        let mut ends = (0..text.len()).filter(|&at| text[at] == b'\n');
        ends.find(|&at| !is_spliced(at)).unwrap_or(text.len())
    }
}

/// How many lines a string may cover.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Lines {
    One,
    Many,
}

/// The length of a text between two `quote`s, in which a backslash escapes what follows it.
pub(super) fn quoted(text: &[u8], quote: &[u8], lines: Lines) -> Option<usize> {
    let mut at = quote.len();
    loop {
        at += match text.get(at..)? {
            rest if rest.starts_with(quote) => return Some(at + quote.len()),
            [b'\n', ..] if lines == Lines::One => return None,
            [b'\\', b'\r', b'\n', ..] => 3,
            [b'\\', ..] => 2,
            _ => 1,
        };
    }
}

fn is_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_'
}

/// The offset just past the first `closer` at or after `from`.
fn through(text: &[u8], from: usize, closer: &[u8]) -> Option<usize> {
    let at = text[from..].windows(closer.len()).position(|window| window == closer)?;
    Some(from + at + closer.len())
}

/// C++'s `R"tag( … )tag"`, whose tag starts at `from`.
fn raw_string(text: &[u8], from: usize) -> Option<usize> {
    /// C++ allows so many characters in the delimiter of a raw string.
    const LONGEST_TAG: usize = 16;
    let tag = text[from..].iter().take(LONGEST_TAG + 1).position(|&byte| byte == b'(')?;
    through(text, from + tag, &[b")", &text[from..from + tag], b"\""].concat())
}

/// D's `/+ … +/`.
fn nested_comment(text: &[u8]) -> Option<usize> {
    let mut at = 2;
    let mut depth = 1;
    while depth > 0 {
        (at, depth) = match text.get(at..)? {
            [b'/', b'+', ..] => (at + 2, depth + 1),
            [b'+', b'/', ..] => (at + 2, depth - 1),
            _ => (at + 1, depth),
        };
    }
    Some(at)
}
