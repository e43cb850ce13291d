//! Removes left recursion by Paull's algorithm, within each group of nonterminals that start one
//! another, so that the rest of the grammar stays as it is.

use indexmap::IndexSet;
use ramure::schema::{NonterminalId, Symbol};

use super::Failure;
use super::plain::{Plain, Right};
use crate::sets::{self, Relation};

impl Plain {
    pub(super) fn remove_left_recursion(&mut self) -> Result<(), Failure> {
        self.remove_useless()?;
        let mut direct = self.clone();
        direct.substitute_corners()?;
        let corners = direct.corners();
        if direct.rules.keys().all(|id| !corners.holds(id.index(), id.index())) {
            *self = direct;
            return Ok(());
        }
        // Empty rules or cycles hide some of it.
        self.remove_empty()?;
        self.remove_unit()?;
        self.substitute_corners()
    }

    fn corners(&self) -> Relation {
        let bnf = self.bnf();
        sets::left_corners(&bnf, &sets::nullable(&bnf.schema))
    }

    fn substitute_corners(&mut self) -> Result<(), Failure> {
        let corners = self.corners();
        for left in self.rules.keys() {
            let is_mutual =
                |&other: &usize| other < left.index() && corners.holds(other, left.index());
            for earlier in
                corners.row(left.index()).ones().filter(is_mutual).map(NonterminalId::new)
            {
                for right in std::mem::take(&mut self.rules[left]) {
                    let replaced = match right.strip_prefix(&[Symbol::Nonterminal(earlier)]) {
                        Some(rest) => {
                            self.rules[earlier].iter().map(|start| [start, rest].concat()).collect()
                        }
                        None => vec![right],
                    };
                    self.check_size(replaced.len())?;
                    self.rules[left].extend(replaced);
                }
            }
            self.remove_direct(left);
        }
        self.remove_useless()
    }

    /// `A = A α | β` becomes `A = β A'` and `A' = α A' | ε`.
    fn remove_direct(&mut self, left: NonterminalId) {
        let own = Symbol::Nonterminal(left);
        let (mut steps, starts): (IndexSet<_>, _) = std::mem::take(&mut self.rules[left])
            .into_iter()
            .partition(|right| right.first() == Some(&own));
        steps.retain(|step| step.len() > 1);
        self.rules[left] = starts;
        if !steps.is_empty() {
            let tail = self.add(left, "Tail");
            let before_tail = |right: &[Symbol]| [right, &[Symbol::Nonterminal(tail)]].concat();
            self.rules[left] = self.rules[left].iter().map(|start| before_tail(start)).collect();
            self.rules[tail] =
                steps.iter().map(|step| before_tail(&step[1..])).chain([Right::new()]).collect();
        }
    }
}
