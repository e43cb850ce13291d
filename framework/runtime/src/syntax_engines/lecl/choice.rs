//! What to do at the next character: go on with some units, or finish one.

use std::rc::Rc;

use super::hooks::{Character, Counters, LeclHooks, Scanning};
use super::tables::{Action, Condition, Edge, Guard, LeclTables, PositionId, Unit, UnitId};

/// How many characters an `Unbounded Context` looks at before the priorities decide. That is many
/// lines, and it keeps scanning linear.
const MAX_LOOKAHEAD: usize = 10_000;

/// One path through the expressions.
#[derive(Clone)]
pub(super) struct Thread {
    pub position: PositionId,
    /// The last of its steps whose actions have not run.
    pub step: Option<usize>,
    /// The counters as those actions will leave them, if they change any.
    pub counters: Option<Rc<Counters>>,
}

/// A way to take the next character.
#[derive(Clone, Copy)]
pub(super) struct Move<'t> {
    /// The index of the thread. The first character of a token has none.
    pub from: Option<usize>,
    pub edge: &'t Edge,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Choice {
    /// Take the character, in all the ways that were found.
    Continue,
    /// End the token, by the thread with this index.
    Finish(usize),
}

/// How a class takes a character. The highest rank removes the others.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Rank {
    Plain,
    Guarded,
    Certain,
}

pub(super) struct Chooser<'t, 's> {
    pub tables: &'t LeclTables,
    pub scanning: &'s Scanning,
    pub hooks: Option<&'s dyn LeclHooks>,
    /// In the trial of a repair, only the predicates about columns can hold.
    pub is_trial: bool,
    /// Whether any unit may end where the file does.
    pub is_included: bool,
}

impl<'t> Chooser<'t, '_> {
    /// Gives nothing if the next character is wrong. No thread means the start of a token.
    pub fn choose(&self, threads: &[Thread], moves: &mut Vec<Move<'t>>) -> Option<Choice> {
        let positions = &self.tables.positions;
        let next = self.scanning.input.peek(0);
        if let [first, ..] = threads {
            let unit = positions[first.position].unit;
            let is_over = |thread: &Thread| {
                let position = &positions[thread.position];
                position.edges.is_empty() && position.unit == unit
            };
            if threads.iter().all(is_over) {
                return Some(Choice::Finish(0));
            }
        }
        let mut best = None;
        moves.clear();
        let mut offer = |from, edge: &'t Edge, counters: &Option<Rc<Counters>>| {
            let rank = self.rank(edge.to, 0, || self.counted(counters, &edge.actions));
            if rank > best {
                best = rank;
                moves.clear();
            }
            if rank == best && rank.is_some() && moves.iter().all(|known| known.edge.to != edge.to)
            {
                moves.push(Move { from, edge });
            }
        };
        if threads.is_empty() {
            for edge in self.starts(next) {
                offer(None, edge, &None);
            }
        }
        for (index, thread) in threads.iter().enumerate() {
            let edges = positions[thread.position].edges.iter();
            for edge in edges {
                offer(Some(index), edge, &thread.counters);
            }
        }

        let mut finishes = smallvec::SmallVec::<[usize; 4]>::new();
        for (index, thread) in threads.iter().enumerate() {
            let rank = self.finish_rank(thread, next);
            if rank > best {
                best = rank;
                moves.clear();
                finishes.clear();
            }
            let is_known = |&known: &usize| self.unit_id(&threads[known]) == self.unit_id(thread);
            if rank == best && rank.is_some() && !finishes.iter().any(is_known) {
                finishes.push(index);
            }
        }
        let is_unbounded = |&index: &usize| self.unit(&threads[index]).is_unbounded;
        let count = finishes.len() + usize::from(!moves.is_empty());
        if count > 1 && next.is_some() && finishes.iter().all(is_unbounded) {
            return self.look_ahead(threads, moves, finishes.to_vec());
        }
        self.by_priority(threads, !moves.is_empty(), &finishes)
    }

    /// The counters after `actions`, if they differ from the scanner's own.
    pub fn counted(
        &self,
        before: &Option<Rc<Counters>>,
        actions: &[Action],
    ) -> Option<Rc<Counters>> {
        let mut after = before.clone();
        for action in actions {
            if let Action::Count(number, count) = *action {
                let counters = after.get_or_insert_with(|| self.scanning.counters.clone().into());
                Rc::make_mut(counters).apply(number, count);
            }
        }
        after
    }

    fn finish_rank(&self, thread: &Thread, next: Option<u8>) -> Option<Rank> {
        let exit = self.tables.positions[thread.position].exit.as_ref()?;
        let unit = self.unit(thread);
        if next.is_none() {
            return if unit.may_be_last || self.is_included { Some(Rank::Plain) } else { None };
        }
        let rank = |to| self.rank(to, 0, || self.counted(&thread.counters, exit));
        self.followers(unit, next).filter_map(rank).max()
    }

    fn by_priority(&self, threads: &[Thread], goes_on: bool, finishes: &[usize]) -> Option<Choice> {
        let priorities = |index: usize| self.unit(&threads[index]).priorities;
        let has_favourite = finishes.iter().any(|&index| priorities(index).reduce_over_reduce);
        let mut left = finishes
            .iter()
            .copied()
            .filter(|&index| priorities(index).reduce_over_reduce == has_favourite);
        if goes_on && !left.clone().any(|index| priorities(index).reduce_over_shift) {
            return Some(Choice::Continue);
        }
        // Threads keep the order of their units.
        left.next().map(Choice::Finish)
    }

    /// Follows each option on into the next tokens. Where two meet, the preferred one goes on.
    fn look_ahead(
        &self,
        threads: &[Thread],
        moves: &[Move<'t>],
        mut finishes: Vec<usize>,
    ) -> Option<Choice> {
        let input = &self.scanning.input;
        let positions = &self.tables.positions;
        let mut paths = Vec::new();
        let mut goes_on = !moves.is_empty();
        while let Some(choice) = self.by_priority(threads, goes_on, &finishes) {
            if let Choice::Finish(index) = choice {
                finishes.retain(|&other| other != index);
                let firsts = self.followers(self.unit(&threads[index]), input.peek(0));
                paths.extend(firsts.map(|to| (choice, to)));
            } else {
                goes_on = false;
                paths.extend(moves.iter().map(|way| (choice, way.edge.to)));
            }
        }
        let mut preferred = paths.first()?.0;
        for ahead in 0..MAX_LOOKAHEAD {
            let ranks: Vec<_> =
                paths.iter().map(|&(_, to)| self.rank(to, ahead, || None)).collect();
            let Some(best) = ranks.iter().copied().max().flatten() else { break };
            let mut alive: Vec<(Choice, PositionId)> = Vec::new();
            for (path, rank) in paths.drain(..).zip(ranks) {
                if rank == Some(best) && alive.iter().all(|known| known.1 != path.1) {
                    alive.push(path);
                }
            }
            preferred = alive[0].0;
            if alive.iter().all(|path| path.0 == preferred) {
                break;
            }
            let next = input.peek(ahead + 1);
            for (choice, at) in alive {
                let position = &positions[at];
                paths.extend(position.edges.iter().map(|edge| (choice, edge.to)));
                if position.exit.is_some() {
                    let unit = &self.tables.units[position.unit];
                    if next.is_none() && unit.may_be_last {
                        return Some(choice);
                    }
                    paths.extend(self.followers(unit, next).map(|to| (choice, to)));
                }
            }
        }
        Some(preferred)
    }

    #[inline]
    fn rank(
        &self,
        position: PositionId,
        ahead: usize,
        counters: impl FnOnce() -> Option<Rc<Counters>>,
    ) -> Option<Rank> {
        let position = &self.tables.positions[position];
        self.scanning.input.peek(ahead).filter(|&byte| position.class.contains(byte))?;
        match &position.guard {
            Guard::None => Some(Rank::Plain),
            Guard::True => Some(Rank::Certain),
            Guard::When(condition) => {
                let counters = counters();
                let counters = counters.as_deref().unwrap_or(&self.scanning.counters);
                if self.holds(condition, ahead, counters) { Some(Rank::Guarded) } else { None }
            }
        }
    }

    fn holds(&self, condition: &Condition, ahead: usize, counters: &Counters) -> bool {
        let scanning = self.scanning;
        let holds = |part| self.holds(part, ahead, counters);
        match condition {
            Condition::FirstColumn => scanning.input.is_in_first_column(ahead),
            Condition::LastColumn => matches!(scanning.peek(ahead + 1), None | Some(b'\n')),
            Condition::Not(part) => !holds(part),
            Condition::All(parts) => parts.iter().all(holds),
            Condition::Any(parts) => parts.iter().any(holds),
            _ if self.is_trial => false,
            &Condition::IsSet(number) => counters.get(number) != 0,
            &Condition::IsReset(number) => counters.get(number) == 0,
            &Condition::User(number) => self
                .hooks
                .is_some_and(|hooks| hooks.predicate(number, Character { scanning, ahead })),
        }
    }

    /// The first positions of the followers of a unit that start with `byte`.
    fn followers(&self, unit: &'t Unit, byte: Option<u8>) -> impl Iterator<Item = PositionId> {
        let firsts = self.starts(byte).iter().map(|edge| edge.to);
        firsts.filter(|&to| unit.followers[self.tables.positions[to].unit])
    }

    fn starts(&self, byte: Option<u8>) -> &'t [Edge] {
        match byte {
            Some(byte) => &self.tables.starts[usize::from(byte)],
            None => &[],
        }
    }

    fn unit_id(&self, thread: &Thread) -> UnitId {
        self.tables.positions[thread.position].unit
    }

    fn unit(&self, thread: &Thread) -> &'t Unit {
        &self.tables.units[self.unit_id(thread)]
    }
}
