//! What the indentation says about openers and closers.

use std::cmp::Ordering;

use rustc_hash::FxHashMap;

use super::change::Change;
use super::costs;
use super::scene::Scene;
use crate::schema::TerminalId;
use crate::source::Span;
use crate::tree::ramification::Entry;

/// How many suspect places, the nearest to the error, are tried. Each starts a runner of the race.
const MOST_SUSPECTS: usize = 60;
/// How far down the stack an opener may lie: further than the longest rule has parts.
const DEEPEST_OPENER: usize = 24;
/// How many tokens from a closer the next line may start and still speak of it, as after `end;`.
const NEXT_LINE_REACH: usize = 3;
/// How many tokens before a line that moves left a closer may lack, as one does before a `;`.
const CLOSER_REACH: usize = 2;

/// An opener and its closer in a trial parse.
pub(super) struct Pair {
    pub opener: Entry,
    /// The tokens of the window that lie between them.
    inside: std::ops::Range<usize>,
    /// Whether the change added the closer. If not, it is the token just after `inside`.
    pub is_added: bool,
}

struct Open {
    terminal: TerminalId,
    indent: usize,
    /// The least indentation met inside it so far.
    least: usize,
}

impl Scene<'_, '_> {
    pub(super) fn is_bracket(&self, terminal: TerminalId) -> bool {
        !self.hints.terminals[terminal].openers.is_empty() || self.closer_of(terminal).is_some()
    }

    fn closer_of(&self, opener: TerminalId) -> Option<TerminalId> {
        self.hints.terminals.position(|hints| hints.openers.contains(&opener))
    }

    /// The places where the layout asks for a closer that is not there, or has one too many.
    pub(super) fn misplaced_closers(&self) -> Vec<(usize, Option<TerminalId>)> {
        let closers: Vec<_> =
            self.hints.terminals.keys().map(|terminal| self.closer_of(terminal)).collect();
        let mut open = Vec::<Open>::new();
        let mut suspects = Vec::new();
        for (at, place) in self.places().iter().enumerate().take(self.error + 1) {
            let terminal = self.terminal(at);
            let openers = &self.hints.terminals[terminal].openers;
            if let Some(top) = open.last_mut() {
                let closer = closers[top.terminal.index()];
                let closes = openers.contains(&top.terminal);
                // A line that comes back to its opener's margin, and does not close it, lacks the closer.
                if place.starts_line
                    && place.indent < top.least
                    && place.indent + usize::from(closes) <= top.indent
                {
                    suspects.extend((at.saturating_sub(CLOSER_REACH)..=at).map(|at| (at, closer)));
                    top.least = place.indent;
                } else if self.has_odd_gap(at) {
                    suspects.push((at, closer));
                }
            }
            if !openers.is_empty() {
                let depth = open
                    .iter()
                    .rev()
                    .take(DEEPEST_OPENER)
                    .position(|open| openers.contains(&open.terminal));
                let matched = depth.map(|depth| open.len() - 1 - depth);
                let next_line = self.places()[at + 1..]
                    .iter()
                    .take(NEXT_LINE_REACH)
                    .find(|place| place.starts_line);
                let is_early =
                    |open: &Open| next_line.is_some_and(|next| next.indent > open.indent);
                // A closer is suspect if it closes nothing, or not what its margin says.
                if matched.is_none_or(|index| {
                    is_early(&open[index])
                        || (place.starts_line && place.indent != open[index].indent)
                }) {
                    suspects.push((at, None));
                }
                open.truncate(matched.unwrap_or(open.len()));
            } else if closers[terminal.index()].is_some() {
                open.push(Open { terminal, indent: place.indent, least: usize::MAX });
            }
        }
        suspects.sort_unstable();
        suspects.dedup();
        suspects.split_off(suspects.len().saturating_sub(MOST_SUSPECTS))
    }

    /// How badly the text is indented for the parse that a change gives, up to the token `reach`.
    pub(super) fn misfit(&self, change: &Change, reach: usize) -> u32 {
        let places = self.places();
        let mut misfit = 0;
        let mut is_judged = vec![false; places.len()];
        for removed in is_judged.iter_mut().take(change.end()).skip(change.at) {
            *removed = true;
        }
        // Inner pairs close first, and each line is judged by the innermost pair round it.
        for Pair { opener, inside, is_added } in self.pairs(change, reach) {
            let indent = self.indent(self.session.span(opener));
            let closer = inside.end;
            let mut lines = inside.filter(|&at| {
                places[at].starts_line && !std::mem::replace(&mut is_judged[at], true)
            });
            let first = lines.next().map(|at| places[at].indent);
            // If the first line is indented, so should the others be.
            let least = match first {
                Some(first) => indent + usize::from(first > indent),
                None => 0,
            };
            let too_far_left = lines.filter(|&at| places[at].indent < least);
            let count = too_far_left.take(costs::MOST_LINES_JUDGED).count();
            misfit += costs::LINE_LEFT_OF_ITS_PAIR * count as u32;
            if first.is_some_and(|first| first < indent) {
                misfit += costs::LINE_LEFT_OF_ITS_PAIR;
            }
            if !is_added && places[closer].starts_line {
                is_judged[closer] = true;
                misfit += match places[closer].indent.cmp(&indent) {
                    Ordering::Less => costs::CLOSER_LEFT_OF_OPENER,
                    Ordering::Equal => 0,
                    Ordering::Greater => costs::CLOSER_RIGHT_OF_OPENER,
                };
            }
            let after = places
                .iter()
                .enumerate()
                .skip(closer + usize::from(!is_added))
                .take(NEXT_LINE_REACH);
            let mut next_lines = after.filter(|&(at, place)| {
                place.starts_line && !self.hints.terminals[self.terminal(at)].separates
            });
            let is_early = next_lines
                .next()
                .is_some_and(|(_, next)| next.indent > indent && Some(next.indent) == first);
            if is_early {
                misfit += costs::CLOSED_TOO_EARLY;
            }
        }
        misfit
    }

    /// The pairs that close in the parse that a change gives, up to the token `reach`.
    pub(super) fn pairs(&self, change: &Change, reach: usize) -> Vec<Pair> {
        let added = change.added.iter().map(|&terminal| (change.end(), Some(terminal)));
        let after = change.end()..reach.min(self.places().len());
        let steps =
            (0..change.at).map(|at| (at, None)).chain(added).chain(after.map(|at| (at, None)));
        // What each frame that the trial pushed holds, if it is a token, with the next token's index.
        let mut trial = self.trial_at(0);
        let mut frames = FxHashMap::default();
        let mut pairs = Vec::new();
        for (at, added) in steps.take_while(|&(at, _)| at < self.places().len()) {
            let terminal = added.unwrap_or(self.terminal(at));
            if at == change.at {
                trial.lines.respacing = change.respacing;
            }
            let forget = |depth| _ = frames.insert(depth, None);
            let fits = match added {
                Some(terminal) => self.add(&mut trial, change, terminal, forget),
                None => self.step_and_watch(&mut trial, at, forget),
            };
            if !fits {
                break;
            }
            let depth = trial.depth() - 1;
            let openers = &self.hints.terminals[terminal].openers;
            let token_at = |depth| {
                frames
                    .get(&depth)
                    .copied()
                    .unwrap_or_else(|| self.stacked_token(depth).map(|token| (token, 0)))
            };
            let mut below = (1..depth)
                .rev()
                .take(if openers.is_empty() { 0 } else { DEEPEST_OPENER })
                .filter_map(token_at);
            if let Some((opener, first)) =
                below.find(|(token, _)| openers.contains(&token.terminal()))
            {
                pairs.push(Pair { opener, inside: first..at, is_added: added.is_some() });
            }
            frames.insert(
                depth,
                Some((self.tokens[at].with_terminal(terminal), at + usize::from(added.is_none()))),
            );
        }
        pairs
    }

    /// The opener of the first closer that a change adds.
    pub(super) fn opener_closed_by(&self, change: &Change) -> Option<(Span, TerminalId)> {
        let closes =
            change.added.iter().any(|&terminal| !self.hints.terminals[terminal].openers.is_empty());
        let opens = change.added.iter().any(|&terminal| self.closer_of(terminal).is_some());
        if !closes || opens {
            return None;
        }
        let pair = self.pairs(change, change.end()).into_iter().find(|pair| pair.is_added)?;
        Some((self.session.span(pair.opener), pair.opener.terminal()))
    }

    /// The token that a frame of the real stack holds, if it holds just that.
    fn stacked_token(&self, depth: usize) -> Option<Entry> {
        let entries = &self.session.entries;
        let start = self.stack.get(depth)?.start as usize;
        let end = match self.stack.get(depth + 1) {
            Some(above) => above.start as usize,
            None => entries.len(),
        };
        let &entry = entries.get(start)?;
        if end == start + 1 && self.session.codes.is_token(entry) { Some(entry) } else { None }
    }
}
