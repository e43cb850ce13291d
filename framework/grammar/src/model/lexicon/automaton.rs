//! The position automaton of one unit (Glushkov, 1961), with actions on its edges.

use ramure::internal::lecl::{Action, Edge, Position, PositionId, UnitId};
use typed_index_collections::TiVec;

use super::LeclRegex;
use crate::model::Minimum;

/// How many steps the construction of one unit may take. Transitions grow as the square of the
/// positions, so this allows over a thousand of those.
const MAX_STEPS: usize = 2_000_000;

/// Every position that its edges lead to can reach an exit.
#[derive(Clone, Debug, Default)]
pub struct UnitAutomaton {
    /// The ways to start.
    pub first: Vec<Edge>,
    /// Whether it matches the empty text.
    pub is_nullable: bool,
    /// Its classes. Their `unit` is not set.
    pub positions: TiVec<PositionId, Position>,
}

/// A point between two characters.
enum Point {
    Class(PositionId),
    Action(Action, usize),
    Fork(Vec<usize>),
    End,
}

#[derive(Default)]
struct Builder {
    points: Vec<Point>,
    positions: TiVec<PositionId, Position>,
    /// The point after each position.
    afters: Vec<usize>,
    steps: usize,
}

impl UnitAutomaton {
    pub(super) fn new(regex: &LeclRegex) -> Option<Self> {
        let mut builder = Builder { points: vec![Point::End], ..Builder::default() };
        let start = builder.before(regex, 0, true);
        let (mut first, exit) = builder.ways_from(start)?;
        for id in builder.positions.keys() {
            let ways = builder.ways_from(builder.afters[id.index()])?;
            (builder.positions[id].edges, builder.positions[id].exit) = ways;
        }
        let mut positions = builder.positions;
        let is_alive = alive(&positions);
        first.retain(|edge| is_alive[edge.to]);
        for position in &mut positions {
            position.edges.retain(|edge| is_alive[edge.to]);
            hoist_actions(position);
        }
        Some(Self { first, is_nullable: exit.is_some(), positions })
    }

    /// Whether it can match this text, if every predicate holds.
    pub fn accepts(&self, text: &[u8]) -> bool {
        self.spells(text, |_| true)
    }

    /// Whether it can keep this text, leaving actions aside.
    pub fn yields(&self, text: &[u8]) -> bool {
        self.spells(text, |position| position.is_kept)
    }

    fn spells(&self, text: &[u8], counts: impl Fn(&Position) -> bool) -> bool {
        let mut pending: Vec<_> = self.first.iter().map(|edge| (edge.to, 0)).collect();
        let mut seen = rustc_hash::FxHashSet::default();
        while let Some((id, mut done)) = pending.pop() {
            let position = &self.positions[id];
            let fits = text.get(done).is_some_and(|&byte| position.class.contains(byte));
            if (fits || !counts(position)) && seen.insert((id, done)) {
                done += usize::from(counts(position));
                if done == text.len() && position.exit.is_some() {
                    return true;
                }
                pending.extend(position.edges.iter().map(|edge| (edge.to, done)));
            }
        }
        false
    }
}

impl Builder {
    /// The point from which `regex` leads to `next`.
    fn before(&mut self, regex: &LeclRegex, next: usize, is_kept: bool) -> usize {
        let point = match regex {
            LeclRegex::Class(class, guard) => {
                let unit = UnitId::new(0);
                let class = *class;
                let guard = guard.clone();
                self.afters.push(next);
                let position = Position {
                    unit,
                    class,
                    guard,
                    is_kept,
                    actions: Default::default(),
                    edges: Default::default(),
                    exit: Default::default(),
                };
                Point::Class(self.positions.push_and_get_key(position))
            }
            LeclRegex::Action(action) => Point::Action(*action, next),
            LeclRegex::Erased(part) => return self.before(part, next, false),
            LeclRegex::Sequence(parts) => {
                return parts.iter().rfold(next, |next, part| self.before(part, next, is_kept));
            }
            LeclRegex::Choice(parts) => {
                Point::Fork(parts.iter().map(|part| self.before(part, next, is_kept)).collect())
            }
            LeclRegex::Repeat(part, minimum) => {
                let again = self.points.len();
                self.points.push(Point::End);
                let body = self.before(part, again, is_kept);
                self.points[again] = Point::Fork(vec![body, next]);
                return if *minimum == Minimum::Zero { again } else { body };
            }
        };
        self.points.push(point);
        self.points.len() - 1
    }

    /// The edges and the exit from a point. Of two ways to one place, the leftmost counts.
    fn ways_from(&mut self, start: usize) -> Option<(Vec<Edge>, Option<Vec<Action>>)> {
        let mut edges = Vec::new();
        let mut exit = None;
        let mut seen = rustc_hash::FxHashSet::default();
        let mut pending = vec![(start, Vec::new())];
        while let Some((point, mut actions)) = pending.pop() {
            self.steps += 1 + actions.len();
            if self.steps > MAX_STEPS {
                return None;
            }
            match &self.points[point] {
                _ if !seen.insert(point) => {}
                &Point::Class(to) => edges.push(Edge { actions, to }),
                &Point::Action(action, next) => {
                    actions.push(action);
                    pending.push((next, actions));
                }
                Point::Fork(ways) => {
                    pending.extend(ways.iter().rev().map(|&way| (way, actions.clone())))
                }
                Point::End => exit = Some(actions),
            }
        }
        Some((edges, exit))
    }
}

/// Which positions can take a character and then reach an exit.
fn alive(positions: &TiVec<PositionId, Position>) -> TiVec<PositionId, bool> {
    let mut sources = TiVec::<PositionId, _>::from(vec![Vec::new(); positions.len()]);
    let mut pending = Vec::new();
    let mut is_alive = TiVec::from(vec![false; positions.len()]);
    for (id, position) in positions.iter_enumerated() {
        for edge in &position.edges {
            sources[edge.to].push(id);
        }
        if position.exit.is_some() {
            pending.push(id);
        }
    }
    while let Some(id) = pending.pop() {
        if !positions[id].class.is_empty() && !std::mem::replace(&mut is_alive[id], true) {
            pending.append(&mut sources[id]);
        }
    }
    is_alive
}

/// Runs at once the actions with which every way starts, so that the next predicate sees them.
fn hoist_actions(position: &mut Position) {
    let edges = position.edges.iter_mut().map(|edge| &mut edge.actions);
    let mut ways: Vec<_> = edges.chain(&mut position.exit).collect();
    let Some(model) = ways.first() else { return };
    let is_shared = |&at: &usize| ways.iter().all(|way| way.get(at) == Some(&model[at]));
    let shared = (0..model.len()).take_while(is_shared).count();
    position.actions = model[..shared].to_vec();
    for way in &mut ways {
        drop(way.drain(..shared));
    }
}
