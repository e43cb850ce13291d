//! Finds a place where a word could go to two lexical procedures. Reading can't tell them apart.
//!
//! This is Knuth's LR(1) construction with the uses of one morphology as its only look-aheads, so it
//! is exact, and about as small as LR(0).

use std::collections::{BTreeMap, BTreeSet};

use indexmap::{IndexMap, IndexSet};
use ramure::names::DeclarationId;
use ramure::{Diagnostic, Span};
use ramure_grammar::error;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::codes;
use crate::program::{Axiom, Grammar, Lexical, Program, Symbol, Terminal};

/// Uses of the morphology: for each procedure, by its rank, one place where it stands.
type Uses = BTreeMap<usize, Span>;

/// Rules by their index, each with a place in it and the uses that may follow the rule.
type Items = IndexMap<(usize, usize), Uses>;

struct Search<'a> {
    grammar: &'a Grammar,
    morphology: DeclarationId,
    procedures: IndexSet<Lexical>,
    rules_of: FxHashMap<DeclarationId, Vec<usize>>,
    firsts: FxHashMap<DeclarationId, Uses>,
    nullable: FxHashSet<DeclarationId>,
}

/// The first clash of each morphology.
pub fn find(program: &Program, axiom: Axiom) -> Vec<Diagnostic> {
    let grammar = &program.grammars[&axiom.grammar];
    let mut procedures = IndexMap::<_, IndexSet<_>>::new();
    for (symbol, _) in grammar.rules.iter().flat_map(|rule| &rule.right) {
        if let Symbol::Terminal(Terminal::Morphology(id, lexical)) = *symbol {
            procedures.entry(id).or_default().insert(lexical);
        }
    }
    procedures.retain(|_, procedures| procedures.len() > 1);
    let clash = |(morphology, procedures)| {
        let [one, other] = Search::new(grammar, morphology, procedures).clash(axiom.symbol)?;
        let name = &program.morphologies[&morphology].name.text;
        let message = format!("one word of `{name}` could go to two lexical procedures");
        Some(
            error(codes::LEXICAL_CLASH, one.max(other), message)
                .with_caption("this one")
                .with_label(one.min(other), "or this one, after the same text")
                .with_note("write both alike, and let the procedures of the rules do the rest"),
        )
    };
    procedures.into_iter().filter_map(clash).collect()
}

impl<'a> Search<'a> {
    fn new(grammar: &'a Grammar, morphology: DeclarationId, procedures: IndexSet<Lexical>) -> Self {
        let mut search = Self {
            grammar,
            morphology,
            procedures,
            rules_of: FxHashMap::default(),
            firsts: FxHashMap::default(),
            nullable: FxHashSet::default(),
        };
        for (index, rule) in grammar.rules.iter().enumerate() {
            search.rules_of.entry(rule.left).or_default().push(index);
        }
        let mut is_growing = true;
        while std::mem::take(&mut is_growing) {
            for rule in &grammar.rules {
                let (first, may_be_empty) = search.first(&rule.right);
                is_growing |= add(search.firsts.entry(rule.left).or_default(), &first);
                is_growing |= may_be_empty && search.nullable.insert(rule.left);
            }
        }
        search
    }

    fn clash(&self, axiom: DeclarationId) -> Option<[Span; 2]> {
        let mut pending = vec![Items::from_iter(self.rules(axiom).map(|item| (item, Uses::new())))];
        let mut seen = FxHashSet::default();
        while let Some(mut items) = pending.pop() {
            self.close(&mut items);
            let mut next = Uses::new();
            let mut targets = IndexMap::<_, Items>::new();
            for ((rule, dot), after) in items {
                let rest = &self.grammar.rules[rule].right[dot..];
                add(&mut next, &self.ahead(rest, &after));
                if let Some((symbol, _)) = rest.first() {
                    targets.entry(symbol).or_default().insert((rule, dot + 1), after);
                }
            }
            if let [&one, &other, ..] = Vec::from_iter(next.values())[..] {
                return Some([one, other]);
            }
            let key = |items: &Items| -> BTreeSet<(_, Vec<_>)> {
                items.iter().map(|(&item, after)| (item, after.keys().copied().collect())).collect()
            };
            pending.extend(targets.into_values().filter(|items| seen.insert(key(items))));
        }
        None
    }

    fn close(&self, items: &mut Items) {
        let mut pending: Vec<_> = items.keys().copied().collect();
        while let Some((rule, dot)) = pending.pop() {
            if let [(Symbol::Nonterminal(id), _), rest @ ..] =
                &self.grammar.rules[rule].right[dot..]
            {
                let after = self.ahead(rest, &items[&(rule, dot)]);
                for item in self.rules(*id) {
                    let is_new = !items.contains_key(&item);
                    if add(items.entry(item).or_default(), &after) || is_new {
                        pending.push(item);
                    }
                }
            }
        }
    }

    /// The rules of a nonterminal, each at its start.
    fn rules(&self, left: DeclarationId) -> impl Iterator<Item = (usize, usize)> {
        self.rules_of.get(&left).into_iter().flatten().map(|&rule| (rule, 0))
    }

    /// The uses that can come next, before these symbols and then `after`.
    fn ahead(&self, symbols: &[(Symbol, Span)], after: &Uses) -> Uses {
        let (mut uses, may_be_empty) = self.first(symbols);
        if may_be_empty {
            add(&mut uses, after);
        }
        uses
    }

    /// The uses that these symbols can start with, and whether they can be empty.
    fn first(&self, symbols: &[(Symbol, Span)]) -> (Uses, bool) {
        let mut uses = Uses::new();
        for (symbol, span) in symbols {
            match symbol {
                Symbol::Nonterminal(id) => {
                    if let Some(first) = self.firsts.get(id) {
                        add(&mut uses, first);
                    }
                    if self.nullable.contains(id) {
                        continue;
                    }
                }
                Symbol::Terminal(Terminal::Morphology(id, lexical)) if *id == self.morphology => {
                    if let Some(rank) = self.procedures.get_index_of(lexical) {
                        uses.insert(rank, *span);
                    }
                }
                Symbol::Terminal(_) => {}
            }
            return (uses, false);
        }
        (uses, true)
    }
}

/// Tells whether a procedure was new.
fn add(uses: &mut Uses, more: &Uses) -> bool {
    let known = uses.len();
    for (&rank, &span) in more {
        uses.entry(rank).or_insert(span);
    }
    uses.len() > known
}
