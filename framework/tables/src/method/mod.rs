//! The parsing methods, behind one signature.

use std::fmt;
use std::str::FromStr;

use ramure::Diagnostic;
use ramure::parse::ParserTables;
use ramure_grammar::model::{Tool, YaccParser};
use ramure_grammar::{Bnf, Language};

use crate::lr::{self, Lr};

/// A way to parse.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Method {
    /// The one that suits the grammar.
    #[default]
    Auto,
    /// LALR(1).
    Lalr,
    /// The power of canonical LR(1), at about the size of LALR(1).
    Lr1,
}

/// A parser, before packing.
pub enum Construction {
    /// One of the LR family.
    Lr(Method, Lr),
}

impl Method {
    /// Every method, with its name on the command line.
    pub const NAMES: &[(Self, &str)] =
        &[(Self::Auto, "auto"), (Self::Lalr, "lalr"), (Self::Lr1, "lr1")];
}

impl Construction {
    /// Constructs a parser by `method`. Gives nothing, and says why, if it can't.
    pub fn new(
        language: &Language,
        bnf: &Bnf,
        method: Method,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<Self> {
        let asks_for_lr1 =
            matches!(language.policy.tool, Tool::Yacc(yacc) if yacc.parser == YaccParser::Lr1);
        let method = if method == Method::Auto && asks_for_lr1 { Method::Lr1 } else { method };
        let constructed = match method {
            Method::Lr1 => lr::lr1(language, bnf).map(|lr| Self::Lr(method, lr)),
            Method::Auto | Method::Lalr => {
                lr::lalr(language, bnf).map(|lr| Self::Lr(Method::Lalr, lr))
            }
        };
        constructed.map_err(|error| diagnostics.push(*error)).ok()
    }

    /// The method that was used, which is never [`Method::Auto`].
    pub fn method(&self) -> Method {
        match self {
            Self::Lr(method, _) => *method,
        }
    }

    /// The automaton of a method of the LR family.
    pub fn lr(&self) -> Option<&Lr> {
        match self {
            Self::Lr(_, lr) => Some(lr),
        }
    }

    pub(crate) fn conflicts(&self, language: &Language, bnf: &Bnf) -> Vec<Diagnostic> {
        self.lr().map_or_else(Vec::new, |lr| lr::explain(language, bnf, lr))
    }

    pub(crate) fn pack(
        self,
        language: &Language,
        bnf: &Bnf,
    ) -> Result<ParserTables, Box<Diagnostic>> {
        match self {
            Self::Lr(_, lr) => lr::pack(language, bnf, &lr).map(ParserTables::Lr),
        }
    }
}

impl fmt::Display for Method {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Self::NAMES
            .iter()
            .filter(|(method, _)| method == self)
            .try_for_each(|(_, name)| f.write_str(name))
    }
}

impl FromStr for Method {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let names = || Self::NAMES.iter().map(|&(_, name)| name).collect::<Vec<_>>().join(", ");
        let found = Self::NAMES.iter().find(|&&(_, name)| name == text);
        found.map(|&(method, _)| method).ok_or_else(|| format!("the methods are {}", names()))
    }
}
