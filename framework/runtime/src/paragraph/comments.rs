//! Finds what stands between two tokens.

use std::ops::Range;

use crate::Tree;
use crate::source::FileId;

/// A comment, or anything else but white space that the scanner passed over.
#[derive(Clone, Copy)]
pub(super) struct Note<'t> {
    /// Its text, with no white space around it.
    pub text: &'t str,
    pub start: usize,
    /// The line ends just before it.
    pub line_ends: usize,
}

/// What a comment can say to the paragrapher.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Switch {
    Off,
    On,
}

pub(super) struct Comments<'t> {
    source: &'t str,
    /// Those of the main file that are still to come, last first.
    ahead: Vec<Range<usize>>,
}

impl Note<'_> {
    pub fn end(&self) -> usize {
        self.start + self.text.len()
    }

    /// A comment's words are `fmt: off` or `fmt: on`, but for a keyword that may open it.
    pub fn switch(&self) -> Option<Switch> {
        let words = self.text.trim_end_matches(|c: char| !c.is_alphanumeric());
        let (rest, switch) = match words.strip_suffix("off") {
            Some(rest) => (rest, Switch::Off),
            None => (words.strip_suffix("on")?, Switch::On),
        };
        let opener = rest.trim_end().strip_suffix("fmt:")?;
        if opener.split_whitespace().count() > 1 {
            return None;
        }
        Some(switch)
    }
}

impl<'t> Comments<'t> {
    pub fn new(tree: &'t Tree) -> Self {
        let spans = tree.comments().rev().map(|comment| comment.span);
        let ahead = spans.filter(|span| span.file() == FileId::MAIN).map(|span| span.range());
        Self { source: tree.source().text(), ahead: ahead.collect() }
    }

    /// Puts the notes of a gap in `notes`, and gives the number of line ends after the last.
    #[inline]
    pub fn read(&mut self, gap: Range<usize>, notes: &mut Vec<Note<'t>>) -> usize {
        let mut line_ends = 0;
        for byte in &self.source.as_bytes()[gap.clone()] {
            match byte {
                b'\n' => line_ends += 1,
                b' ' | b'\t' => {}
                _ => return self.read_notes(gap, notes),
            }
        }
        line_ends
    }

    fn read_notes(&mut self, gap: Range<usize>, notes: &mut Vec<Note<'t>>) -> usize {
        let count = |blank: &str| blank.bytes().filter(|&byte| byte == b'\n').count();
        let source = self.source;
        let mut done = gap.start;
        let mut inked = gap.start;
        let mut add = |range: Range<usize>| {
            let rest = source[range.clone()].trim_start();
            let start = range.end - rest.len();
            let text = rest.trim_end();
            if !text.is_empty() {
                notes.push(Note { text, start, line_ends: count(&source[inked..start]) });
                inked = start + text.len();
            }
        };
        while let Some(comment) = self.ahead.pop_if(|comment| comment.end <= gap.end) {
            // One that lies inside a token is printed with it.
            if comment.start >= done {
                add(done..comment.start);
                done = comment.end;
                add(comment);
            }
        }
        add(done..gap.end);
        count(&source[inked..gap.end])
    }
}
