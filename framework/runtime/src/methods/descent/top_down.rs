//! Simple automata: recursive descent as one table of states by classes of terminals.

use serde::{Deserialize, Serialize};
use typed_index_collections::TiVec;

use super::bounded_context::RegionId;
use crate::methods::Grid;
use crate::schema::data::ProductionId;
use crate::schema::{NonterminalId, TerminalId};

crate::ids! {
    /// A point inside the rules of a nonterminal.
    #[derive(Serialize, Deserialize)]
    pub struct StateId;
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Automata {
    /// Terminals on which every state acts alike share a column.
    pub columns: TiVec<TerminalId, u16>,
    pub actions: Grid<Action>,
    /// For each state, whether it has one action whatever comes, which it takes without looking.
    pub is_blind: TiVec<StateId, bool>,
    pub escapes: TiVec<StateId, Escape>,
    /// The first state for each start symbol.
    pub starts: Vec<StateId>,
}

/// The last state of an action is the one in which its automaton goes on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Action {
    Error,
    Read(StateId),
    Jump(StateId),
    Call(StateId, StateId),
    /// Parses a nonterminal bottom-up.
    Climb(RegionId, StateId),
    Reduce(ProductionId, StateId),
    Return,
}

/// The first step of the shortest way out of a state, for use after an error.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Escape {
    Insert(TerminalId, StateId),
    Supply(NonterminalId, StateId),
    /// An action that takes no token. It is an error where only the end of the text may come.
    Take(Action),
}

impl Automata {
    #[inline]
    pub fn action(&self, state: StateId, terminal: TerminalId) -> Action {
        self.actions[(state.index(), self.columns[terminal].into())]
    }
}
