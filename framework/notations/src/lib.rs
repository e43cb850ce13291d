//! The readers of grammar files. Each gives a [`Language`], and nothing after it knows which ran.
//!
//! This crate is a part of Ramure's machinery, and changes with it. Front ends use `ramure` and
//! `ramure-build`.

pub mod print;

mod ram;
mod syntax;
mod yacc;

use std::path::Path;

use ramure::scan::Loader;
use ramure::source::{FileId, Sources};
use ramure::{Diagnostic, Source};
use ramure_grammar::Language;
use ramure_grammar::model::Settings;

/// What came of reading a grammar.
#[derive(Debug)]
pub struct Reading {
    /// The language, unless its description has an error.
    pub language: Option<Language>,
    /// The files that were read, the main one first.
    pub sources: Sources,
    /// What is wrong with them.
    pub diagnostics: Vec<Diagnostic>,
}

/// A way to write a grammar.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    /// Ramure's own.
    Ram,
    /// One of INRIA's SYNTAX: BNF, SEMAT, PARADIS, SEMC or YAX, as the extension tells.
    Syntax,
    /// Yacc's or Bison's.
    Yacc,
}

/// What a reader reads from and reports to.
struct Files<'a> {
    sources: Sources,
    diagnostics: Vec<Diagnostic>,
    loader: Loader<'a>,
}

impl Notation {
    /// The extensions of grammar files, each with its notation.
    pub const EXTENSIONS: &[(&str, Self)] = &[
        ("ram", Self::Ram),
        ("y", Self::Yacc),
        ("yy", Self::Yacc),
        ("bnf", Self::Syntax),
        ("at", Self::Syntax),
        ("paradis", Self::Syntax),
        ("semc", Self::Syntax),
        ("yax", Self::Syntax),
    ];

    /// The notation that a file's extension names, in either case.
    pub fn of(path: &Path) -> Option<Self> {
        let extension = path.extension()?;
        let found =
            Self::EXTENSIONS.iter().find(|(known, _)| extension.eq_ignore_ascii_case(known));
        found.map(|&(_, notation)| notation)
    }

    /// The settings of a grammar that declares none.
    pub fn settings(self) -> Settings {
        match self {
            Self::Ram => Settings::default(),
            Self::Syntax => syntax::SETTINGS,
            Self::Yacc => yacc::SETTINGS,
        }
    }

    /// Reads a grammar, taking the other files that it needs from the disk.
    pub fn read(self, main: Source) -> Reading {
        self.read_with(main, &|path| Source::read(path))
    }

    /// Reads a grammar, taking the other files that it needs from `loader`.
    pub fn read_with(self, main: Source, loader: Loader<'_>) -> Reading {
        let mut files = Files { sources: main.into(), diagnostics: Vec::new(), loader };
        let language = match self {
            Self::Ram => ram::read(&mut files),
            Self::Syntax => syntax::read(&mut files),
            Self::Yacc => yacc::read(&mut files),
        };
        let Files { sources, diagnostics, .. } = files;
        let has_errors = diagnostics.iter().any(Diagnostic::is_error);
        let language = if has_errors { None } else { language };
        Reading { language, sources, diagnostics }
    }
}

impl Files<'_> {
    /// The name of a language whose description gives none: the stem of its file.
    fn default_name(&self) -> String {
        self.sources[FileId::MAIN]
            .path()
            .file_stem()
            .unwrap_or_default()
            .to_string_lossy()
            .into_owned()
    }
}
