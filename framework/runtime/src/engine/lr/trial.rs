use std::collections::VecDeque;

use smallvec::SmallVec;

use super::{Action, ForkId, Frame, LrTables, StateId};
use crate::engine::lines::{Due, Gap, LineState, Placed};
use crate::engine::session::{Readings, Session};
use crate::schema::data::ProductionRole;
use crate::schema::{NonterminalId, Schema, TerminalId};

/// How many stacks a trial follows at once. Real grammars have a few readings open at a time. Where
/// an ambiguous one has more, they take the same tokens, so some may be dropped.
const MOST_STACKS: usize = 16;

/// How many branches it tries for one token. Hidden left recursion would have endless ones.
const MOST_BRANCHES: usize = 256;

/// A parse that builds nothing, runs no action, and leaves the real stack as it is.
#[derive(Clone)]
pub(crate) struct Trial<'a> {
    ground: Ground<'a>,
    first: Stack,
    /// The other stacks, where the grammar lets readings split.
    rivals: Vec<Stack>,
    pub lines: LineState,
}

/// What all the stacks of a trial share.
#[derive(Clone, Copy)]
struct Ground<'a> {
    tables: &'a LrTables,
    schema: &'a Schema,
    real: &'a [Frame],
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Stack {
    /// How many frames are those of the real stack: as many as can be, so equal stacks look alike.
    below: usize,
    above: SmallVec<[StateId; 12]>,
}

/// How far a stack got with a terminal.
enum Outcome {
    Shifted,
    Failed,
    Forked(ForkId),
}

/// Repair clones trials by the thousand, and a derived clone would copy the states one by one.
impl Clone for Stack {
    #[inline]
    fn clone(&self) -> Self {
        Self { below: self.below, above: SmallVec::from_slice(&self.above) }
    }
}

impl<'a> Trial<'a> {
    pub fn new(tables: &'a LrTables, schema: &'a Schema, stack: &'a [Frame]) -> Self {
        Self {
            ground: Ground { tables, schema, real: stack },
            first: Stack { below: stack.len(), above: SmallVec::new() },
            rivals: Vec::new(),
            lines: LineState::default(),
        }
    }

    /// The top of the first stack. The depth and the states under it are that stack's too.
    pub fn state(&self) -> StateId {
        self.ground.top(&self.first)
    }

    #[inline]
    pub fn depth(&self) -> usize {
        self.first.depth()
    }

    #[inline]
    pub fn state_at(&self, depth: usize) -> StateId {
        self.ground.state_at(&self.first, depth)
    }

    /// How many stacks it follows.
    #[inline]
    pub fn width(&self) -> usize {
        1 + self.rivals.len()
    }

    /// Trials on one real stack that have equal keys have the same future.
    pub fn key(&self) -> (&Stack, &[Stack], &LineState) {
        (&self.first, &self.rivals, &self.lines)
    }

    /// Whether the terminal can come next.
    pub fn expects(&self, terminal: TerminalId) -> bool {
        self.clone().shift(terminal)
    }

    /// A quick test that passes all that [`Self::expects`] does, and little else.
    #[inline]
    pub fn may_expect(&self, terminal: TerminalId) -> bool {
        !self.rivals.is_empty()
            || self.ground.tables.action(self.state(), terminal) != Action::Error
    }

    /// Reduces as the terminal asks, then shifts it. After `false`, the trial is of no more use.
    #[inline]
    pub fn shift(&mut self, terminal: TerminalId) -> bool {
        self.shift_after(Gap::Any, terminal, &mut drop)
    }

    /// Takes a token of the text, after the tokens that its line implies. `readings` says what the
    /// token may be for a trial. `reduced` is told the depth of each frame that a reduction makes.
    #[inline]
    pub fn read(
        &mut self,
        session: &Session<'_>,
        token: Placed,
        readings: impl Fn(&Self) -> Readings,
        mut reduced: impl FnMut(usize),
    ) -> bool {
        let mut gap = Gap::Any;
        if let Some(lines) = &session.lines {
            if self.take_implied(session, token, &readings, &mut reduced).is_err() {
                return false;
            }
            let store = &session.scanned.store;
            gap = lines.gap(store, &self.lines, token);
            lines.pass(store, &mut self.lines, token, token.span);
        }
        self.shift_readings(gap, &readings(self), &mut reduced)
    }

    /// Takes the tokens that are implied before one of the text. It stops before one that fails.
    pub fn take_implied(
        &mut self,
        session: &Session<'_>,
        token: Placed,
        readings: &impl Fn(&Self) -> Readings,
        reduced: &mut impl FnMut(usize),
    ) -> Result<(), Due> {
        let Some(lines) = &session.lines else { return Ok(()) };
        let store = &session.scanned.store;
        loop {
            let takes_token = |gap| self.clone().shift_readings(gap, &readings(self), &mut drop);
            let takes_newline = || self.takes(Gap::Implied, lines.rules.newline);
            let terminal = match lines.due(store, &self.lines, token, takes_token, takes_newline) {
                None => return Ok(()),
                Some(Due::Token(terminal)) => terminal,
                Some(fault) => return Err(fault),
            };
            let mut next = self.clone();
            if !next.shift_after(Gap::Implied, terminal, reduced) {
                return Err(Due::Token(terminal));
            }
            *self = next;
            let implied = Placed::implied(terminal, &self.lines, token);
            lines.pass(store, &mut self.lines, implied, token.span);
        }
    }

    /// Whether the terminal can come next, after such a gap.
    pub fn takes(&self, gap: Gap, terminal: TerminalId) -> bool {
        self.clone().shift_after(gap, terminal, &mut drop)
    }

    /// Whether some terminals that touch can come next, after such a gap.
    pub fn takes_all(&self, gap: Gap, terminals: &[TerminalId]) -> bool {
        self.clone().shift_all(gap, terminals)
    }

    /// Goes on as if a whole nonterminal had been parsed, if one can come here with no reduction.
    /// Only the first stack goes on.
    pub fn supply(&mut self, nonterminal: NonterminalId) -> bool {
        self.rivals.clear();
        self.ground.supply(&mut self.first, nonterminal)
    }

    /// Only the first stack goes on.
    pub fn pop(&mut self, count: usize) {
        self.rivals.clear();
        self.first.pop(count);
    }

    #[inline]
    fn shift_readings(
        &mut self,
        gap: Gap,
        readings: &Readings,
        reduced: &mut impl FnMut(usize),
    ) -> bool {
        if readings.other.is_empty() {
            return self.shift_after(gap, readings.first, reduced);
        }
        let mut other = self.clone();
        let takes_other = other.shift_all(gap, &readings.other);
        if !self.shift_after(gap, readings.first, reduced) {
            *self = other;
            return takes_other;
        }
        if takes_other {
            for stack in [other.first].into_iter().chain(other.rivals) {
                if stack != self.first {
                    keep(&mut self.rivals, stack);
                }
            }
        }
        true
    }

    fn shift_all(&mut self, mut gap: Gap, terminals: &[TerminalId]) -> bool {
        terminals.iter().all(|&terminal| {
            self.shift_after(std::mem::replace(&mut gap, Gap::Touching), terminal, &mut drop)
        })
    }

    #[inline]
    fn shift_after(
        &mut self,
        gap: Gap,
        terminal: TerminalId,
        reduced: &mut impl FnMut(usize),
    ) -> bool {
        let action = self.ground.tables.action(self.state(), terminal);
        match self.ground.follow(&mut self.first, action, terminal, reduced) {
            Outcome::Shifted if self.rivals.is_empty() => true,
            Outcome::Failed if self.rivals.is_empty() => false,
            outcome => self.shift_on_all(outcome, gap, terminal),
        }
    }

    /// Goes on from what the first stack did, with every other stack and every branch.
    fn shift_on_all(&mut self, first: Outcome, gap: Gap, terminal: TerminalId) -> bool {
        let ground = self.ground;
        let mut pending = VecDeque::from([(self.first.clone(), first)]);
        for mut stack in std::mem::take(&mut self.rivals) {
            let action = ground.tables.action(ground.top(&stack), terminal);
            let outcome = ground.follow(&mut stack, action, terminal, &mut drop);
            pending.push_back((stack, outcome));
        }
        let mut branches = 0;
        while let Some((stack, outcome)) = pending.pop_front() {
            match outcome {
                Outcome::Shifted => keep(&mut self.rivals, stack),
                Outcome::Forked(fork) if branches < MOST_BRANCHES => {
                    for action in ground.tables.branches(fork, gap) {
                        let mut branch = stack.clone();
                        let outcome = ground.follow(&mut branch, action, terminal, &mut drop);
                        pending.push_back((branch, outcome));
                        branches += 1;
                    }
                }
                Outcome::Forked(_) | Outcome::Failed => {}
            }
        }
        if self.rivals.is_empty() {
            return false;
        }
        self.first = self.rivals.remove(0);
        true
    }
}

fn keep(stacks: &mut Vec<Stack>, stack: Stack) {
    if stacks.len() < MOST_STACKS && !stacks.contains(&stack) {
        stacks.push(stack);
    }
}

impl Stack {
    #[inline]
    fn depth(&self) -> usize {
        self.below + self.above.len()
    }

    #[inline]
    fn pop(&mut self, count: usize) {
        let from_above = count.min(self.above.len());
        self.above.truncate(self.above.len() - from_above);
        self.below -= count - from_above;
    }
}

impl Ground<'_> {
    /// Takes an action, and those after it, until the terminal is shifted or the way parts.
    #[inline]
    fn follow(
        self,
        stack: &mut Stack,
        mut action: Action,
        terminal: TerminalId,
        reduced: &mut impl FnMut(usize),
    ) -> Outcome {
        for _ in 0..reduction_limit(self.schema, stack.depth()) {
            let production = match action {
                Action::Error => break,
                Action::Fork(fork) => return Outcome::Forked(fork),
                Action::Shift(target) => {
                    self.push(stack, target);
                    return Outcome::Shifted;
                }
                Action::Reduce(id) => &self.schema.productions[id],
            };
            if production.role == ProductionRole::Accept {
                return if terminal == TerminalId::END {
                    Outcome::Shifted
                } else {
                    Outcome::Failed
                };
            }
            stack.pop(production.right.len());
            reduced(stack.depth());
            if !self.supply(stack, production.left) {
                break;
            }
            action = self.tables.action(self.top(stack), terminal);
        }
        Outcome::Failed
    }

    #[inline]
    fn top(self, stack: &Stack) -> StateId {
        self.state_at(stack, stack.depth() - 1)
    }

    #[inline]
    fn state_at(self, stack: &Stack, depth: usize) -> StateId {
        match depth.checked_sub(stack.below) {
            Some(above) => stack.above[above],
            None => self.real[depth].state,
        }
    }

    #[inline]
    fn supply(self, stack: &mut Stack, nonterminal: NonterminalId) -> bool {
        let target = self.tables.goto(self.top(stack), nonterminal);
        if let Some(target) = target {
            self.push(stack, target);
        }
        target.is_some()
    }

    #[inline]
    fn push(self, stack: &mut Stack, state: StateId) {
        let is_real = |frame: &Frame| frame.state == state;
        if stack.above.is_empty() && self.real.get(stack.below).is_some_and(is_real) {
            stack.below += 1;
        } else {
            stack.above.push(state);
        }
    }
}

/// More reductions in a row than this mean that conflicts were settled into a loop.
pub(super) fn reduction_limit(schema: &Schema, depth: usize) -> usize {
    // Each frame may end through a chain of unit and empty rules, and a run of empty rules may use
    // each production a few times. The sum is generous, since it is reached only in a loop.
    const PER_FRAME: usize = 16;
    const PER_PRODUCTION: usize = 4;
    const AT_LEAST: usize = 1000;
    depth * PER_FRAME + schema.productions.len() * PER_PRODUCTION + AT_LEAST
}
