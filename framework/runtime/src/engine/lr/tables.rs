use std::sync::OnceLock;

use serde::{Deserialize, Serialize};

use super::engine::Expanded;
use crate::engine::lines::Gap;
use crate::schema::data::{Bond, ProductionId};
use crate::schema::{NonterminalId, TerminalId};

crate::ids! {
    /// A state of the packed tables.
    #[derive(Serialize, Deserialize)]
    pub struct StateId;
/// A set of actions that share one cell.
pub struct ForkId;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Action {
    Error,
    /// On a nonterminal, this is the goto.
    Shift(StateId),
    Reduce(ProductionId),
    /// Several actions, or one that depends on the gap before the token. At most one is a shift.
    Fork(ForkId),
}

/// One action of a fork.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Branch {
    pub code: u16,
    pub condition: Condition,
}

/// When a branch is taken.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Condition {
    Always,
    If(Bond),
    Unless(Bond),
}

/// One packed matrix of states by symbols, the terminals first.
///
/// The action of a state on a symbol is the first of these that exists:
///
/// 1. the exception at `base + symbol`, if it is for that symbol. Rows interlock like combs, and
///    different rows have different bases;
/// 2. the symbol's usual action, if the state's set holds the symbol. Equal sets are shared;
/// 3. the state's default on a terminal, and an error on a nonterminal.
///
/// Actions are coded as 0 for an error, then the states, then the productions. Forks count down from
/// the highest code.
#[derive(Debug, Default, Serialize, Deserialize)]
pub struct LrTables {
    pub terminal_count: usize,
    pub rows: Vec<Row>,
    pub usual: Vec<u16>,
    /// Bit sets of symbols, each of `usual.len().div_ceil(8)` bytes.
    pub sets: Vec<u8>,
    /// Pairs of a symbol and an action.
    pub exceptions: Vec<(u16, u16)>,
    pub forks: Vec<Vec<Branch>>,
    /// The first state for each start symbol.
    pub starts: Vec<StateId>,
    /// For repair: the productions that each state is inside, with how many parts it has read.
    pub items: Vec<Vec<(ProductionId, u32)>>,
    #[serde(skip)]
    pub expanded: OnceLock<Option<Expanded>>,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Row {
    pub base: u32,
    pub set: u16,
    /// With [`Row::BLIND`] if this reduction is the action on every terminal.
    pub default: u16,
}

impl Row {
    /// The top bit of [`Self::default`], which no action's code has.
    pub const BLIND: u16 = 1 << 15;
}

impl LrTables {
    /// How many states, productions and forks there may be in all.
    pub const MAX_ACTIONS: usize = Row::BLIND as usize - 1;

    #[inline]
    pub fn action(&self, state: StateId, terminal: TerminalId) -> Action {
        self.on_symbol(state, terminal.index())
    }

    #[inline]
    pub fn goto(&self, state: StateId, nonterminal: NonterminalId) -> Option<StateId> {
        match self.on_symbol(state, self.terminal_count + nonterminal.index()) {
            Action::Shift(target) => Some(target),
            _ => None,
        }
    }

    /// Where a state goes over the symbol with this index, whatever else it may do there.
    pub(crate) fn target(&self, state: StateId, symbol: usize) -> Option<StateId> {
        let shift = |action| if let Action::Shift(target) = action { Some(target) } else { None };
        match self.on_symbol(state, symbol) {
            Action::Fork(fork) => self.branches(fork, Gap::Any).find_map(shift),
            action => shift(action),
        }
    }

    /// The actions of a fork that are open to a token after such a gap.
    pub(crate) fn branches(&self, fork: ForkId, gap: Gap) -> impl Iterator<Item = Action> {
        let is_open = move |branch: &&Branch| match branch.condition {
            Condition::Always => true,
            Condition::If(bond) => gap.keeps(bond) != Some(false),
            Condition::Unless(bond) => gap.keeps(bond) != Some(true),
        };
        self.forks[fork.index()].iter().filter(is_open).map(|branch| self.decode(branch.code))
    }

    /// What a state does on a terminal that it has no entry for.
    pub fn default_action(&self, state: StateId) -> Action {
        self.decode(self.rows[state.index()].default & !Row::BLIND)
    }

    /// The reduction of a state that needs no look-ahead.
    #[inline]
    pub fn blind_reduction(&self, state: StateId) -> Option<ProductionId> {
        match self.default_action(state) {
            Action::Reduce(id) if self.rows[state.index()].default & Row::BLIND != 0 => Some(id),
            _ => None,
        }
    }

    /// The action on the symbol with this [`symbol_index`](crate::schema::Schema::symbol_index).
    #[inline]
    pub fn on_symbol(&self, state: StateId, symbol: usize) -> Action {
        let row = self.rows[state.index()];
        let set = usize::from(row.set) * self.usual.len().div_ceil(8);
        match self.exceptions.get(row.base as usize + symbol) {
            Some(&(owner, code)) if usize::from(owner) == symbol => self.decode(code),
            _ if self.sets[set + symbol / 8] >> (symbol % 8) & 1 == 1 => {
                self.decode(self.usual[symbol])
            }
            _ if symbol < self.terminal_count => self.decode(row.default & !Row::BLIND),
            _ => Action::Error,
        }
    }

    /// The size of the packed matrix in memory.
    pub fn size_in_bytes(&self) -> usize {
        size_of_val(&self.rows[..])
            + size_of_val(&self.usual[..])
            + self.sets.len()
            + size_of_val(&self.exceptions[..])
    }

    pub fn encode(action: Action, state_count: usize) -> u16 {
        match action {
            Action::Error => 0,
            Action::Shift(state) => 1 + state.index() as u16,
            Action::Reduce(production) => (1 + state_count + production.index()) as u16,
            Action::Fork(fork) => (Self::MAX_ACTIONS - fork.index()) as u16,
        }
    }

    #[inline]
    fn decode(&self, code: u16) -> Action {
        match usize::from(code).checked_sub(1) {
            None => Action::Error,
            Some(state) if state < self.rows.len() => Action::Shift(state.into()),
            Some(fork) if fork + self.forks.len() >= Self::MAX_ACTIONS => {
                Action::Fork((Self::MAX_ACTIONS - 1 - fork).into())
            }
            Some(production) => Action::Reduce((production - self.rows.len()).into()),
        }
    }
}
