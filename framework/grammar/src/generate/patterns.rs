//! Random matches of a regular expression, and a simple matcher to check them.

use fastrand::Rng;
use regex_syntax::hir::{Class, Hir, HirKind};

use super::below;

/// How many items an open repetition may get beyond its minimum. Names and numbers then stay short
/// enough to read.
const EXTRA_ITEMS: u32 = 3;

/// Appends a random match, in printable ASCII as far as the pattern allows.
pub(super) fn sample(pattern: &Hir, rng: &mut Rng, out: &mut String) {
    match pattern.kind() {
        HirKind::Empty | HirKind::Look(_) => {}
        HirKind::Literal(literal) => out.push_str(&String::from_utf8_lossy(&literal.0)),
        HirKind::Class(class) => {
            let among = |chars: std::ops::RangeInclusive<char>| {
                Some(chars.filter(|&c| holds(class, c)).collect::<Vec<_>>())
                    .filter(|found| !found.is_empty())
            };
            let small = if rng.bool() { among('a'..='z') } else { None };
            match small.or_else(|| among(' '..='~')) {
                Some(found) => out.push(found[below(rng, found.len())]),
                None => out.extend(match class {
                    Class::Unicode(class) => class.ranges().first().map(|range| range.start()),
                    Class::Bytes(class) => class.ranges().first().map(|range| range.start().into()),
                }),
            }
        }
        HirKind::Repetition(repetition) => {
            let most = repetition.max.unwrap_or(u32::MAX).min(repetition.min + EXTRA_ITEMS);
            for _ in 0..rng.u32(repetition.min..=most) {
                sample(&repetition.sub, rng, out);
            }
        }
        HirKind::Capture(capture) => sample(&capture.sub, rng, out),
        HirKind::Concat(parts) => {
            for part in parts {
                sample(part, rng, out);
            }
        }
        HirKind::Alternation(parts) => sample(&parts[below(rng, parts.len())], rng, out),
    }
}

/// The length of the longest match at the start of `text`.
pub(super) fn longest(pattern: &Hir, text: &str) -> Option<usize> {
    ends(pattern, text, vec![0]).pop()
}

/// Where the matches that start at one of `starts` end, in order.
fn ends(pattern: &Hir, text: &str, starts: Vec<usize>) -> Vec<usize> {
    if starts.is_empty() {
        return starts;
    }
    let mut found: Vec<_> = match pattern.kind() {
        HirKind::Empty | HirKind::Look(_) => starts,
        HirKind::Literal(literal) => starts
            .into_iter()
            .filter(|&at| text.as_bytes()[at..].starts_with(&literal.0))
            .map(|at| at + literal.0.len())
            .collect(),
        HirKind::Class(class) => starts
            .into_iter()
            .filter_map(|at| {
                let next = text.get(at..)?.chars().next()?;
                if !holds(class, next) {
                    return None;
                }
                Some(at + next.len_utf8())
            })
            .collect(),
        HirKind::Repetition(repetition) => {
            let mut latest =
                (0..repetition.min).fold(starts, |at, _| ends(&repetition.sub, text, at));
            let mut all = latest.clone();
            for _ in repetition.min..repetition.max.unwrap_or(u32::MAX) {
                latest = ends(&repetition.sub, text, latest);
                latest.retain(|end| !all.contains(end));
                if latest.is_empty() {
                    break;
                }
                all.extend(&latest);
            }
            all
        }
        HirKind::Capture(capture) => ends(&capture.sub, text, starts),
        HirKind::Concat(parts) => parts.iter().fold(starts, |at, part| ends(part, text, at)),
        HirKind::Alternation(parts) => {
            parts.iter().flat_map(|part| ends(part, text, starts.clone())).collect()
        }
    };
    found.sort_unstable();
    found.dedup();
    found
}

fn holds(class: &Class, c: char) -> bool {
    match class {
        Class::Unicode(class) => {
            let at = class.ranges().partition_point(|range| range.end() < c);
            class.ranges().get(at).is_some_and(|range| range.start() <= c)
        }
        Class::Bytes(class) => u8::try_from(c).is_ok_and(|byte| {
            class.ranges().iter().any(|range| (range.start()..=range.end()).contains(&byte))
        }),
    }
}
