//! Finds the lines of a rule's picture, and the lists that put one item on each line.

use std::ptr;

use ramure::schema::SlotId;
use ramure_grammar::model::{Expr, ExprKind, Rule};
use rustc_hash::{FxHashMap, FxHashSet};
use typed_index_collections::TiVec;

use super::habits::{Habits, head_of, members};
use super::marks;

/// Deeper lines of one picture are all at this level. No rule is drawn so deep, and levels must add
/// up within a byte.
const DEEPEST: usize = 32;

#[derive(Default)]
pub(super) struct Lines {
    starts: FxHashMap<*const Expr, LineStart>,
    columns: FxHashSet<*const Expr>,
    /// Whether the lines are used only when the node does not fit on one.
    pub is_fitted: bool,
    /// The columns by which the picture indents.
    pub step: Option<usize>,
}

#[derive(Clone, Copy)]
pub(super) struct LineStart {
    pub level: u8,
    pub has_blank: bool,
}

/// The parts that the author put at the start of a line, and the line of each slot.
struct Drawn<'a> {
    starts: Vec<&'a Expr>,
    line_of: TiVec<SlotId, usize>,
    is_fitted: bool,
}

impl Lines {
    pub fn of(rule: &Rule, habits: &Habits<'_>) -> Self {
        let is_fitted = marks::is_on_whole(habits.language, rule, marks::FIT);
        let mut lines = Self { is_fitted, ..Self::default() };
        let mut drawn = Drawn { starts: Vec::new(), line_of: TiVec::new(), is_fitted };
        drawn.visit(&rule.body);
        let Some(&first) = members(&rule.body).first() else { return lines };
        drawn.starts.retain(|&start| start.span.start() > first.span.start());
        lines.rank(first, &drawn.starts, |part| habits.opens_with_literal(rule, part));
        let has_picture = !drawn.starts.is_empty();
        for sequence in
            rule.body.descendants().filter(|part| matches!(part.kind, ExprKind::Sequence(_)))
        {
            let parts = members(sequence);
            for (at, &part) in parts.iter().enumerate() {
                let Some(list) = list_in(part) else { continue };
                let is_headed = head_of(rule, &parts, at).is_some();
                let is_alone = (has_picture || first.placement.line_ends > 0)
                    && !is_headed
                    && drawn.is_alone(list, |slot| habits.leans_left(rule, slot));
                let is_joined =
                    sequence.parts().zip(sequence.parts().skip(1)).any(|(before, next)| {
                        matches!(before.kind, ExprKind::Join) && ptr::eq(next, part)
                    });
                let may_guess = !has_picture && !is_joined || is_headed;
                if is_alone || may_guess && habits.is_column(rule, &parts, at) {
                    lines.columns.insert(list);
                }
            }
        }
        if !has_picture {
            let is_column = |part: &Expr| list_in(part).is_some_and(|list| lines.is_column(list));
            let guessed = habits.lines(rule, &is_column).into_iter();
            let start =
                |(part, level)| (ptr::from_ref(part), LineStart { level, has_blank: false });
            lines.starts = guessed.map(start).collect();
        }
        lines
    }

    pub fn start(&self, part: &Expr) -> Option<LineStart> {
        self.starts.get(&ptr::from_ref(part)).copied()
    }

    /// Whether a list has lines of its own.
    pub fn is_column(&self, list: &Expr) -> bool {
        self.columns.contains(&ptr::from_ref(list))
    }

    /// Turns columns into levels. Columns that differ by one are the same, so a `(` may stick out.
    fn rank(&mut self, first: &Expr, starts: &[&Expr], is_word: impl Fn(&Expr) -> bool) {
        let Some(&leftmost) = starts.iter().min_by_key(|part| part.placement.column) else {
            return;
        };
        // Where the first line starts after a long name, only a closing word can tell its margin.
        let origin = first.placement.column;
        let least = leftmost.placement.column;
        let is_margin_known = least + 1 >= origin || is_word(leftmost);
        let mut columns: Vec<_> = starts.iter().map(|part| part.placement.column).collect();
        if least + 1 >= origin {
            columns.push(origin);
        }
        columns.sort_unstable();
        columns.dedup_by(|later, kept| *later <= *kept + 1);
        if let [margin, next, ..] = columns[..] {
            self.step = Some((next - if origin == margin + 1 { origin } else { margin }) as usize);
        }
        for &part in starts {
            let rank = columns.partition_point(|&column| column <= part.placement.column);
            let level = (rank - usize::from(is_margin_known)).min(DEEPEST) as u8;
            self.starts.insert(part, LineStart { level, has_blank: part.placement.line_ends > 1 });
        }
    }
}

impl<'a> Drawn<'a> {
    fn visit(&mut self, expr: &'a Expr) {
        if let ExprKind::Slot(_) = expr.kind {
            self.line_of.push(self.starts.len());
        }
        let mut goes_on = false;
        for part in expr.parts() {
            let is_link = marks::stands_alone(part, marks::WRAP)
                || matches!(part.kind, ExprKind::Join) && !self.is_fitted;
            // A part that opens another has the same placement, which counts once.
            if part.placement.line_ends > 0
                && part.span.start() != expr.span.start()
                && !matches!(expr.kind, ExprKind::Choice(_))
                && !(goes_on || is_link)
            {
                self.starts.push(part);
            }
            goes_on = is_link;
            self.visit(part);
        }
    }

    /// Whether a list shares its line with nothing but the punctuation that ends it.
    fn is_alone(&self, list: &Expr, leans_left: impl Fn(SlotId) -> bool) -> bool {
        let (Some(first), Some(last)) = (list.slots().next(), list.slots().last()) else {
            return false;
        };
        let mut after = self.line_of.iter_enumerated().skip(last.index() + 1);
        self.line_of[..first].last() != Some(&self.line_of[first])
            && after.all(|(slot, &line)| line != self.line_of[last] || leans_left(slot))
    }
}

/// The list that a part is, or may be.
pub(super) fn list_in(part: &Expr) -> Option<&Expr> {
    match &part.kind {
        ExprKind::List { .. } => Some(part),
        ExprKind::Optional(inner) => list_in(inner),
        ExprKind::Sequence(parts) if parts.len() == 1 => list_in(&parts[0]),
        _ => None,
    }
}
