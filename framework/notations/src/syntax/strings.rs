//! Strings between double quotes, with the escapes of C.

use ramure::Span;
use ramure::source::FileId;

use super::{Fallible, fault};

/// One element of a string.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Element {
    Character(char),
    /// An octal escape, which is a byte whatever the file's encoding.
    Code(u8),
}

/// Reads the string that opens at `start`, and gives the offset after it.
pub(super) fn read(file: FileId, text: &str, start: usize) -> Fallible<(Vec<Element>, usize)> {
    let mut elements = Vec::new();
    let mut at = start + 1;
    let next = |at: &mut usize| text[*at..].chars().next().inspect(|c| *at += c.len_utf8());
    loop {
        let before = at;
        let character = match next(&mut at) {
            None | Some('\n') => {
                return fault(Span::new(file, start..before), "this string has no closing `\"`");
            }
            Some('"') => return Ok((elements, at)),
            Some('\\') => match next(&mut at) {
                None | Some('\n') => continue,
                Some('0'..='7') => {
                    let digits = text[before + 1..].bytes().take(3);
                    at = before + 1 + digits.take_while(|b| matches!(b, b'0'..=b'7')).count();
                    let Ok(code) = u8::from_str_radix(&text[before + 1..at], 8) else {
                        return fault(Span::new(file, before..at), "the last octal code is 377");
                    };
                    elements.push(Element::Code(code));
                    continue;
                }
                Some('b') => '\u{8}',
                Some('t') => '\t',
                Some('n') => '\n',
                Some('v') => '\u{b}',
                Some('f') => '\u{c}',
                Some('r') => '\r',
                Some(other) => other,
            },
            Some(other) => other,
        };
        elements.push(Element::Character(character));
    }
}

/// A string as text. An octal code stands for the character of Latin-1.
pub(super) fn to_text(elements: &[Element]) -> String {
    let character = |element: &Element| match *element {
        Element::Character(character) => character,
        Element::Code(code) => code.into(),
    };
    elements.iter().map(character).collect()
}
