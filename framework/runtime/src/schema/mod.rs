//! The symbols and rules of a language, as its trees refer to them.

pub(crate) mod data;

use serde::{Deserialize, Serialize};

use crate::source::ColumnUnit;
use data::{SchemaData, TerminalForm};

crate::ids! {
    /// A kind of token.
    #[derive(Serialize, Deserialize)]
    pub struct TerminalId;
    /// A symbol that rules define.
    #[derive(Serialize, Deserialize)]
    pub struct NonterminalId;
    /// One alternative, as its author wrote it.
    #[derive(Serialize, Deserialize)]
    pub struct RuleId;
    /// A name of nodes. Several rules may make nodes of one kind.
    #[derive(Serialize, Deserialize)]
    pub struct KindId;
    /// A place for a symbol in a rule, counted from the left in that rule.
    #[derive(Serialize, Deserialize)]
    pub struct SlotId;
    /// A name of slots.
    #[derive(Serialize, Deserialize)]
    pub struct LabelId;
    /// A piece of the user's Rust that the parser runs.
    #[derive(Serialize, Deserialize)]
    pub struct ActionId;
    /// A question about a token that the user's Rust answers.
    #[derive(Serialize, Deserialize)]
    pub struct PredicateId;
}

impl TerminalId {
    /// The end of the text, in every language.
    pub const END: Self = Self::new(0);
    /// Characters that make no token, in every language. No rule accepts it.
    pub const UNKNOWN: Self = Self::new(1);
}

/// A terminal or a nonterminal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub enum Symbol {
    /// A kind of token.
    Terminal(TerminalId),
    /// A symbol that rules define.
    Nonterminal(NonterminalId),
}

/// The names of a language's symbols, and the structure of its rules.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Schema(SchemaData);

/// A character that makes no token.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Skipped {
    /// The character.
    pub character: char,
    /// Where it means nothing.
    pub place: Skipping,
    /// What it adds to the [rule numbers](crate::Tree::rule_numbers) of a text.
    pub number: Option<u32>,
}

/// Where a character is skipped.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Skipping {
    /// Before a token, and at the end of the text.
    BetweenTokens,
    /// Inside a token too, whose kept text then lacks it.
    Anywhere,
}

impl Schema {
    /// The name of the language.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The extensions of the language's files, without their dot.
    pub fn extensions(&self) -> &[String] {
        &self.extensions
    }

    /// What a column counts in this language's messages.
    pub fn columns(&self) -> ColumnUnit {
        self.columns
    }

    /// The terminal with this name, or else the one with this spelling.
    pub fn terminal(&self, name: &str) -> Option<TerminalId> {
        let named = self.terminals.iter_enumerated().filter(|(_, info)| info.name == name);
        named
            .min_by_key(|(_, info)| {
                !matches!(info.form, TerminalForm::Generic | TerminalForm::Layout)
            })
            .map(|(id, _)| id)
    }

    /// The terminal that the grammar writes as this text between quotes.
    pub fn literal(&self, text: &str) -> Option<TerminalId> {
        self.terminals.position(|info| info.name == text && info.form == TerminalForm::Literal)
    }

    /// The start symbol with this name.
    pub fn start(&self, name: &str) -> Option<NonterminalId> {
        self.starts().iter().copied().find(|&start| self.nonterminals[start].name == name)
    }

    /// The symbols that a whole text may be. The first is the default.
    pub fn starts(&self) -> &[NonterminalId] {
        &self.starts
    }

    /// The label with this name.
    pub fn label(&self, name: &str) -> Option<LabelId> {
        self.labels.position(|label| label == name)
    }

    /// A symbol as the grammar names it, without quotes.
    pub fn symbol_name(&self, symbol: Symbol) -> &str {
        match symbol {
            Symbol::Terminal(terminal) => &self.terminals[self.unguarded(terminal)].name,
            Symbol::Nonterminal(nonterminal) => &self.nonterminals[nonterminal].name,
        }
    }

    /// The name of an action.
    pub fn action_name(&self, action: ActionId) -> &str {
        &self.actions[action]
    }

    /// The name of a predicate.
    pub fn predicate_name(&self, predicate: PredicateId) -> &str {
        &self.predicates[predicate]
    }

    /// The number of a rule, as `parse --rules` prints it, unless its notation lets it have none.
    pub fn rule_number(&self, rule: RuleId) -> Option<u32> {
        self.rules[rule].number
    }
}
