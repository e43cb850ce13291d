//! Generalized LR: a plain stack where the tables give one action, and a graph of stacks where
//! they give several (McPeak and Necula, "Elkhound", 2004).
//!
//! After an error the parser forgets what came before, and reads on from every state at once
//! (Rekers and Koorn, "Substring parsing for arbitrary context-free grammars", 1991). So it
//! corrects nothing, and each later error is a true one.

mod graph;

use serde::{Deserialize, Serialize};

use super::forest::Whole;
use super::{Ambiguity, Grid};
use crate::engine::lr::{Frame, StateId};
use crate::engine::session::Session;
use crate::repair::native::report::unexpected;
use crate::schema::TerminalId;
use crate::schema::data::{ProductionId, ProductionRole};
use crate::tree::ramification::{Content, Entry};
use graph::Graph;

/// More reductions in a row than this are left to the graph, which cannot loop.
const REDUCTIONS_PER_FRAME: usize = 16;
/// How many tokens are looked over at once. After a step with rivals they are looked over again.
const LONGEST_RUN: usize = 256;

/// An LR table that keeps its conflicts. The first states start the goals.
#[derive(Debug, Serialize, Deserialize)]
pub struct GlrTables {
    /// States by symbols, the terminals first.
    pub cells: Grid<Cell>,
    /// The shifts and reductions of each [`Cell::Fork`].
    pub forks: Vec<Vec<Cell>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Cell {
    Error,
    /// To a state. On a nonterminal, this is the goto.
    Shift(u16),
    /// By a production.
    Reduce(u16),
    Fork(u16),
}

impl GlrTables {
    fn actions(&self, state: StateId, symbol: usize) -> &[Cell] {
        match &self.cells[(state.index(), symbol)] {
            Cell::Error => &[],
            Cell::Fork(fork) => &self.forks[usize::from(*fork)],
            only => std::slice::from_ref(only),
        }
    }
}

struct GlrParser<'s, 'a> {
    tables: &'a GlrTables,
    session: &'s mut Session<'a>,
    /// It mirrors the ramification, and the graph grows on top of it.
    graph: Graph<'a>,
    reductions: Vec<Reduction>,
}

#[derive(Clone, Copy)]
struct Reduction {
    length: usize,
    /// The column of its left side.
    left: usize,
    /// The code of its node, if it makes one and runs no action.
    code: Option<u16>,
    is_silent: bool,
}

pub(crate) fn parse<'a>(
    tables: &'a GlrTables,
    session: &mut Session<'a>,
    ambiguity: Ambiguity,
) -> Option<Whole> {
    let schema = session.schema;
    let start = schema.starts().iter().position(|&start| start == session.start).unwrap_or(0);
    let reductions = schema.productions.iter_enumerated().map(|(id, production)| {
        let is_silent = matches!(production.role, ProductionRole::Unit(_));
        Reduction {
            length: production.right.len(),
            left: schema.terminals.len() + production.left.index(),
            code: if is_silent || production.action.is_some() {
                None
            } else {
                Some(session.codes.code(Content::Production(id)))
            },
            is_silent,
        }
    });
    let graph = Graph::new(tables, schema, Frame { state: start.into(), start: 0 }, ambiguity);
    let mut parser = GlrParser { tables, reductions: reductions.collect(), session, graph };
    if ambiguity == Ambiguity::IsKept {
        parser.graph.open(0);
    }
    parser.run(ambiguity)
}

impl GlrParser<'_, '_> {
    fn run(mut self, ambiguity: Ambiguity) -> Option<Whole> {
        let mut has_failed = false;
        let mut is_quiet = false;
        loop {
            if !self.graph.is_open() {
                if self.run_plainly() {
                    return None;
                }
                self.graph.open(self.session.entries.len());
            }
            let graph = &self.graph;
            let token = self.session.lookahead(&|terminal| graph.may_take(terminal));
            let is_end = token.terminal() == TerminalId::END;
            if !self.graph.advance(token) {
                let terminals = self.session.schema.terminals.keys();
                let expected: Vec<_> =
                    terminals.filter(|&id| !is_quiet && self.graph.takes(id)).collect();
                self.graph.forget(self.session);
                if !is_quiet {
                    self.session.report(unexpected(self.session, token, &expected));
                }
                if is_end {
                    self.session.abandon();
                    return None;
                }
                self.session.skip();
                has_failed = true;
                is_quiet = true;
                continue;
            }
            is_quiet = false;
            if is_end && has_failed {
                self.graph.retreat();
                self.graph.forget(self.session);
                self.session.abandon();
                return None;
            }
            self.session.pass();
            if is_end && ambiguity == Ambiguity::IsKept {
                let whole = self.graph.into_whole();
                whole.forest.write(whole.root, self.session);
                self.session.entries.push(token);
                return Some(whole);
            }
            if ambiguity == Ambiguity::IsError && self.graph.is_one_stack() {
                self.graph.close(self.session);
                if is_end {
                    return None;
                }
            }
        }
    }

    /// Parses for as long as each step has one action. Tells whether the text is accepted.
    fn run_plainly(&mut self) -> bool {
        loop {
            for _ in 0..self.session.plain_run(LONGEST_RUN) {
                if !self.take(self.session.scanned.queue[self.session.scanned.next]) {
                    return false;
                }
            }
            let tables = self.tables;
            let state = self.graph.frames[self.graph.frames.len() - 1].state;
            let token = self.session.lookahead(&|id| !tables.actions(state, id.index()).is_empty());
            if !self.take(token) {
                return false;
            }
            if token.terminal() == TerminalId::END {
                return true;
            }
        }
    }

    /// Makes the reductions that a token asks for and shifts it, unless a step has rivals or none.
    #[inline]
    fn take(&mut self, token: Entry) -> bool {
        let cells = &self.tables.cells;
        let frames = &mut self.graph.frames;
        let mut state = frames[frames.len() - 1].state;
        for _ in 0..(frames.len() + 4) * REDUCTIONS_PER_FRAME {
            let end = self.session.entries.len() as u32;
            match cells[(state.index(), token.code.into())] {
                Cell::Shift(target) => {
                    frames.push(Frame { state: StateId::new(target.into()), start: end });
                    self.session.shift(token);
                    return true;
                }
                Cell::Reduce(production) => {
                    let reduction = self.reductions[usize::from(production)];
                    let kept = frames.len() - reduction.length;
                    let start = frames.get(kept).map_or(end, |first| first.start);
                    let Cell::Shift(target) =
                        cells[(frames[kept - 1].state.index(), reduction.left)]
                    else {
                        return false;
                    };
                    state = StateId::new(target.into());
                    frames.truncate(kept);
                    frames.push(Frame { state, start });
                    if let Some(code) = reduction.code {
                        self.session.entries.push(Entry::node(code, start));
                    } else if !reduction.is_silent {
                        self.session.reduce(ProductionId::new(production.into()), start as usize);
                    }
                }
                Cell::Error | Cell::Fork(_) => return false,
            }
        }
        false
    }
}
