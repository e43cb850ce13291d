//! Follows every path through a drawing, as Glushkov's construction does through a regular
//! expression, and turns the cues met between two slots into their gap.
//!
//! ```text
//! Block = "begin"              slot 0
//!           Item ** ";"        slots 1 and 2
//!         "end"                slot 3
//! ```
//!
//! Its drawing is `0 line(1) (1 (2 line(1) 1)*)? line(0) 3`. A *path* leaves each slot, takes in
//! the cues that it meets, and ends at each slot that may have the next token:
//!
//! ```text
//! from 0 to 1   a line at level 1
//! from 1 to 2   no cue: the usual gap
//! from 2 to 1   a line at level 1
//! from 1 to 3   a line at level 0
//! from 0 to 3   a line at level 0: the list is absent, and the later cue replaces the earlier
//! ```
//!
//! Each slot keeps the gap from its nearest neighbour, and the others as exceptions.

use std::collections::BTreeMap;

use ramure::internal::layout::{Blank, Break, Gap, Picture, SlotLayout};
use ramure::schema::{SlotId, Symbol};
use ramure_grammar::model::{Atom, ExprKind, Minimum, Rule};
use ramure_grammar::sets::PerNonterminal;
use typed_index_collections::TiVec;

use super::drawing::{Cue, Drawing, Part};
use super::habits::Habits;

/// Of more paths than this at one place of a rule, the oldest get the usual gap of the next slot.
/// It takes as many optional parts in a row to get there, and it keeps the work linear.
const MOST_PATHS: usize = 64;

/// The way from the last slot that had a token to the place being read.
#[derive(Clone, Copy)]
struct Path {
    from: SlotId,
    gap: Gap,
    /// Whether the break was drawn for a part that turned out to be absent.
    is_left_over: bool,
    /// If a part was absent, whether a `~` stood before it.
    joined_absent: Option<bool>,
}

/// A list's item is read a second time for the paths that come round to it, and starts no new one.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Reading {
    First,
    Again,
}

struct Tracer<'a> {
    rule: &'a Rule,
    drawing: &'a Drawing,
    habits: &'a Habits<'a>,
    nullable: &'a PerNonterminal<bool>,
    gaps: TiVec<SlotId, BTreeMap<SlotId, Gap>>,
}

pub(super) fn picture(
    rule: &Rule,
    drawing: Drawing,
    habits: &Habits<'_>,
    nullable: &PerNonterminal<bool>,
) -> Picture {
    let gaps = vec![BTreeMap::new(); rule.slots.len()].into();
    let mut tracer = Tracer { rule, drawing: &drawing, habits, nullable, gaps };
    tracer.follow(&drawing.body, Vec::new(), Reading::First);
    let gaps = tracer.gaps;
    let places =
        drawing.places.into_iter_enumerated().zip(gaps).map(|((slot, place), mut gaps)| {
            let nearest = gaps.range(..slot).next_back().or(gaps.first_key_value());
            let gap = match nearest {
                Some((_, &gap)) => gap,
                None => Gap::default(),
            };
            gaps.retain(|_, other| *other != gap);
            SlotLayout {
                gap,
                exceptions: gaps.into_iter().collect(),
                bond: rule.slots[slot].bond,
                ..place
            }
        });
    let places: TiVec<_, _> = places.collect();
    let is_wrapper = matches!(&places.raw[..], [only] if !only.is_set_off && !only.is_inset && only.bond.is_none())
        && rule.body.parts().all(|part| matches!(part.kind, ExprKind::Slot(_) | ExprKind::Mark(_)));
    Picture { places, is_wrapper }
}

impl Tracer<'_> {
    fn follow(&mut self, part: &Part, mut paths: Vec<Path>, reading: Reading) -> Vec<Path> {
        if reading == Reading::Again && paths.is_empty() {
            return paths;
        }
        match part {
            &Part::Slot(slot) => {
                for &path in &paths {
                    let gap = self.gap(path, slot);
                    self.gaps[slot].entry(path.from).or_insert(gap);
                }
                let mut after = if self.may_be_empty(slot) { absent(paths) } else { Vec::new() };
                let gap = Gap::default();
                let own = Path { from: slot, gap, is_left_over: false, joined_absent: None };
                if reading == Reading::First {
                    after.push(own);
                }
                merged(after, Vec::new())
            }
            &Part::Cue(cue) => {
                for path in &mut paths {
                    path.meet(cue);
                }
                paths
            }
            Part::Sequence(parts) => {
                parts.iter().fold(paths, |paths, part| self.follow(part, paths, reading))
            }
            Part::Choice(parts) => {
                let ends = parts.iter().flat_map(|part| self.follow(part, paths.clone(), reading));
                merged(ends.collect(), Vec::new())
            }
            Part::Optional(part) => {
                merged(self.follow(part, paths.clone(), reading), absent(paths))
            }
            Part::Repeat { item, between, minimum } => {
                let none =
                    if *minimum == Minimum::Zero { absent(paths.clone()) } else { Vec::new() };
                let once = self.follow(item, paths, reading);
                let round = self.follow(between, once.clone(), reading);
                if reading == Reading::Again {
                    return merged(once, none);
                }
                let past_empty_item = self.follow(item, round, Reading::Again);
                self.follow(between, past_empty_item.clone(), Reading::Again);
                merged([once, past_empty_item].concat(), none)
            }
        }
    }

    fn gap(&self, Path { from, mut gap, is_left_over, joined_absent }: Path, to: SlotId) -> Gap {
        let rule = self.rule;
        let habits = self.habits;
        let Drawing { places, set_off, .. } = self.drawing;
        let is_punctuation = habits.is_punctuation(rule, to);
        // In `a b? ~ c`, the `~` ties `b` to `c`, and says nothing of `a` unless `c` is a mere mark.
        gap.is_joined &= is_punctuation || joined_absent.unwrap_or(true);
        if is_left_over && (habits.leans_left(rule, to) || gap.is_joined) {
            gap = Gap { is_joined: gap.is_joined, ..Gap::default() };
        }
        if gap.kind.is_drawn() && gap.blank == Blank::Kept {
            let is_apart = set_off[from] != set_off[to] || set_off[to].is_some() && to <= from;
            if gap.level > places[from].level {
                gap.blank = Blank::Never;
            } else if is_apart && gap.level == gap.comment_level {
                gap.blank = Blank::Always;
            }
        }
        if gap.kind == Break::LastResort
            && self.is_infix(from)
            && habits.literal(rule, to).is_none()
        {
            gap.kind = Break::Hang;
        }
        gap
    }

    /// Whether a slot is a sign such as `:=`, with a space on each side.
    fn is_infix(&self, slot: SlotId) -> bool {
        let sides = self.habits.tightness_of(self.rule, slot);
        let before = &self.gaps[slot];
        self.habits.is_punctuation(self.rule, slot)
            && !(sides.before || sides.after || before.is_empty())
            && before.values().all(|gap| !gap.is_joined && gap.kind == Break::LastResort)
    }

    fn may_be_empty(&self, slot: SlotId) -> bool {
        match self.rule.slots[slot].atom {
            Atom::Symbol(Symbol::Terminal(id)) => self.habits.may_be_implied(id),
            Atom::Symbol(Symbol::Nonterminal(id)) => self.nullable[id],
            Atom::Action(_) => true,
        }
    }
}

impl Path {
    fn meet(&mut self, cue: Cue) {
        match cue {
            Cue::Join => self.gap.is_joined = true,
            Cue::Soft(_) if self.gap.kind.is_drawn() && self.is_left_over => {}
            Cue::Soft(kind) => {
                self.gap.kind = kind;
                self.is_left_over = false;
            }
            Cue::Line { kind, level, comment_level, has_blank } => {
                let carries_blank = self.gap.blank == Blank::Always && level >= self.gap.level;
                let blank = if has_blank || carries_blank { Blank::Always } else { Blank::Kept };
                self.gap = Gap { kind, level, comment_level, blank, ..self.gap };
                self.is_left_over = false;
            }
        }
    }
}

/// Paths, once they have gone past a part with no token.
fn absent(mut paths: Vec<Path>) -> Vec<Path> {
    for path in &mut paths {
        path.joined_absent.get_or_insert(path.gap.is_joined);
        path.gap.is_joined = false;
        path.is_left_over = true;
    }
    paths
}

/// One path from each slot.
fn merged(mut paths: Vec<Path>, others: Vec<Path>) -> Vec<Path> {
    paths.extend(others);
    paths.sort_by_key(|path| std::cmp::Reverse(path.from));
    paths.dedup_by_key(|path| path.from);
    paths.truncate(MOST_PATHS);
    paths
}
