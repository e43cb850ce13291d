//! A rule with its layout spelled out: every line end, join and wrap is a cue among its slots.

use std::ptr;

use ramure::internal::layout::{Break, Margin, Run, SlotLayout};
use ramure::schema::SlotId;
use ramure_grammar::model::{Expr, ExprKind, Minimum, Rule};
use typed_index_collections::TiVec;

use super::habits::{Habits, head_of, members};
use super::lines::{LineStart, Lines};
use super::marks;

pub(super) struct Drawing {
    pub body: Part,
    /// All but their gaps.
    pub places: TiVec<SlotId, SlotLayout>,
    /// For each slot, the first slot of the part around it that has `@blank`.
    pub set_off: TiVec<SlotId, Option<SlotId>>,
}

pub(super) enum Part {
    Slot(SlotId),
    Cue(Cue),
    Sequence(Vec<Part>),
    Choice(Vec<Part>),
    Optional(Box<Part>),
    Repeat { item: Box<Part>, between: Box<Part>, minimum: Minimum },
}

#[derive(Clone, Copy)]
pub(super) enum Cue {
    Join,
    Soft(Break),
    Line { kind: Break, level: u8, comment_level: u8, has_blank: bool },
}

struct Drawer<'a> {
    rule: &'a Rule,
    lines: &'a Lines,
    habits: &'a Habits<'a>,
    places: TiVec<SlotId, SlotLayout>,
    set_off: TiVec<SlotId, Option<SlotId>>,
    /// That of the line being read.
    level: u8,
    /// The parts before which a line may wrap, though no mark says so.
    operands: Vec<&'a Expr>,
    /// The last items of lists such as `X (";" X)*`, each of which starts a line.
    items: Vec<&'a Expr>,
}

pub(super) fn draw(rule: &Rule, lines: &Lines, habits: &Habits<'_>) -> Drawing {
    let is_marked =
        |part| marks::stands_alone(part, marks::WRAP) || matches!(part.kind, ExprKind::Join);
    let mut drawer = Drawer {
        rule,
        lines,
        habits,
        places: vec![SlotLayout::default(); rule.slots.len()].into(),
        set_off: vec![None; rule.slots.len()].into(),
        level: 0,
        operands: Vec::new(),
        items: Vec::new(),
    };
    if !rule.body.parts().any(is_marked) {
        drawer.operands.extend(habits.operand(rule));
    }
    if marks::is_on_whole(habits.language, rule, marks::BLANK) {
        for place in &mut drawer.places {
            place.is_set_off = true;
        }
    }
    let body = drawer.part(&rule.body);
    Drawing { body, places: drawer.places, set_off: drawer.set_off }
}

impl<'a> Drawer<'a> {
    fn part(&mut self, expr: &'a Expr) -> Part {
        self.apply_marks(expr);
        match &expr.kind {
            &ExprKind::Slot(slot) => {
                self.places[slot].level = self.level;
                if self.follows_bracket(slot) {
                    self.places[slot].margin = Margin::Aligned;
                }
                Part::Slot(slot)
            }
            ExprKind::Join => Part::Cue(Cue::Join),
            ExprKind::Mark(mark) if mark.name.text == marks::WRAP => {
                Part::Cue(Cue::Soft(Break::Wrap))
            }
            ExprKind::Mark(_) => Part::Sequence(Vec::new()),
            ExprKind::Sequence(parts) => self.sequence(expr, parts),
            ExprKind::Choice(parts) => {
                let level = self.level;
                let branches = parts.iter().map(|part| {
                    self.level = level;
                    self.part(part)
                });
                Part::Choice(branches.collect())
            }
            ExprKind::Optional(part) => Part::Optional(Box::new(self.part(part))),
            ExprKind::List { item, separator, minimum } => {
                self.list(expr, item, separator.as_deref(), *minimum)
            }
        }
    }

    fn sequence(&mut self, whole: &'a Expr, parts: &'a [Expr]) -> Part {
        let members = members(whole);
        let mut drawn = Vec::new();
        let mut at = 0;
        for part in parts {
            if members.get(at).is_some_and(|&member| ptr::eq(member, part)) {
                if at > 0 && self.habits.joins(self.rule, members[at - 1], part) {
                    drawn.push(Part::Cue(Cue::Join));
                }
                if head_of(self.rule, &members, at).is_some() {
                    let again = part.parts().flat_map(self::members).last();
                    if self.lines.is_column(part) { &mut self.items } else { &mut self.operands }
                        .extend(again);
                }
                at += 1;
            }
            drawn.extend(self.cue_before(part).map(Part::Cue));
            drawn.push(self.part(part));
        }
        Part::Sequence(drawn)
    }

    fn cue_before(&mut self, part: &Expr) -> Option<Cue> {
        let is_among = |parts: &[&Expr]| parts.iter().any(|&other| ptr::eq(other, part));
        if let Some(LineStart { level, has_blank }) = self.lines.start(part) {
            let above = std::mem::replace(&mut self.level, level);
            let closes = matches!(part.kind, ExprKind::Slot(_) | ExprKind::Choice(_))
                && self.habits.opens_with_literal(self.rule, part);
            let comment_level = if closes { above.max(level) } else { level };
            Some(Cue::Line { kind: self.line_kind(), level, comment_level, has_blank })
        } else if is_among(&self.items) {
            Some(self.next_line(self.level))
        } else {
            if is_among(&self.operands) { Some(Cue::Soft(Break::Wrap)) } else { None }
        }
    }

    fn list(
        &mut self,
        whole: &'a Expr,
        item: &'a Expr,
        separator: Option<&'a Expr>,
        minimum: Minimum,
    ) -> Part {
        let level = self.level;
        let is_headed = members(item).last().is_some_and(|&last| {
            self.items.iter().chain(&self.operands).any(|&other| ptr::eq(other, last))
        });
        let item = Box::new(self.part(item));
        let leading = separator.and_then(|separator| self.cue_before(separator));
        let mut between: Vec<_> = leading.map(Part::Cue).into_iter().collect();
        if let Some(separator) = separator {
            between.push(self.part(separator));
        }
        let is_filled = marks::touches(whole, marks::FILL);
        let is_fitted = marks::touches(whole, marks::FIT);
        let has_own_lines = self.lines.is_column(whole);
        if is_headed || leading.is_some() {
            // The cue that parts two items is inside the item, or before the separator.
        } else if has_own_lines && !is_filled && !is_fitted {
            between.push(Part::Cue(self.next_line(level)));
        } else {
            between.push(Part::Cue(Cue::Soft(if is_fitted { Break::Stack } else { Break::Wrap })));
            self.make_run(whole, has_own_lines);
        }
        Part::Repeat { item, between: Box::new(Part::Sequence(between)), minimum }
    }

    /// Makes a group of a list within a line.
    fn make_run(&mut self, list: &Expr, has_own_lines: bool) {
        let Some(first) = list.slots().next() else { return };
        let is_whole_rule = list.slots().count() == self.places.len() && !has_own_lines;
        let has_lines_inside =
            list.descendants().skip(1).any(|part| self.lines.start(part).is_some());
        let margin = if has_own_lines {
            Margin::Level
        } else if self.follows_bracket(first) || marks::touches(list, marks::FILL) {
            Margin::Aligned
        } else {
            Margin::Hanging
        };
        for slot in list.slots() {
            self.places[slot].margin = Margin::Hanging;
            if !is_whole_rule && !has_lines_inside {
                self.places[slot].run = Some(Run { first, margin });
            }
        }
    }

    fn follows_bracket(&self, slot: SlotId) -> bool {
        let sides = slot
            .index()
            .checked_sub(1)
            .map(|before| self.habits.tightness_of(self.rule, before.into()));
        sides.is_some_and(|sides| sides.after && !sides.before)
    }

    fn next_line(&self, level: u8) -> Cue {
        Cue::Line { kind: self.line_kind(), level, comment_level: level, has_blank: false }
    }

    fn line_kind(&self) -> Break {
        if self.lines.is_fitted { Break::Fit } else { Break::Line }
    }

    fn apply_marks(&mut self, expr: &Expr) {
        for mark in marks::on(expr) {
            let named = || {
                let arguments = mark.arguments.iter();
                arguments.flat_map(|one| marks::rules_named(self.habits.language, &one.value))
            };
            for slot in expr.slots() {
                let place = &mut self.places[slot];
                match mark.name.text.as_str() {
                    marks::BLANK => {
                        place.is_set_off = true;
                        self.set_off[slot] = self.set_off[slot].or(expr.slots().next());
                    }
                    marks::INSET => place.is_inset = true,
                    marks::HUG if mark.arguments.is_empty() => place.follows_hug = true,
                    marks::HUG => place.hugs.extend(named()),
                    marks::FLUSH => place.flushes.extend(named()),
                    _ => {}
                }
            }
        }
    }
}
