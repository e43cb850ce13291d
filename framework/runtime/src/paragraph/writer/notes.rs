//! The gaps that hold comments, or that may not be changed freely.
//!
//! A comment keeps the line end after it, and never gets one that depends on the width. So a second
//! formatting finds each comment in the same position, and changes nothing.

use std::borrow::Cow;

use super::{Next, Writer, has_blank};
use crate::layout::{Blank, Break, Gap};
use crate::paragraph::comments::{Note, Switch};
use crate::paragraph::printer::{Indentation, SoftGap};
use crate::paragraph::rescan::Freedom;
use crate::schema::TerminalId;
use crate::source::{FileId, Span};

impl<'t> Writer<'t> {
    pub(super) fn unusual_gap(
        &mut self,
        gap: Gap,
        mut notes: &[Note<'t>],
        next: &Next<'_>,
        freedom: Freedom,
    ) {
        let has_line_end = next.line_ends > 0 || notes.iter().any(|note| note.line_ends > 0);
        let is_fixed = freedom == Freedom::None || freedom == Freedom::Spaces && has_line_end;
        let last_switch =
            notes.iter().enumerate().rev().find_map(|(at, note)| Some((at, note.switch()?)));
        let was_off = self.is_off;
        self.is_off = last_switch.map_or(was_off, |(_, switch)| switch == Switch::Off);
        if is_fixed || was_off && self.is_off {
            return self.copy_gap(gap, next);
        }
        let mut must_break = false;
        match last_switch {
            Some((at, _)) if self.is_off => notes = &notes[..=at],
            Some((at, _)) if was_off => {
                self.copy(notes[at].end());
                notes = &notes[at + 1..];
                must_break = notes.first().map_or(next.line_ends, |note| note.line_ends) > 0;
            }
            _ => {}
        }
        must_break |= notes.iter().skip(1).any(|note| note.line_ends > 0)
            || !notes.is_empty() && next.line_ends > 0;
        if freedom == Freedom::Spaces {
            self.gap_without_line_end(gap, notes, next);
        } else if must_break || gap.kind == Break::Line {
            self.notes_on_lines(gap, notes, next);
        } else if notes.is_empty() {
            self.bare_gap(gap, next);
        } else {
            if gap.kind == Break::Never || self.modes.is_in_string() {
                self.printer.text(" ", None);
            } else {
                let has_blank = has_blank(gap, notes[0].line_ends);
                let Gap { kind, level, .. } = gap;
                self.printer.gap(SoftGap { kind, has_space: true, has_blank, level });
            }
            self.notes_in_line(notes);
            self.after_note(next);
        }
        if self.is_off {
            self.copy_gap(gap, next);
        }
    }

    /// Writes the comments that end the current line, then the lines of the others.
    fn notes_on_lines(&mut self, gap: Gap, notes: &[Note<'t>], next: &Next<'_>) {
        let starts_text = self.done == 0;
        let trailing = notes.iter().take_while(|note| note.line_ends == 0 && !starts_text).count();
        let (trailing, leading) = notes.split_at(trailing);
        for note in trailing {
            let text = self.spell(note);
            let from_column = self.column_of(note);
            let page = self.printer.page();
            if trailing.len() == 1 && from_column.is_none() && !self.is_off {
                page.remark(&text);
            } else {
                page.space();
                page.lines(&text, from_column);
            }
        }
        let depth = self.depth;
        let at = |level| match depth {
            Some(depth) => Indentation::Exact(depth),
            None if gap.kind.is_drawn() => Indentation::Level(level),
            None => Indentation::Continued,
        };
        // A blank line that the layout asks for goes before the comments, unless one is among them.
        let is_spaced = next.line_ends > 1 || leading.iter().any(|note| note.line_ends > 1);
        let mut blank =
            if gap.blank == Blank::Always && is_spaced { Blank::Kept } else { gap.blank };
        let shares_line = !leading.is_empty() && next.line_ends == 0 && !next.text.is_empty();
        // Comments that touch the line above, and stand apart from what follows, are about it.
        let looks_back = gap.kind == Break::Line
            && gap.level == gap.comment_level
            && is_spaced
            && next.terminal != TerminalId::END;
        let mut is_attached = looks_back && !starts_text;
        let mut lines = leading.chunk_by(|_, note| note.line_ends == 0).peekable();
        while let Some(line) = lines.next() {
            let is_with_token = shares_line && lines.peek().is_none();
            let level = if is_with_token { gap.level } else { gap.comment_level };
            let line_gap = Gap { blank, level, ..gap };
            is_attached &= line[0].line_ends < 2 && gap.blank != Blank::Never;
            if self.layout.at_margin.iter().any(|opener| line[0].text.starts_with(opener)) {
                self.printer.page().new_line(0, has_blank(line_gap, line[0].line_ends));
            } else if is_attached {
                self.printer.line_under(self.indentation(level), next.further);
            } else {
                self.line(at(level), next.further, has_blank(line_gap, line[0].line_ends));
            }
            self.notes_in_line(line);
            blank = Blank::Kept;
        }
        if shares_line {
            self.after_note(next);
        } else if !self.is_off {
            let has_blank =
                !next.text.is_empty() && has_blank(Gap { blank, ..gap }, next.line_ends);
            self.line(at(gap.level), next.further, has_blank);
        }
    }

    /// In a language whose line ends are tokens, only those tokens start lines.
    fn gap_without_line_end(&mut self, gap: Gap, notes: &[Note<'t>], next: &Next<'_>) {
        let starts_line = self.done == 0 || self.source[..self.done].ends_with('\n');
        let is_blank = next.text.trim().is_empty();
        if starts_line && !(is_blank && notes.is_empty()) {
            let level = if notes.is_empty() { gap.level } else { gap.comment_level };
            self.line(Indentation::Level(level), next.further, false);
        } else if !notes.is_empty() || !is_blank && self.has_space(gap, next) {
            self.printer.text(" ", None);
        }
        if !notes.is_empty() {
            self.notes_in_line(notes);
            if !is_blank {
                self.after_note(next);
            }
        }
    }

    fn notes_in_line(&mut self, notes: &[Note<'t>]) {
        for (index, note) in notes.iter().enumerate() {
            if index > 0 {
                self.printer.text(" ", None);
            }
            let text = self.spell(note);
            let from_column = self.column_of(note);
            self.printer.text(&text, from_column);
            self.joints.start_with_comment(&text);
        }
    }

    fn after_note(&mut self, next: &Next<'_>) {
        if !self.is_off && self.stays_apart(self.layout.tightness[next.terminal].before, next) {
            self.printer.text(" ", None);
        }
    }

    /// Leaves a gap as it is, and keeps track of the indentation for the lines that follow.
    fn copy_gap(&mut self, gap: Gap, next: &Next<'_>) {
        self.copy(next.start);
        if gap.kind == Break::Line {
            self.printer.indent(self.indentation(gap.level));
        }
    }

    fn copy(&mut self, end: usize) {
        if self.done < end {
            self.printer.text(&self.source[self.done..end], None);
            self.joints.part();
            self.done = end;
        }
    }

    /// Takes a note from the source, and gives the text to write for it.
    fn spell(&mut self, note: &Note<'t>) -> Cow<'t, str> {
        self.done = note.end();
        let respelled =
            self.speller.comment(Span::new(FileId::MAIN, note.start..note.end()), note.text);
        respelled.map_or(note.text.into(), Cow::Owned)
    }

    /// Where a note of several lines starts in the source.
    fn column_of(&self, note: &Note<'t>) -> Option<u32> {
        let before = &self.source[..note.start];
        let line = || &before[before.rfind('\n').map_or(0, |at| at + 1)..];
        if !note.text.contains('\n') {
            return None;
        }
        Some(self.printer.columns(line()))
    }
}
