//! Follows several readings at once, and writes the one that is left.
//!
//! Readings split where the tables fork, and where a token may be read in two ways. Nothing is
//! written meanwhile. Once one stack is left, it becomes the plain stack again, so the fast engine,
//! actions, names and repair need know nothing of splits.

use std::cell::RefCell;

use rustc_hash::FxHashSet;

use super::graph::Graph;
use super::next::Next;
use super::{Frame, LrParser, LrTables, Progress, Trial};
use crate::engine::forest::{Ambiguity, TwigId, Whole};
use crate::engine::lines::Gap;
use crate::schema::{Schema, TerminalId};
use crate::source::Span;
use crate::tree::ramification::Entry;

/// How many tokens of a split are parsed again at each of its errors: a long list of parameters.
const LONGEST_REOPENED: usize = 200;

/// What a parser keeps for its splits.
pub(super) struct Splits<'a> {
    /// A question about the next token builds on it too, and then takes that back.
    graph: RefCell<Graph<'a>>,
    ambiguity: Ambiguity,
    /// Whether the graph stays open to the end of the text, to keep all its parses.
    is_lasting: bool,
    /// How many tokens the open graph has taken, and how many of those repair has made final.
    taken: usize,
    sealed: usize,
    /// Repair may have a phrase parsed again, and it is reported once.
    reported: FxHashSet<Span>,
    pub whole: Option<Whole>,
}

/// The stacks of a parser, to ask what can come next.
#[derive(Clone, Copy)]
pub(super) struct Outlook<'p, 'a> {
    pub tables: &'a LrTables,
    pub schema: &'a Schema,
    pub frames: &'p [Frame],
    pub splits: &'p Splits<'a>,
}

impl<'a> Splits<'a> {
    pub fn new(tables: &'a LrTables, schema: &'a Schema, ambiguity: Ambiguity) -> Self {
        Self {
            graph: RefCell::new(Graph::new(tables, schema, ambiguity)),
            ambiguity,
            is_lasting: false,
            taken: 0,
            sealed: 0,
            reported: FxHashSet::default(),
            whole: None,
        }
    }
}

impl Outlook<'_, '_> {
    pub fn expects(self, terminal: TerminalId) -> bool {
        self.takes(Gap::Any, &[terminal])
    }

    /// Whether some terminals that touch can come next, after such a gap.
    pub fn takes(self, gap: Gap, terminals: &[TerminalId]) -> bool {
        let mut graph = self.splits.graph.borrow_mut();
        if graph.is_open() {
            graph.takes(self.frames, gap, terminals)
        } else {
            Trial::new(self.tables, self.schema, self.frames).takes_all(gap, terminals)
        }
    }
}

impl LrParser<'_, '_> {
    /// Whether several readings are open. The plain stack is then only what they stand on.
    #[inline]
    pub fn is_split(&self) -> bool {
        self.splits.graph.borrow().is_open()
    }

    /// Makes all that was parsed so far final, but for a short split that is still open. After
    /// another error that is parsed again, so that none of its readings is lost.
    pub fn seal(&mut self) {
        self.floor = self.session.entries.len();
        self.splits.sealed =
            if self.splits.taken > LONGEST_REOPENED { self.splits.taken } else { 0 };
    }

    /// Keeps one of the open readings, whichever comes first, as repair needs a plain stack.
    pub fn commit(&mut self) {
        if self.is_split() {
            self.splits.is_lasting = false;
            self.close_graph(Ambiguity::IsKept);
        }
    }

    /// Keeps every parse of the text, if its tables can give several.
    pub(super) fn keep_all_parses(&mut self) {
        if self.splits.ambiguity == Ambiguity::IsKept && !self.tables.forks.is_empty() {
            self.splits.is_lasting = true;
            self.splits.graph.get_mut().open(&self.stack, 0);
        }
    }

    /// Takes a token on every stack, in each of its readings.
    pub(super) fn take_on_graph(&mut self, next: &Next) -> Result<Entry, Progress> {
        let graph = self.splits.graph.get_mut();
        if !graph.is_open() {
            graph.open(&self.stack, self.session.entries.len());
        }
        if !graph.advance(&self.stack, next.gap, &[&[next.token], &next.other]) {
            return Err(Progress::Stuck);
        }
        self.splits.taken += 1;
        if next.token.terminal() == TerminalId::END
            && let Some(root) = graph.accept(&self.stack)
        {
            self.write_trees(&[root], self.splits.ambiguity);
            if self.splits.is_lasting {
                let forest = std::mem::take(&mut self.splits.graph.get_mut().forest);
                self.splits.whole = Some(Whole { forest, root });
            }
            return Err(Progress::Accepted);
        }
        if graph.is_one_stack() && !self.splits.is_lasting {
            self.close_graph(self.splits.ambiguity);
        }
        Ok(next.token)
    }

    /// Writes the first stack to the ramification, and makes it the plain stack.
    fn close_graph(&mut self, ambiguity: Ambiguity) {
        let path = self.splits.graph.get_mut().first_path();
        let first_new = self.session.entries.len();
        let trees: Vec<_> = path.steps.iter().map(|&(_, tree)| tree).collect();
        let starts = self.write_trees(&trees, ambiguity);
        self.stack.truncate(path.kept);
        for (&(state, _), start) in path.steps.iter().zip(starts) {
            self.stack.push(Frame { state, start });
        }
        let entries = &self.session.entries;
        let mut tokens =
            (first_new..entries.len()).filter(|&at| self.session.codes.is_token(entries[at]));
        if let Some(last) = self.splits.sealed.checked_sub(1)
            && let Some(at) = tokens.nth(last)
        {
            self.floor = self.floor.max(at + 1);
        }
        self.splits.taken = 0;
        self.splits.sealed = 0;
        self.splits.graph.get_mut().clear();
    }

    /// Writes the preferred reading of each tree, runs its actions, and tells where each starts.
    fn write_trees(&mut self, trees: &[TwigId], ambiguity: Ambiguity) -> Vec<u32> {
        let forest = &mut self.splits.graph.get_mut().forest;
        let session = &mut *self.session;
        forest.keep_preferred(trees, session);
        session.last_action = 0;
        let mut starts = Vec::with_capacity(trees.len());
        for &tree in trees {
            if ambiguity == Ambiguity::IsError {
                for fault in forest.ambiguities(tree, session) {
                    if self.splits.reported.insert(fault.span) {
                        session.report(fault);
                    }
                }
            }
            forest.write(tree, session);
            let root = session.entries.len() - 1;
            starts.push(session.codes.subtree_start(&session.entries, root) as u32);
        }
        self.floor = self.floor.max(session.last_action);
        starts
    }
}
