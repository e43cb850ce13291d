//! Regular expressions as a person would write them.

use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind, Repetition};

/// The classes that are too large to spell out, each before those that it holds.
const NAMED: &[&str] = &[
    r"\w",
    r"\p{XID_Continue}",
    r"\p{Alphabetic}",
    r"\p{L}",
    r"\p{XID_Start}",
    r"\p{Lu}",
    r"\p{Ll}",
    r"\p{N}",
    r"\d",
    r"\s",
];

/// How tightly the surroundings of an expression bind.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Binding {
    Choice,
    Sequence,
    Repetition,
    Atom,
}

/// What stands between the slashes.
pub(super) fn write(regex: &Hir) -> String {
    within(regex, Binding::Choice)
}

/// The same, for a part of a sequence.
pub(super) fn write_in_sequence(regex: &Hir) -> String {
    if *regex.kind() == HirKind::Empty { String::new() } else { within(regex, Binding::Sequence) }
}

fn within(regex: &Hir, around: Binding) -> String {
    let (text, own) = match regex.kind() {
        HirKind::Empty | HirKind::Look(_) => (String::new(), Binding::Choice),
        HirKind::Literal(literal) => {
            let text = String::from_utf8_lossy(&literal.0);
            let own = if text.chars().count() == 1 { Binding::Atom } else { Binding::Sequence };
            (text.chars().map(|c| character(c, r"\/.+*?()|[]{}^$")).collect(), own)
        }
        HirKind::Class(Class::Unicode(set)) => (class(set), Binding::Atom),
        HirKind::Class(Class::Bytes(set)) => {
            let ranges =
                set.iter().map(|r| ClassUnicodeRange::new(r.start().into(), r.end().into()));
            (class(&ClassUnicode::new(ranges)), Binding::Atom)
        }
        HirKind::Capture(capture) => return within(&capture.sub, around),
        HirKind::Repetition(Repetition { min, max, sub, greedy }) => {
            let operator = match (min, max) {
                (0, Some(1)) => "?".to_owned(),
                (0, None) => "*".to_owned(),
                (1, None) => "+".to_owned(),
                (_, None) => format!("{{{min},}}"),
                (_, Some(max)) if min == max => format!("{{{min}}}"),
                (_, Some(max)) => format!("{{{min},{max}}}"),
            };
            (
                within(sub, Binding::Atom) + &operator + if *greedy { "" } else { "?" },
                Binding::Repetition,
            )
        }
        HirKind::Concat(parts) => {
            (parts.iter().map(|part| within(part, Binding::Sequence)).collect(), Binding::Sequence)
        }
        HirKind::Alternation(parts) => {
            (parts.iter().map(write).collect::<Vec<_>>().join("|"), Binding::Choice)
        }
    };
    if own < around { format!("({text})") } else { text }
}

fn class(set: &ClassUnicode) -> String {
    let mut others = set.clone();
    others.negate();
    let inside = members(set);
    let outside = members(&others);
    if NAMED.contains(&inside.as_str()) {
        inside
    } else if inside.is_empty() {
        r"[^\s\S]".to_owned()
    } else if outside.is_empty() {
        r"[\s\S]".to_owned()
    } else if outside.len() < inside.len() {
        format!("[^{outside}]")
    } else {
        format!("[{inside}]")
    }
}

fn members(set: &ClassUnicode) -> String {
    /// Fewer ranges than white space has are quickly read.
    const FEW: usize = 8;
    let mut rest = set.clone();
    let mut text = String::new();
    for name in NAMED {
        if rest.ranges().len() > FEW
            && let Ok(HirKind::Class(Class::Unicode(named))) =
                regex_syntax::parse(name).map(Hir::into_kind)
        {
            let mut lacking = named.clone();
            lacking.difference(&rest);
            if lacking.ranges().is_empty() {
                rest.difference(&named);
                text += name;
            }
        }
    }
    let member = |c| character(c, r"\[]^-&~");
    text.extend(rest.iter().map(|range| match range.len() {
        1 => member(range.start()),
        2 => member(range.start()) + &member(range.end()),
        _ => format!("{}-{}", member(range.start()), member(range.end())),
    }));
    text
}

fn character(character: char, special: &str) -> String {
    match character {
        '\n' | '\r' | '\t' => character.escape_default().to_string(),
        _ if special.contains(character) => format!("\\{character}"),
        ' '..='~' => character.to_string(),
        _ if character.is_alphanumeric() => character.to_string(),
        _ => format!("\\x{{{:X}}}", u32::from(character)),
    }
}
