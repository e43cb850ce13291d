//! The fast path's way through strings, numbers and comments.
//!
//! It is the automaton, but a state that loops passes over all its bytes in one vector step. It
//! never backs up and its steps are counted, so it gives up on whatever is unusual.

use serde::{Deserialize, Serialize};

use super::classify::{ByteSet, LANES};
use super::{Automaton, State};

/// So a stretch is much shorter than the longest token that an entry holds.
const MOST_STEPS: usize = 64;

#[derive(Debug, Serialize, Deserialize)]
pub struct Stretches {
    pub start: State,
    /// For each state of the automaton.
    pub states: Vec<Passage>,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Passage {
    /// The ASCII bytes on which the state leads to itself.
    pub loops: Option<ByteSet>,
    /// What a match that ends in it is, if that needs nothing more done.
    pub ending: Option<Ending>,
    /// What follows such a match, for a lexeme that runs to a closer.
    pub inside: Option<Inside>,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub enum Ending {
    /// The code of its terminal.
    Token(u16),
    Comment,
    Skip,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Inside {
    pub body: super::Body,
    /// The ASCII bytes that start no closer and no opener.
    pub idle: ByteSet,
}

impl Stretches {
    /// The lexeme that starts at `from`, and where it ends. `run` counts the leading bytes of a set.
    #[inline(always)]
    pub(super) fn read(
        &self,
        automaton: &Automaton,
        text: &[u8],
        from: usize,
        run: impl Fn(&ByteSet, &[u8; LANES]) -> usize + Copy,
    ) -> Option<(Ending, usize)> {
        let (state, mut at) = self.last_state(automaton, self.start, text, from, run)?;
        let passage = &self.states[usize::from(state.0)];
        let ending = passage.ending?;
        let Some(Inside { body, idle }) = &passage.inside else { return Some((ending, at)) };
        for _ in 0..MOST_STEPS {
            at += run(idle, text.get(at..)?.first_chunk()?);
            match self.last_state(automaton, body.start, text, at, run)? {
                (_, end) if end == at => at += 1,
                (state, end) => {
                    return (automaton.accepted(state)? == body.closer).then_some((ending, end));
                }
            }
        }
        None
    }

    /// The state in which the automaton dies, and where.
    #[inline(always)]
    fn last_state(
        &self,
        automaton: &Automaton,
        mut state: State,
        text: &[u8],
        mut at: usize,
        run: impl Fn(&ByteSet, &[u8; LANES]) -> usize,
    ) -> Option<(State, usize)> {
        for _ in 0..MOST_STEPS {
            let next = automaton.step(state, *text.get(at)?);
            if next == State::DEAD {
                return Some((state, at));
            }
            (state, at) = (next, at + 1);
            if let Some(loops) = &self.states[usize::from(state.0)].loops {
                at += run(loops, text.get(at..)?.first_chunk()?);
            }
        }
        None
    }
}
