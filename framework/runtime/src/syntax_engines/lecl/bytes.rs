//! LECL speaks of the bytes of a file, where the rest of Ramure sees decoded text.

use std::borrow::Cow;
use std::ops::{BitOr, Sub};

#[cfg(feature = "legacy-encodings")]
use encoding_rs::WINDOWS_1252;
use serde::{Deserialize, Serialize};

use crate::source::Encoding;

/// A class of characters.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct ByteSet([u64; 4]);

impl ByteSet {
    pub const ALL: Self = Self([u64::MAX; 4]);

    #[inline]
    pub fn contains(&self, byte: u8) -> bool {
        self.0[usize::from(byte / 64)] >> (byte % 64) & 1 == 1
    }

    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }

    pub fn iter(self) -> impl Iterator<Item = u8> {
        (0..=u8::MAX).filter(move |&byte| self.contains(byte))
    }
}

impl FromIterator<u8> for ByteSet {
    fn from_iter<I: IntoIterator<Item = u8>>(bytes: I) -> Self {
        let mut words = [0; 4];
        for byte in bytes {
            words[usize::from(byte / 64)] |= 1 << (byte % 64);
        }
        Self(words)
    }
}

impl BitOr for ByteSet {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(std::array::from_fn(|word| self.0[word] | other.0[word]))
    }
}

impl Sub for ByteSet {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self(std::array::from_fn(|word| self.0[word] & !other.0[word]))
    }
}

/// The bytes of a text in a file of this encoding. UTF-16 is taken as UTF-8.
pub fn bytes_of(text: &str, encoding: Encoding) -> Cow<'_, [u8]> {
    match encoding {
        #[cfg(feature = "legacy-encodings")]
        Encoding::Windows1252 => WINDOWS_1252.encode(text).0,
        _ => text.as_bytes().into(),
    }
}

/// The reverse of [`bytes_of`]. Bytes that are no UTF-8 are taken as Windows-1252, or as
/// Latin-1 without the feature `legacy-encodings`.
pub(super) fn text_of(bytes: &[u8], encoding: Encoding) -> Cow<'_, str> {
    match std::str::from_utf8(bytes) {
        Ok(text) if encoding != Encoding::Windows1252 => text.into(),
        #[cfg(feature = "legacy-encodings")]
        _ => WINDOWS_1252.decode_without_bom_handling(bytes).0,
        #[cfg(not(feature = "legacy-encodings"))]
        _ => bytes.iter().map(|&byte| char::from(byte)).collect(),
    }
}
