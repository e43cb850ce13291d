//! Derives from the automaton what the fast path needs to cross strings, numbers and comments.

use ramure::internal::scanner::{
    Automaton, ByteSet, Ending, Inside, Lexeme, LexemeId, Passage, Quote, Role, State, Stretches,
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
            loops: if has_loop { Some(leading(state, state)) } else { None },
            ending: lexeme.and_then(ending),
            inside: body.map(|body| Inside { body, idle: leading(body.start, State::DEAD) }),
        }
    };
    let states = (0..automaton.accepts.len()).map(|index| passage(State(index as u16)));
    let states: Vec<_> = states.collect();
    let quotes = (0..0x80).map(|first| quote(automaton, &states, automaton.step(start, first)));
    Stretches { start, quotes: quotes.collect(), states }
}

/// The usual form of the lexemes whose first byte leads to `opened`.
fn quote(automaton: &Automaton, passages: &[Passage], opened: State) -> Option<Quote> {
    let passage = |state: State| &passages[usize::from(state.0)];
    let moves = |state| (0..0x80).map(move |byte| (byte, automaton.step(state, byte)));
    if let Some(Inside { body, idle }) = passage(opened).inside {
        let is_whole = (0..=255).all(|byte| automaton.step(opened, byte) == State::DEAD);
        let (closer, closed) =
            moves(body.start).find(|&(_, next)| automaton.accepted(next) == Some(body.closer))?;
        if !is_whole {
            return None;
        }
        let ending = passage(opened).ending?;
        return Some(Quote { plain: idle, closer, closed, ending });
    }
    let stays =
        |&(byte, next): &(u8, State)| next != State::DEAD && automaton.step(next, byte) == next;
    let (_, within) = moves(opened).find(stays)?;
    let plain = ByteSet::of(|byte| {
        [opened, within].into_iter().all(|state| automaton.step(state, byte) == within)
    });
    moves(within).find_map(|(closer, closed)| {
        let Passage { ending, inside, .. } = *passage(closed);
        if closed == within || inside.is_some() {
            return None;
        }
        let ending = ending?;
        Some(Quote { plain, closer, closed, ending })
    })
}

fn ending(lexeme: &Lexeme) -> Option<Ending> {
    match lexeme.role {
        _ if !lexeme.is_simple() => None,
        Role::Token(terminal) => Some(Ending::Token(terminal.index() as u16)),
        Role::Comment => Some(Ending::Comment),
        Role::Skip => Some(Ending::Skip),
        Role::Include { .. } => None,
    }
}
