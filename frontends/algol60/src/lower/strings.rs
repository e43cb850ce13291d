//! The characters of a string.

/// The bytes of a string in UTF-8, with C's escapes read. A backslash that starts none stays.
pub(super) fn bytes(text: &str) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut rest = text.as_bytes();
    while let Some(&first) = rest.first() {
        let (byte, length) = match if first == b'\\' { escape(&rest[1..]) } else { None } {
            Some((byte, length)) => (byte, 1 + length),
            None => (first, 1),
        };
        bytes.push(byte);
        rest = &rest[length..];
    }
    bytes
}

/// What follows a backslash, and how long it is.
fn escape(text: &[u8]) -> Option<(u8, usize)> {
    let number = |digits: &[u8], radix: u32, most: usize| {
        let values = digits.iter().take(most).map_while(|&byte| char::from(byte).to_digit(radix));
        let (value, length) = values.fold((0, 0), |(sum, n), digit| (sum * radix + digit, n + 1));
        if length == 0 {
            return None;
        }
        Some((value as u8, length))
    };
    let byte = match *text.first()? {
        b'a' => 7,
        b'b' => 8,
        b't' => b'\t',
        b'n' => b'\n',
        b'v' => 11,
        b'f' => 12,
        b'r' => b'\r',
        quoted @ (b'\\' | b'"' | b'\'' | b'?') => quoted,
        b'x' => return number(&text[1..], 16, 2).map(|(byte, length)| (byte, length + 1)),
        _ => return number(text, 8, 3),
    };
    Some((byte, 1))
}
