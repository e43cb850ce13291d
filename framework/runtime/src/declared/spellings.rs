//! Numbers the distinct names of a text.
//!
//! This is the hot path of a checker. A standard map would need each name folded into a string of
//! its own first; here it is folded eight bytes at a time, and a short name is compared in its slot.

use std::ops::Range;

use typed_index_collections::TiVec;

use super::{Case, SpaceId};

crate::ids! {
    /// One name of one space, however it is capitalised where case does not count.
    pub(crate) struct SpellingId;
}

pub(crate) struct Spellings {
    case: Case,
    /// Open addressing with linear probing. The length is a power of two.
    slots: Vec<Slot>,
    spellings: TiVec<SpellingId, Spelling>,
    text: String,
}

struct Spelling {
    space: SpaceId,
    /// Its first occurrence, copied into [`Spellings::text`].
    text: Range<u32>,
}

#[derive(Clone, Copy, Default)]
struct Slot {
    key: Key,
    /// One more than the id, so that 0 means a free slot.
    number: u32,
}

/// For a short name this is the name itself, and for a long one its hash.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
#[repr(C, packed(4))]
struct Key {
    word: u64,
    /// The space, then one byte for the length.
    shape: u32,
}

/// The bytes that are folded and compared at once.
const WORD: usize = 8;
/// 2⁶⁴ divided by the golden ratio, which spreads near keys furthest apart (Knuth's hashing).
const MULTIPLIER: u64 = 0x9e37_79b9_7f4a_7c15;
/// Times a byte, this repeats it in all eight places.
const EACH_BYTE: u64 = 0x0101_0101_0101_0101;

impl Spellings {
    pub fn new(case: Case) -> Self {
        Self {
            case,
            slots: vec![Slot::default(); 256],
            spellings: TiVec::new(),
            text: String::new(),
        }
    }

    #[inline]
    pub fn find(&self, space: SpaceId, text: &str) -> Option<SpellingId> {
        self.probe(space, text).ok()
    }

    pub fn intern(&mut self, space: SpaceId, text: &str) -> SpellingId {
        self.probe(space, text).unwrap_or_else(|(index, key)| {
            let start = self.text.len() as u32;
            self.text.push_str(text);
            let text = start..self.text.len() as u32;
            let id = self.spellings.push_and_get_key(Spelling { space, text });
            self.slots[index] = Slot { key, number: id.index() as u32 + 1 };
            if self.spellings.len() * 2 > self.slots.len() {
                self.grow();
            }
            id
        })
    }

    pub fn space(&self, id: SpellingId) -> SpaceId {
        self.spellings[id].space
    }

    pub fn text(&self, id: SpellingId) -> &str {
        let Range { start, end } = self.spellings[id].text;
        &self.text[start as usize..end as usize]
    }

    /// The id of a name, or else the free slot for it and its key.
    #[inline]
    fn probe(&self, space: SpaceId, text: &str) -> Result<SpellingId, (usize, Key)> {
        let (key, is_ascii) = self.key(space, text);
        if !is_ascii && self.case == Case::Blind {
            return self.probe_unicode(space, text);
        }
        self.search(key, text.len(), |known| match self.case {
            Case::Sensitive => known == text,
            Case::Blind => {
                known.eq_ignore_ascii_case(text) || known.to_lowercase() == text.to_lowercase()
            }
        })
    }

    #[cold]
    fn probe_unicode(&self, space: SpaceId, text: &str) -> Result<SpellingId, (usize, Key)> {
        let lower = text.to_lowercase();
        self.search(self.key(space, &lower).0, lower.len(), |known| known.to_lowercase() == lower)
    }

    #[inline]
    fn search(
        &self,
        key: Key,
        length: usize,
        is_same: impl Fn(&str) -> bool,
    ) -> Result<SpellingId, (usize, Key)> {
        let mut index = self.home(key);
        loop {
            let slot = self.slots[index];
            let Some(id) = (slot.number as usize).checked_sub(1).map(SpellingId::new) else {
                return Err((index, key));
            };
            if slot.key == key && (length <= WORD || is_same(self.text(id))) {
                return Ok(id);
            }
            index = (index + 1) & (self.slots.len() - 1);
        }
    }

    /// The key of a name, and whether the name is all ASCII.
    #[inline]
    fn key(&self, space: SpaceId, text: &str) -> (Key, bool) {
        let mut word = 0;
        let mut all_bits = 0;
        let mut rest = text.as_bytes();
        let mut fold = |chunk: u64| {
            all_bits |= chunk;
            if self.case == Case::Blind { lower_ascii(chunk) } else { chunk }
        };
        while let Some((chunk, after @ [_, ..])) = rest.split_first_chunk() {
            word = mix(word ^ fold(u64::from_le_bytes(*chunk)));
            rest = after;
        }
        word ^= fold(short_word(rest));
        let shape = (space.index() << 8 | text.len().min(255)) as u32;
        (Key { word, shape }, all_bits & (EACH_BYTE * 0x80) == 0)
    }

    #[inline]
    fn home(&self, key: Key) -> usize {
        let hash = (key.word ^ u64::from(key.shape)).wrapping_mul(MULTIPLIER);
        (hash >> (u64::BITS - self.slots.len().trailing_zeros())) as usize
    }

    fn grow(&mut self) {
        let larger = vec![Slot::default(); self.slots.len() * 2];
        for slot in std::mem::replace(&mut self.slots, larger) {
            if slot.number != 0 {
                let mut index = self.home(slot.key);
                while self.slots[index].number != 0 {
                    index = (index + 1) & (self.slots.len() - 1);
                }
                self.slots[index] = slot;
            }
        }
    }
}

/// Up to eight bytes as one number, from loads that may overlap.
#[inline]
fn short_word(bytes: &[u8]) -> u64 {
    let length = bytes.len();
    if let Some(&low) = bytes.first_chunk()
        && let Some(&high) = bytes.last_chunk()
    {
        u64::from(u32::from_le_bytes(low)) | u64::from(u32::from_le_bytes(high)) << 32
    } else if length > 0 {
        u64::from_le_bytes([bytes[0], bytes[length / 2], bytes[length - 1], 0, 0, 0, 0, 0])
    } else {
        0
    }
}

/// Turns each of eight bytes from `A` to `Z` into its small letter.
#[inline]
fn lower_ascii(word: u64) -> u64 {
    // Each byte is compared by an addition that carries into its top bit, and no further:
    //
    //     byte                     '@'  'A'  'Z'  '['
    //     top bit of from('A')      0    1    1    1
    //     top bit of from('Z' + 1)  0    0    0    1
    //
    // The top bit of a capital, moved two places down, is the bit that makes it small.
    let low_bits = word & (EACH_BYTE * 0x7f);
    let from = |first: u8| low_bits + EACH_BYTE * u64::from(0x80 - first);
    let is_capital = from(b'A') & !from(b'Z' + 1) & !word & (EACH_BYTE * 0x80);
    word | is_capital >> 2
}

#[inline]
fn mix(word: u64) -> u64 {
    let product = u128::from(word) * u128::from(MULTIPLIER);
    product as u64 ^ (product >> 64) as u64
}

#[cfg(test)]
mod tests {
    use std::collections::HashMap;

    use super::*;

    #[test]
    fn names_are_equal_when_a_plain_map_says_so() {
        let letters = ['a', 'A', 'z', 'Z', '@', '`', '[', '{', 'é', 'É'];
        for case in [Case::Sensitive, Case::Blind] {
            let mut spellings = Spellings::new(case);
            let mut plain = HashMap::new();
            for number in 0..40_000 {
                let digits = (number / 20).to_string().into_bytes();
                let tail = digits.iter().map(|digit| letters[usize::from(digit - b'0')]);
                let text = "Xy".repeat(number % 10) + &tail.collect::<String>();
                let space = SpaceId::new(number / 10 % 2);
                let folded = if case == Case::Blind { text.to_lowercase() } else { text.clone() };
                let next = plain.len();
                let expected = *plain.entry((space, folded)).or_insert(next);
                assert_eq!(spellings.intern(space, &text).index(), expected, "{text}");
            }
        }
    }
}
