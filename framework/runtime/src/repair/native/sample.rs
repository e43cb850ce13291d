use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use crate::scan::ScannerTables;
use crate::scan::native::{Automaton, LexemeId, ModeId, Role, State};
use crate::schema::TerminalId;

/// The name that repair writes for a missing one, where the language allows it.
const PLACEHOLDER: &str = "missing";

impl ScannerTables {
    /// A short text that scans as a terminal, for repair to write where one is missing.
    pub(super) fn sample(&self, terminal: TerminalId) -> Option<String> {
        match self {
            Self::Native(tables) => {
                shortest(&tables.automaton, tables.modes[ModeId::MAIN].start, |id| {
                    let it = &tables.lexemes[id];
                    it.role == Role::Token(terminal) && it.slip.is_none() && it.body.is_none()
                })
            }
            Self::Directed(tables) => {
                let mut tokens = tables.vocabularies.iter().flat_map(|it| &it.tokens);
                shortest(&tables.automaton, tokens.find(|it| it.0 == terminal)?.1, |_| true)
            }
            Self::Lecl(_) => None,
        }
    }
}

fn shortest(
    automaton: &Automaton,
    start: State,
    fits: impl Fn(LexemeId) -> bool,
) -> Option<String> {
    let is_wanted = |state| automaton.accepted(state).is_some_and(&fits);
    if is_wanted(PLACEHOLDER.bytes().fold(start, |state, byte| automaton.step(state, byte))) {
        return Some(PLACEHOLDER.to_owned());
    }
    let mut pending = VecDeque::from([(start, String::new())]);
    let mut seen = FxHashSet::default();
    while let Some((state, text)) = pending.pop_front() {
        if is_wanted(state) {
            return Some(text);
        }
        for byte in [b'0', b'x'].into_iter().chain(b'!'..=b'~') {
            let next = automaton.step(state, byte);
            if next != State::DEAD && seen.insert(next) {
                pending.push_back((next, format!("{text}{}", char::from(byte))));
            }
        }
    }
    None
}
