//! Checks that a formatted text has the tokens and the comments of its source.

use super::Refusal;
use super::rescan::Reader;
use crate::scan::Loader;
use crate::{Source, Tree};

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
    let mut rescan = reader.scan(source, loader);
    for token in tree.tokens() {
        let Some(wanted) = token.terminal() else { continue };
        let is_same = rescan.next(&|terminal| terminal == wanted).is_some_and(|found| {
            let terminal = found.terminal();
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
    match found.next() {
        Some(_) => Err(Refusal::ChangedComment(end)),
        None => Ok(()),
    }
}

fn ink(text: &str) -> impl Iterator<Item = char> {
    text.chars().filter(|character| !character.is_whitespace())
}
