//! Sorts a block of bytes into masks, with vector instructions where the processor has them.
#![allow(unsafe_code)]

use serde::{Deserialize, Serialize};

use super::shortcuts::{Shortcuts, Stop};
use crate::tree::ramification::Entry;

pub(super) const BLOCK: usize = 64;

/// A set of ASCII bytes: for each low half of a byte, a bit for each high half.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct ByteSet([u8; 16]);

/// A bit for each byte of a block.
#[derive(Debug, PartialEq, Eq)]
pub(super) struct Masks {
    pub blank: u64,
    pub word: u64,
}

impl ByteSet {
    /// The set of the ASCII bytes for which `holds` is true.
    pub fn of(holds: impl Fn(u8) -> bool) -> Self {
        let mut set = Self::default();
        (0..0x80)
            .filter(|&byte| holds(byte))
            .for_each(|byte| set.0[usize::from(byte & 15)] |= 1 << (byte >> 4));
        set
    }

    #[inline]
    pub fn contains(&self, byte: u8) -> bool {
        u32::from(self.0[usize::from(byte & 15)]) >> (byte >> 4) & 1 == 1
    }
}

#[inline]
pub(super) fn with_best(
    shortcuts: &Shortcuts,
    text: &[u8],
    from: usize,
    out: &mut Vec<Entry>,
    full: usize,
) -> Stop {
    #[cfg(target_arch = "x86_64")]
    if avx2::is_available() {
        // SAFETY: the processor has every feature that the function enables.
        return unsafe { avx2::scan(shortcuts, text, from, out, full) };
    }
    shortcuts.scan_with(
        |block| portable(&shortcuts.blank, &shortcuts.word, block),
        text,
        from,
        out,
        full,
    )
}

#[inline]
fn portable(blank: &ByteSet, word: &ByteSet, block: &[u8; BLOCK]) -> Masks {
    let mask = |set: &ByteSet| {
        block.iter().rev().fold(0, |mask, &byte| mask << 1 | u64::from(set.contains(byte)))
    };
    Masks { blank: mask(blank), word: mask(word) }
}

#[cfg(target_arch = "x86_64")]
mod avx2 {
    use std::arch::x86_64::*;

    use super::{BLOCK, ByteSet, Entry, Masks, Shortcuts, Stop};

    #[inline]
    pub fn is_available() -> bool {
        is_x86_feature_detected!("avx2")
            && is_x86_feature_detected!("bmi1")
            && is_x86_feature_detected!("bmi2")
            && is_x86_feature_detected!("lzcnt")
    }

    #[target_feature(enable = "avx2,bmi1,bmi2,lzcnt")]
    pub fn scan(
        shortcuts: &Shortcuts,
        text: &[u8],
        from: usize,
        out: &mut Vec<Entry>,
        full: usize,
    ) -> Stop {
        shortcuts.scan_with(
            |block| classify(&shortcuts.blank, &shortcuts.word, block),
            text,
            from,
            out,
            full,
        )
    }

    #[inline]
    #[target_feature(enable = "avx2")]
    pub fn classify(blank: &ByteSet, word: &ByteSet, block: &[u8; BLOCK]) -> Masks {
        // SAFETY: the sizes are equal, and every pattern of bits is a valid vector.
        let (halves, sets) = unsafe {
            let halves = std::mem::transmute::<[u8; BLOCK], [__m256i; 2]>(*block);
            (halves, std::mem::transmute::<[[u8; 16]; 2], [__m128i; 2]>([blank.0, word.0]))
        };
        let bits = _mm256_set1_epi64x(i64::from_le_bytes([1, 2, 4, 8, 16, 32, 64, 128]));
        let half = |set, bytes| {
            let high = _mm256_and_si256(_mm256_srli_epi16(bytes, 4), _mm256_set1_epi8(7));
            // A shuffle gives 0 for a byte with its top bit set, so no set holds one that is not ASCII.
            let row = _mm256_shuffle_epi8(_mm256_broadcastsi128_si256(set), bytes);
            let absent = _mm256_cmpeq_epi8(
                _mm256_and_si256(row, _mm256_shuffle_epi8(bits, high)),
                _mm256_setzero_si256(),
            );
            u64::from(!_mm256_movemask_epi8(absent).cast_unsigned())
        };
        let mask = |set| half(set, halves[0]) | half(set, halves[1]) << 32;
        Masks { blank: mask(sets[0]), word: mask(sets[1]) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_classifier_sorts_every_byte_at_every_place() {
        let (is_blank, is_word) = (
            |byte: u8| byte.is_ascii_whitespace(),
            |byte: u8| byte.is_ascii_alphanumeric() || byte == 0x7f,
        );
        let (blank, word) = (ByteSet::of(is_blank), ByteSet::of(is_word));
        for first in 0..=255_u8 {
            let block: [u8; BLOCK] = std::array::from_fn(|at| first.wrapping_add(at as u8));
            let mask = |holds: &dyn Fn(u8) -> bool| {
                (0..BLOCK).filter(|&at| holds(block[at])).map(|at| 1 << at).sum()
            };
            let wanted = Masks { blank: mask(&is_blank), word: mask(&is_word) };
            assert_eq!(portable(&blank, &word, &block), wanted);
            #[cfg(target_arch = "x86_64")]
            if avx2::is_available() {
                // SAFETY: the processor has AVX2.
                assert_eq!(unsafe { avx2::classify(&blank, &word, &block) }, wanted);
            }
        }
    }
}
