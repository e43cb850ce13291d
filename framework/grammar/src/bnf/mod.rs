//! A language as plain productions, which is what the constructors of parsers take.

mod expand;
mod units;

use std::fmt::Write;

use indexmap::IndexSet;
use ramure::Span;
use ramure::internal::schema::SchemaData;
use ramure::internal::schema::{
    Bond, Guard, NonterminalInfo, NonterminalRole, Production, ProductionId, RuleInfo, Shape,
    SlotInfo, TerminalForm, TerminalInfo,
};
use ramure::schema::{NonterminalId, RuleId, Schema, SlotId, Symbol};
use typed_index_collections::TiVec;

use crate::model::{ExprKind, Language, Mark, Priority, RepairSource, Rule};
use crate::sets;

/// The productions of a language. Its terminals, nonterminals and rules keep their ids.
#[derive(Clone, Debug)]
pub struct Bnf {
    /// The productions, and all that a tree needs to know of them.
    pub schema: Schema,
    /// What only the constructors need to know of each.
    pub origins: TiVec<ProductionId, Origin>,
    /// The productions of each nonterminal, without those that no text can use.
    pub useful: TiVec<NonterminalId, Vec<ProductionId>>,
    /// For each start symbol, the production made of it and the end of the text.
    pub goals: Vec<ProductionId>,
    /// Whether some slot is marked `@shift`.
    pub prefers_any_shift: bool,
    /// Whether some slot asks something of the gap before it.
    pub has_bonds: bool,
    /// What each nonterminal with the role `Marked` stands for.
    pub marked: Vec<(NonterminalId, Marked)>,
}

/// A part of a rule that is reduced on its own, so that the parser can follow the names.
#[derive(Clone, Copy, Debug)]
pub enum Marked {
    /// It has `@scope`.
    Scope,
    /// It has the same symbol and the same `@declares` as this slot.
    Declaration(RuleId, SlotId),
}

/// Where a production comes from.
#[derive(Clone, Debug)]
pub struct Origin {
    /// The rule that it is a part of. Of the rules that share a list, the first.
    pub rule: Option<RuleId>,
    /// The part of the file that it stands for.
    pub span: Span,
    /// That of its rule, or else of its last terminal.
    pub priority: Option<Priority>,
    /// The positions before which to shift, and not reduce, when both are possible.
    pub prefers_shift: Vec<usize>,
    /// The positions that ask something of the gap before them.
    pub bonds: Vec<(usize, Bond)>,
    /// Whether its rule has `@split`.
    pub splits: bool,
}

/// What the marks of a rule, and those after the name of its nonterminal, add to a reading.
fn preference(language: &Language, rule: &Rule) -> i8 {
    let own = rule
        .body
        .parts()
        .filter_map(|part| if let ExprKind::Mark(mark) = &part.kind { Some(mark) } else { None });
    let mut sum = 0_i8;
    for mark in own.chain(&language.nonterminals[rule.left].marks) {
        match mark.name.text.as_str() {
            Mark::PREFER => sum = sum.saturating_add(1),
            Mark::AVOID => sum = sum.saturating_sub(1),
            _ => {}
        }
    }
    sum
}

impl Bnf {
    /// Expands the regular operators of a language. The size of the result is linear in its own.
    pub fn new(language: &Language) -> Self {
        let terminals = language.terminals.iter().map(|terminal| TerminalInfo {
            name: terminal.name.text.clone(),
            form: terminal.form,
            fallback: terminal.fallback,
            pieces: terminal.pieces.clone(),
        });
        let nonterminals = language.nonterminals.iter().map(|nonterminal| NonterminalInfo {
            name: nonterminal.name.text.clone(),
            role: NonterminalRole::Written,
        });
        let schema = SchemaData {
            name: language.name.text.clone(),
            extensions: language.extensions.clone(),
            terminals: terminals.collect(),
            nonterminals: nonterminals.collect(),
            actions: language.actions.iter().map(|action| action.text.clone()).collect(),
            predicates: language.predicates.iter().map(|name| name.text.clone()).collect(),
            tested_kinds: language.tested_kinds.iter().map(|kind| kind.text.clone()).collect(),
            starts: language.starts.clone(),
            // SYNTAX's abstract tree is that of the corrected text.
            hides_skipped_tokens: matches!(language.repair, RepairSource::Recor(_)),
            ..SchemaData::default()
        };
        let mut bnf = Self {
            schema: schema.into(),
            origins: TiVec::new(),
            useful: TiVec::new(),
            goals: Vec::new(),
            marked: Vec::new(),
            has_bonds: language.first_bond().is_some(),
            prefers_any_shift: language
                .rules
                .iter()
                .flat_map(|rule| &rule.slots)
                .any(|slot| slot.prefers_shift),
        };
        let symbols = expand::expand(language, &mut bnf);
        bnf.describe_rules(language, symbols);
        units::leave_out_of_tree(language, &mut bnf.schema);
        bnf.useful = sets::useful_productions(&bnf);
        bnf
    }

    /// The productions that some text can use, in order.
    pub fn useful_productions(&self) -> impl Iterator<Item = (ProductionId, &Production)> {
        let is_useful = |id, left: NonterminalId| self.useful[left].binary_search(&id).is_ok();
        self.schema
            .productions
            .iter_enumerated()
            .filter(move |(id, production)| is_useful(*id, production.left))
    }

    /// A symbol as a `.ram` file would write it.
    pub fn show(&self, symbol: Symbol) -> String {
        let name = self.schema.symbol_name(symbol);
        let Symbol::Terminal(terminal) = symbol else { return name.to_owned() };
        let shown =
            if self.schema.is_spelt(terminal) { format!("{name:?}") } else { name.to_owned() };
        match self.schema.terminals[terminal].form {
            TerminalForm::Guarded { guard: Guard::Predicate(predicate), .. } => {
                format!("{shown}&{}", self.schema.predicates[predicate])
            }
            TerminalForm::Guarded { guard: Guard::Declared(kind), .. } => {
                format!("{shown}&declared({})", self.schema.tested_kinds[kind])
            }
            _ => shown,
        }
    }

    /// The same for a message, in which a tail is no symbol that the author knows.
    pub fn show_plainly(&self, symbol: Symbol) -> String {
        match symbol {
            Symbol::Nonterminal(id) => self.schema.written_name(id).to_owned(),
            Symbol::Terminal(_) => self.show(symbol),
        }
    }

    /// A production for a message. What lies in a tail, or before one, is an ellipsis.
    pub fn show_rule(&self, id: ProductionId) -> String {
        let Production { left, right, .. } = &self.schema.productions[id];
        let is_tail =
            |id: NonterminalId| self.schema.nonterminals[id].role == NonterminalRole::Tail;
        let mut shown = format!(
            "{} ={}",
            self.schema.written_name(*left),
            if is_tail(*left) { " …" } else { "" }
        );
        for part in right {
            match part.symbol {
                Symbol::Nonterminal(id) if is_tail(id) => shown += " …",
                symbol => shown += &format!(" {}", self.show(symbol)),
            }
        }
        shown
    }

    /// A production as `A = b c`, with a dot before the part at `dot`.
    pub fn show_production(&self, id: ProductionId, dot: Option<usize>) -> String {
        let Production { left, right, .. } = &self.schema.productions[id];
        let mut shown = format!("{} =", self.schema.nonterminals[*left].name);
        for index in 0..=right.len() {
            if dot == Some(index) {
                shown += " •";
            }
            if let Some(part) = right.get(index) {
                let _ = write!(shown, " {}", self.show(part.symbol));
            }
        }
        shown
    }

    fn describe_rules(&mut self, language: &Language, symbols: TiVec<RuleId, Vec<Symbol>>) {
        let mut kinds = IndexSet::new();
        let mut labels = IndexSet::new();
        let mut alternatives =
            TiVec::<NonterminalId, _>::from(vec![0; language.nonterminals.len()]);
        for rule in &language.rules {
            alternatives[rule.left] += 1;
        }
        for (rule, symbols) in language.rules.iter().zip(symbols) {
            let slots = rule.slots.iter().zip(symbols).map(|(slot, symbol)| SlotInfo {
                symbol,
                label: slot
                    .label
                    .as_ref()
                    .map(|label| labels.insert_full(label.text.clone()).0.into()),
                bond: slot.bond,
            });
            let slots: TiVec<_, _> = slots.collect();
            let only_wraps =
                alternatives[rule.left] > 1 && self.only_wraps(language, rule, &slots.raw);
            let name = rule.name.as_ref().unwrap_or(&language.nonterminals[rule.left].name);
            self.schema.rules.push(RuleInfo {
                number: rule.number,
                left: rule.left,
                kind: kinds.insert_full(name.text.clone()).0.into(),
                shape: rule.shape.unwrap_or(if only_wraps {
                    Shape::Transparent
                } else {
                    Shape::Node
                }),
                preference: preference(language, rule),
                slip: rule.slip().and_then(Mark::text).map(String::from),
                slots,
            });
        }
        self.schema.kinds = kinds.into_iter().collect();
        self.schema.labels = labels.into_iter().collect();
    }

    /// Whether a rule with no name is one nonterminal with punctuation on both sides.
    fn only_wraps(&self, language: &Language, rule: &Rule, slots: &[SlotInfo]) -> bool {
        let meaningful: Vec<_> =
            (0..slots.len()).filter(|&at| slots[at].is_meaningful(&self.schema)).collect();
        units::is_bare(language, rule)
            && matches!(meaningful[..], [only] if only > 0
                && only + 1 < slots.len()
                && matches!(slots[only].symbol, Symbol::Nonterminal(_)))
    }
}
