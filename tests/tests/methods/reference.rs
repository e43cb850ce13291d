//! A parser too simple to be wrong: it lists the short sentences of every nonterminal.

use std::collections::BTreeSet;

use ramure::internal::schema::{Part, ProductionRole};
use ramure::schema::{NonterminalId, RuleId, Symbol};
use ramure_grammar::Bnf;

/// Sentences are strings, since each terminal of a test is one letter.
pub struct Reference<'a> {
    bnf: &'a Bnf,
    sentences: Vec<BTreeSet<String>>,
}

impl<'a> Reference<'a> {
    pub fn new(bnf: &'a Bnf, longest: usize) -> Self {
        let sentences = vec![BTreeSet::new(); bnf.schema.nonterminals.len()];
        let mut reference = Self { bnf, sentences };
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for production in
                bnf.schema.productions.iter().filter(|one| one.role != ProductionRole::Accept)
            {
                let mut texts = BTreeSet::from([String::new()]);
                for part in &production.right {
                    let ends = match part.symbol {
                        Symbol::Nonterminal(id) => &reference.sentences[id.index()],
                        terminal => &BTreeSet::from([bnf.schema.symbol_name(terminal).to_owned()]),
                    };
                    let pairs =
                        texts.iter().flat_map(|text| ends.iter().map(move |end| (text, end)));
                    let short = pairs.filter(|(text, end)| text.len() + end.len() <= longest);
                    texts = short.map(|(text, end)| text.clone() + end).collect();
                }
                for text in texts {
                    changed |= reference.sentences[production.left.index()].insert(text);
                }
            }
        }
        reference
    }

    pub fn language(&self) -> &BTreeSet<String> {
        &self.sentences[self.bnf.schema.starts[0].index()]
    }

    /// The rules of each parse in postfix order, sorted. The grammar must have no cycle.
    pub fn parses(&self, text: &str) -> Vec<Vec<RuleId>> {
        let mut parses = self.of_nonterminal(self.bnf.schema.starts[0], text);
        parses.sort();
        parses
    }

    fn of_nonterminal(&self, left: NonterminalId, text: &str) -> Vec<Vec<RuleId>> {
        let mut parses = Vec::new();
        for production in self.bnf.schema.productions.iter().filter(|one| one.left == left) {
            for mut parse in self.of_parts(&production.right, text) {
                if let ProductionRole::Rule(rule) | ProductionRole::Unit(rule) = production.role {
                    parse.push(rule);
                }
                parses.push(parse);
            }
        }
        parses
    }

    fn of_parts(&self, parts: &[Part], text: &str) -> Vec<Vec<RuleId>> {
        let [first, rest @ ..] = parts else { return vec![Vec::new(); text.is_empty().into()] };
        let mut parses = Vec::new();
        for (start, end) in (0..=text.len()).map(|at| text.split_at(at)) {
            if self.derives(&parts[..1], start) && self.derives(rest, end) {
                let starts = match first.symbol {
                    Symbol::Terminal(_) => vec![Vec::new()],
                    Symbol::Nonterminal(id) => self.of_nonterminal(id, start),
                };
                for end in self.of_parts(rest, end) {
                    parses.extend(starts.iter().map(|start| [&start[..], &end].concat()));
                }
            }
        }
        parses
    }

    fn derives(&self, parts: &[Part], text: &str) -> bool {
        let [first, rest @ ..] = parts else { return text.is_empty() };
        (0..=text.len()).map(|at| text.split_at(at)).any(|(start, end)| {
            let is_start = match first.symbol {
                Symbol::Nonterminal(id) => self.sentences[id.index()].contains(start),
                terminal => self.bnf.schema.symbol_name(terminal) == start,
            };
            is_start && self.derives(rest, end)
        })
    }
}
