//! Goes on after an error, by the cheapest change that lets the next tokens parse.
//!
//! A change skips some tokens, then inserts one terminal or follows the shortest way out of the
//! open phrases for some steps (Röhrich, "Methods for the automatic construction of error
//! correcting parsers", 1980).

use rustc_hash::FxHashSet;

use super::bounded_context::Region;
use super::top_down::Escape;
use super::trial::{Event, Trial};
use super::{DescentParser, Frame};
use crate::repair::native::report::unexpected;
use crate::schema::data::ProductionId;
use crate::schema::{NonterminalId, Schema, Symbol, TerminalId};
use crate::tree::Origin;

/// How many tokens must parse after a change. An error nearer than this to the last is not told.
const CONFIRMING: usize = 3;
/// How many tokens a confirmed change may skip. That is most of a short statement: beyond it,
/// resuming further on is as good.
const SKIPPED: usize = 6;
/// How far to follow the way out, unless the text has ended. It closes some tens of phrases, and
/// each step is a candidate to try.
const ESCAPE_STEPS: usize = 100;
/// A token that survives this many steps is taken to fit, so that deep stacks cost no more.
const TRIAL_STEPS: usize = 1000;

#[derive(Clone, Copy)]
enum Edit {
    Insert(TerminalId),
    /// An error node over this many subtrees.
    Supply(NonterminalId, usize),
    Reduce(ProductionId),
}

#[derive(Clone)]
struct Candidate<'a> {
    trial: Trial<'a>,
    edits: Vec<Edit>,
    cost: usize,
    /// How many subtrees have been taken off the stack and wait for an error node.
    loose: usize,
}

impl DescentParser<'_, '_> {
    /// Reports the error and changes the stack or the text. `false` gives up the rest of the text.
    pub(super) fn recover(&mut self, shifted_since_error: usize) -> bool {
        let schema = self.session.schema;
        let session = &mut *self.session;
        let trial = Trial::new(self.tables, &self.stack);
        let here = Candidate { trial, edits: Vec::new(), cost: 0, loose: 0 };
        let insertions: Vec<_> =
            schema.terminals.keys().filter_map(|id| here.inserting(id)).collect();
        let token = session.peek(0, &|_| true);
        if shifted_since_error >= CONFIRMING {
            let expected: Vec<_> = insertions.iter().map(|&(terminal, _)| terminal).collect();
            session.report(unexpected(session, token, &expected));
        } else if shifted_since_error == 0 {
            if token.terminal() == TerminalId::END {
                return false;
            }
            session.skip();
        }

        let mut candidates = here.clone().along_escape(schema);
        let insertions = insertions.into_iter().filter(|&(id, _)| id != TerminalId::END);
        candidates.extend(insertions.map(|(_, candidate)| candidate));
        candidates.sort_by_key(|candidate| candidate.cost);
        let ahead: Vec<_> =
            (0..SKIPPED + CONFIRMING).map(|at| session.peek(at, &|_| true).terminal()).collect();
        let fitting = |next: &[TerminalId]| candidates.iter().find(|one| one.takes(schema, next));
        let confirmed = ahead.windows(CONFIRMING).enumerate();
        let confirmed = confirmed.filter(|&(at, _)| !ahead[..at].contains(&TerminalId::END));
        let confirmed = confirmed.filter_map(|(skipped, next)| Some((skipped, fitting(next)?)));
        let chosen = match confirmed.min_by_key(|(skipped, one)| (skipped + one.cost, one.cost)) {
            Some((skipped, candidate)) => {
                for _ in 0..skipped {
                    session.skip();
                }
                candidate.clone()
            }
            None => {
                let mut refused = FxHashSet::default();
                loop {
                    let next = session.peek(0, &|_| true).terminal();
                    if refused.insert(next)
                        && let Some(candidate) = fitting(&[next])
                    {
                        break candidate.clone();
                    }
                    if next == TerminalId::END {
                        let mut candidate = here;
                        while candidate.escape() {}
                        break candidate;
                    }
                    session.skip();
                }
            }
        };

        let next = session.peek(0, &|_| true);
        let place = session.span(next).at_start();
        for &edit in &chosen.edits {
            match edit {
                Edit::Reduce(production) => session.reduce_last(production),
                Edit::Supply(nonterminal, count) => session.wrap_last(count, nonterminal),
                Edit::Insert(id) => {
                    let text = schema.symbol_name(Symbol::Terminal(id));
                    let text = if schema.is_literal(id) { text } else { "" };
                    let token =
                        session.scanned.store.rare_token(id, place, Some(text), Origin::Inserted);
                    session.entries.push(token);
                }
            }
        }
        let change = chosen.trial.into_change();
        drop(candidates);
        change.apply(&mut self.stack);
        true
    }
}

impl Candidate<'_> {
    fn inserting(&self, terminal: TerminalId) -> Option<(TerminalId, Self)> {
        let mut next = Self { cost: self.cost + 1, ..self.clone() };
        let note = |production| next.edits.push(Edit::Reduce(production));
        if next.trial.shift(terminal, TRIAL_STEPS, note) != Some(true) {
            return None;
        }
        next.edits.push(Edit::Insert(terminal));
        Some((terminal, next))
    }

    fn takes(&self, schema: &Schema, terminals: &[TerminalId]) -> bool {
        let mut trial = self.trial.clone();
        for &scanned in terminals {
            let terminal = match schema.terminals[scanned].fallback {
                Some(fallback) if !trial.expects(scanned) => fallback,
                _ => scanned,
            };
            match trial.shift(terminal, TRIAL_STEPS, |_| {}) {
                Some(true) if scanned != TerminalId::END => {}
                outcome => return outcome != Some(false),
            }
        }
        true
    }

    /// The stacks on the way out, and those that an error node in a region leads to.
    fn along_escape(mut self, schema: &Schema) -> Vec<Self> {
        let mut found = vec![self.clone()];
        for _ in 0..ESCAPE_STEPS {
            if let Frame::Symbol(id, top) = self.trial.top() {
                let region = &self.trial.tables.regions[id];
                for nonterminal in schema.nonterminals.keys() {
                    if region.precedes[(top as usize, nonterminal.index())] {
                        let mut next = self.clone();
                        next.supply(nonterminal);
                        next.trial.push(Frame::Symbol(id, region.index_of(nonterminal)));
                        found.push(next);
                    }
                }
            }
            let cost = self.cost;
            if !self.escape() {
                break;
            }
            if self.cost > cost && self.loose == 0 {
                found.push(self.clone());
            }
        }
        found
    }

    /// Takes one step of the way out, unless only the end of the text is left.
    fn escape(&mut self) -> bool {
        let tables = self.trial.tables;
        let next = match self.trial.top() {
            Frame::Symbol(id, symbol) => {
                self.trial.pop();
                if symbol == Region::BOTTOM {
                    self.supply(tables.regions[id].root);
                } else {
                    self.cost += 1;
                    self.loose += 1;
                }
                return true;
            }
            Frame::State(state) => match tables.automata.escapes[state] {
                Escape::Insert(terminal, next) => {
                    self.cost += 1;
                    self.edits.push(Edit::Insert(terminal));
                    next
                }
                Escape::Supply(nonterminal, next) => {
                    self.supply(nonterminal);
                    next
                }
                Escape::Take(action) => {
                    let event = self.trial.take(action);
                    if let Event::Reduced(production) = event {
                        self.edits.push(Edit::Reduce(production));
                    }
                    return !matches!(event, Event::Stuck);
                }
            },
        };
        self.trial.pop();
        self.trial.push(Frame::State(next));
        true
    }

    fn supply(&mut self, nonterminal: NonterminalId) {
        self.cost += 1;
        self.edits.push(Edit::Supply(nonterminal, std::mem::take(&mut self.loose)));
    }
}
