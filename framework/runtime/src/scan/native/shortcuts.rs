//! The fast path of the scanner, derived from the automaton of one mode.
//!
//! Sixty-four bytes at a time are sorted into *blank*, *word* and other. An *atom* is an other byte
//! or a run of word bytes, so its bounds are known before any token is looked at, and the processor
//! works on several at once. Each line below is a mask, with its lowest bit on the left:
//!
//! ```text
//! text     if x1 <= 20;
//! blank    001001001000
//! word     110110000110
//! firsts   100100110101    not blank, and not a word byte after another
//! lasts    010010110011    not blank, and not a word byte before another
//! ```
//!
//! The atoms are `if`, `x1`, `<`, `=`, `20` and `;`. For each, one table gives a `Verdict` from its
//! first byte and the byte after it. For `x1` that is a name. For `<` before `=`, it is the token
//! `<=`, which takes one more byte, so the atom `=` is passed over. A perfect hash of the first
//! eight bytes then finds that `if` is no name but a keyword.
//!
//! Strings, other numbers and comments are read as `stretches`. Whatever is left goes to the
//! automaton, so the fast path may give up on anything, and must only never be wrong.

use std::hint::select_unpredictable;
use std::num::NonZero;
use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::classify::{self, BLOCK, ByteSet, Masks};
use super::{Automaton, Ending, Stretches};
use crate::schema::TerminalId;
use crate::tree::ramification::Entry;

/// How many bytes of a word make its key. They are read as one `u64`.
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

/// The code of a terminal, and above it how many bytes the token takes after its atom.
///
/// ```text
/// bit 31: ask the automaton | bit 16: take one more byte | bits 15 to 0: the code
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Verdict(i32);

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Keyword {
    /// The first bytes of the word, with [`Keyword::LONGER`] to mean the words that have more.
    pub key: u64,
    pub verdict: Verdict,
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

/// The atoms of a block that are yet to be read: a bit for the first byte of each, and for the last.
struct Atoms {
    firsts: u64,
    lasts: u64,
}

impl Verdict {
    /// Ask the automaton.
    pub const SLOW: Self = Self(-1);

    pub fn token(terminal: TerminalId) -> Self {
        Self(terminal.index() as i32)
    }

    /// The same, for a token that takes the following byte too.
    pub fn paired(self) -> Self {
        Self(self.0 | 1 << 16)
    }

    /// The code, and the bytes taken after the atom.
    #[inline(always)]
    fn known(self) -> Option<(u16, usize)> {
        if self.0 < 0 {
            return None;
        }
        Some((self.0 as u16, (self.0 >> 16) as usize))
    }
}

impl Keyword {
    /// No word has this bit of its own, since words are ASCII.
    pub const LONGER: u64 = 1 << 63;
}

impl Atoms {
    /// Those of the bytes that `range` has a bit for.
    #[inline(always)]
    fn new(Masks { blank, word, digit }: &Masks, range: u64) -> Self {
        let inked = !blank & range;
        let word = word & range;
        let digit = digit & range;
        let firsts = inked & !(word & word << 1);
        // Digits that start a word are an atom. The rest needs no bit, since their verdict is slow.
        // Adding the first bit of a run of digits carries through the run, and lands just after it:
        //
        //     text            12e5
        //     digit           1101
        //     firsts & digit  1000
        //     sum & !digit    0010
        let after_digits = digit.wrapping_add(firsts & digit) & !digit & word;
        Self { firsts, lasts: inked & !(word & word >> 1) | after_digits >> 1 }
    }
}

impl Iterator for Atoms {
    type Item = Range<usize>;

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        let first = NonZero::new(self.firsts)?.trailing_zeros() as usize;
        let last = self.lasts.trailing_zeros() as usize;
        // This clears the lowest bit.
        self.firsts &= self.firsts - 1;
        self.lasts &= self.lasts.wrapping_sub(1);
        Some(first..last + 1)
    }
}

impl Shortcuts {
    #[inline]
    pub fn slot(key: u64, multiplier: u64, count: usize) -> usize {
        // The top bits of a product depend on every byte of the key.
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
        let rows = self.rows.first_chunk::<256>();
        let verdicts = self.verdicts.as_chunks::<256>().0;
        let keywords = &self.keywords[..];
        let multiplier = self.multiplier;
        let (Some(rows), false) = (rows, keywords.is_empty()) else {
            return Stop { resume: from, slow_until: text.len() };
        };
        let fold = self.fold | Keyword::LONGER;
        let judge = |window: &[u8; WINDOW], Range { start, end }: Range<usize>| {
            let usual =
                verdicts[usize::from(rows[usize::from(window[start])])][usize::from(window[end])];
            // Asking here too lets a string or a comment be known before the hash is.
            usual.known()?;
            let bytes = u64::from_le_bytes(*window[start..].first_chunk()?);
            let key = (bytes | fold) & KEY_MASKS[(end - start) % KEY_MASKS.len()];
            let keyword = &keywords[Self::slot(key, multiplier, keywords.len())];
            select_unpredictable(keyword.key == key, keyword.verdict, usual).known()
        };
        // The next block starts at `block`, and the last token ended at `end`.
        let mut block = from;
        let mut end = from;
        while out.len() < full {
            let Some(window) = text.get(block..).and_then(<[u8]>::first_chunk::<WINDOW>) else {
                return Stop { resume: end, slow_until: text.len() };
            };
            let masks = classify(window.first_chunk().unwrap_or(&[0; BLOCK]));
            // A word that touches the end of the block may go on, so it starts the next block.
            let whole = BLOCK - masks.word.leading_ones() as usize;
            if whole == 0 {
                return Stop { resume: block, slow_until: block + 1 };
            }
            let range = u64::MAX >> (BLOCK - whole);
            let mut atoms = Atoms::new(&masks, range);

            // With room for a whole block, no token has to ask for its own.
            let before = out.len();
            let mut count = 0;
            out.extend_from_slice(&[Entry::default(); BLOCK]);
            let room = &mut out[before..before + BLOCK];
            let stop = loop {
                let Some(atom) = atoms.next() else { break None };
                let start = block + atom.start;
                let length = atom.end - atom.start;
                // The second byte of a pair is an atom too. Its token is written, and not counted.
                let counts = start >= end;
                if let Some((code, beyond)) = judge(window, atom.clone()) {
                    // The remainder changes nothing, and spares a check of bounds.
                    room[count % BLOCK] =
                        Entry::short_token(code, start as u32, (length + beyond) as u16);
                    count += usize::from(counts);
                    end = select_unpredictable(counts, start + length + beyond, end);
                } else if counts {
                    // The blanks before a character that is not ASCII may be one token with it.
                    if !window[atom.start].is_ascii() {
                        break Some(Stop { resume: end, slow_until: start + 1 });
                    }
                    let Some((ending, after)) = stretch(start) else {
                        break Some(Stop { resume: start, slow_until: start + 1 });
                    };
                    let entry =
                        |code| Entry::short_token(code, start as u32, (after - start) as u16);
                    match ending {
                        Ending::Token(code) => {
                            room[count % BLOCK] = entry(code);
                            count += 1;
                        }
                        Ending::Comment => comments.push(entry(TerminalId::UNKNOWN.index() as u16)),
                        Ending::Skip => {}
                    }
                    end = after;
                    // It may end inside a word, whose rest is then an atom.
                    atoms =
                        Atoms::new(&masks, range & u64::MAX.unbounded_shl((end - block) as u32));
                }
            };
            out.truncate(before + count);
            if let Some(stop) = stop {
                return stop;
            }
            block = end.max(block + whole);
        }
        Stop { resume: end, slow_until: end }
    }
}

/// For each length of an atom, the bits that its key keeps.
static KEY_MASKS: [u64; 2 * BLOCK] = {
    let mut masks = [u64::MAX; 2 * BLOCK];
    let mut length = 1;
    while length <= KEY_BYTES {
        masks[length] = u64::MAX >> (8 * (KEY_BYTES - length)) & !Keyword::LONGER;
        length += 1;
    }
    masks
};
