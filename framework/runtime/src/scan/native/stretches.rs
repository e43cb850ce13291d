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
    /// For each ASCII byte, the usual form of what it opens.
    pub quotes: Vec<Option<Quote>>,
}

/// A lexeme of one opening byte, some plain ones, and one that closes it. It takes no step of the
/// automaton to find its end, so the next token need not wait for any.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Quote {
    pub plain: ByteSet,
    pub closer: u8,
    /// The state after the closer, in which the automaton must die.
    pub closed: State,
    pub ending: Ending,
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
        if let Some(Some(quote)) = self.quotes.get(usize::from(text[from]))
            && let Some(end) = quote.end(automaton, text, from, run)
        {
            return Some((quote.ending, end));
        }
        let (state, mut at) = self.last_state(automaton, self.start, text, from, run)?;
        let passage = &self.states[usize::from(state.0)];
        let ending = passage.ending?;
        let Some(Inside { body, idle }) = &passage.inside else { return Some((ending, at)) };
        for _ in 0..MOST_STEPS {
            at += run(idle, text.get(at..)?.first_chunk()?);
            match self.last_state(automaton, body.start, text, at, run)? {
                (_, end) if end == at => at += 1,
                (state, end) => {
                    return if automaton.accepted(state)? == body.closer {
                        Some((ending, end))
                    } else {
                        None
                    };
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
            state = next;
            at += 1;
            if let Some(loops) = &self.states[usize::from(state.0)].loops {
                at += run(loops, text.get(at..)?.first_chunk()?);
            }
        }
        None
    }
}

impl Quote {
    /// Where the lexeme that starts at `from` ends, if it has this form.
    #[inline(always)]
    fn end(
        &self,
        automaton: &Automaton,
        text: &[u8],
        from: usize,
        run: impl Fn(&ByteSet, &[u8; LANES]) -> usize,
    ) -> Option<usize> {
        let mut at = from + 1;
        for _ in 0..MOST_STEPS {
            let count = run(&self.plain, text.get(at..)?.first_chunk()?);
            at += count;
            if count < LANES {
                let &[last, next] = text.get(at..)?.first_chunk()?;
                let ends = last == self.closer && automaton.step(self.closed, next) == State::DEAD;
                return if ends && at > from + 1 { Some(at + 1) } else { None };
            }
        }
        None
    }
}
