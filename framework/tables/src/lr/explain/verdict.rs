//! Finds out what kind of conflict a group is, and an example of it.

use std::cell::OnceCell;

use ramure::schema::TerminalId;
use ramure_grammar::{Bnf, Language};
use rustc_hash::FxHashSet;

use super::derivation::Derivation;
use super::groups::Group;
use super::search::{Failure, Likeness, Searcher};
use crate::lr::{self, Conflict, Item, Lr};

/// The steps of one search. The usual ambiguities are found in far fewer, and one that finds
/// nothing must not keep its user waiting.
const STEPS: usize = 200_000;
/// After this many steps in all, each search has only `FEW_STEPS`.
const TOTAL_STEPS: usize = 2_000_000;
const FEW_STEPS: usize = 20_000;

pub(super) struct Verdict {
    pub kind: Kind,
    /// A derivation for the action that wins, and one for the first that loses.
    pub example: Option<[Derivation; 2]>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    /// One text has both derivations.
    Ambiguity,
    /// No text has both, but the next token does not tell them apart.
    Lookahead,
    /// One of those two.
    Undecided,
    /// LR(1) tells them apart.
    Artefact,
}

pub(super) struct Judge<'a> {
    language: &'a Language,
    bnf: &'a Bnf,
    lr: &'a Lr,
    searcher: Searcher<'a>,
    /// The kernels and terminals at which LR(1) has a conflict, unless it is too large to build.
    lasting: OnceCell<Option<FxHashSet<Place>>>,
}

type Place = (Vec<Item>, TerminalId);

impl<'a> Judge<'a> {
    pub fn new(language: &'a Language, bnf: &'a Bnf, lr: &'a Lr) -> Self {
        let searcher = Searcher::new(bnf, &lr.automaton);
        Self { language, bnf, lr, searcher, lasting: OnceCell::new() }
    }

    pub fn judge(&mut self, group: &Group<'_>) -> Verdict {
        let bnf = self.bnf;
        let conflict = group.conflicts[0];
        let end = |at: usize| Item::complete(bnf, conflict.reductions[at]);
        let starts: Vec<_> = if conflict.has_shift {
            group.shifts.iter().map(|&shift| [shift, end(0)]).collect()
        } else {
            (1..conflict.reductions.len()).map(|other| [end(0), end(other)]).collect()
        };
        let kind = if group.conflicts.iter().all(|conflict| self.is_artefact(conflict)) {
            Kind::Artefact
        } else {
            match self.find(conflict, &starts, Likeness::Whole) {
                Ok(example) => return Verdict { kind: Kind::Ambiguity, example: Some(example) },
                Err(Failure::Impossible) => Kind::Lookahead,
                Err(Failure::GaveUp) => Kind::Undecided,
            }
        };
        let alike = self.find(conflict, &starts, Likeness::Start).ok();
        let example = alike.or_else(|| {
            let [one, other] =
                starts[0].map(|item| self.find(conflict, &[[item; 2]], Likeness::Start));
            let [one, _] = one.ok()?;
            let [other, _] = other.ok()?;
            Some([one, other])
        });
        Verdict { kind, example }
    }

    fn find(
        &mut self,
        conflict: &Conflict,
        starts: &[[Item; 2]],
        likeness: Likeness,
    ) -> Result<[Derivation; 2], Failure> {
        let budget = if self.searcher.steps < TOTAL_STEPS { STEPS } else { FEW_STEPS };
        self.searcher.find(conflict, starts, likeness, budget)
    }

    fn is_artefact(&self, conflict: &Conflict) -> bool {
        let place = |lr: &Lr, conflict: &Conflict| {
            (lr.automaton.states[conflict.state].kernel.clone(), conflict.terminal)
        };
        let lasting = self.lasting.get_or_init(|| {
            let lr1 = lr::lr1(self.language, self.bnf).ok()?;
            Some(lr1.conflicts.iter().map(|conflict| place(&lr1, conflict)).collect())
        });
        lasting.as_ref().is_some_and(|lasting| !lasting.contains(&place(self.lr, conflict)))
    }
}
