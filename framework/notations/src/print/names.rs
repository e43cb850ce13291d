//! Names that are valid in a notation, and distinct.

use rustc_hash::FxHashSet;

/// The names that have been given.
pub(super) struct Namer {
    taken: FxHashSet<String>,
    is_letter: fn(&char) -> bool,
}

impl Namer {
    /// Its names are made of these letters, digits and `_`, and are none of the `reserved`.
    pub fn new(is_letter: fn(&char) -> bool, reserved: &[&str]) -> Self {
        Self { taken: reserved.iter().map(|&name| name.to_owned()).collect(), is_letter }
    }

    /// A name for each of those wanted. The ones that are valid as they are choose first.
    pub fn name_all(&mut self, wanted: &[(&str, &str)]) -> Vec<String> {
        let kept = wanted.iter().map(|&(text, kind)| {
            if self.valid(text, kind) != text || !self.taken.insert(text.to_owned()) {
                return None;
            }
            Some(text)
        });
        let kept: Vec<_> = kept.collect();
        let names = kept.into_iter().zip(wanted);
        names
            .map(|(kept, (text, kind))| kept.map_or_else(|| self.name(text, kind), str::to_owned))
            .collect()
    }

    /// A new name that resembles `text`. It starts with `kind` if it would not with a letter.
    pub fn name(&mut self, text: &str, kind: &str) -> String {
        let stem = self.valid(text, kind);
        let mut name = stem.clone();
        let mut number = 1;
        while !self.taken.insert(name.clone()) {
            number += 1;
            name = format!("{stem}_{number}");
        }
        name
    }

    /// The words of a text, joined by `_`.
    pub fn valid(&self, text: &str, kind: &str) -> String {
        let is_valid = |c: char| (self.is_letter)(&c) || c.is_ascii_digit() || c == '_';
        let mut words: Vec<_> =
            text.split(|c| !is_valid(c)).filter(|word| !word.is_empty()).collect();
        if words.first().is_none_or(|first| first.starts_with(|c: char| c.is_ascii_digit())) {
            words.insert(0, kind);
        }
        words.join("_")
    }
}
