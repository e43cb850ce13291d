//! Derives from the automaton what the fast path needs to cross strings, numbers and comments.

use ramure::scan::native::{
    Automaton, ByteSet, Ending, Inside, Lexeme, LexemeId, Passage, Role, State, Stretches,
};
use typed_index_collections::TiSlice;

pub(super) fn derive(
    automaton: &Automaton,
    lexemes: &TiSlice<LexemeId, Lexeme>,
    start: State,
) -> Stretches {
    let leading = |from, to| ByteSet::of(|byte| automaton.step(from, byte) == to);
    let passage = |state| {
        let has_loop = (0..0x80).any(|byte| automaton.step(state, byte) == state);
        // The states inside a delimited lexeme accept other things, and their endings are never read.
        let lexeme = automaton.accepted(state).and_then(|id| lexemes.get(id));
        let body = lexeme.and_then(|lexeme| lexeme.body);
        Passage {
            loops: has_loop.then(|| leading(state, state)),
            ending: lexeme.and_then(ending),
            inside: body.map(|body| Inside { body, idle: leading(body.start, State::DEAD) }),
        }
    };
    let states = (0..automaton.accepts.len()).map(|index| passage(State(index as u16)));
    Stretches { start, states: states.collect() }
}

fn ending(lexeme: &Lexeme) -> Option<Ending> {
    match lexeme.role {
        _ if lexeme.mode_change.is_some() || lexeme.slip.is_some() => None,
        Role::Token(terminal) => Some(Ending::Token(terminal.index() as u16)),
        Role::Comment => Some(Ending::Comment),
        Role::Skip => Some(Ending::Skip),
        Role::Include { .. } => None,
    }
}
