//! One document as the features see it.

use std::collections::HashMap;
use std::path::Path;

use gen_lsp_types::{Location, Position, Range, TextEdit, WorkspaceEdit};
use ramure::names::{DeclarationId, Names};
use ramure::pipeline::Analysis;
use ramure::source::{Edit, FileId};
use ramure::{Node, Source, Span, Tree};

use super::documents::Documents;
use super::positions::Unit;
use crate::formatting::Settings;
use crate::language::Chosen;

#[derive(Clone, Copy)]
pub(super) struct View<'a> {
    pub chosen: &'a Chosen,
    pub layout: Settings,
    /// Of the document, or of a file that includes it.
    pub analysis: &'a Analysis,
    /// Which of its files the document is.
    pub file: FileId,
    pub documents: &'a Documents,
    pub unit: Unit,
}

/// A name in the text, and what it means.
#[derive(Clone, Copy)]
pub(super) struct Mention<'a> {
    pub node: Node<'a>,
    pub declaration: DeclarationId,
    pub names: &'a Names,
}

impl<'a> View<'a> {
    pub fn tree(self) -> &'a Tree {
        &self.analysis.tree
    }

    pub fn source(self) -> &'a Source {
        &self.tree().sources()[self.file]
    }

    pub fn offset(self, position: Position) -> usize {
        self.unit.offset(self.source(), position)
    }

    pub fn range(self, span: Span) -> Range {
        self.unit.range(&self.tree().sources()[span.file()], span.range())
    }

    pub fn location(self, span: Span) -> Location {
        let uri = self.documents.uri(self.tree().sources()[span.file()].path());
        Location { uri, range: self.range(span) }
    }

    /// The name under the cursor, or the one that ends there.
    pub fn mention(self, position: Position) -> Option<Mention<'a>> {
        let offset = self.offset(position);
        let names = self.analysis.get::<Names>()?;
        let tokens =
            [offset, offset.saturating_sub(1)].map(|at| self.tree().token_at(self.file, at));
        let touching = tokens.into_iter().flatten().filter(|token| offset <= token.span().end());
        touching.flat_map(with_wrappers).find_map(|node| {
            Some(Mention { node, declaration: names.declaration_at(node.id())?, names })
        })
    }

    pub fn text_edit(self, Edit { span, text }: &Edit) -> TextEdit {
        let new_text = self.tree().sources()[span.file()].line_end().apply(text);
        TextEdit { range: self.range(*span), new_text }
    }

    pub fn workspace_edit(self, edits: &[Edit]) -> WorkspaceEdit {
        let mut changes = HashMap::<_, Vec<_>>::new();
        for (_, source) in self.tree().sources().iter() {
            let own = self.edits_of(source.path(), edits);
            if !own.is_empty() {
                let own = own.into_iter().map(|edit| self.text_edit(edit)).collect();
                changes.insert(self.documents.uri(source.path()), own);
            }
        }
        WorkspaceEdit { changes: Some(changes), ..WorkspaceEdit::default() }
    }

    /// The analysis that the text would have after some edits.
    pub fn what_if(self, edits: &[Edit]) -> Analysis {
        let loader = |path: &Path| self.documents.load(path).map(|it| self.edited(&it, edits));
        let root = self.edited(self.tree().source(), edits);
        self.chosen.pipeline().run(self.chosen.parser().with_loader(&loader).parse(root))
    }

    pub fn edited(self, source: &Source, edits: &[Edit]) -> Source {
        let mut text = String::new();
        let mut done = 0;
        for edit in self.edits_of(source.path(), edits) {
            text += source.text().get(done..edit.span.start()).unwrap_or_default();
            text += &edit.text;
            done = edit.span.end();
        }
        Source::new(source.path(), text + source.text().get(done..).unwrap_or_default())
    }

    /// In order, and with no overlap, even if the file is included twice.
    fn edits_of<'e>(self, path: &Path, edits: &'e [Edit]) -> Vec<&'e Edit> {
        let is_own = |edit: &&Edit| self.tree().sources()[edit.span.file()].path() == path;
        let mut own: Vec<_> = edits.iter().filter(is_own).collect();
        own.sort_by_key(|edit| (edit.span.start(), edit.span.end()));
        own.dedup_by(|next, last| {
            let is_copy =
                next.span.file() != last.span.file() && next.span.range() == last.span.range();
            is_copy || next.span.start() < last.span.end()
        });
        own
    }
}

impl<'a> Mention<'a> {
    /// Where the name is declared, then where that declaration is completed.
    pub fn declarers(self) -> impl DoubleEndedIterator<Item = Node<'a>> {
        let declaration = self.names[self.declaration];
        declaration
            .node
            .into_iter()
            .chain(declaration.completion)
            .map(move |id| self.node.tree().node(id))
    }

    pub fn uses(self) -> impl Iterator<Item = Node<'a>> {
        self.names.uses(self.declaration).iter().map(move |one| self.node.tree().node(one.node))
    }
}

/// A node, then those above it that hold nothing more.
pub(super) fn with_wrappers(node: Node<'_>) -> impl Iterator<Item = Node<'_>> {
    let span = node.span();
    [node].into_iter().chain(node.ancestors().take_while(move |outer| outer.span() == span))
}
