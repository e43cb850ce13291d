//! Short texts that scan as a terminal, for repair to write where one is missing.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use super::directed::DirectedTables;
use super::native::{Automaton, LexemeId, ModeId, NativeTables, Role, State};
use crate::schema::TerminalId;

/// The name that repair writes for a missing one, where the language allows it.
const PLACEHOLDER: &str = "missing";

impl NativeTables {
    pub(crate) fn sample(&self, terminal: TerminalId) -> Option<String> {
        shortest(&self.automaton, self.modes[ModeId::MAIN].start, |id| {
            let lexeme = &self.lexemes[id];
            lexeme.role == Role::Token(terminal)
                && lexeme.slip.is_none()
                && lexeme.body.is_none()
                && lexeme.fence.is_none()
        })
    }
}

impl DirectedTables {
    pub(crate) fn sample(&self, terminal: TerminalId) -> Option<String> {
        let mut tokens = self.vocabularies.iter().flat_map(|vocabulary| &vocabulary.tokens);
        let &(_, start) = tokens.find(|&&(own, _)| own == terminal)?;
        shortest(&self.automaton, start, |_| true)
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
        // `0` and `x` come first, since they look most like something to fill in.
        for byte in [b'0', b'x'].into_iter().chain(b'!'..=b'~') {
            let next = automaton.step(state, byte);
            if next != State::DEAD && seen.insert(next) {
                pending.push_back((next, format!("{text}{}", char::from(byte))));
            }
        }
    }
    None
}
