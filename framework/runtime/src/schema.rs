//! The symbols and rules of a language, as its trees refer to them.

use std::collections::VecDeque;

use serde::{Deserialize, Serialize};
use typed_index_collections::TiVec;

use crate::source::ColumnUnit;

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
    /// A kind of name that the parser asks about.
    #[doc(hidden)]
    #[derive(Serialize, Deserialize)]
    pub struct TestedKindId;
    /// A rule, or a part of one, with no regular operator left.
    #[doc(hidden)]
    #[derive(Serialize, Deserialize)]
    pub struct ProductionId;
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
pub struct Schema {
    #[doc(hidden)]
    pub name: String,
    #[doc(hidden)]
    pub extensions: Vec<String>,
    #[doc(hidden)]
    pub columns: ColumnUnit,
    #[doc(hidden)]
    pub terminals: TiVec<TerminalId, TerminalInfo>,
    #[doc(hidden)]
    pub nonterminals: TiVec<NonterminalId, NonterminalInfo>,
    #[doc(hidden)]
    pub rules: TiVec<RuleId, RuleInfo>,
    #[doc(hidden)]
    pub productions: TiVec<ProductionId, Production>,
    #[doc(hidden)]
    pub kinds: TiVec<KindId, String>,
    #[doc(hidden)]
    pub labels: TiVec<LabelId, String>,
    #[doc(hidden)]
    pub actions: TiVec<ActionId, String>,
    #[doc(hidden)]
    pub predicates: TiVec<PredicateId, String>,
    #[doc(hidden)]
    pub tested_kinds: TiVec<TestedKindId, String>,
    #[doc(hidden)]
    pub starts: Vec<NonterminalId>,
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
        named.min_by_key(|(_, info)| info.form != TerminalForm::Generic).map(|(id, _)| id)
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

#[doc(hidden)]
impl Schema {
    /// The terminal that the scanner gives, which a predicate may have refined into this one.
    #[inline]
    pub fn unguarded(&self, terminal: TerminalId) -> TerminalId {
        match self.terminals[terminal].form {
            TerminalForm::Guarded { base, .. } => base,
            _ => terminal,
        }
    }

    /// The kind that the names of this terminal must be declared with.
    #[inline]
    pub fn tested_kind(&self, terminal: TerminalId) -> Option<TestedKindId> {
        match self.terminals[terminal].form {
            TerminalForm::Guarded { guard: Guard::Declared(kind), .. } => Some(kind),
            _ => None,
        }
    }

    /// Whether the tokens of this terminal all mean the same, whatever their text.
    pub fn is_literal(&self, terminal: TerminalId) -> bool {
        self.terminals[self.unguarded(terminal)].form == TerminalForm::Literal
    }

    /// What to say of each node of a production, if its rule describes a known slip.
    pub fn slip(&self, production: &Production) -> Option<&str> {
        let ProductionRole::Rule(rule) = production.role else { return None };
        self.rules[rule].slip.as_deref()
    }

    /// How many symbols there are.
    pub fn symbol_count(&self) -> usize {
        self.terminals.len() + self.nonterminals.len()
    }

    /// A dense number for a symbol: the terminals come first.
    #[inline]
    pub fn symbol_index(&self, symbol: Symbol) -> usize {
        match symbol {
            Symbol::Terminal(terminal) => terminal.index(),
            Symbol::Nonterminal(nonterminal) => self.terminals.len() + nonterminal.index(),
        }
    }

    /// The unit rules, left out of the tree, by which `found` stands for `wanted`, innermost first.
    pub fn unit_chain(&self, wanted: Symbol, found: Symbol) -> Vec<RuleId> {
        let mut paths = VecDeque::from([(found, Vec::new())]);
        while let Some((symbol, chain)) = paths.pop_front() {
            if symbol == wanted {
                return chain;
            }
            for production in &self.productions {
                if let ProductionRole::Unit(rule) = production.role
                    && production.right[0].symbol == symbol
                {
                    let longer = [&chain[..], &[rule]].concat();
                    paths.push_back((Symbol::Nonterminal(production.left), longer));
                }
            }
        }
        Vec::new()
    }
}

#[doc(hidden)]
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct TerminalInfo {
    /// The name, or the text of a literal.
    pub name: String,
    pub form: TerminalForm,
    /// What a contextual keyword is where the grammar has no use for the keyword.
    pub fallback: Option<TerminalId>,
}

#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum TerminalForm {
    /// [`TerminalId::END`] or [`TerminalId::UNKNOWN`].
    Builtin,
    /// A keyword or a punctuation mark.
    Literal,
    /// A terminal whose text matters, such as a name or a number.
    Generic,
    /// A token of `base` for which `guard` holds.
    Guarded { base: TerminalId, guard: Guard },
}

/// A question about a token.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Guard {
    /// The user's Rust answers it.
    Predicate(PredicateId),
    /// Whether the text so far has declared its name with this kind.
    Declared(TestedKindId),
}

#[doc(hidden)]
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct NonterminalInfo {
    pub name: String,
    pub role: NonterminalRole,
}

/// Why a nonterminal exists. Only written ones show in the tree.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum NonterminalRole {
    Written,
    /// The rest of a rule after an optional part or a group.
    Tail,
    /// A repetition that covers `slots` slots. Rules that repeat the same thing share it.
    List {
        slots: u32,
    },
    /// A scope or a declared name that covers `slots` slots, where the parser must follow them.
    Marked {
        slots: u32,
    },
    /// The empty marker of an action in the middle of a rule.
    Marker,
    /// A start symbol, then the end of the text.
    Goal,
}

#[doc(hidden)]
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct RuleInfo {
    pub number: Option<u32>,
    pub left: NonterminalId,
    pub kind: KindId,
    pub shape: crate::tree::Shape,
    /// What to say of each of its nodes, if it describes a known slip.
    pub slip: Option<String>,
    pub slots: TiVec<SlotId, SlotInfo>,
}

#[doc(hidden)]
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct SlotInfo {
    pub symbol: Symbol,
    pub label: Option<LabelId>,
}

#[doc(hidden)]
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Production {
    pub left: NonterminalId,
    pub right: Vec<Part>,
    pub role: ProductionRole,
    /// What runs when this production is reduced.
    pub action: Option<ActionId>,
}

/// One symbol of a production.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Part {
    pub symbol: Symbol,
    /// Its slot, counted from the production's base. The base is 0 for a rule's own production.
    /// For a tail or a list this is the base of its productions, which is how lists are shared.
    pub slot: u32,
}

#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum ProductionRole {
    /// It completes a rule, and makes a node.
    Rule(RuleId),
    /// It is a unit rule that makes no node. At most one chain of these joins two symbols.
    Unit(RuleId),
    /// It defines a nonterminal that is not written. Its children belong to the node above it.
    Helper,
    /// It ends the parse.
    Accept,
}

/// The name of a rule with parameters, from that of an instance such as `Pair<Name, Expr>`.
#[doc(hidden)]
pub fn without_arguments(name: &str) -> &str {
    match name.split_once('<') {
        Some((rule, arguments)) if !rule.is_empty() && arguments.ends_with('>') => rule,
        _ => name,
    }
}
