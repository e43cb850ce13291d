//! The fast path of the scanner, derived from the automaton of one mode.
//!
//! Sixty-four bytes at a time are sorted into *blank*, *word* and other. A token can start only at
//! an other byte or at the start of a run of word bytes, so the starts are known before any token
//! is looked at, and the processor works on several at once. One table then gives the terminal from
//! the token's first byte and the byte after it, and a perfect hash finds the keywords. Strings,
//! numbers and comments are read as `stretches`. Whatever is left goes to the automaton.

use serde::{Deserialize, Serialize};

use super::classify::{self, BLOCK, ByteSet, Masks};
use super::{Automaton, Ending, Stretches};
use crate::schema::TerminalId;
use crate::tree::ramification::Entry;

/// How many bytes of a word make its key.
pub const KEY_BYTES: usize = 8;
/// A block, and what its last token may look at.
const WINDOW: usize = BLOCK + KEY_BYTES;

#[derive(Debug, Serialize, Deserialize)]
pub struct Shortcuts {
    pub blank: ByteSet,
    pub word: ByteSet,
    /// The word bytes that start no word, and make a token of their own run, as digits do.
    pub digit: ByteSet,
    /// For each first byte, its row of `verdicts`.
    pub rows: Vec<u8>,
    /// For each row, and each of the 256 bytes that may follow the first byte or its word.
    pub verdicts: Vec<Verdict>,
    /// The bits to set in a key, to make it blind to case.
    pub fold: u64,
    pub multiplier: u64,
    /// The words that are not like other words, at [`Shortcuts::slot`]. A power of two of them.
    pub keywords: Vec<Keyword>,
    pub stretches: Stretches,
}

/// A terminal, with [`Verdict::PAIR`] if the token takes the following byte too.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Verdict(pub u16);

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Keyword {
    pub key: u64,
    /// For the word that is just its key, then for longer ones.
    pub verdicts: [Verdict; 2],
}

/// What the fast path reads, and where it writes.
pub(super) struct Job<'a> {
    pub automaton: &'a Automaton,
    pub text: &'a [u8],
    /// A boundary between tokens.
    pub from: usize,
    pub tokens: &'a mut Vec<Entry>,
    pub comments: &'a mut Vec<Entry>,
    /// It stops once `tokens` has this many.
    pub full: usize,
}

/// Where the fast path stopped.
pub(super) struct Stop {
    /// Where scanning goes on.
    pub resume: usize,
    /// The automaton must get this far before the fast path is of use again.
    pub slow_until: usize,
}

impl Verdict {
    /// Ask the automaton. No token is the end of the text, whose code this is.
    pub const SLOW: Self = Self(0);
    pub const PAIR: u16 = 1 << 15;
}

impl Shortcuts {
    #[inline]
    pub fn slot(key: u64, multiplier: u64, count: usize) -> usize {
        (key.wrapping_mul(multiplier) >> 48) as usize & (count - 1)
    }

    /// Scans until there are enough tokens, or one is unusual.
    #[inline]
    pub(super) fn scan(&self, job: Job<'_>) -> Stop {
        classify::with_best(self, job)
    }

    /// `stretch` is [`Stretches::read`] at an offset.
    #[inline(always)]
    pub(super) fn scan_with(
        &self,
        Job { text, from, tokens: out, comments, full, .. }: Job<'_>,
        classify: impl Fn(&[u8; BLOCK]) -> Masks,
        stretch: impl Fn(usize) -> Option<(Ending, usize)>,
    ) -> Stop {
        let (rows, verdicts) = (self.rows.first_chunk::<256>(), self.verdicts.as_chunks::<256>().0);
        let (keywords, fold, multiplier) = (&self.keywords[..], self.fold, self.multiplier);
        let (Some(rows), false) = (rows, keywords.is_empty()) else {
            return Stop { resume: from, slow_until: text.len() };
        };
        // The next block starts at `block`, and the last token ended at `end`.
        let (mut block, mut end) = (from, from);
        while out.len() < full {
            let Some(window) = text.get(block..).and_then(<[u8]>::first_chunk::<WINDOW>) else {
                return Stop { resume: end, slow_until: text.len() };
            };
            let Masks { blank, word, digit } =
                classify(window.first_chunk().unwrap_or(&[0; BLOCK]));
            // A word that touches the end of the block may go on, so it starts the next block.
            let whole = BLOCK - word.leading_ones() as usize;
            if whole == 0 {
                return Stop { resume: block, slow_until: block + 1 };
            }
            let inked = !blank & u64::MAX >> (BLOCK - whole);
            let mut starts = inked & !(word & word << 1);
            while starts != 0 {
                let at = starts.trailing_zeros() as usize % BLOCK;
                starts &= starts - 1;
                if block + at < end {
                    continue;
                }
                let digits = digit >> at;
                let run = std::hint::select_unpredictable(digits & 1 == 1, digits, word >> at);
                let run = run.trailing_ones() as usize;
                let length = run.max(1);
                let row = &verdicts[usize::from(rows[usize::from(window[at])])];
                let usual = row[usize::from(window[(at + length).min(BLOCK)])];

                let bytes =
                    u64::from_le_bytes(*window[at..].first_chunk().unwrap_or(&[0; KEY_BYTES]));
                let key = (bytes | fold) & KEY_MASKS[run.min(KEY_BYTES)];
                let keyword = &keywords[Self::slot(key, multiplier, keywords.len())];
                let special = keyword.verdicts[usize::from(run > KEY_BYTES)];
                let verdict = std::hint::select_unpredictable(keyword.key == key, special, usual);
                if (usual == Verdict::SLOW) | (verdict == Verdict::SLOW) {
                    let start = block + at;
                    // The blanks before a character that is not ASCII may be one token with it.
                    if !window[at].is_ascii() {
                        return Stop { resume: end, slow_until: start + 1 };
                    }
                    let Some((ending, after)) = stretch(start) else {
                        return Stop { resume: start, slow_until: start + 1 };
                    };
                    let entry =
                        |code| Entry::short_token(code, start as u32, (after - start) as u16);
                    match ending {
                        Ending::Token(code) => out.push(entry(code)),
                        Ending::Comment => comments.push(entry(TerminalId::UNKNOWN.index() as u16)),
                        Ending::Skip => {}
                    }
                    end = after;
                    // It may end inside a word, whose rest is then a token too.
                    let first = 1_u64.unbounded_shl((after - block) as u32);
                    starts = (starts | first & inked) & first.wrapping_neg();
                    continue;
                }
                let length = length + usize::from(verdict.0 & Verdict::PAIR != 0);
                out.push(Entry::short_token(
                    verdict.0 & !Verdict::PAIR,
                    (block + at) as u32,
                    length as u16,
                ));
                end = block + at + length;
            }
            block = end.max(block + whole);
        }
        Stop { resume: end, slow_until: end }
    }
}

const KEY_MASKS: [u64; KEY_BYTES + 1] = {
    let mut masks = [0; KEY_BYTES + 1];
    let mut length = 1;
    while length <= KEY_BYTES {
        masks[length] = masks[length - 1] << 8 | 0xff;
        length += 1;
    }
    masks
};
