//! Hands tokens to the printer, with their comments and with gaps that the scanner will accept.

mod notes;

use super::comments::{Comments, Note};
use super::line_ends::LineKeeper;
use super::printer::{Indentation, Opening, Printer, SoftGap};
use super::rescan::{Freedom, Joints, Modes, Reader};
use super::spelling::Speller;
use crate::layout::{Blank, Break, Gap, Layout};
use crate::scan::native::NativeTables;
use crate::schema::{Schema, TerminalId};
use crate::{Node, Tree};

/// After so many marks that never start a line, such as closing brackets, one may. Code that people
/// write has fewer, and deep nesting must not overflow the line for ever.
const LONGEST_CLUSTER: u32 = 16;

pub(super) struct Writer<'t> {
    source: &'t str,
    schema: &'t Schema,
    layout: &'t Layout,
    printer: Printer,
    speller: Speller<'t>,
    comments: Comments<'t>,
    joints: Joints<'t>,
    modes: Modes<'t>,
    /// The scanner, if its lexemes may depend on their place.
    anchored: Option<&'t NativeTables>,
    lines: Option<LineKeeper<'t>>,
    /// The depth at which the next token must start its line, if that has a meaning.
    depth: Option<u32>,
    /// The terminals that may be here-documents, and whether the body of one is yet to come.
    documents: Vec<TerminalId>,
    awaits_body: bool,
    notes: Vec<Note<'t>>,
    /// The source is written up to here.
    done: usize,
    previous: Option<TerminalId>,
    cluster: u32,
    /// Whether a comment has switched formatting off.
    is_off: bool,
}

/// A token about to be written, or the end of the text.
struct Next<'a> {
    terminal: TerminalId,
    text: &'a str,
    start: usize,
    /// Whether the source has this very text.
    is_as_written: bool,
    /// The line ends just before it.
    line_ends: usize,
    /// The steps of indentation that the groups it opens add.
    further: u8,
}

impl<'t> Writer<'t> {
    pub fn new(
        tree: &'t Tree,
        layout: &'t Layout,
        reader: Reader<'t>,
        printer: Printer,
        speller: Speller<'t>,
    ) -> Self {
        let scanner = tree.analyzer().parts().scanner.as_native();
        Self {
            source: tree.source().text(),
            schema: tree.schema(),
            layout,
            printer,
            speller,
            comments: Comments::new(tree),
            joints: Joints::new(reader),
            modes: Modes::new(reader),
            anchored: scanner.filter(|tables| tables.context.is_some()),
            lines: tree
                .analyzer()
                .parts()
                .lines
                .as_ref()
                .filter(|rules| rules.implies_tokens())
                .map(LineKeeper::new),
            depth: None,
            documents: scanner.map(NativeTables::documents).unwrap_or_default(),
            awaits_body: false,
            notes: Vec::new(),
            done: 0,
            previous: None,
            cluster: 0,
            is_off: false,
        }
    }

    #[inline]
    pub fn close(&mut self) {
        self.printer.close();
    }

    /// Takes note of a token with no text.
    pub fn implied(&mut self, token: Node<'t>) {
        if let (Some(lines), Some(terminal)) = (&mut self.lines, token.terminal()) {
            lines.pass_implied(terminal);
        }
    }

    /// Writes a gap, opens groups, and writes the token that starts them.
    pub fn token(&mut self, token: Node<'t>, mut gap: Gap, openings: &[Opening]) {
        let span = token.span();
        let terminal = token.terminal().unwrap_or(TerminalId::UNKNOWN);
        let start = span.start().max(self.done);
        let end = span.end().max(self.done);
        let written = &self.source[start..end];
        let spelled = self.speller.token(token, terminal, written);
        let text = spelled.as_deref().unwrap_or(written);
        if let Some(lines) = &mut self.lines {
            self.depth =
                lines.keep(&mut gap, terminal, self.source[self.done..start].contains('\n'));
        }
        let is_exact = self.depth.is_some();
        let level = |opening: &Opening| if is_exact { 0 } else { opening.level };
        let further = openings.iter().map(level).fold(0, u8::saturating_add);
        let is_as_written = spelled.is_none();
        self.gap(gap, Next { terminal, text, start, is_as_written, line_ends: 0, further });
        for opening in openings {
            self.printer.open(Opening { level: level(opening), ..*opening });
        }
        self.awaits_body |= self.documents.contains(&terminal);
        let text = if self.is_off { written } else { text };
        self.printer.text(text, None);
        self.joints.add_token(text, is_as_written);
        self.modes.pass_lexeme(written);
        self.done = end;
        self.previous = Some(terminal);
    }

    pub fn finish(mut self) -> String {
        self.depth = self.depth.map(|_| 0);
        let terminal = TerminalId::END;
        let start = self.source.len();
        let end = Next { terminal, text: "", start, is_as_written: true, line_ends: 0, further: 0 };
        self.gap(Gap { kind: Break::Line, ..Gap::default() }, end);
        self.printer.finish()
    }

    #[inline]
    fn gap(&mut self, gap: Gap, mut next: Next<'_>) {
        next.line_ends = self.comments.read(self.done..next.start, &mut self.notes);
        let freedom = self.modes.pass_gap(self.source, self.done..next.start, &self.notes);
        let mut freedom = if self.is_at_margin(next.start) { Freedom::None } else { freedom };
        if self.awaits_body && freedom != Freedom::None {
            // Its line may not break, and the gap that ends the line holds the body.
            freedom = Freedom::Spaces;
        }
        if self.awaits_body {
            self.awaits_body = !self.source[self.done..next.start].contains('\n');
        }
        if self.notes.is_empty() && !self.is_off && freedom == Freedom::Lines {
            return self.bare_gap(gap, &next);
        }
        let mut notes = std::mem::take(&mut self.notes);
        self.unusual_gap(gap, &notes, &next, freedom);
        notes.clear();
        self.notes = notes;
    }

    /// Whether the next token, or a comment before it, must stay in the first column.
    #[inline]
    fn is_at_margin(&self, next: usize) -> bool {
        self.anchored.is_some_and(|tables| {
            let mut starts = self.notes.iter().map(|note| note.start).chain([next]);
            starts.any(|start| tables.holds_to_margin(self.source, start))
        })
    }

    #[inline]
    fn bare_gap(&mut self, gap: Gap, next: &Next<'_>) {
        let has_blank = next.terminal != TerminalId::END && has_blank(gap, next.line_ends);
        if gap.kind == Break::Line {
            return self.line(self.indentation(gap.level), next.further, has_blank);
        }
        let has_space = self.has_space(gap, next);
        let leans_left = || {
            self.layout.tightness[next.terminal].before
                || gap.is_joined && self.schema.is_literal(next.terminal)
        };
        let kind = match gap.kind {
            _ if self.modes.is_in_string() => Break::Never,
            Break::LastResort | Break::Hang if !has_space => {
                let sticks = leans_left() && self.cluster < LONGEST_CLUSTER;
                if sticks { Break::Never } else { Break::LastResort }
            }
            kind => kind,
        };
        self.cluster =
            if matches!(kind, Break::Never | Break::Hugged) { self.cluster + 1 } else { 0 };
        if kind != Break::Never {
            self.printer.gap(SoftGap { kind, has_space, has_blank, level: gap.level });
        } else if has_space {
            self.printer.text(" ", None);
        }
    }

    #[inline]
    fn has_space(&mut self, gap: Gap, next: &Next<'_>) -> bool {
        let tightness = &self.layout.tightness;
        let is_tight = gap.is_joined
            || tightness[next.terminal].before
            || self.previous.is_some_and(|previous| {
                tightness[previous].after
                    || self.layout.tight_pairs.contains(&(previous, next.terminal))
            });
        self.stays_apart(is_tight, next)
    }

    #[inline]
    fn stays_apart(&mut self, is_tight: bool, next: &Next<'_>) -> bool {
        let touched = self.done == next.start && next.is_as_written;
        let is_joined = is_tight && self.joints.can_join(next.text, touched);
        if !is_joined {
            self.joints.part();
        }
        !is_joined
    }

    #[inline]
    fn indentation(&self, level: u8) -> Indentation {
        self.depth.map_or(Indentation::Level(level), Indentation::Exact)
    }

    fn line(&mut self, indentation: Indentation, further: u8, has_blank: bool) {
        self.printer.line(indentation, further, has_blank);
        self.joints.part();
        self.cluster = 0;
    }
}

#[inline]
fn has_blank(gap: Gap, line_ends: usize) -> bool {
    match gap.blank {
        Blank::Never => false,
        Blank::Kept => line_ends > 1 && gap.level == gap.comment_level,
        Blank::Always => true,
    }
}
