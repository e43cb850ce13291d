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
pub(super) struct DeadEnds(FxHashSet<(usize, State)>);

/// Dead ends are kept only at offsets that are multiples of this.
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

    /// The longest lexeme that starts at `from`, and where it ends.
    #[inline]
    pub(super) fn longest(
        &self,
        mut state: State,
        text: &[u8],
        from: usize,
        dead_ends: &mut DeadEnds,
    ) -> Option<(LexemeId, usize)> {
        let (mut best, mut at, mut passed) = (None, from, Vec::new());
        'run: while at < text.len() {
            for &byte in &text[at..((at / STRIDE + 2) * STRIDE).min(text.len())] {
                state = self.step(state, byte);
                if state == State::DEAD {
                    break 'run;
                }
                at += 1;
                if let Some(lexeme) = self.accepted(state) {
                    best = Some((lexeme, at));
                }
            }
            // Runs look at every other stride, so two runs may be out of step: each phase fails once.
            if dead_ends.0.contains(&(at, state)) {
                break;
            }
            passed.push((at, state));
        }
        if !passed.is_empty() {
            let end = best.map_or(from, |(_, end)| end);
            dead_ends.0.extend(passed.into_iter().filter(|&(at, _)| at >= end));
        }
        best
    }
}
