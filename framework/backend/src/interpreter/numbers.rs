//! Numbers as text, to the byte as C's library gives them.

use super::memory::Memory;

/// Beyond so many digits, those of every double are zeros.
const MAX_PRECISION: i64 = 1100;

pub(super) fn format_real(value: f64, style: u8, precision: i64) -> String {
    let precision = precision.clamp(0, MAX_PRECISION) as usize;
    if !value.is_finite() {
        return value.to_string().to_lowercase();
    }
    let scientific = |precision: usize| {
        let text = format!("{value:.precision$e}");
        let (digits, exponent) = text.split_once('e').unwrap_or_default();
        (digits.to_string(), exponent.parse::<i64>().unwrap_or_default())
    };
    match style {
        b'f' => format!("{value:.precision$}"),
        b'e' => {
            let (digits, exponent) = scientific(precision);
            format!("{digits}e{exponent:+03}")
        }
        _ => {
            let fraction = precision.max(1) - 1;
            let (digits, exponent) = scientific(fraction);
            if (-4..=fraction as i64).contains(&exponent) {
                trimmed(&format!("{value:.*}", (fraction as i64 - exponent) as usize)).into()
            } else {
                format!("{}e{exponent:+03}", trimmed(&digits))
            }
        }
    }
}

pub(super) fn parse_real(text: &[u8]) -> f64 {
    // Rust would also take `inf` and `nan`.
    let is_decimal = text.iter().all(|byte| b"0123456789+-.eE".contains(byte));
    match str::from_utf8(text) {
        Ok(text) if is_decimal => text.parse().unwrap_or(f64::NAN),
        _ => f64::NAN,
    }
}

/// Puts its arguments into a [message](crate::ir::Message).
pub(super) fn fill_message(message: &str, arguments: [u64; 3], memory: &Memory) -> String {
    let mut text = String::new();
    let mut rest = message;
    while let Some((before, after)) = rest.split_once('{') {
        text += before;
        let field = after.split_once('}').and_then(|(field, after)| {
            let (index, style) = field.split_at_checked(1)?;
            Some((argument(*arguments.get(index.parse::<usize>().ok()?)?, style, memory)?, after))
        });
        let (shown, after) = field.unwrap_or(("{".into(), after));
        text += &shown;
        rest = after;
    }
    text + rest
}

fn argument(bits: u64, style: &str, memory: &Memory) -> Option<String> {
    Some(match style {
        ":char" if (32..127).contains(&bits) => format!("'{}'", char::from(bits as u8)),
        ":char" => format!("chr({})", bits as i64),
        ":real" => format_real(f64::from_bits(bits), b'g', 15),
        ":text" => {
            let bytes = memory.read(bits, i64::MAX as u64).split(|&byte| byte == 0).next()?;
            String::from_utf8_lossy(bytes).into()
        }
        "" => (bits as i64).to_string(),
        _ => {
            let name = style.strip_prefix('|')?.split('|').nth(bits as usize);
            name.map_or_else(|| (bits as i64).to_string(), Into::into)
        }
    })
}

fn trimmed(digits: &str) -> &str {
    if digits.contains('.') { digits.trim_end_matches('0').trim_end_matches('.') } else { digits }
}
