use std::ops::ControlFlow;

use super::next::Next;
use super::split::Splits;
use crate::engine::forest::{Ambiguity, Whole};
use crate::engine::lines::{LevelId, LineState, Placed};

use crate::engine::session::Session;

use super::trial::reduction_limit;
use super::{Action, Frame, LrTables, StateId, Trial, engine};
use crate::schema::data::{ProductionId, ProductionRole};
use crate::schema::{NonterminalId, TerminalId};
use crate::tree::ramification::Entry;

/// A Yacc rule may shift the end of the text, and even do so in a loop. A real grammar does so once
/// for each phrase that the end closes, so this many means a loop.
const MOST_ENDS: usize = 10_000;
/// The engine is offered at least and at most this many tokens. The room made for the most still
/// stays in the cache.
const SHORTEST_RUN: usize = 16;
const LONGEST_RUN: usize = 4400;
/// It is offered this many times what it last took, so a few runs bring it from the least to the most.
const RUN_GROWTH: usize = 4;

/// Repairs the errors of one parse.
pub(crate) trait Repairer {
    /// Reports the error at the parser's next token, and changes the waiting tokens or the stack
    /// so that parsing moves on. `Break` gives up the rest of the text.
    fn repair(&mut self, parser: &mut LrParser<'_, '_>) -> ControlFlow<()>;
}

/// An LR parse in progress.
///
/// The stack always mirrors the ramification: it has a frame for each finished subtree, above the
/// frame of the first state. So any step can be undone from the ramification alone, and correct
/// text pays nothing for repair.
pub(crate) struct LrParser<'s, 'a> {
    pub tables: &'a LrTables,
    pub session: &'s mut Session<'a>,
    pub stack: Vec<Frame>,
    /// The entries before this one are final: an action has seen them, or a repair made them.
    pub floor: usize,
    pub lines: LineState,
    /// Each token that opened or closed a bracket or a block, with the level before it.
    pub(super) levels: Vec<(Placed, LevelId)>,
    /// The contextual keywords that were taken, as they were scanned. The tree may hold them as names.
    pub(in crate::engine) keywords: Vec<Entry>,
    pub(super) splits: Splits<'a>,
    /// How many times the end of the text was shifted.
    ends: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Progress {
    Shifted,
    Accepted,
    /// The next token is wrong. Reductions may have been made on its account.
    Stuck,
}

impl<'s, 'a> LrParser<'s, 'a> {
    pub fn new(tables: &'a LrTables, session: &'s mut Session<'a>, ambiguity: Ambiguity) -> Self {
        let start = session.schema.starts().iter().position(|&start| start == session.start);
        let stack = vec![Frame { state: tables.starts[start.unwrap_or(0)], start: 0 }];
        let splits = Splits::new(tables, session.schema, ambiguity);
        let lines = LineState::default();
        Self {
            tables,
            session,
            stack,
            floor: 0,
            lines,
            levels: Vec::new(),
            keywords: Vec::new(),
            splits,
            ends: 0,
        }
    }

    /// Parses the whole text. Gives its forest, if it is correct and all its parses are kept.
    pub fn run(mut self, repairer: &mut dyn Repairer) -> Option<Whole> {
        self.keep_all_parses();
        let mut taken = 0;
        loop {
            if !self.is_split() {
                // Room is made for all that is offered, so an engine that actions stop is offered little.
                taken = self.run_engine((RUN_GROWTH * taken).clamp(SHORTEST_RUN, LONGEST_RUN));
                debug_assert!(self.top_mirrors_ramification());
            }
            match self.advance() {
                Progress::Shifted if self.ends == 0 => self.drain(),
                Progress::Shifted if self.ends <= MOST_ENDS => {}
                Progress::Shifted => {
                    let end = self.peek(0);
                    self.session.report(self.session.unexpected(end));
                    break;
                }
                Progress::Accepted => return self.splits.whole,
                Progress::Stuck if repairer.repair(&mut self).is_continue() => {}
                Progress::Stuck => break,
            }
        }
        self.commit();
        self.session.abandon();
        None
    }

    /// Takes the next token, after those that its line implies. When it is stuck, one stack is left.
    pub fn advance(&mut self) -> Progress {
        loop {
            let progress = self.attempt();
            if progress != Progress::Stuck {
                return progress;
            }
            // The token may have been scanned too early. Only now can every reading still take another.
            if !self.is_split() || !self.read_again() {
                self.commit();
                return Progress::Stuck;
            }
        }
    }

    fn attempt(&mut self) -> Progress {
        if let Some(lines) = &self.session.lines {
            if !self.is_split() {
                // The engine may have reduced for a token that an implied one must precede.
                let last = self.session.entries.last();
                if lines.rules.implies_tokens()
                    && last.is_some_and(|&last| !self.session.codes.is_token(last))
                {
                    self.undo_reductions();
                }
                if let Some(progress) = self.reduce_blindly() {
                    return progress;
                }
            }
            if !self.take_all_implied() {
                return Progress::Stuck;
            }
        }
        if self.session.tracker.is_some() && !self.is_split() {
            self.reduce_before_name();
        }
        let token = match self.take(None) {
            Ok(token) => token,
            Err(progress) => return progress,
        };
        let scanned = self.session.scanned.queue[self.session.scanned.next];
        if self.session.schema.terminals[scanned.terminal()].fallback.is_some() {
            self.keywords.push(scanned);
        }
        self.session.pass();
        self.ends += usize::from(token.terminal() == TerminalId::END);
        if self.session.lines.is_some() {
            self.pass_line(token, self.session.span(token));
        }
        Progress::Shifted
    }

    /// Makes the reductions that need no next token, unless they end the parse or never end.
    fn reduce_blindly(&mut self) -> Option<Progress> {
        let schema = self.session.schema;
        for _ in 0..reduction_limit(schema, self.stack.len()) {
            let production = self.tables.blind_reduction(self.state())?;
            if schema.productions[production].role == ProductionRole::Accept {
                return Some(Progress::Accepted);
            }
            self.reduce(production);
        }
        Some(Progress::Stuck)
    }

    /// Makes the reductions that a token asks for, and shifts it. That is the next token of the text,
    /// unless an implied one is given.
    pub(super) fn take(&mut self, implied: Option<Next>) -> Result<Entry, Progress> {
        let schema = self.session.schema;
        let is_implied = implied.is_some();
        // The next token is read only when a state needs it, since an action may change it.
        let mut known = implied;
        for _ in 0..reduction_limit(schema, self.stack.len()) {
            let blind =
                if self.is_split() { None } else { self.tables.blind_reduction(self.state()) };
            let production = match blind {
                Some(production) => production,
                None => {
                    let next = known.get_or_insert_with(|| self.next());
                    match self.only_action(next) {
                        Some(Action::Reduce(production)) => production,
                        Some(Action::Shift(state)) => {
                            self.stack
                                .push(Frame { state, start: self.session.entries.len() as u32 });
                            self.session.entries.push(next.token);
                            return Ok(next.token);
                        }
                        Some(Action::Error | Action::Fork(_)) => return Err(Progress::Stuck),
                        None => return self.take_on_graph(next),
                    }
                }
            };
            if schema.productions[production].role == ProductionRole::Accept {
                return Err(Progress::Accepted);
            }
            self.reduce(production);
            if schema.productions[production].action.is_some() && !is_implied {
                // The action may change what a predicate says.
                known = None;
            }
        }
        Err(Progress::Stuck)
    }

    /// The action on a token, unless several readings are open or split here.
    fn only_action(&self, next: &Next) -> Option<Action> {
        if self.is_split() {
            return None;
        }
        let action = self.tables.action(self.state(), next.token.terminal());
        if let Some(other) = next.other.first() {
            // Readings stay together while they reduce alike, so actions run as early as they can.
            let is_shared = matches!(action, Action::Reduce(_))
                && action == self.tables.action(self.state(), other.terminal());
            return if is_shared { Some(action) } else { None };
        }
        let Action::Fork(fork) = action else { return Some(action) };
        let mut branches = self.tables.branches(fork, next.gap);
        let first = branches.next().unwrap_or(Action::Error);
        if branches.next().is_none() { Some(first) } else { None }
    }

    pub fn state(&self) -> StateId {
        self.stack[self.stack.len() - 1].state
    }

    pub fn trial(&self) -> Trial<'_> {
        let mut trial = Trial::new(self.tables, self.session.schema, &self.stack);
        trial.lines = self.lines;
        trial
    }

    /// Wraps the top `count` subtrees in an error node that stands for `nonterminal`. The state
    /// under them must have a goto on it.
    #[cfg(feature = "syntax-engines")]
    pub fn supply(&mut self, count: usize, nonterminal: NonterminalId) {
        let start = self.replace_top(count, nonterminal);
        self.session.close(crate::tree::ramification::Content::Error(nonterminal), start);
    }

    pub fn reduce(&mut self, production: ProductionId) {
        let info = &self.session.schema.productions[production];
        let start = self.replace_top(info.right.len(), info.left);
        self.session.reduce(production, start);
        if info.action.is_some() && self.session.has_hooks() {
            self.floor = self.session.entries.len();
        }
    }

    /// The invariant of the stack, as far as it can be checked in constant time: its top frame is
    /// the last subtree, and the one under it is the subtree just before.
    pub(super) fn top_mirrors_ramification(&self) -> bool {
        let Session { entries, codes, .. } = &*self.session;
        let mut end = entries.len();
        for frame in self.stack[1..].iter().rev().take(2) {
            if end == 0 || codes.subtree_start(entries, end - 1) != frame.start as usize {
                return false;
            }
            end = frame.start as usize;
        }
        self.stack.len() > 3 || end == 0
    }

    fn replace_top(&mut self, count: usize, nonterminal: NonterminalId) -> usize {
        debug_assert!(count < self.stack.len(), "the first state is never popped");
        let kept = self.stack.len() - count;
        let start = match self.stack.get(kept) {
            Some(first) => first.start,
            None => self.session.entries.len() as u32,
        };
        self.stack.truncate(kept);
        let state = self.tables.goto(self.state(), nonterminal).expect("a handle has a goto");
        self.stack.push(Frame { state, start });
        start as usize
    }

    /// Tells how many tokens it took.
    fn run_engine(&mut self, most: usize) -> usize {
        let count = self.session.plain_run(most);
        let Session { scanned, entries, schema, lines, .. } = self.session;
        let first = scanned.next;
        let mut tokens = &scanned.queue[first..][..count];
        if let Some(lines) = lines {
            tokens = &tokens[..lines.plain_run(&scanned.store, &self.lines, tokens)];
        }
        let taken = engine::run(self.tables, schema, &mut self.stack, entries, tokens);
        scanned.next += taken;
        if let Some(lines) = lines {
            // Of the tokens within a line, only the brackets and the last one matter.
            let rules = lines.rules;
            for at in first..first + taken {
                let token = self.session.scanned.queue[at];
                if rules.roles[token.terminal()].bracket.is_some() || at + 1 == first + taken {
                    self.pass_line(token, self.session.span(token));
                }
            }
        }
        taken
    }
}
