//! Rust identifiers for the names of a grammar, which may be any text.

use heck::{ToShoutySnakeCase, ToSnakeCase, ToUpperCamelCase};
use indexmap::IndexSet;
use proc_macro2::{Ident, Span};

/// One name space of generated code. No two of its identifiers are equal.
#[derive(Default)]
pub(crate) struct Identifiers(IndexSet<String>);

impl Identifiers {
    /// A name space in which these names are taken.
    pub fn without(reserved: &[&str]) -> Self {
        Self(reserved.iter().map(|&name| name.to_owned()).collect())
    }

    /// The name of a type or a variant. `suffix` follows a name that is taken.
    pub fn type_name(&mut self, name: &str, suffix: &str) -> Ident {
        let mut name = spelled(name).to_upper_camel_case();
        if self.0.contains(&name) || name == "Self" {
            name += suffix;
        }
        self.fresh(name, "N")
    }

    pub fn constant(&mut self, name: &str) -> Ident {
        self.fresh(name.to_shouty_snake_case(), "N")
    }

    /// `prefix` goes before a name that can't start an identifier, such as a number.
    pub fn function(&mut self, name: &str, prefix: &str) -> Ident {
        self.fresh(name.to_snake_case(), prefix)
    }

    fn fresh(&mut self, mut name: String, prefix: &str) -> Ident {
        let is_valid = |name: &str| name != "gen" && syn::parse_str::<Ident>(name).is_ok();
        name.retain(|character| {
            character.is_ascii_alphanumeric() || is_valid(&format!("_a{character}b"))
        });
        if !name.starts_with(char::is_alphabetic) {
            name.insert_str(0, prefix);
        }
        while !is_valid(&name) || !self.0.insert(name.clone()) {
            name.push('_');
        }
        Ident::new(&name, Span::call_site())
    }
}

/// A name as it is, or in words if it has no letter or digit, as an operator has none.
pub(crate) fn spelled(name: &str) -> String {
    if name.contains(char::is_alphanumeric) {
        return name.to_owned();
    }
    let word = |character| match word_for(character) {
        Some(word) => word.to_owned(),
        None => format!("u{:x}", u32::from(character)),
    };
    name.chars().map(word).collect::<Vec<_>>().join(" ")
}

/// Users' code holds the names that these give, so a word that is added here renames something of
/// theirs. New words go in `symbol_words`, whose names come with an alias.
pub(crate) fn word_for(character: char) -> Option<&'static str> {
    let word = match character {
        '+' => "plus",
        '-' => "minus",
        '*' => "star",
        '/' => "slash",
        '\\' => "backslash",
        '=' => "equal",
        '<' => "less",
        '>' => "greater",
        '!' => "bang",
        '?' => "question",
        '&' => "ampersand",
        '|' => "bar",
        '^' => "caret",
        '~' => "tilde",
        '%' => "percent",
        '#' => "hash",
        '$' => "dollar",
        '@' => "at",
        '.' => "dot",
        ',' => "comma",
        ':' => "colon",
        ';' => "semicolon",
        '_' => "underscore",
        '(' => "open paren",
        ')' => "close paren",
        '[' => "open bracket",
        ']' => "close bracket",
        '{' => "open brace",
        '}' => "close brace",
        '\'' => "quote",
        '"' => "double quote",
        '`' => "backquote",
        '\n' => "newline",
        '×' => "times",
        '÷' => "divide",
        '↑' => "up arrow",
        '¬' => "not",
        '∧' => "and",
        '∨' => "or",
        '≤' => "less equal",
        '≥' => "greater equal",
        '≠' => "not equal",
        _ => return None,
    };
    Some(word)
}
