//! Alternative spellings: several ways to write the tokens of one grammar.

mod detect;
mod habits;
mod rewrite;

use serde::{Deserialize, Serialize};

pub(super) use detect::detect;
pub(super) use habits::Habits;

use super::{Context, NativeScanner, NativeTables};
use crate::scan::Scanner;
use crate::schema::TerminalId;
use crate::source::Source;

crate::ids! {
    /// One way to write a language.
    #[derive(Default, Serialize, Deserialize)]
    pub struct SpellingId;
}

/// One of the ways to write a language that its grammar declares, or a family of them.
#[derive(Clone, Copy, Debug)]
pub struct Spelling<'a> {
    tables: &'a NativeTables,
    context: &'a Context,
    name: &'a str,
    candidates: Candidates<'a>,
}

/// The spellings among which a text's is looked for.
#[derive(Clone, Copy, Debug)]
pub(super) enum Candidates<'a> {
    All,
    /// The spelling with this name, and the members of the family with this name.
    Named(&'a str),
    One(SpellingId),
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct SpellingInfo {
    pub name: String,
    pub families: Vec<String>,
    /// Whether keywords may be written in any case.
    pub any_case: bool,
    /// The usual text of each literal that it has, in the order of the terminals.
    pub literals: Vec<(TerminalId, String)>,
}

impl SpellingInfo {
    fn names(&self) -> impl Iterator<Item = &str> {
        [&self.name].into_iter().chain(&self.families).map(String::as_str)
    }

    fn literal(&self, terminal: TerminalId) -> Option<&str> {
        let index = self.literals.binary_search_by_key(&terminal, |&(id, _)| id).ok()?;
        Some(&self.literals[index].1)
    }
}

impl<'a> Candidates<'a> {
    fn members(self, context: &'a Context) -> impl Iterator<Item = SpellingId> {
        context.spellings.keys().filter(move |&id| match self {
            Self::All => true,
            Self::Named(name) => context.spellings[id].info.names().any(|own| own == name),
            Self::One(only) => id == only,
        })
    }
}

impl<'a> Spelling<'a> {
    /// The family of all the spellings of a scanner, if its grammar declares some.
    pub(crate) fn any(tables: &'a NativeTables) -> Option<Self> {
        let context = tables.context.as_ref()?;
        if context.spellings.first()?.info.name.is_empty() {
            return None;
        }
        Some(Self { tables, context, name: "", candidates: Candidates::All })
    }

    pub(crate) fn members(self) -> impl Iterator<Item = Self> {
        self.candidates.members(self.context).map(move |id| self.member(id))
    }

    /// The spelling or the family of the same scanner that has this name.
    pub(crate) fn named(self, name: &str) -> Option<Self> {
        let mut names = self.context.spellings.iter().flat_map(|spelling| spelling.info.names());
        let name = names.find(|&known| known == name)?;
        Some(Self { name, candidates: Candidates::Named(name), ..self })
    }

    /// Its name in the grammar.
    pub fn name(self) -> &'a str {
        self.name
    }

    /// The families that it belongs to. A family belongs to none.
    pub fn families(self) -> impl Iterator<Item = &'a str> {
        let infos = self.context.spellings.iter().map(|spelling| &spelling.info);
        infos.filter(move |info| info.name == self.name).flat_map(|info| info.names().skip(1))
    }

    /// The member of a family that suits a text best. A spelling gives itself.
    #[must_use]
    pub fn detect(self, source: &Source) -> Self {
        self.member(detect(self.tables, self.context, self.candidates, source))
    }

    /// A scanner for [`Parser::with_scanner`](crate::parse::Parser::with_scanner). That of a
    /// family [detects](Self::detect) the member.
    pub fn scanner(self) -> impl Scanner + 'a {
        NativeScanner::new(self.tables).among(self.candidates)
    }

    fn member(self, id: SpellingId) -> Self {
        Self {
            name: &self.context.spellings[id].info.name,
            candidates: Candidates::One(id),
            ..self
        }
    }
}
