//! The name of a new language, in the forms that its files need.

use std::fmt;
use std::path::{self, Path};

use heck::ToUpperCamelCase;
use ramure::internal::without_dots;

use crate::Failure;

/// The extensions of a project's other files.
const EXTENSIONS: &[&str] = &["ram", "snap", "toml"];
/// What Cargo keeps for itself, and the crates that a project uses.
const PACKAGES: &[&str] = &[
    "alloc",
    "build",
    "core",
    "deps",
    "examples",
    "incremental",
    "insta",
    "proc_macro",
    "ramure",
    "ramure_build",
    "ramure_driver",
    "samples",
    "std",
    "test",
];

/// In small letters.
pub(super) struct Name(String);

impl Name {
    pub fn of(folder: &Path) -> Result<Self, Failure> {
        let whole = path::absolute(folder).map(|path| without_dots(&path)).unwrap_or_default();
        let text = whole.file_name().unwrap_or_default().to_string_lossy();
        let is_plain = text.starts_with(|it: char| it.is_ascii_alphabetic())
            && text.chars().all(|it| it.is_ascii_alphanumeric() || it == '-' || it == '_');
        if !is_plain {
            return Err(Failure::Usage(format!(
                "`{text}` can't name a language: use a letter, then letters, digits, `-` and `_`"
            )));
        }
        let name = Self(text.to_ascii_lowercase());
        if EXTENSIONS.contains(&&*name.0) {
            return Err(Failure::Usage(format!(
                "a project has other .{name} files: choose another name"
            )));
        }
        Ok(name)
    }

    pub fn check_as_package(&self) -> Result<(), Failure> {
        let identifier = self.identifier();
        let is_keyword = syn::parse_str::<syn::Ident>(&identifier).is_err() || identifier == "gen";
        if is_keyword || PACKAGES.contains(&&*identifier) {
            return Err(Failure::Usage(format!(
                "`{self}` can't name a Rust package: choose another name"
            )));
        }
        Ok(())
    }

    pub fn fill(&self, template: &str) -> String {
        template
            .replace("__crate__", &self.identifier())
            .replace("__Name__", &self.0.to_upper_camel_case())
            .replace("__name__", &self.0)
    }

    fn identifier(&self) -> String {
        self.0.replace('-', "_")
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}
