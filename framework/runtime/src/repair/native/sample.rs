use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use crate::scan::native::{ModeId, NativeTables, Role, State};
use crate::schema::TerminalId;

/// The name that repair writes for a missing one, where the language allows it.
const PLACEHOLDER: &str = "missing";

impl NativeTables {
    /// A short text that scans as a terminal, for repair to write where one is missing.
    pub(super) fn sample(&self, terminal: TerminalId) -> Option<String> {
        let (automaton, start) = (&self.automaton, self.modes[ModeId::MAIN].start);
        let is_wanted = |state| {
            let lexeme = automaton.accepted(state).map(|id| &self.lexemes[id]);
            lexeme.is_some_and(|it| {
                it.role == Role::Token(terminal) && it.slip.is_none() && it.body.is_none()
            })
        };
        if is_wanted(PLACEHOLDER.bytes().fold(start, |state, byte| automaton.step(state, byte))) {
            return Some(PLACEHOLDER.to_owned());
        }
        let (mut pending, mut seen) =
            (VecDeque::from([(start, String::new())]), FxHashSet::default());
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
}
