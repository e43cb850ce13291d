//! Sorts a block of bytes into masks, with vector instructions where the processor has them.
#![allow(unsafe_code)]

use serde::{Deserialize, Serialize};

use super::shortcuts::{Job, Shortcuts, Stop};

/// The bytes that are sorted at once: one for each bit of a `u64`.
pub(super) const BLOCK: usize = 64;
/// The bytes of one vector.
pub(super) const LANES: usize = 32;

/// A set of ASCII bytes: for each low half of a byte, a bit for each high half.
///
/// `'a'` is `0x61`, so it is bit 6 of the row 1. One vector shuffle looks up 32 rows at once.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct ByteSet([u8; 16]);

/// A bit for each byte of a block.
#[derive(Debug, PartialEq, Eq)]
pub(super) struct Masks {
    pub blank: u64,
    pub word: u64,
    pub digit: u64,
}

impl ByteSet {
    /// The set of the ASCII bytes for which `holds` is true.
    pub fn of(holds: impl Fn(u8) -> bool) -> Self {
        let mut set = Self::default();
        for byte in 0..0x80 {
            if holds(byte) {
                set.0[usize::from(byte & 15)] |= 1 << (byte >> 4);
            }
        }
        set
    }

    #[inline]
    pub fn contains(&self, byte: u8) -> bool {
        u32::from(self.0[usize::from(byte & 15)]) >> (byte >> 4) & 1 == 1
    }
}

#[inline]
pub(super) fn with_best(shortcuts: &Shortcuts, job: Job<'_>) -> Stop {
    #[cfg(target_arch = "x86_64")]
    if avx2::is_available() {
        // SAFETY: the processor has every feature that the function enables.
        return unsafe { avx2::scan(shortcuts, job) };
    }
    let automaton = job.automaton;
    let text = job.text;
    shortcuts.scan_with(
        job,
        |block| portable([&shortcuts.blank, &shortcuts.word, &shortcuts.digit], block),
        |from| shortcuts.stretches.read(automaton, text, from, portable_run),
    )
}

#[inline]
fn portable_run(set: &ByteSet, bytes: &[u8; LANES]) -> usize {
    bytes.iter().take_while(|&&byte| set.contains(byte)).count()
}

#[inline]
fn portable([blank, word, digit]: [&ByteSet; 3], block: &[u8; BLOCK]) -> Masks {
    let mask = |set: &ByteSet| {
        block.iter().rev().fold(0, |mask, &byte| mask << 1 | u64::from(set.contains(byte)))
    };
    Masks { blank: mask(blank), word: mask(word), digit: mask(digit) }
}

#[cfg(target_arch = "x86_64")]
mod avx2 {
    use std::arch::x86_64::*;

    use super::{BLOCK, ByteSet, Job, LANES, Masks, Shortcuts, Stop};

    #[inline]
    pub fn is_available() -> bool {
        is_x86_feature_detected!("avx2")
            && is_x86_feature_detected!("bmi1")
            && is_x86_feature_detected!("bmi2")
            && is_x86_feature_detected!("lzcnt")
    }

    #[target_feature(enable = "avx2,bmi1,bmi2,lzcnt")]
    pub fn scan(shortcuts: &Shortcuts, job: Job<'_>) -> Stop {
        let automaton = job.automaton;
        let text = job.text;
        shortcuts.scan_with(
            job,
            |block| classify([&shortcuts.blank, &shortcuts.word, &shortcuts.digit], block),
            |from| shortcuts.stretches.read(automaton, text, from, |set, bytes| run(set, bytes)),
        )
    }

    #[inline]
    #[target_feature(enable = "avx2")]
    pub fn classify([blank, word, digit]: [&ByteSet; 3], block: &[u8; BLOCK]) -> Masks {
        let halves = block.as_chunks().0;
        let mask = |set| {
            u64::from(members(set, &halves[0])) | u64::from(members(set, &halves[1])) << LANES
        };
        Masks { blank: mask(blank), word: mask(word), digit: mask(digit) }
    }

    #[inline]
    #[target_feature(enable = "avx2")]
    pub fn run(set: &ByteSet, bytes: &[u8; LANES]) -> usize {
        members(set, bytes).trailing_ones() as usize
    }

    /// A bit for each byte that the set holds.
    #[inline]
    #[target_feature(enable = "avx2")]
    fn members(set: &ByteSet, bytes: &[u8; LANES]) -> u32 {
        // SAFETY: the sizes are equal, and every pattern of bits is a valid vector.
        let (bytes, set) = unsafe {
            let bytes = std::mem::transmute::<[u8; LANES], __m256i>(*bytes);
            (bytes, std::mem::transmute::<[u8; 16], __m128i>(set.0))
        };
        let bits = _mm256_set1_epi64x(i64::from_le_bytes([1, 2, 4, 8, 16, 32, 64, 128]));
        let high = _mm256_and_si256(_mm256_srli_epi16(bytes, 4), _mm256_set1_epi8(7));
        // A shuffle gives 0 for a byte with its top bit set, so no set holds one that is not ASCII.
        let row = _mm256_shuffle_epi8(_mm256_broadcastsi128_si256(set), bytes);
        let held = _mm256_and_si256(row, _mm256_shuffle_epi8(bits, high));
        !_mm256_movemask_epi8(_mm256_cmpeq_epi8(held, _mm256_setzero_si256())).cast_unsigned()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_classifier_sorts_every_byte_at_every_place() {
        let is_blank = |byte: u8| byte.is_ascii_whitespace();
        let is_word = |byte: u8| byte.is_ascii_alphanumeric() || byte == 0x7f;
        let blank = ByteSet::of(is_blank);
        let word = ByteSet::of(is_word);
        for first in 0..=255_u8 {
            let block: [u8; BLOCK] = std::array::from_fn(|at| first.wrapping_add(at as u8));
            let mask = |holds: &dyn Fn(u8) -> bool| {
                (0..BLOCK).filter(|&at| holds(block[at])).map(|at| 1 << at).sum()
            };
            let wanted =
                Masks { blank: mask(&is_blank), word: mask(&is_word), digit: mask(&is_word) };
            let lanes = &block.as_chunks().0[0];
            let run = wanted.word.trailing_ones() as usize;
            assert_eq!(portable([&blank, &word, &word], &block), wanted);
            assert_eq!(portable_run(&word, lanes), run);
            #[cfg(target_arch = "x86_64")]
            if avx2::is_available() {
                // SAFETY: the processor has AVX2.
                let found = unsafe {
                    (avx2::classify([&blank, &word, &word], &block), avx2::run(&word, lanes))
                };
                assert_eq!(found, (wanted, run));
            }
        }
    }
}
