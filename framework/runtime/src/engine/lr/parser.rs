use std::ops::ControlFlow;

use smallvec::SmallVec;

use crate::engine::session::Session;

use super::trial::reduction_limit;
use super::{Action, Frame, LrTables, StateId, Trial, engine};
use crate::schema::data::{ProductionId, ProductionRole};
use crate::schema::{NonterminalId, TerminalId};
use crate::tree::ramification::{Content, Entry};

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
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Progress {
    Shifted,
    Accepted,
    /// The next token is wrong. Reductions may have been made on its account.
    Stuck,
}

impl<'s, 'a> LrParser<'s, 'a> {
    pub fn new(tables: &'a LrTables, session: &'s mut Session<'a>) -> Self {
        let start = session.schema.starts().iter().position(|&start| start == session.start);
        let stack = vec![Frame { state: tables.starts[start.unwrap_or(0)], start: 0 }];
        Self { tables, session, stack, floor: 0 }
    }

    pub fn run(mut self, repairer: &mut dyn Repairer) {
        let mut ends = 0;
        let mut taken = 0;
        loop {
            // Room is made for all that is offered, so an engine that actions stop is offered little.
            taken = self.run_engine((RUN_GROWTH * taken).clamp(SHORTEST_RUN, LONGEST_RUN));
            debug_assert!(self.top_mirrors_ramification());
            match self.advance() {
                Progress::Shifted => {
                    let last = self.session.entries[self.session.entries.len() - 1];
                    if last.terminal() != TerminalId::END {
                        self.drain();
                        continue;
                    }
                    ends += 1;
                    if ends > MOST_ENDS {
                        self.session.report(self.session.unexpected(last));
                        return self.session.abandon();
                    }
                }
                Progress::Accepted => return,
                Progress::Stuck if repairer.repair(&mut self).is_continue() => {}
                Progress::Stuck => return self.session.abandon(),
            }
        }
    }

    /// Makes the reductions that the next token asks for, and shifts it.
    pub fn advance(&mut self) -> Progress {
        let schema = self.session.schema;
        // The next token is read only when a state needs it, since an action may change it.
        let mut known = None;
        if self.session.tracker.is_some() {
            self.reduce_before_name();
        }
        for _ in 0..reduction_limit(schema, self.stack.len()) {
            let production = match self.tables.blind_reduction(self.state()) {
                Some(production) => production,
                None => {
                    let token = *known.get_or_insert_with(|| self.lookahead());
                    match self.tables.action(self.state(), token.terminal()) {
                        Action::Error => return Progress::Stuck,
                        Action::Reduce(production) => production,
                        Action::Shift(target) => return self.shift(token, target),
                    }
                }
            };
            if schema.productions[production].role == ProductionRole::Accept {
                return Progress::Accepted;
            }
            self.reduce(production);
            if schema.productions[production].action.is_some() {
                // The action may change what a predicate says.
                known = None;
            }
        }
        Progress::Stuck
    }

    pub fn state(&self) -> StateId {
        self.stack[self.stack.len() - 1].state
    }

    pub fn trial(&self) -> Trial<'_> {
        Trial::new(self.tables, self.session.schema, &self.stack)
    }

    /// The token `ahead` places after the next one, as it was scanned.
    pub fn peek(&mut self, ahead: usize) -> Entry {
        let trial = Trial::new(self.tables, self.session.schema, &self.stack);
        self.session.peek(ahead, &|terminal| ahead > 0 || trial.expects(terminal))
    }

    /// The terminals that can come next. Exact once the reductions since the last token are undone.
    pub fn expected(&self) -> Vec<TerminalId> {
        let trial = self.trial();
        self.session.schema.terminals.keys().filter(|&terminal| trial.expects(terminal)).collect()
    }

    /// Undoes the reductions made since the last token, as far as they are not final.
    pub fn undo_reductions(&mut self) {
        let schema = self.session.schema;
        let codes = self.session.codes;
        while let Some(&last) = self.session.entries[self.floor..].last() {
            let parts = match codes.content(last) {
                Content::Production(id) => &schema.productions[id].right[..],
                Content::Error(_) => return,
                Content::Token(_) => &[],
            };
            let entries = &self.session.entries;
            let top = entries.len() - 1;
            let Some(Frame { start, .. }) = self.stack.pop() else { return };
            let mut roots: SmallVec<[_; 8]> = codes.roots(entries, start as usize..top).collect();
            if codes.is_token(last) {
                roots.push(top);
            }
            // The last child goes back as itself: the unit rules above it are undone too.
            for (index, &root) in roots.iter().enumerate().rev() {
                let own = codes.symbol(schema, entries[root]);
                let symbol = if index == 0 { own } else { parts[parts.len() - 1 - index].symbol };
                if let Action::Shift(state) =
                    self.tables.on_symbol(self.state(), schema.symbol_index(symbol))
                {
                    self.stack
                        .push(Frame { state, start: codes.subtree_start(entries, root) as u32 });
                }
            }
            if codes.is_token(last) {
                return;
            }
            self.session.undo_entry();
            debug_assert!(self.top_mirrors_ramification());
        }
    }

    /// Takes the last token back out of the tree, with the reductions before and after it, unless
    /// it is final. It is the next token again.
    pub fn undo_token(&mut self) -> bool {
        self.undo_reductions();
        match self.session.entries[self.floor..].last() {
            Some(&token) if self.session.codes.is_token(token) => {
                self.session.undo_entry();
                self.stack.pop();
                self.unread(token.with_terminal(self.session.schema.unguarded(token.terminal())));
                self.undo_reductions();
                true
            }
            _ => false,
        }
    }

    /// Puts a token in front of those that are waiting.
    pub fn unread(&mut self, token: Entry) {
        let scanned = &mut self.session.scanned;
        // Making as much room in front as the queue is long keeps a series of these linear.
        if scanned.next == 0 {
            scanned.next = scanned.queue.len() + 1;
            scanned.queue.splice(..0, vec![token; scanned.next]);
        }
        scanned.next -= 1;
        scanned.queue[scanned.next] = token;
    }

    /// Wraps the top `count` subtrees in an error node that stands for `nonterminal`. The state
    /// under them must have a goto on it.
    #[cfg(feature = "syntax-engines")]
    pub fn supply(&mut self, count: usize, nonterminal: NonterminalId) {
        let start = self.replace_top(count, nonterminal);
        self.session.close(Content::Error(nonterminal), start);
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
    fn top_mirrors_ramification(&self) -> bool {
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

    fn shift(&mut self, token: Entry, state: StateId) -> Progress {
        self.stack.push(Frame { state, start: self.session.entries.len() as u32 });
        self.session.shift(token);
        Progress::Shifted
    }

    /// Makes the reductions that do not depend on what the next token is declared as. They may
    /// declare it, or end its scope.
    fn reduce_before_name(&mut self) {
        let schema = self.session.schema;
        let token = self.peek(0);
        if !self.session.needs_refining(token) {
            return;
        }
        let trial = self.trial();
        let expects = |terminal| trial.expects(terminal);
        let readings = self.session.readings(token, &expects).filter(|&one| expects(one));
        let readings: SmallVec<[_; 4]> = readings.collect();
        drop(trial);
        for _ in 0..reduction_limit(schema, self.stack.len()) {
            let mut actions = readings.iter().map(|&one| self.tables.action(self.state(), one));
            match actions.next() {
                Some(Action::Reduce(id)) if actions.all(|other| other == Action::Reduce(id)) => {
                    self.reduce(id);
                }
                _ => return,
            }
        }
    }

    fn lookahead(&mut self) -> Entry {
        let trial = Trial::new(self.tables, self.session.schema, &self.stack);
        let next = self.session.lookahead(&|terminal| trial.expects(terminal));
        let leads_on = |gate| {
            let mut trial = trial.clone();
            trial.shift(gate) && trial.shift(next.terminal())
        };
        let Some(gate) = self.session.open_gate(next, &leads_on) else { return next };
        drop(trial);
        self.unread(gate);
        gate
    }

    /// Tells how many tokens it took.
    fn run_engine(&mut self, most: usize) -> usize {
        let count = self.session.plain_run(most);
        let Session { scanned, entries, schema, .. } = self.session;
        let tokens = &scanned.queue[scanned.next..][..count];
        let taken = engine::run(self.tables, schema, &mut self.stack, entries, tokens);
        scanned.next += taken;
        taken
    }
}
