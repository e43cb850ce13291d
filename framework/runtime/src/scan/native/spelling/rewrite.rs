//! Writes a text in another spelling. Each piece is read back, so nothing changes its meaning.

use rustc_hash::FxHashMap;

use super::detect::read;
use super::{Spelling, SpellingId, SpellingInfo};
use crate::diagnostic::{Phase, codes};
use crate::scan::Scanned;
use crate::scan::native::automaton::DeadEnds;
use crate::scan::native::{ModeId, Role, Traits};
use crate::schema::TerminalId;
use crate::source::FileId;
use crate::tree::Piece;
use crate::{Diagnostic, Node, Source, Span, Tree};

impl Spelling<'_> {
    /// The main file of a tree that has no errors, in this spelling. Tokens that touch may get a
    /// space between them; the rest of the layout stays. So does the encoding, unless it lacks a
    /// character: the result is then UTF-8. A family takes its first member that can write it all.
    ///
    /// # Errors
    ///
    /// One for each name that would be a keyword, and for whatever else can't be written.
    pub fn rewrite(self, tree: &Tree) -> Result<Source, Vec<Diagnostic>> {
        let mut first_errors = None;
        for id in self.candidates.members(self.context) {
            let info = &self.context.spellings[id].info;
            match (Rewriter { spelling: self, id, info, tree }).rewrite() {
                Ok(source) => return Ok(source),
                Err(errors) => first_errors.get_or_insert(errors),
            };
        }
        Err(first_errors.unwrap_or_default())
    }
}

struct Rewriter<'a> {
    spelling: Spelling<'a>,
    id: SpellingId,
    info: &'a SpellingInfo,
    tree: &'a Tree,
}

impl Rewriter<'_> {
    fn rewrite(&self) -> Result<Source, Vec<Diagnostic>> {
        let mut text = String::new();
        let mut errors = Vec::new();
        let mut placed = Vec::new();
        let mut known = FxHashMap::default();
        let mut touches = false;
        for piece in self.tree.pieces(FileId::MAIN) {
            let written = self.tree.sources().text(piece.span());
            let new = match piece {
                Piece::Token(token) => known
                    .entry((token.terminal(), written))
                    .or_insert_with(|| self.token(token).map_err(|error| errors.push(*error)).ok())
                    .clone()
                    .unwrap_or_default(),
                Piece::Comment(_) => self.comment(written, placed.is_empty()),
                Piece::Blank(_) | Piece::Skipped(_) => {
                    text += written;
                    touches = false;
                    continue;
                }
            };
            if touches && would_fuse(&text, &new) {
                text.push(' ');
            }
            placed.push((piece, text.len()..text.len() + new.len()));
            text += &new;
            touches = true;
        }
        if !errors.is_empty() {
            return Err(errors);
        }

        let again = self.read(&text);
        let mut found: Vec<_> = (again.queue.iter().chain(&again.store.comments))
            .map(|&entry| again.store.span(entry).range())
            .collect();
        found.sort_by_key(|range| range.start);
        let mut found = found.into_iter().peekable();
        for (piece, range) in placed {
            // Comments that stand together may become one.
            let is_comment = matches!(piece, Piece::Comment(_));
            let covers = |next: &std::ops::Range<usize>| {
                *next == range || (is_comment && next.start <= range.start && range.end <= next.end)
            };
            if !found.peek().is_some_and(covers) {
                let what = if is_comment { "comment" } else { "token" };
                let error = self.refusal(piece.span(), format!("this {what} would end elsewhere"));
                return Err(vec![error.with_note("reword it, or remove it")]);
            }
            found.next_if(|next| next.end == range.end);
        }
        Ok(self.encoded(text))
    }

    fn token(&self, token: Node<'_>) -> Result<String, Box<Diagnostic>> {
        let terminal = token.terminal().unwrap_or(TerminalId::UNKNOWN);
        let written = self.tree.sources().text(token.span());
        if self.tree.schema().is_literal(terminal) {
            let lacking = || self.refusal(token.span(), format!("there is no `{}`", token.name()));
            return Ok(self.info.literal(terminal).ok_or_else(lacking)?.to_owned());
        }
        let reads_back = |text: &String| {
            let scanned = self.read(text);
            scanned.diagnostics.is_empty()
                && matches!(scanned.queue[..], [only] if only.terminal() == terminal
                    && scanned.store.text(only) == token.text())
        };
        // Blanks inside a name stay. What has delimiters gets the spelling's usual ones.
        let usual = self.traits(Role::Token(terminal)).map(|traits| traits.written(token.text()));
        let is_spaced = written.split_whitespace().collect::<String>() == token.text();
        let mut candidates: Vec<_> = usual.collect();
        let keeps_blanks = is_spaced && candidates.first().is_some_and(|text| text == token.text());
        candidates.insert(if keeps_blanks { 0 } else { candidates.len() }, written.to_owned());
        candidates.into_iter().find(reads_back).ok_or_else(|| {
            let scanned = self.read(token.text());
            Box::new(match scanned.queue[..] {
                [] => self.collision(token),
                [only] if self.info.literal(only.terminal()).is_some() => self.collision(token),
                _ => self.refusal(token.span(), format!("this {} has no form", token.name())),
            })
        })
    }

    fn comment(&self, written: &str, is_first: bool) -> String {
        let inside = match self.inside_frame(written) {
            Some(inside) => inside.to_owned(),
            // A title that this spelling lacks becomes a comment like any other.
            None if is_first && !self.read(written).queue.is_empty() => format!(" {written}"),
            None => return written.to_owned(),
        };
        match self.traits(Role::Comment).find_map(|traits| traits.frame.as_ref()) {
            Some((open, close)) => {
                let gap = if would_fuse(open, &inside) { " " } else { "" };
                format!("{open}{gap}{inside}{close}")
            }
            None => written.to_owned(),
        }
    }

    /// What a comment holds between the opener and the closer that some spelling gives it.
    fn inside_frame<'t>(&self, comment: &'t str) -> Option<&'t str> {
        let Spelling { tables, context, .. } = self.spelling;
        context.spellings.iter().find_map(|spelling| {
            let start = spelling.modes[ModeId::MAIN];
            let bytes = comment.as_bytes();
            let (id, end) = tables.automaton.longest(start, bytes, 0, &mut DeadEnds::default())?;
            let (_, close) = context.details[id].traits.frame.as_ref()?;
            comment[end..].strip_suffix(close)
        })
    }

    fn traits(&self, role: Role) -> impl Iterator<Item = &Traits> {
        let Spelling { tables, context, .. } = self.spelling;
        let pairs = tables.lexemes.iter().zip(&context.details);
        pairs
            .filter(move |(lexeme, details)| {
                lexeme.role == role && details.traits.spelling == self.id
            })
            .map(|(_, details)| &details.traits)
    }

    fn read(&self, text: &str) -> Scanned {
        let Spelling { tables, context, .. } = self.spelling;
        read(tables, context, self.id, &Source::new("", text), usize::MAX, |_, _| true)
    }

    fn encoded(&self, text: String) -> Source {
        let old = self.tree.source();
        let bytes = old.encode(&text).ok();
        bytes
            .and_then(|bytes| Source::from_bytes(old.path(), bytes).ok())
            .unwrap_or_else(|| Source::new(old.path(), text.replace('\n', old.line_end().as_str())))
    }

    fn collision(&self, token: Node<'_>) -> Diagnostic {
        let message = format!("`{}` is a keyword in the spelling `{}`", token.text(), self.name());
        Diagnostic::error(Phase::Syntax, codes::RESPELL_KEYWORD, token.span(), message)
            .with_note("rename it, or choose a spelling that marks its keywords")
    }

    fn refusal(&self, span: Span, fault: String) -> Diagnostic {
        let message = format!("{fault} in the spelling `{}`", self.name());
        Diagnostic::error(Phase::Syntax, codes::RESPELL, span, message)
    }

    fn name(&self) -> &str {
        self.spelling.name
    }
}

/// Two words need a space between them, and so may two marks.
fn would_fuse(before: &str, after: &str) -> bool {
    let (Some(last), Some(first)) = (before.chars().next_back(), after.chars().next()) else {
        return false;
    };
    !first.is_whitespace() && last.is_alphanumeric() == first.is_alphanumeric()
}
