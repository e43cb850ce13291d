use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};

use super::LexemeId;

/// A deterministic automaton over classes of bytes.
///
/// State 0 is dead: it accepts nothing and leads only to itself. Every other state can reach one
/// that accepts. `next` has a row of `class_count` targets for each state.
#[derive(Debug, Serialize, Deserialize)]
pub struct Automaton {
    pub classes: Vec<u8>,
    pub class_count: usize,
    pub next: Vec<State>,
    pub accepts: Vec<Option<LexemeId>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct State(pub u16);

impl State {
    pub const DEAD: Self = Self(0);
}

/// Places from which the automaton is known to accept nothing more. Without them, longest match
/// takes quadratic time on some texts (Reps, "Maximal-munch tokenization in linear time", 1998).
#[derive(Default)]
pub(crate) struct DeadEnds(FxHashSet<(usize, State)>);

/// Dead ends are kept only at offsets that are multiples of this. Short tokens then never look them
/// up, and a failed match reads at most twice this again.
const STRIDE: usize = 256;

impl Automaton {
    #[inline]
    pub fn step(&self, state: State, byte: u8) -> State {
        let class = usize::from(self.classes[usize::from(byte)]);
        self.next[usize::from(state.0) * self.class_count + class]
    }

    #[inline]
    pub fn accepted(&self, state: State) -> Option<LexemeId> {
        self.accepts[usize::from(state.0)]
    }

    /// The position of the first byte on which a state lives on.
    #[inline]
    pub(super) fn first_live(&self, state: State, bytes: &[u8]) -> Option<usize> {
        self.first_leaving(state, State::DEAD, bytes)
    }

    /// The longest lexeme that starts at `from`, and where it ends.
    #[inline]
    pub(crate) fn longest(
        &self,
        mut state: State,
        text: &[u8],
        from: usize,
        dead_ends: &mut DeadEnds,
    ) -> Option<(LexemeId, usize)> {
        let mut best = None;
        let mut at = from;
        let mut passed = Vec::new();
        // Short tokens, which are most, end before the first look at the dead ends.
        let mut checkpoint = (from / STRIDE + 2) * STRIDE;
        'run: while at < text.len() {
            let stretch = &text[..checkpoint.min(text.len())];
            while let Some(&byte) = stretch.get(at) {
                let next = self.step(state, byte);
                if next == State::DEAD {
                    break 'run;
                }
                at += 1;
                if next == state {
                    // Inside a loop no step waits for the one before it.
                    at += self
                        .first_leaving(state, state, &stretch[at..])
                        .unwrap_or(stretch.len() - at);
                }
                state = next;
                best = self.accepted(state).map(|lexeme| (lexeme, at)).or(best);
            }
            if dead_ends.0.contains(&(at, state)) {
                break;
            }
            passed.push((at, state));
            checkpoint += STRIDE;
        }
        if !passed.is_empty() {
            let end = best.map_or(from, |(_, end)| end);
            dead_ends.0.extend(passed.into_iter().filter(|&(at, _)| at >= end));
        }
        best
    }

    /// The position of the first byte on which `state` does not go to `usual`.
    #[inline]
    fn first_leaving(&self, state: State, usual: State, bytes: &[u8]) -> Option<usize> {
        let row = &self.next[usize::from(state.0) * self.class_count..];
        let classes = self.classes.first_chunk::<256>()?;
        bytes.iter().position(|&byte| row[usize::from(classes[usize::from(byte)])] != usual)
    }
}
