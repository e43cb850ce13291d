//! What repair knows of a language: worked out from its grammar, and adjusted by its author.

use serde::{Deserialize, Serialize};
use typed_index_collections::TiVec;

use crate::scan::native::Slip;
use crate::schema::data::ProductionId;
use crate::schema::{NonterminalId, TerminalId};

#[derive(Debug, Default, Serialize, Deserialize)]
pub struct Hints {
    pub terminals: TiVec<TerminalId, TerminalHints>,
    /// Sets of terminals that a long "expected" list may sum up.
    pub classes: Vec<Class>,
    /// For each nonterminal, the length of its shortest text and the production that gives it.
    pub shortest: TiVec<NonterminalId, Option<(u32, ProductionId)>>,
    pub slips: Vec<KnownSlip>,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct TerminalHints {
    /// What it costs to insert one and to delete one, where that is allowed. Ten is usual.
    pub insertion: Option<u32>,
    pub deletion: Option<u32>,
    /// The terminals that this one closes.
    pub openers: Vec<TerminalId>,
    /// Whether it stands between the items of a list.
    pub separates: bool,
    /// Whether it is a word that starts a rule, and so belongs with what follows it.
    pub leads: bool,
    /// Whether recovery should rather resume at it than skip it.
    pub is_key: bool,
    /// Whether no text can hold it, so that no message should ask for it.
    pub is_unwritable: bool,
    /// How messages name it, where not by its name.
    pub display: Option<String>,
}

impl TerminalHints {
    /// What it adds to the length of a completion, which avoids what may not be inserted.
    pub fn length(&self) -> u32 {
        self.insertion.unwrap_or(super::costs::FORBIDDEN_IN_COMPLETION)
    }
}

#[derive(Debug, Serialize, Deserialize)]
pub struct Class {
    pub name: String,
    pub display: Option<String>,
    /// The nonterminal that its members start, which must be able to come next.
    pub nonterminal: Option<NonterminalId>,
    pub members: Vec<TerminalId>,
}

/// Tokens that people write, and that the language lacks.
#[derive(Debug, Serialize, Deserialize)]
pub struct KnownSlip {
    pub pattern: Vec<Matcher>,
    /// What to parse in their place.
    pub meaning: Vec<TerminalId>,
    /// Whether the rest of the text is beyond reading.
    pub ends_text: bool,
    pub slip: Slip,
}

#[derive(Debug, Serialize, Deserialize)]
pub enum Matcher {
    Terminal(TerminalId),
    /// Any token with this text, in either case.
    Text(String),
    /// Any tokens.
    Gap,
}
