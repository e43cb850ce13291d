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
use crate::{Analyzer, Source};

crate::ids! {
    /// One way to write a language.
    #[derive(Default, Serialize, Deserialize)]
    pub struct SpellingId;
}

/// One of the ways to write a language that its grammar declares, or a family of them.
#[derive(Clone, Copy, Debug)]
pub struct Spelling<'a> {
    analyzer: &'a Analyzer,
    tables: &'a NativeTables,
    context: &'a Context,
    name: &'a str,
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
    /// Whether this is its name, or that of one of its families.
    pub fn answers_to(&self, name: &str) -> bool {
        self.name == name || self.families.iter().any(|family| family == name)
    }

    fn literal(&self, terminal: TerminalId) -> Option<&str> {
        let index = self.literals.binary_search_by_key(&terminal, |&(id, _)| id).ok()?;
        Some(&self.literals[index].1)
    }
}

impl Analyzer {
    /// The spellings that the grammar declares, without their families.
    pub fn spellings(&self) -> impl Iterator<Item = Spelling<'_>> {
        self.spelling_infos().filter_map(|info| self.spelling(&info.name))
    }

    /// The spelling, or the family of spellings, that has this name.
    pub fn spelling(&self, name: &str) -> Option<Spelling<'_>> {
        let tables = self.parts().scanner.as_native()?;
        let mut names =
            self.spelling_infos().flat_map(|info| [&info.name].into_iter().chain(&info.families));
        let name = names.find(|known| *known == name)?;
        Some(Spelling { analyzer: self, tables, context: tables.context.as_ref()?, name })
    }

    /// The spelling in which a text is read when none is asked for.
    pub fn detect_spelling(&self, source: &Source) -> Option<Spelling<'_>> {
        let tables = self.parts().scanner.as_native()?;
        let context = tables.context.as_ref()?;
        self.spelling(&context.spellings[detect(tables, context, None, source)].info.name)
    }

    fn spelling_infos(&self) -> impl Iterator<Item = &SpellingInfo> {
        let context = self.parts().scanner.as_native().and_then(|tables| tables.context.as_ref());
        let all = context.into_iter().flat_map(|context| &context.spellings);
        all.map(|spelling| &spelling.info).filter(|info| !info.name.is_empty())
    }
}

impl<'a> Spelling<'a> {
    /// Its name in the grammar.
    pub fn name(self) -> &'a str {
        self.name
    }

    /// The families that it belongs to. A family belongs to none.
    pub fn families(self) -> impl Iterator<Item = &'a str> {
        let own = self.analyzer.spelling_infos().filter(move |info| info.name == self.name);
        own.flat_map(|info| &info.families).map(String::as_str)
    }

    /// A scanner for [`Parser::with_scanner`](crate::parse::Parser::with_scanner). That of a
    /// family takes the member that suits the text best.
    pub fn scanner(self) -> impl Scanner + 'a {
        NativeScanner::new(self.tables).among(self.name)
    }
}
