//! Factors the common beginnings out of the rules of each nonterminal.

use indexmap::IndexMap;
use ramure::schema::{NonterminalId, Symbol};

use super::plain::Plain;

impl Plain {
    pub(super) fn factor_left(&mut self) {
        let mut left = NonterminalId::new(0);
        while let Some(rules) = self.rules.get_mut(left) {
            let mut groups = IndexMap::<_, Vec<_>>::new();
            for right in std::mem::take(rules) {
                groups.entry(right.first().copied()).or_default().push(right);
            }
            for group in groups.into_values() {
                let mut factored = group[0].clone();
                if group.len() > 1 {
                    let is_common =
                        |&at: &usize| group.iter().all(|right| right.get(at) == factored.get(at));
                    let length = (0..factored.len()).take_while(is_common).count();
                    let rest = self.add(self.owner(left), "Rest");
                    self.rules[rest] = group.iter().map(|right| right[length..].to_vec()).collect();
                    factored.splice(length.., [Symbol::Nonterminal(rest)]);
                }
                self.rules[left].insert(factored);
            }
            left = NonterminalId::new(left.index() + 1);
        }
    }
}
