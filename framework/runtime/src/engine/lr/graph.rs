//! The graph-structured stack, which grows on the plain one while several readings are open
//! (McPeak and Necula, "Elkhound", 2004).
//!
//! A reduction walks down one edge at a time, and each step of it is shared by all the paths that
//! reach the same place. A step that starts from a vertex of the current token waits there for
//! later edges, which is all that empty rules and hidden left recursion need.

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};
use typed_index_collections::TiVec;

use super::{Action, Frame, LrTables, StateId};
use crate::engine::forest::{Ambiguity, Forest, Twig, TwigId};
use crate::engine::lines::Gap;
use crate::schema::data::{ProductionId, ProductionRole};
use crate::schema::{Schema, TerminalId};
use crate::tree::ramification::Entry;

crate::ids! {
    struct VertexId;
}

pub(super) struct Graph<'a> {
    tables: &'a LrTables,
    schema: &'a Schema,
    /// Two readings of a phrase are enough to report it, and keep the forest quadratic. To choose
    /// among them or to list them, all are needed.
    keeps_all_readings: bool,
    /// Where the entries of the plain stack end.
    written: u32,
    vertices: TiVec<VertexId, Vertex>,
    pub forest: Forest,
    /// Where the last token led. Empty while the plain stack is all there is.
    tops: Vec<StackPoint>,
    level: Level,
}

/// One stack of the graph.
pub(super) struct Path {
    /// How many frames of the plain stack it stands on.
    pub kept: usize,
    /// Its states and their trees, upwards.
    pub steps: Vec<(StateId, TwigId)>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum StackPoint {
    Frame(u32),
    Vertex(VertexId),
}

type Edges = SmallVec<[(StackPoint, TwigId); 1]>;

/// From where, to which state, and over which token.
type Shifts = SmallVec<[(StackPoint, StateId, TwigId); 4]>;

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
struct Level {
    terminal: TerminalId,
    gap: Gap,
    vertices: FxHashMap<StateId, VertexId>,
    edges: FxHashMap<(VertexId, StackPoint), TwigId>,
    walks: FxHashMap<(ProductionId, usize, StackPoint), TwigId>,
    waiting: FxHashMap<StackPoint, SmallVec<[Walk; 2]>>,
    pending: Vec<Walk>,
    shifts: Vec<(StackPoint, StateId)>,
    /// The whole text, with its end.
    accepted: Option<TwigId>,
}

impl<'a> Graph<'a> {
    pub fn new(tables: &'a LrTables, schema: &'a Schema, ambiguity: Ambiguity) -> Self {
        Self {
            tables,
            schema,
            keeps_all_readings: ambiguity == Ambiguity::IsKept || schema.has_preferences(),
            written: 0,
            vertices: TiVec::new(),
            forest: Forest::default(),
            tops: Vec::new(),
            level: Level::new(),
        }
    }

    #[inline]
    pub fn is_open(&self) -> bool {
        !self.tops.is_empty()
    }

    /// Starts a graph on the plain stack, whose entries end at `written`.
    pub fn open(&mut self, frames: &[Frame], written: usize) {
        self.written = written as u32;
        self.tops.push(StackPoint::Frame(frames.len() as u32 - 1));
    }

    pub fn clear(&mut self) {
        self.tops.clear();
        self.vertices.clear();
        self.forest.truncate(0);
    }

    /// Whether some stack can take some terminals that touch.
    pub fn takes(&mut self, frames: &[Frame], gap: Gap, terminals: &[TerminalId]) -> bool {
        let vertices = self.vertices.len();
        let twigs = self.forest.len();
        let tokens = terminals.iter().map(|&terminal| Entry::default().with_terminal(terminal));
        let takes =
            !self.last_shifts(frames, gap, &tokens.collect::<SmallVec<[_; 4]>>()).is_empty();
        self.vertices.truncate(vertices);
        self.forest.truncate(twigs);
        takes
    }

    /// Reduces and shifts on every stack, for each way to read a token. If none can take it, the
    /// stacks stay as they were.
    pub fn advance(&mut self, frames: &[Frame], gap: Gap, readings: &[&[Entry]]) -> bool {
        let first = self.vertices.len();
        let mut shifts = Shifts::new();
        for reading in readings {
            shifts.extend(self.last_shifts(frames, gap, reading));
        }
        if shifts.is_empty() {
            return false;
        }
        self.shift(&shifts);
        // A first edge always leads to an earlier vertex.
        for id in (first..self.vertices.len()).map(VertexId::new) {
            self.vertices[id].is_single =
                matches!(self.vertices[id].edges[..], [(below, _)] if self.is_single(below));
        }
        true
    }

    /// The forest of the whole text, if some stack has just taken its end.
    pub fn accept(&mut self, frames: &[Frame]) -> Option<TwigId> {
        self.reduce(frames, Gap::Any, TerminalId::END);
        self.level.accepted
    }

    pub fn is_one_stack(&self) -> bool {
        matches!(self.tops[..], [top] if self.is_single(top))
    }

    pub fn first_path(&self) -> Path {
        let mut place = self.tops[0];
        let mut steps = Vec::new();
        loop {
            match place {
                StackPoint::Vertex(id) => {
                    let Vertex { state, edges, .. } = &self.vertices[id];
                    steps.push((*state, edges[0].1));
                    place = edges[0].0;
                }
                StackPoint::Frame(depth) => {
                    steps.reverse();
                    return Path { kept: depth as usize + 1, steps };
                }
            }
        }
    }

    /// Takes all but the last of some tokens that touch, and gives the ways to shift that one. The
    /// tops are left as they were.
    fn last_shifts(&mut self, frames: &[Frame], mut gap: Gap, tokens: &[Entry]) -> Shifts {
        let mut shifts = Shifts::new();
        let mut tops = None;
        for (index, &token) in tokens.iter().enumerate() {
            if index > 0 {
                tops.get_or_insert_with(|| self.tops.clone());
                self.shift(&shifts);
                gap = Gap::Touching;
            }
            self.reduce(frames, gap, token.terminal());
            let twig = self.forest.add(Twig::Token(token));
            shifts = self.level.shifts.iter().map(|&(from, state)| (from, state, twig)).collect();
        }
        if let Some(tops) = tops {
            self.tops = tops;
        }
        shifts
    }

    fn shift(&mut self, shifts: &Shifts) {
        self.tops.clear();
        self.level.vertices.clear();
        for &(from, state, twig) in shifts {
            let (vertex, is_new) = self.vertex(state);
            if is_new {
                self.tops.push(StackPoint::Vertex(vertex));
            }
            self.vertices[vertex].edges.push((from, twig));
        }
    }

    /// Makes all the reductions that a terminal allows, and notes its shifts.
    fn reduce(&mut self, frames: &[Frame], gap: Gap, terminal: TerminalId) {
        let first = self.vertices.next_key();
        self.level.reset(gap, terminal);
        for index in 0..self.tops.len() {
            self.start_from(frames, self.tops[index]);
        }
        while let Some(walk) = self.level.pending.pop() {
            if walk.remaining == 0 {
                self.finish(frames, walk);
                continue;
            }
            if matches!(walk.place, StackPoint::Vertex(id) if id >= first) {
                self.level.waiting.entry(walk.place).or_default().push(walk);
            }
            for edge in self.edges(frames, walk.place) {
                self.descend(walk, edge);
            }
        }
    }

    fn start_from(&mut self, frames: &[Frame], place: StackPoint) {
        let tables = self.tables;
        match tables.action(self.state(frames, place), self.level.terminal) {
            Action::Fork(fork) => {
                for action in tables.branches(fork, self.level.gap) {
                    self.start(place, action);
                }
            }
            action => self.start(place, action),
        }
    }

    fn start(&mut self, place: StackPoint, action: Action) {
        match action {
            Action::Shift(state) => self.level.shifts.push((place, state)),
            Action::Reduce(production) => {
                let remaining = self.schema.productions[production].right.len();
                self.level.pending.push(Walk { production, remaining, place, found: None });
            }
            Action::Error | Action::Fork(_) => {}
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

    /// Ends a reduction, with an edge from the vertex of its goto to where the walk has come.
    fn finish(&mut self, frames: &[Frame], walk: Walk) {
        let production = &self.schema.productions[walk.production];
        let phrase = Twig::Phrase(walk.production, walk.found);
        if production.role == ProductionRole::Accept {
            self.level.accepted = Some(self.forest.add(phrase));
            return;
        }
        let below = self.state(frames, walk.place);
        let Some(state) = self.tables.goto(below, production.left) else { return };
        let (vertex, is_new) = self.vertex(state);
        if let Some(&known) = self.level.edges.get(&(vertex, walk.place)) {
            return self.add_reading(known, phrase);
        }
        let phrase = self.forest.add(phrase);
        self.level.edges.insert((vertex, walk.place), phrase);
        self.vertices[vertex].edges.push((walk.place, phrase));
        if is_new {
            self.start_from(frames, StackPoint::Vertex(vertex));
        }
        let waiting = self.level.waiting.get(&StackPoint::Vertex(vertex)).cloned();
        for other in waiting.into_iter().flatten() {
            self.descend(other, (walk.place, phrase));
        }
    }

    fn add_reading(&mut self, first: TwigId, other: Twig) {
        if self.keeps_all_readings || !self.forest.has_rival(first) {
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

    fn edges(&mut self, frames: &[Frame], place: StackPoint) -> Edges {
        match place {
            StackPoint::Vertex(id) => self.vertices[id].edges.clone(),
            StackPoint::Frame(depth) => {
                let start = frames[depth as usize].start;
                let end = frames.get(depth as usize + 1).map_or(self.written, |next| next.start);
                let tree = self.forest.add(Twig::Written(start, end));
                smallvec![(StackPoint::Frame(depth - 1), tree)]
            }
        }
    }

    fn state(&self, frames: &[Frame], place: StackPoint) -> StateId {
        match place {
            StackPoint::Frame(depth) => frames[depth as usize].state,
            StackPoint::Vertex(id) => self.vertices[id].state,
        }
    }

    fn is_single(&self, place: StackPoint) -> bool {
        match place {
            StackPoint::Frame(_) => true,
            StackPoint::Vertex(id) => self.vertices[id].is_single,
        }
    }
}

impl Level {
    fn new() -> Self {
        Self {
            terminal: TerminalId::END,
            gap: Gap::Any,
            vertices: FxHashMap::default(),
            edges: FxHashMap::default(),
            walks: FxHashMap::default(),
            waiting: FxHashMap::default(),
            pending: Vec::new(),
            shifts: Vec::new(),
            accepted: None,
        }
    }

    fn reset(&mut self, gap: Gap, terminal: TerminalId) {
        self.terminal = terminal;
        self.gap = gap;
        self.accepted = None;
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
