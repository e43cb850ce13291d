//! The keywords that the grammar allows at the cursor, and the names that are visible there.
//!
//! To find the names, the text is analysed with an unknown name at the cursor. The front end's own
//! resolver then says what it could have found, so fields and `with` need no code here.

use std::collections::{HashMap, HashSet};
use std::path::Path;

use gen_lsp_types::{CompletionItem, CompletionItemKind, Position};
use ramure::internal::Class;
use ramure::names::{DeclarationId, Names};
use ramure::schema::{Symbol, TerminalId};
use ramure::source::{Edit, FileId};
use ramure::tree::{Origin, Piece};
use ramure::{Source, Span, Tree};

use super::kinds::Kind;
use crate::lsp::view::{View, with_wrappers};

/// Letters that no name is likely to hold.
const PROBE: &str = "zqxjzq";

pub(super) fn at(view: View<'_>, position: Position) -> Vec<CompletionItem> {
    let text = view.source().text();
    let cursor = view.offset(position);
    if is_in_prose(view, cursor) {
        return Vec::new();
    }
    let is_letter = |it: char| it.is_alphanumeric() || it == '_';
    let start = text[..cursor].trim_end_matches(is_letter).len();
    let end = text.len() - text[cursor..].trim_start_matches(is_letter).len();
    let expected = expected(view, start);
    let mut items = names(view, Span::new(view.file, start..end), expected.as_deref());
    items.extend(keywords(view, expected.as_deref()));
    let digits = items.len().to_string().len();
    for (rank, item) in items.iter_mut().enumerate() {
        item.sort_text = Some(format!("{rank:0digits$}"));
    }
    items
}

/// Whether the cursor is inside a comment or a string.
fn is_in_prose(view: View<'_>, cursor: usize) -> bool {
    let tree = view.tree();
    let text = view.source().text();
    let is_inside = |span: Span| {
        // What ends with its line has no closer, and goes on as one types.
        let is_open = text[..cursor].ends_with(|it: char| it.is_alphanumeric() || it == ' ');
        span.file() == view.file
            && span.start() < cursor
            && cursor < span.end() + usize::from(is_open)
    };
    let string = tree.token_at(view.file, cursor.saturating_sub(1));
    let string =
        string.filter(|&token| matches!(Class::of(tree, Piece::Token(token)), Some(Class::String)));
    tree.comments().map(|it| it.span).chain(string.map(|token| token.span())).any(is_inside)
}

/// What may follow the text before an offset, where that can be known.
fn expected(view: View<'_>, offset: usize) -> Option<Vec<TerminalId>> {
    let source = view.source();
    let before = Source::new(source.path(), &source.text()[..offset]);
    let loader = |path: &Path| view.documents.load(path);
    let parser = view.chosen.parser().with_loader(&loader);
    // An included file need not start as a whole text does.
    let is_whole = view.file == FileId::MAIN
        || !view
            .chosen
            .parser()
            .with_loader(&loader)
            .parse(source.clone())
            .diagnostics
            .iter()
            .any(|it| it.span.file() == FileId::MAIN && it.span.end() < offset);
    if is_whole { parser.expected_after(before) } else { None }
}

/// Each is written as the text writes it elsewhere, with its case and its marks.
fn keywords(view: View<'_>, expected: Option<&[TerminalId]>) -> Vec<CompletionItem> {
    let tree = view.tree();
    let schema = view.tree().schema();
    let tokens = tree.tokens().filter(|token| token.origin() == Origin::Written);
    let written: HashMap<_, _> =
        tokens.rev().map(|token| (token.terminal(), token.span())).collect();
    let item = |terminal: TerminalId| {
        let name = schema.symbol_name(Symbol::Terminal(terminal));
        let is_keyword = schema.is_spelt(terminal) && name.starts_with(char::is_alphabetic);
        if !is_keyword {
            return None;
        }
        Some(CompletionItem {
            label: written
                .get(&Some(terminal))
                .map_or(name, |&span| tree.sources().text(span))
                .to_owned(),
            filter_text: Some(name.to_owned()),
            kind: Some(CompletionItemKind::Keyword),
            ..CompletionItem::default()
        })
    };
    let all = schema.terminals.keys().filter(|&terminal| schema.unguarded(terminal) == terminal);
    all.filter(|terminal| expected.is_none_or(|it| it.contains(terminal)))
        .filter_map(item)
        .collect()
}

fn names(view: View<'_>, word: Span, expected: Option<&[TerminalId]>) -> Vec<CompletionItem> {
    let schema = view.tree().schema();
    let takes_word =
        |it: &[TerminalId]| it.iter().any(|&id| id != TerminalId::END && !schema.is_literal(id));
    if view.analysis.get::<Names>().is_none() || !expected.is_none_or(takes_word) {
        return Vec::new();
    }
    let typed = &view.source().text()[word.range()];
    let is_loud = !view.source().text().contains(char::is_lowercase);
    let probe = if is_loud { PROBE.to_uppercase() } else { PROBE.to_owned() };
    let analysis = view.what_if(&[Edit { span: word, text: format!("{typed}{probe}") }]);
    let tree = &analysis.tree;
    let Some(names) = analysis.get::<Names>() else { return Vec::new() };
    let token = tree.token_at(view.file, word.start());
    let nodes = || {
        token
            .filter(|it| it.span().start() <= word.start() && it.text().ends_with(&probe))
            .into_iter()
            .flat_map(with_wrappers)
    };
    if nodes().any(|node| names.declaration_at(node.id()).is_some()) {
        // A name is being declared here.
        return Vec::new();
    }
    let found = nodes().find_map(|node| names.candidates(node.id()));
    let item = |id| CompletionItem {
        label: names.name(tree, id).to_owned(),
        kind: Some(Kind::of(names, id).in_completion()),
        detail: Some(names.kind(id).to_owned()),
        ..CompletionItem::default()
    };
    found.unwrap_or_else(|| around(tree, names, word.at_start())).into_iter().map(item).collect()
}

/// Where repair has dropped the probe: what the scopes round a place declare before it.
fn around(tree: &Tree, names: &Names, place: Span) -> Vec<DeclarationId> {
    let is_round = |span: Span| span.file() == place.file() && span.to(place) == span;
    let scopes = names.scopes().rev().filter(|&id| {
        let node = tree.node(names[id].node);
        node == tree.root() || is_round(node.span())
    });
    let is_before = |span: Span| span.file() != place.file() || span.end() <= place.start();
    let mut seen = HashSet::new();
    let members = scopes.flat_map(|scope| names.members(scope));
    let members =
        members.filter(|&id| names[id].node.is_none_or(|node| is_before(tree.node(node).span())));
    members.filter(|&id| seen.insert(names.name(tree, id))).collect()
}
