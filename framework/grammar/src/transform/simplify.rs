//! Removes useless symbols, empty rules and unit rules.

use indexmap::IndexSet;
use ramure::schema::Symbol;

use super::Failure;
use super::plain::{Plain, Right};
use crate::sets;

impl Plain {
    pub(super) fn remove_useless(&mut self) -> Result<(), Failure> {
        self.set_rules(self.bnf().useful_productions());
        let has_sentences = self.starts.iter().all(|&start| !self.rules[start].is_empty());
        if has_sentences { Ok(()) } else { Err(Failure::NoSentence) }
    }

    pub(super) fn remove_empty(&mut self) -> Result<(), Failure> {
        self.remove_useless()?;
        let nullable = sets::nullable(&self.bnf().schema);
        for left in self.rules.keys() {
            for right in std::mem::take(&mut self.rules[left]) {
                let mut variants = IndexSet::from([Right::new()]);
                for symbol in right {
                    let with = variants.iter().map(|variant| [&variant[..], &[symbol]].concat());
                    let may_go = matches!(symbol, Symbol::Nonterminal(id) if nullable[id]);
                    let mut longer: IndexSet<_> = with.collect();
                    if may_go {
                        longer.extend(variants);
                    }
                    variants = longer;
                    self.check_size(variants.len())?;
                }
                variants.retain(|variant| {
                    !variant.is_empty() && variant[..] != [Symbol::Nonterminal(left)]
                });
                self.rules[left].extend(variants);
            }
        }
        for at in 0..self.starts.len() {
            let start = self.starts[at];
            let symbol = Symbol::Nonterminal(self.starts[at]);
            if nullable[start] {
                if self.rules.iter().flatten().any(|right| right.contains(&symbol)) {
                    self.starts[at] = self.add(start, "Start");
                    self.rules[self.starts[at]].insert(vec![symbol]);
                }
                self.rules[self.starts[at]].insert(Right::new());
            }
        }
        self.remove_useless()
    }

    pub(super) fn remove_unit(&mut self) -> Result<(), Failure> {
        let before = self.rules.clone();
        for left in before.keys() {
            let mut seen = IndexSet::from([left]);
            let mut own = IndexSet::new();
            let mut pending: Vec<_> = before[left].iter().rev().collect();
            while let Some(right) = pending.pop() {
                if let [Symbol::Nonterminal(only)] = right[..] {
                    if seen.insert(only) {
                        pending.extend(before[only].iter().rev());
                    }
                } else {
                    own.insert(right.clone());
                }
            }
            self.rules[left] = own;
            self.check_size(0)?;
        }
        self.remove_useless()
    }
}
