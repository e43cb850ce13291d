//! The graph-structured stack.
//!
//! A reduction walks down one edge at a time, and each step of it is shared by all the paths that
//! reach the same place. A step that starts from a vertex of the current token waits there for
//! later edges, which is all that empty rules and hidden left recursion need.

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};
use typed_index_collections::TiVec;

use super::{Ambiguity, Cell, GlrTables};
use crate::engine::lr::{Frame, StateId};
use crate::engine::session::Session;
use crate::methods::forest::{Forest, Twig, TwigId, Whole};
use crate::schema::data::ProductionId;
use crate::schema::{Schema, Symbol, TerminalId};
use crate::tree::ramification::Entry;

crate::ids! {
    struct VertexId;
}

pub(super) struct Graph<'a> {
    tables: &'a GlrTables,
    schema: &'a Schema,
    ambiguity: Ambiguity,
    /// The plain stack, on which the graph stands.
    pub frames: Vec<Frame>,
    /// Where the entries of the last frame end.
    written: u32,
    vertices: TiVec<VertexId, Vertex>,
    forest: Forest,
    /// Where the last token led. Empty while the plain stack is all there is.
    tops: Vec<StackPoint>,
    level: Level,
    /// For each symbol, the states that it leads to. Filled at the first error.
    entered: Vec<States>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum StackPoint {
    Frame(u32),
    Vertex(VertexId),
    /// Any stack at all: what lies before an error.
    Anywhere,
}

type Edges = SmallVec<[(StackPoint, TwigId); 1]>;
type States = SmallVec<[StateId; 2]>;

struct Vertex {
    state: StateId,
    edges: Edges,
    /// Whether one path leads from it to the plain stack.
    is_single: bool,
}

/// A reduction that has come down to `place`, with `remaining` parts still to find.
#[derive(Clone, Copy)]
struct Walk {
    production: ProductionId,
    remaining: usize,
    place: StackPoint,
    found: Option<TwigId>,
}

/// The work on one token.
#[derive(Default)]
struct Level {
    terminal: usize,
    vertices: FxHashMap<StateId, VertexId>,
    edges: FxHashMap<(VertexId, StackPoint), TwigId>,
    walks: FxHashMap<(ProductionId, usize, StackPoint), TwigId>,
    waiting: FxHashMap<StackPoint, SmallVec<[Walk; 2]>>,
    pending: Vec<Walk>,
    shifts: Vec<(StackPoint, StateId)>,
}

impl<'a> Graph<'a> {
    pub fn new(
        tables: &'a GlrTables,
        schema: &'a Schema,
        first: Frame,
        ambiguity: Ambiguity,
    ) -> Self {
        let frames = vec![first];
        Self {
            tables,
            schema,
            ambiguity,
            frames,
            written: 0,
            vertices: TiVec::new(),
            forest: Forest::default(),
            tops: Vec::new(),
            level: Level::default(),
            entered: Vec::new(),
        }
    }

    pub fn is_open(&self) -> bool {
        !self.tops.is_empty()
    }

    /// Starts a graph on the plain stack, whose entries end at `written`.
    pub fn open(&mut self, written: usize) {
        self.written = written as u32;
        self.tops.push(StackPoint::Frame(self.frames.len() as u32 - 1));
    }

    /// Whether some stack has an action on the terminal.
    pub fn may_take(&self, terminal: TerminalId) -> bool {
        self.tops.iter().any(|&top| {
            self.state(top)
                .is_none_or(|state| !self.tables.actions(state, terminal.index()).is_empty())
        })
    }

    /// Whether some stack can shift the terminal.
    pub fn takes(&mut self, terminal: TerminalId) -> bool {
        let vertices = self.vertices.len();
        let twigs = self.forest.len();
        self.reduce(terminal);
        self.vertices.truncate(vertices);
        self.forest.truncate(twigs);
        !self.level.shifts.is_empty()
    }

    /// Reduces and shifts on every stack. If none can take the token, the stacks stay as they were.
    pub fn advance(&mut self, token: Entry) -> bool {
        let first = self.vertices.next_key();
        self.reduce(token.terminal());
        if self.level.shifts.is_empty() {
            return false;
        }
        let twig = self.forest.add(Twig::Token(token));
        self.tops.clear();
        self.level.vertices.clear();
        for index in 0..self.level.shifts.len() {
            let (from, state) = self.level.shifts[index];
            let (vertex, is_new) = self.vertex(state);
            if is_new {
                self.tops.push(StackPoint::Vertex(vertex));
            }
            self.vertices[vertex].edges.push((from, twig));
        }
        // A first edge always leads to an earlier vertex.
        for id in (first.index()..self.vertices.len()).map(VertexId::new) {
            self.vertices[id].is_single =
                matches!(self.vertices[id].edges[..], [(below, _)] if self.is_single(below));
        }
        true
    }

    pub fn is_one_stack(&self) -> bool {
        matches!(self.tops[..], [top] if self.is_single(top))
    }

    /// Writes the only stack to the ramification, and makes it the plain stack.
    pub fn close(&mut self, session: &mut Session<'_>) {
        let (bottom, path) = self.first_path();
        if let StackPoint::Frame(depth) = bottom {
            self.frames.truncate(depth as usize + 1);
        }
        for (state, tree) in path {
            self.forest.report_ambiguities(tree, session);
            self.forest.write(tree, session);
            let start = session.codes.subtree_start(&session.entries, session.entries.len() - 1);
            self.frames.push(Frame { state, start: start as u32 });
        }
        self.clear();
    }

    /// Writes one stack to the ramification, and goes on as if anything had come before.
    pub fn forget(&mut self, session: &mut Session<'_>) {
        for (_, tree) in self.first_path().1 {
            self.forest.write(tree, session);
        }
        self.clear();
        self.tops.push(StackPoint::Anywhere);
        for symbol in self.entered.len()..self.tables.cells.width() {
            let states = (0..self.tables.cells.height()).map(StateId::new);
            let mut entered: States = states.filter_map(|from| self.target(from, symbol)).collect();
            entered.sort_unstable();
            entered.dedup();
            self.entered.push(entered);
        }
    }

    /// Takes back the last token, on one stack.
    pub fn retreat(&mut self) {
        self.tops = vec![self.edges(self.tops[0])[0].0];
    }

    /// The forest of a text whose end was just shifted.
    pub fn into_whole(mut self) -> Whole {
        let root = self.first_path().1[0].1;
        Whole { forest: self.forest, root }
    }

    fn clear(&mut self) {
        self.tops.clear();
        self.vertices.clear();
        self.forest.truncate(0);
    }

    /// The bottom of one stack, then its states and trees, upwards.
    fn first_path(&mut self) -> (StackPoint, Vec<(StateId, TwigId)>) {
        let mut place = self.tops[0];
        let mut path = Vec::new();
        while let StackPoint::Vertex(id) = place {
            let Vertex { state, edges, .. } = &self.vertices[id];
            path.push((*state, edges[0].1));
            place = edges[0].0;
        }
        path.reverse();
        (place, path)
    }

    /// Makes all the reductions that a terminal allows, and notes its shifts.
    fn reduce(&mut self, terminal: TerminalId) {
        let first = self.vertices.next_key();
        self.level.reset(terminal);
        for index in 0..self.tops.len() {
            self.start_from(self.tops[index]);
        }
        while let Some(walk) = self.level.pending.pop() {
            if walk.remaining == 0 {
                let left = Symbol::Nonterminal(self.schema.productions[walk.production].left);
                for state in self.targets(walk.place, self.schema.symbol_index(left)) {
                    self.link(state, walk);
                }
                continue;
            }
            if matches!(walk.place, StackPoint::Vertex(id) if id >= first) {
                self.level.waiting.entry(walk.place).or_default().push(walk);
            }
            for edge in self.edges(walk.place) {
                self.descend(walk, edge);
            }
        }
    }

    fn start_from(&mut self, place: StackPoint) {
        let terminal = self.level.terminal;
        let shifts = self.targets(place, terminal);
        self.level.shifts.extend(shifts.into_iter().map(|state| (place, state)));
        let Some(state) = self.state(place) else { return };
        for action in self.tables.actions(state, terminal) {
            if let &Cell::Reduce(production) = action {
                let production = ProductionId::new(production.into());
                let remaining = self.schema.productions[production].right.len();
                self.level.pending.push(Walk { production, remaining, place, found: None });
            }
        }
    }

    fn descend(&mut self, walk: Walk, (place, tree): (StackPoint, TwigId)) {
        let parts = Twig::Parts(tree, walk.found);
        let remaining = walk.remaining - 1;
        let key = (walk.production, remaining, place);
        if let Some(&known) = self.level.walks.get(&key) {
            return self.add_reading(known, parts);
        }
        let found = self.forest.add(parts);
        self.level.walks.insert(key, found);
        self.level.pending.push(Walk { remaining, place, found: Some(found), ..walk });
    }

    /// Ends a reduction, with an edge from the vertex of `state` to where the walk has come.
    fn link(&mut self, state: StateId, walk: Walk) {
        let phrase = Twig::Phrase(walk.production, walk.found);
        let (vertex, is_new) = self.vertex(state);
        if let Some(&known) = self.level.edges.get(&(vertex, walk.place)) {
            return self.add_reading(known, phrase);
        }
        let phrase = self.forest.add(phrase);
        self.level.edges.insert((vertex, walk.place), phrase);
        self.vertices[vertex].edges.push((walk.place, phrase));
        if is_new {
            self.start_from(StackPoint::Vertex(vertex));
        }
        let waiting = self.level.waiting.get(&StackPoint::Vertex(vertex)).cloned();
        for other in waiting.into_iter().flatten() {
            self.descend(other, (walk.place, phrase));
        }
    }

    /// Two readings are enough to report an ambiguity, and keep the forest quadratic.
    fn add_reading(&mut self, first: TwigId, other: Twig) {
        if self.ambiguity == Ambiguity::IsKept || !self.forest.has_rival(first) {
            let other = self.forest.add(other);
            self.forest.add_reading(first, other);
        }
    }

    fn vertex(&mut self, state: StateId) -> (VertexId, bool) {
        let fresh = self.vertices.next_key();
        let vertex = *self.level.vertices.entry(state).or_insert(fresh);
        if vertex == fresh {
            self.vertices.push(Vertex { state, edges: Edges::new(), is_single: false });
        }
        (vertex, vertex == fresh)
    }

    fn edges(&mut self, place: StackPoint) -> Edges {
        match place {
            StackPoint::Vertex(id) => self.vertices[id].edges.clone(),
            StackPoint::Frame(depth) => {
                let start = self.frames[depth as usize].start;
                let end = match self.frames.get(depth as usize + 1) {
                    Some(next) => next.start,
                    None => self.written,
                };
                smallvec![(
                    StackPoint::Frame(depth - 1),
                    self.forest.add(Twig::Written(start, end))
                )]
            }
            StackPoint::Anywhere => smallvec![(place, self.forest.add(Twig::Missing))],
        }
    }

    fn state(&self, place: StackPoint) -> Option<StateId> {
        match place {
            StackPoint::Frame(depth) => Some(self.frames[depth as usize].state),
            StackPoint::Vertex(id) => Some(self.vertices[id].state),
            StackPoint::Anywhere => None,
        }
    }

    fn is_single(&self, place: StackPoint) -> bool {
        match place {
            StackPoint::Frame(_) => true,
            StackPoint::Vertex(id) => self.vertices[id].is_single,
            StackPoint::Anywhere => false,
        }
    }

    fn targets(&self, place: StackPoint, symbol: usize) -> States {
        match self.state(place) {
            Some(state) => self.target(state, symbol).into_iter().collect(),
            None => self.entered[symbol].clone(),
        }
    }

    fn target(&self, state: StateId, symbol: usize) -> Option<StateId> {
        self.tables.actions(state, symbol).iter().find_map(|action| match *action {
            Cell::Shift(target) => Some(StateId::new(target.into())),
            _ => None,
        })
    }
}

impl Level {
    fn reset(&mut self, terminal: TerminalId) {
        self.terminal = terminal.index();
        self.shifts.clear();
        reuse(&mut self.vertices);
        reuse(&mut self.edges);
        reuse(&mut self.walks);
        reuse(&mut self.waiting);
    }
}

/// Empties a map. Clearing costs as much as its room, so one busy token must not slow the others.
fn reuse<K: Eq + std::hash::Hash, V>(map: &mut FxHashMap<K, V>) {
    // The next token is likely to need about as much, and a small map is cheap to clear.
    const SLACK: usize = 4;
    const LEAST_ROOM: usize = 64;
    let room = SLACK * map.len() + LEAST_ROOM;
    map.clear();
    map.shrink_to(room);
}
