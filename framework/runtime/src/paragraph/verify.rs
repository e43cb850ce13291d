//! Checks that a formatted text has the tokens and the comments of its source.

use super::Refusal;
use super::rescan::Reader;
use crate::scan::Loader;
use crate::schema::TerminalId;
use crate::tree::NodeId;
use crate::{Node, Source, Tree};

/// Whether comments must keep their words, or only their number.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Wording {
    Same,
    Respelled,
}

pub(super) fn verify(
    tree: &Tree,
    text: &str,
    reader: Reader<'_>,
    wording: Wording,
) -> Result<(), Refusal> {
    let loader: Loader<'_> = &|path| {
        let known = tree.sources().iter().find(|(_, source)| source.path() == path);
        match known {
            Some((_, source)) => Ok(source.clone()),
            None => Source::read(path),
        }
    };
    let source = Source::new(tree.source().path(), text);
    let schema = tree.schema();
    let mut rescan = reader.scan(source.clone(), loader);
    // What is left of a token that the parser has cut.
    let mut pieces: &[TerminalId] = &[];
    for token in tree.tokens().filter(|token| !token.span().is_empty() || !is_layout(tree, token)) {
        let Some(wanted) = token.terminal() else { continue };
        if pieces.split_off_first() == Some(&wanted) {
            continue;
        }
        let is_same = rescan.next(&|terminal| terminal == wanted).is_some_and(|found| {
            let terminal = found.terminal();
            if let [first, rest @ ..] = &schema.terminals[terminal].pieces[..]
                && *first == wanted
            {
                pieces = rest;
                return true;
            }
            (terminal == wanted || schema.terminals[terminal].fallback == Some(wanted))
                && (schema.is_literal(wanted) || rescan.scanned.store.text(found) == token.text())
        });
        if !is_same {
            return Err(Refusal::ChangedToken(token.span()));
        }
    }
    let end = tree.end().span();
    if rescan.next(&|_| true).is_some() {
        return Err(Refusal::ChangedToken(end));
    }
    let store = &rescan.scanned.store;
    let mut found = store.comments.iter().map(|&comment| store.sources.text(store.span(comment)));
    for comment in tree.comments() {
        let written = tree.sources().text(comment.span);
        let is_same = |text: &str| {
            wording == Wording::Respelled || text == written || ink(text).eq(ink(written))
        };
        if !found.next().is_some_and(is_same) {
            return Err(Refusal::ChangedComment(comment.span));
        }
    }
    if found.next().is_some() {
        return Err(Refusal::ChangedComment(end));
    }
    compare_trees(tree, source, reader, loader)
}

/// Where white space has a meaning, the same tokens may give another tree.
fn compare_trees(
    tree: &Tree,
    source: Source,
    reader: Reader<'_>,
    loader: Loader<'_>,
) -> Result<(), Refusal> {
    let lines = tree.analyzer().parts().lines.as_ref();
    let has_bonds =
        || tree.schema().rules.iter().flat_map(|rule| &rule.slots).any(|slot| slot.bond.is_some());
    // The code of predicates is not at hand.
    if !lines.is_some_and(|rules| rules.implies_tokens() || has_bonds())
        || !tree.schema().predicates.is_empty()
    {
        return Ok(());
    }
    let parser = tree.analyzer().parser().with_start(tree.start()).with_loader(loader);
    let again = parser.with_boxed_scanner(reader.scanner()).parse(source);
    for id in (0..tree.id_bound()).map(NodeId::new) {
        let node = tree.node(id);
        if id.index() >= again.tree.id_bound() || again.tree.node(id).content() != node.content() {
            return Err(Refusal::ChangedToken(node.span()));
        }
    }
    if again.has_errors() { Err(Refusal::ChangedToken(tree.end().span())) } else { Ok(()) }
}

fn is_layout(tree: &Tree, token: &Node<'_>) -> bool {
    let lines = tree.analyzer().parts().lines.as_ref();
    lines.zip(token.terminal()).is_some_and(|(rules, terminal)| rules.is_layout(terminal))
}

fn ink(text: &str) -> impl Iterator<Item = char> {
    text.chars().filter(|character| !character.is_whitespace())
}
