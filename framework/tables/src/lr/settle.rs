//! Chooses one action for each state and terminal.

use std::cmp::Ordering;
use std::fmt;

use ramure::internal::schema::{Bond, ProductionId};
use ramure::schema::{Symbol, TerminalId};
use ramure_grammar::model::{Associativity, Counting, Priority, RivalReductions};
use ramure_grammar::sets::{self, PerNonterminal, TerminalSet};
use ramure_grammar::{Bnf, Language};
use typed_index_collections::TiVec;

use super::{Automaton, Item, State, StateId};

/// An automaton after priorities and preferences have spoken.
///
/// A reduction that lost has the terminal taken out of its look-ahead. What still competes is a
/// [`Conflict`], in which the shift wins, and else the earliest production.
#[derive(Clone, Debug)]
pub struct Lr {
    /// The automaton.
    pub automaton: Automaton,
    /// For each state, the terminals whose shift lost.
    pub unshifted: TiVec<StateId, Vec<TerminalId>>,
    /// For each state, the terminals that are errors because operators do not associate.
    pub forbidden: TiVec<StateId, Vec<TerminalId>>,
    /// What nothing settled, by state and terminal.
    pub conflicts: Vec<Conflict>,
    /// The conflicts that `@split` allows. The parser follows all their actions.
    pub splits: Vec<Conflict>,
    /// For each state, the shifts that depend on the gap before their token. Where the bond fails,
    /// the parser does what it would do without that shift.
    pub bonds: TiVec<StateId, Vec<(TerminalId, Bond)>>,
}

/// Actions that compete in one state, on one terminal.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Conflict {
    /// The state.
    pub state: StateId,
    /// The terminal.
    pub terminal: TerminalId,
    /// Whether a shift is one of them.
    pub has_shift: bool,
    /// The others, in order.
    pub reductions: Vec<ProductionId>,
}

/// How many conflicts there are.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Counts {
    /// Those with a shift.
    pub shift_reduce: usize,
    /// Those between reductions.
    pub reduce_reduce: usize,
}

/// The action that stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Choice {
    /// Take the terminal, and go to this state.
    Shift(StateId),
    /// Reduce by this production.
    Reduce(ProductionId),
}

enum Winner {
    Shift,
    Reduce,
    Neither,
}

impl Lr {
    /// Applies the priorities and preferences of a language to its automaton.
    pub fn settle(language: &Language, bnf: &Bnf, mut automaton: Automaton) -> Self {
        let first = sets::first(bnf, &sets::nullable(&bnf.schema));
        let mut unshifted = TiVec::new();
        let mut forbidden = TiVec::new();
        let mut conflicts = Vec::new();
        let mut splits = Vec::new();
        let mut bonds = TiVec::new();
        for (id, state) in automaton.states.iter_mut_enumerated() {
            let mut lost = Vec::new();
            let mut errors = Vec::new();
            let own_bonds = super::bonds::of_state(bnf, state);
            let contested = contested(bnf, state);
            let preferred = if contested.is_clear() {
                TerminalSet::new()
            } else {
                preferred(bnf, &first, state)
            };
            for terminal in contested.ones().map(TerminalId::new) {
                let had_shift = state.target(Symbol::Terminal(terminal)).is_some();
                let reductions = state.reductions_on(terminal).collect();
                let mut conflict =
                    Conflict { state: id, terminal, has_shift: had_shift, reductions };
                if preferred.contains(terminal.index()) {
                    conflict.reductions.clear();
                } else if conflict.apply_priorities(language, bnf) {
                    errors.push(terminal);
                }
                for reduction in &mut state.reductions {
                    reduction
                        .lookahead
                        .set(terminal.index(), conflict.reductions.contains(&reduction.production));
                }
                if had_shift && !conflict.has_shift {
                    lost.push(terminal);
                }
                if conflict.actions() > 1 && conflict.is_allowed(bnf) {
                    splits.push(conflict);
                    continue;
                }
                conflict.has_shift &= own_bonds.iter().all(|&(bound, _)| bound != terminal);
                if conflict.actions() > 1 {
                    conflicts.push(conflict);
                }
            }
            unshifted.push(lost);
            forbidden.push(errors);
            bonds.push(own_bonds);
        }
        Self { automaton, unshifted, forbidden, conflicts, splits, bonds }
    }

    /// What the parser does in a state before a terminal.
    pub fn choice(&self, id: StateId, terminal: TerminalId) -> Option<Choice> {
        let state = &self.automaton.states[id];
        if self.forbidden[id].contains(&terminal) {
            return None;
        }
        match state.target(Symbol::Terminal(terminal)) {
            Some(target) if !self.unshifted[id].contains(&terminal) => Some(Choice::Shift(target)),
            _ => state.reductions_on(terminal).next().map(Choice::Reduce),
        }
    }

    /// The number of states as Bison counts them: with several start symbols, it has one more
    /// state, in which to choose among them.
    pub fn state_count(&self, language: &Language) -> usize {
        self.automaton.states.len() + usize::from(language.starts.len() > 1)
    }

    /// The conflicts counted as the language's settings say.
    pub fn counts(&self, language: &Language) -> Counts {
        let mut counts = Counts::default();
        for Conflict { has_shift, reductions, .. } in &self.conflicts {
            counts.shift_reduce += usize::from(*has_shift);
            counts.reduce_reduce += match language.settings.counting {
                Counting::EachExtraReduction => reductions.len() - 1,
                Counting::OncePerTerminal => usize::from(!has_shift),
            };
        }
        counts
    }
}

impl fmt::Display for Counts {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} shift/reduce, {} reduce/reduce", self.shift_reduce, self.reduce_reduce)
    }
}

impl Conflict {
    fn actions(&self) -> usize {
        self.reductions.len() + usize::from(self.has_shift)
    }

    /// Whether all its actions, or all but one, end a rule that has `@split`.
    fn is_allowed(&self, bnf: &Bnf) -> bool {
        self.reductions.iter().filter(|&&id| bnf.origins[id].splits).count() + 1 >= self.actions()
    }
    /// Removes the actions that lose, and tells whether the terminal is an error.
    pub(super) fn apply_priorities(&mut self, language: &Language, bnf: &Bnf) -> bool {
        let priority = |production: &ProductionId| bnf.origins[*production].priority;
        let of_terminal = language.terminals[self.terminal].priority;
        let level = |production: &ProductionId| priority(production).map(|it| it.level);
        let all_have_one = self.reductions.iter().all(|production| level(production).is_some());
        let highest = self.reductions.iter().filter_map(level).max();
        match language.settings.rival_reductions {
            RivalReductions::NotCompared => {}
            // Rules that end together have the same last terminal, so only a priority that one
            // was given on purpose can choose.
            RivalReductions::HighestWin => {
                if all_have_one {
                    self.reductions.retain(|production| level(production) == highest);
                }
            }
            RivalReductions::HighestThenEarliest => {
                if !all_have_one || (self.has_shift && of_terminal.is_none()) {
                    return false;
                }
                self.reductions.retain(|production| level(production) == highest);
                self.reductions.truncate(1);
            }
        }
        let mut is_error = false;
        self.reductions.retain(|production| {
            let winner = match (priority(production), of_terminal) {
                (Some(of_rule), Some(of_terminal)) if self.has_shift => {
                    compare(of_rule, of_terminal)
                }
                _ => None,
            };
            self.has_shift &= matches!(winner, None | Some(Winner::Shift));
            is_error |= matches!(winner, Some(Winner::Neither));
            matches!(winner, None | Some(Winner::Reduce))
        });
        is_error
    }
}

fn compare(production: Priority, terminal: Priority) -> Option<Winner> {
    match (production.level.cmp(&terminal.level), terminal.associativity) {
        (Ordering::Less, _) | (Ordering::Equal, Associativity::Right) => Some(Winner::Shift),
        (Ordering::Greater, _) | (Ordering::Equal, Associativity::Left) => Some(Winner::Reduce),
        (Ordering::Equal, Associativity::Forbidden) => Some(Winner::Neither),
        (Ordering::Equal, Associativity::Unspecified) => None,
    }
}

/// The terminals on which a state has several actions.
pub(super) fn contested(bnf: &Bnf, state: &State) -> TerminalSet {
    if let ([], _) | ([_], []) = (&state.reductions[..], &state.shifts[..]) {
        return TerminalSet::new();
    }
    let mut contested = TerminalSet::with_capacity(bnf.schema.terminals.len());
    let mut taken = contested.clone();
    taken.extend(state.shifted().map(TerminalId::index));
    for reduction in &state.reductions {
        contested.extend(taken.intersection(&reduction.lookahead));
        taken.union_with(&reduction.lookahead);
    }
    contested
}

/// The terminals that a state shifts into a slot marked `@shift`.
pub(super) fn preferred(
    bnf: &Bnf,
    first: &PerNonterminal<TerminalSet>,
    state: &State,
) -> TerminalSet {
    if !bnf.prefers_any_shift {
        return TerminalSet::new();
    }
    let mut preferred = TerminalSet::with_capacity(bnf.schema.terminals.len());
    for item in Item::closure(bnf, &state.kernel) {
        if !bnf.origins[item.production].prefers_shift.contains(&(item.dot as usize)) {
            continue;
        }
        match item.next(bnf) {
            Some(Symbol::Terminal(terminal)) => preferred.insert(terminal.index()),
            Some(Symbol::Nonterminal(nonterminal)) => preferred.union_with(&first[nonterminal]),
            None => {}
        }
    }
    preferred
        .ones()
        .filter(|&terminal| state.target(Symbol::Terminal(terminal.into())).is_some())
        .collect()
}
