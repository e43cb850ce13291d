//! What a [`Schema`] holds for Ramure's own crates: productions, helpers and slots.

#![allow(missing_docs)]

use std::collections::VecDeque;
use std::ops::{Deref, DerefMut};

use serde::{Deserialize, Serialize};
use typed_index_collections::TiVec;

use super::{
    ActionId, KindId, LabelId, NonterminalId, PredicateId, RuleId, Schema, Skipped, SlotId, Symbol,
    TerminalId,
};
use crate::source::ColumnUnit;

crate::ids! {
    /// A kind of name that the parser asks about.
    #[derive(Serialize, Deserialize)]
    pub struct TestedKindId;
    /// A rule, or a part of one, with no regular operator left.
    #[derive(Serialize, Deserialize)]
    pub struct ProductionId;
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct SchemaData {
    pub name: String,
    pub extensions: Vec<String>,
    pub columns: ColumnUnit,
    pub terminals: TiVec<TerminalId, TerminalInfo>,
    pub nonterminals: TiVec<NonterminalId, NonterminalInfo>,
    pub rules: TiVec<RuleId, RuleInfo>,
    pub productions: TiVec<ProductionId, Production>,
    pub kinds: TiVec<KindId, String>,
    pub labels: TiVec<LabelId, String>,
    pub actions: TiVec<ActionId, String>,
    pub predicates: TiVec<PredicateId, String>,
    pub tested_kinds: TiVec<TestedKindId, String>,
    pub starts: Vec<NonterminalId>,
    /// For a start symbol, the skipped characters that add a number to a parse, in their order.
    pub numbered_skips: Vec<(NonterminalId, Vec<Skipped>)>,
    /// Whether the abstract tree leaves out the tokens that repair skipped.
    pub hides_skipped_tokens: bool,
}

#[doc(hidden)]
impl From<SchemaData> for Schema {
    fn from(data: SchemaData) -> Self {
        Self(data)
    }
}

#[doc(hidden)]
impl Deref for Schema {
    type Target = SchemaData;

    #[inline]
    fn deref(&self) -> &SchemaData {
        &self.0
    }
}

#[doc(hidden)]
impl DerefMut for Schema {
    fn deref_mut(&mut self) -> &mut SchemaData {
        &mut self.0
    }
}

impl SchemaData {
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
        self.terminals[self.unguarded(terminal)].form.is_literal()
    }

    /// Whether a terminal is written as its name, which a line end or an indentation is not.
    pub fn is_spelt(&self, terminal: TerminalId) -> bool {
        self.terminals[self.unguarded(terminal)].form == TerminalForm::Literal
    }

    /// The name of a nonterminal as its author knows it. A tail goes by the name of its rule.
    pub fn written_name(&self, nonterminal: NonterminalId) -> &str {
        let NonterminalInfo { name, role } = &self.nonterminals[nonterminal];
        let suffix = match role {
            NonterminalRole::Tail => '.',
            NonterminalRole::Goal => '\'',
            _ => return name,
        };
        name.rsplit_once(suffix).map_or(name, |(owner, _)| owner)
    }

    /// Whether anything chooses between two readings of a phrase.
    pub fn has_preferences(&self) -> bool {
        self.rules.iter().any(|rule| rule.preference != 0)
            || self.terminals.iter().any(TerminalInfo::has_other_reading)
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

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct TerminalInfo {
    /// The name, or the text of a literal.
    pub name: String,
    pub form: TerminalForm,
    /// What a contextual keyword is where the grammar has no use for the keyword.
    pub fallback: Option<TerminalId>,
    /// The terminals that a token may be cut into, as `>>` into two `>`.
    pub pieces: Vec<TerminalId>,
}

impl TerminalInfo {
    #[inline]
    pub fn has_other_reading(&self) -> bool {
        self.fallback.is_some() || !self.pieces.is_empty()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum TerminalForm {
    /// [`TerminalId::END`] or [`TerminalId::UNKNOWN`].
    Builtin,
    /// A keyword or a punctuation mark.
    Literal,
    /// A terminal whose text matters, such as a name or a number.
    Generic,
    /// A terminal that a line end or an indentation stands for. Its tokens have no text.
    Layout,
    /// A token of `base` for which `guard` holds.
    Guarded { base: TerminalId, guard: Guard },
}

impl TerminalForm {
    /// Whether its tokens all mean the same, whatever their text.
    pub fn is_literal(self) -> bool {
        matches!(self, Self::Literal | Self::Layout)
    }
}

/// What a place in a rule asks of the first token that fills it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Bond {
    /// Nothing parts it from the token before.
    Touching,
    /// No line end that counts comes before it.
    SameLine,
    /// It is in the text, and not implied by a line end.
    Written,
}

impl Bond {
    /// Each, with the name of its mark. The strictest comes first.
    pub const MARKS: [(Self, &str); 3] =
        [(Self::Touching, "touching"), (Self::SameLine, "same_line"), (Self::Written, "written")];

    pub fn mark(self) -> &'static str {
        Self::MARKS[self as usize].1
    }
}

/// A question about a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Guard {
    /// The user's Rust answers it.
    Predicate(PredicateId),
    /// Whether the text so far has declared its name with this kind.
    Declared(TestedKindId),
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct NonterminalInfo {
    pub name: String,
    pub role: NonterminalRole,
}

/// Why a nonterminal exists. Only written ones show in the tree.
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

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct RuleInfo {
    pub number: Option<u32>,
    pub left: NonterminalId,
    pub kind: KindId,
    pub shape: Shape,
    /// What to say of each of its nodes, if it describes a known slip.
    pub slip: Option<String>,
    /// What each of its nodes adds to a reading, where several compete.
    pub preference: i8,
    pub slots: TiVec<SlotId, SlotInfo>,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct SlotInfo {
    pub symbol: Symbol,
    pub label: Option<LabelId>,
    pub bond: Option<Bond>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Production {
    pub left: NonterminalId,
    pub right: Vec<Part>,
    pub role: ProductionRole,
    /// What runs when this production is reduced.
    pub action: Option<ActionId>,
}

/// One symbol of a production.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Part {
    pub symbol: Symbol,
    /// Its slot, counted from the production's base. The base is 0 for a rule's own production.
    /// For a tail or a list this is the base of its productions, which is how lists are shared.
    pub slot: u32,
}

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
pub fn without_arguments(name: &str) -> &str {
    match name.split_once('<') {
        Some((rule, arguments)) if !rule.is_empty() && arguments.ends_with('>') => rule,
        _ => name,
    }
}

/// What a rule's node becomes in the abstract view.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Shape {
    /// A node of the rule's kind.
    Node,
    /// Its only abstract child, as with brackets round an expression.
    Transparent,
    /// A leaf of the rule's kind, with the text of its only abstract child, a token.
    Leaf,
    /// The list that is its first abstract child, with the others added at the end.
    Append,
    /// The list that is its last abstract child, with the others added at the start.
    Prepend,
}

impl SlotInfo {
    /// Whether the abstract view shows what fills this slot.
    pub fn is_meaningful(self, schema: &Schema) -> bool {
        match self.symbol {
            Symbol::Terminal(terminal) => self.label.is_some() || !schema.is_literal(terminal),
            Symbol::Nonterminal(id) => schema.nonterminals[id].role == NonterminalRole::Written,
        }
    }
}
