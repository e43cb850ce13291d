use std::fmt;

#[cfg(feature = "legacy-encodings")]
use encoding_rs::WINDOWS_1252;

use super::ReadCause;

/// The byte-order mark.
pub(super) const MARK: &str = "\u{feff}";
/// A text may hold a NUL in a string or a comment, but at most one in so many bytes. UTF-16 has one
/// in two.
const BYTES_PER_NUL: usize = 20;

/// As in Git, only so many of the first bytes tell whether a file is binary.
const SNIFFED_BYTES: usize = 8000;

/// How the characters of a file were turned into bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Encoding {
    /// UTF-8 with no byte-order mark.
    Utf8,
    /// UTF-8 after a byte-order mark.
    Utf8WithMark,
    /// Little-endian UTF-16 after a byte-order mark.
    Utf16Le,
    /// Big-endian UTF-16 after a byte-order mark.
    Utf16Be,
    /// Windows-1252, which holds the printable characters of Latin-1.
    Windows1252,
}

/// A character that a file's encoding does not have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Unencodable {
    character: char,
    encoding: Encoding,
}

/// Whether a file has NULs, and they are not just a few in what is otherwise plain UTF-8.
fn is_binary(bytes: &[u8]) -> bool {
    let head = &bytes[..bytes.len().min(SNIFFED_BYTES)];
    let nuls = head.iter().filter(|&&byte| byte == 0).count();
    let is_odd = |byte: &u8| *byte != 0 && byte.is_ascii_control() && !byte.is_ascii_whitespace();
    nuls > 0
        && (nuls * BYTES_PER_NUL > head.len()
            || head.iter().any(is_odd)
            || str::from_utf8(bytes).is_err())
}

pub(super) fn decode(bytes: Vec<u8>) -> Result<(String, Encoding), ReadCause> {
    match bytes[..] {
        [0xff, 0xfe, ..] => return decode_utf16(&bytes, Encoding::Utf16Le, u16::from_le_bytes),
        [0xfe, 0xff, ..] => return decode_utf16(&bytes, Encoding::Utf16Be, u16::from_be_bytes),
        _ if is_binary(&bytes) => return Err(ReadCause::Binary),
        _ => {}
    }
    match String::from_utf8(bytes) {
        Ok(mut text) => {
            let encoding = Encoding::take_mark(&mut text);
            Ok((text, encoding))
        }
        Err(error) if error.as_bytes().starts_with(MARK.as_bytes()) => Err(ReadCause::Malformed {
            encoding: Encoding::Utf8WithMark,
            offset: error.utf8_error().valid_up_to(),
        }),
        #[cfg(feature = "legacy-encodings")]
        Err(error) => Ok((decode_windows_1252(error.as_bytes()), Encoding::Windows1252)),
        #[cfg(not(feature = "legacy-encodings"))]
        Err(error) => Err(ReadCause::NotUtf8 { offset: error.utf8_error().valid_up_to() }),
    }
}

#[cfg(feature = "legacy-encodings")]
fn decode_windows_1252(bytes: &[u8]) -> String {
    WINDOWS_1252.decode_without_bom_handling(bytes).0.into_owned()
}

#[cfg(feature = "legacy-encodings")]
fn encode_windows_1252(text: &str) -> Result<Vec<u8>, Unencodable> {
    let is_foreign = |c: &char| !c.is_ascii() && WINDOWS_1252.encode(&c.to_string()).2;
    match text.chars().find(is_foreign) {
        Some(character) => Err(Unencodable { character, encoding: Encoding::Windows1252 }),
        None => Ok(WINDOWS_1252.encode(text).0.into_owned()),
    }
}

fn decode_utf16(
    bytes: &[u8],
    encoding: Encoding,
    unit: fn([u8; 2]) -> u16,
) -> Result<(String, Encoding), ReadCause> {
    let (pairs, odd) = bytes[2..].as_chunks();
    let mut text = String::with_capacity(pairs.len());
    let mut offset = 2;
    for character in char::decode_utf16(pairs.iter().copied().map(unit)) {
        let character = character.map_err(|_| ReadCause::Malformed { encoding, offset })?;
        if character == '\0' && offset < SNIFFED_BYTES {
            return Err(ReadCause::Binary);
        }
        text.push(character);
        offset += 2 * character.len_utf16();
    }
    if odd.is_empty() {
        Ok((text, encoding))
    } else {
        Err(ReadCause::Malformed { encoding, offset })
    }
}

impl Encoding {
    pub(super) fn take_mark(text: &mut String) -> Self {
        if !text.starts_with(MARK) {
            return Self::Utf8;
        }
        text.drain(..MARK.len());
        Self::Utf8WithMark
    }

    pub(super) fn encode(self, text: String) -> Result<Vec<u8>, Unencodable> {
        let utf16 = |bytes: fn(u16) -> [u8; 2]| {
            MARK.encode_utf16().chain(text.encode_utf16()).flat_map(bytes).collect()
        };
        match self {
            Self::Utf8 => Ok(text.into_bytes()),
            Self::Utf8WithMark => Ok([MARK, &text].concat().into_bytes()),
            Self::Utf16Le => Ok(utf16(u16::to_le_bytes)),
            Self::Utf16Be => Ok(utf16(u16::to_be_bytes)),
            #[cfg(feature = "legacy-encodings")]
            Self::Windows1252 => encode_windows_1252(&text),
            #[cfg(not(feature = "legacy-encodings"))]
            Self::Windows1252 => unreachable!("no file is read in this encoding"),
        }
    }
}

impl fmt::Display for Encoding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Utf8 | Self::Utf8WithMark => "UTF-8",
            Self::Utf16Le => "UTF-16LE",
            Self::Utf16Be => "UTF-16BE",
            Self::Windows1252 => "Windows-1252",
        })
    }
}

impl fmt::Display for Unencodable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "`{}` does not exist in {}, the file's encoding", self.character, self.encoding)
    }
}

impl std::error::Error for Unencodable {}
