//! The paragrapher of PARADIS files, whose rules are pictures of the output.

mod page;
mod walk;

use serde::{Deserialize, Serialize};
use typed_index_collections::TiVec;

use crate::schema::RuleId;
use crate::source::FileId;
use crate::{Span, Tree};

/// What each rule does, from left to right.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Pictures {
    pub rules: TiVec<RuleId, Vec<Operation>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Operation {
    /// Prints the next symbol of the rule.
    Symbol,
    Space(i32),
    Tab(u32),
    /// From 0.
    Column(u32),
    Margin(i32),
    Skip(u32),
    Page(u32),
    /// Cancels a `Skip` or a `Page` that comes next.
    Inhibit,
}

/// The settings of PARADIS.
#[derive(Clone, Copy)]
pub struct Options<'a> {
    /// How many columns a line holds.
    pub width: usize,
    /// The largest margin. It is two thirds of the width if it is not given.
    pub margin_limit: Option<usize>,
    /// Gives another case for a keyword, where it is not to be written as the grammar has it.
    pub recase: &'a dyn Fn(&str) -> Option<String>,
    /// Whether runs of spaces are written as tabs, which stop every 8 columns.
    pub uses_tabs: bool,
}

impl Default for Options<'_> {
    fn default() -> Self {
        Self { width: 79, margin_limit: None, recase: &|_| None, uses_tabs: false }
    }
}

/// Why a tree was not laid out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Failure {
    /// This token is of an included file, which would be copied into the text.
    Included(Span),
    /// The layout goes left of the first column after this place.
    LeftOfPage(Span),
}

impl Pictures {
    /// Lays out a tree that has no error. The text may scan as other tokens than the tree's.
    pub fn lay_out(&self, tree: &Tree, options: Options<'_>) -> Result<String, Failure> {
        match tree.tokens().find(|token| token.span().file() != FileId::MAIN) {
            Some(foreign) => Err(Failure::Included(foreign.span())),
            None => walk::lay_out(self, tree, options).map_err(Failure::LeftOfPage),
        }
    }
}
