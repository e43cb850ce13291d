//! The repairs of white space, in a language where it has a meaning: to join a line to the one
//! before it, and to indent some lines otherwise.

use super::change::Change;
use super::costs;
use super::scene::Scene;
use crate::diagnostic::{Diagnostic, Message, Phase, codes};
use crate::engine::lines::{Due, Gap, LineEnds, Lines, Margin, Respacing, indentation_at};
use crate::engine::lr::Trial;
use crate::source::{Edit, Span};

/// How many of the open blocks, the innermost first, a line may be moved to.
const MOST_MARGINS: usize = 8;

/// How much deeper a line goes that must open a block, if no open block shows the author's step.
const USUAL_STEP: &str = "    ";

impl<'a> Scene<'a, '_> {
    pub(super) fn propose_respacings(
        &self,
        at: usize,
        trial: &Trial<'a>,
        changes: &mut Vec<Change>,
    ) {
        let Some(lines) = &self.session.lines else { return };
        if at >= self.removable() {
            return;
        }
        let store = &self.session.scanned.store;
        let span = self.span(at);
        let gap = lines.gap(store, &trial.lines, self.placed(at));
        let mut propose = |respacing, cost| {
            changes.push(Change { respacing: Some(respacing), ..Change::new(at, 0, &[], cost) });
        };
        if self.blank_before(at).is_some() && lines.rules.line_ends != LineEnds::Scanned {
            if gap == Gap::Line {
                propose(Respacing::Join(span, Gap::Space), costs::JOINED_LINES);
            }
            if at == self.error {
                propose(Respacing::Join(span, Gap::Touching), costs::CLOSED_GAP);
            }
        }
        if gap != Gap::Line || lines.rules.blocks.is_none() {
            return;
        }
        let from = lines.margin(store, &trial.lines, span);
        let mut margins = lines.open_margins(&trial.lines);
        margins.truncate(MOST_MARGINS);
        let step = match margins[..] {
            [inner, outer, ..] => inner.moved(outer, Margin::default()).text(),
            _ => USUAL_STEP.to_owned(),
        };
        margins.insert(0, Margin::of(&(margins[0].text() + &step)));
        let ends = self.ends_of_blocks(lines, trial, at, from);
        for to in margins.into_iter().filter(|&to| to != from) {
            let distance = (to.columns.abs_diff(from.columns) / costs::COLUMNS_PER_COST)
                .min(costs::FURTHEST_MOVE);
            for (extra, &last) in (0..).zip(&ends) {
                let respacing = Respacing::Move { lines: span.to(self.span(last)), from, to };
                propose(respacing, costs::MOVED_LINES + distance + extra);
            }
        }
    }

    /// The last tokens of what may move with a line: that line alone, the lines under it, and the
    /// lines after it that are no further left.
    fn ends_of_blocks(
        &self,
        lines: &Lines<'_>,
        trial: &Trial<'a>,
        at: usize,
        own: Margin,
    ) -> Vec<usize> {
        let store = &self.session.scanned.store;
        let mut state = trial.lines;
        let mut header_end = None;
        let mut last = at;
        for next in at..self.removable() {
            let token = self.placed(next);
            if token.span.file() != self.span(at).file() {
                break;
            }
            if next > at && lines.gap(store, &state, token) == Gap::Line {
                let columns = lines.margin(store, &state, token.span).columns;
                if columns <= own.columns {
                    header_end.get_or_insert(last);
                }
                if columns < own.columns {
                    break;
                }
            }
            lines.pass(store, &mut state, token, token.span);
            self.steps.set(self.steps.get() + 1);
            last = next;
        }
        let mut ends = vec![at, header_end.unwrap_or(last), last];
        ends.dedup();
        ends
    }

    /// The gap before a token, if it is white space and nothing else.
    fn blank_before(&self, at: usize) -> Option<Span> {
        let previous = self.session.span(self.previous(at)?);
        let span = self.span(at);
        if previous.file() != span.file() || previous.end() >= span.start() {
            return None;
        }
        let gap = Span::new(span.file(), previous.end()..span.start());
        if self.session.scanned.store.sources.text(gap).trim().is_empty() {
            Some(gap)
        } else {
            None
        }
    }

    pub(super) fn report_respacing(&self, at: usize, respacing: Respacing) -> Diagnostic {
        let wording = &self.session.scanned.wording;
        let found = self.session.show_token(self.tokens[at]);
        let say = |message| wording.say(message, &[("found", &found)]);
        let (code, message, advice, edits) = match respacing {
            Respacing::Join(_, gap) => {
                let (message, text) = match gap {
                    Gap::Touching => (Message::SpaceBefore, ""),
                    _ => (Message::LineEndBefore, " "),
                };
                let edit = self.blank_before(at).map(|span| Edit { span, text: text.to_owned() });
                (codes::MISPLACED_SPACE, message, say(Message::Join), Vec::from_iter(edit))
            }
            Respacing::Move { lines, from, to } => {
                let blocks = self.session.lines.as_ref().and_then(|lines| lines.rules.blocks);
                let (trial, due) = self.stuck_at(at);
                let message = match (due, blocks) {
                    (Some(Due::MixedTabs), _) => Message::MixedTabs,
                    (Some(Due::Token(due)), Some(blocks)) if due == blocks.indent => {
                        Message::Indented
                    }
                    (_, Some(blocks)) if to > from && trial.expects(blocks.indent) => {
                        Message::NotIndented
                    }
                    _ => Message::Misaligned,
                };
                let column = (to.text().len() + 1).to_string();
                let advice = wording.say(Message::Reindent, &[("expected", &column)]);
                (codes::INDENTATION, message, advice, self.moves(at, lines, from, to))
            }
        };
        Diagnostic::error(Phase::Syntax, code, self.span(at), say(message))
            .with_suggestion(advice, edits)
    }

    /// The edits that move each line that starts with a token in some span.
    fn moves(&self, first: usize, lines: Span, from: Margin, to: Margin) -> Vec<Edit> {
        let text = self.session.scanned.store.sources[lines.file()].text();
        let mut edits = Vec::new();
        for at in (first..self.removable()).take_while(|&at| lines.to(self.span(at)) == lines) {
            let start = self.span(at).start();
            if at == first
                || text.get(self.span(at - 1).end()..start).is_some_and(|gap| gap.contains('\n'))
            {
                let blanks = indentation_at(text, start);
                let moved = Margin::of(&text[blanks.clone()]).moved(from, to);
                edits.push(Edit { span: Span::new(lines.file(), blanks), text: moved.text() });
            }
        }
        edits
    }
}
