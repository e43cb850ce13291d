//! Rust identifiers for the names of a grammar, which may be any text.

use heck::{ToShoutySnakeCase, ToSnakeCase};
use indexmap::IndexSet;
use proc_macro2::{Ident, Span};

/// One name space of generated code. No two of its identifiers are equal.
#[derive(Default)]
pub(crate) struct Identifiers(IndexSet<String>);

impl Identifiers {
    pub fn constant(&mut self, name: &str) -> Ident {
        self.fresh(name.to_shouty_snake_case(), "N")
    }

    /// `prefix` goes before a name that can't start an identifier, such as a number.
    pub fn function(&mut self, name: &str, prefix: &str) -> Ident {
        self.fresh(name.to_snake_case(), prefix)
    }

    fn fresh(&mut self, mut name: String, prefix: &str) -> Ident {
        let is_valid = |name: &str| name != "gen" && syn::parse_str::<Ident>(name).is_ok();
        name.retain(|character| is_valid(&format!("_a{character}")));
        if !name.starts_with(char::is_alphabetic) {
            name.insert_str(0, prefix);
        }
        while !is_valid(&name) || !self.0.insert(name.clone()) {
            name.push('_');
        }
        Ident::new(&name, Span::call_site())
    }
}
