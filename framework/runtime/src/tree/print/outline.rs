//! What every printed form shows, in the order in which it shows it.

use std::fmt;

use super::{Printer, Quoted};
use crate::schema::data::without_arguments;
use crate::source::{FileId, Span};
use crate::tree::{Child, Event, Origin, Piece, View, pieces};

/// One node, token, comment or skipped token.
pub(super) struct OutlineEntry<'t> {
    /// How many items are open around this one.
    pub depth: usize,
    /// Whether it has no sibling after it.
    pub is_last: bool,
    pub label: Option<&'t str>,
    /// A keyword or a punctuation mark has no name but its text.
    pub name: Option<&'t str>,
    pub text: Option<&'t str>,
    pub mark: Option<Mark>,
    pub annotation: Option<String>,
    pub span: Span,
}

/// What repair did to an item.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Mark {
    Missing,
    Replaced,
    Error,
    Skipped,
}

/// The items in prefix order. A comment or a skipped token goes in the highest node that it can.
pub(super) fn items<'t>(printer: Printer<'t>) -> Vec<OutlineEntry<'t>> {
    let Printer { root, view, .. } = printer;
    let whole = if root == root.tree().root() { None } else { Some(root.span()) };
    let mut extras: Vec<_> = pieces::between_tokens(root.tree()).collect();
    let shows_skipped = !root.tree().schema().hides_skipped_tokens;
    extras.retain(|piece| {
        piece.span().file() == FileId::MAIN
            && (view == View::Concrete || (shows_skipped && matches!(piece, Piece::Skipped(_))))
            && whole.is_none_or(|whole| whole.to(piece.span()) == whole)
    });
    extras.sort_by_key(|piece| piece.span());
    let mut extras = extras.into_iter().peekable();

    let mut items = Vec::new();
    let mut depth = 0;
    for event in root.walk(view) {
        let limit = match event {
            Event::Enter(_) if depth == 0 => None,
            Event::Enter(child) => Some(child.node.span().at_start()),
            Event::Leave(_) if depth == 1 => Some(root.tree().end().span()),
            Event::Leave(child) => Some(child.node.span().at_end()),
        };
        if let Some(limit) = limit
            && limit.file() == FileId::MAIN
        {
            while let Some(extra) = extras.next_if(|piece| piece.span().end() <= limit.start()) {
                items.push(OutlineEntry::extra(printer, extra, depth));
            }
        }
        if let Event::Enter(child) = event {
            items.push(OutlineEntry::child(printer, child, depth));
            depth += 1;
        } else {
            depth -= 1;
        }
    }

    let mut has_later_sibling = Vec::new();
    for item in items.iter_mut().rev() {
        has_later_sibling.resize(item.depth + 1, false);
        item.is_last = !std::mem::replace(&mut has_later_sibling[item.depth], true);
    }
    items
}

impl<'t> OutlineEntry<'t> {
    fn child(printer: Printer<'t>, Child { node, label, .. }: Child<'t>, depth: usize) -> Self {
        let schema = node.tree().schema();
        let whole = node;
        let is_abstract = printer.view == View::Abstract;
        let name = if is_abstract { whole.abstract_name() } else { whole.name() };
        let node = if is_abstract { whole.leaf_token().unwrap_or(whole) } else { whole };
        // A line end or an indentation has no text, so it goes by its name.
        let is_literal = node.terminal().is_some_and(|terminal| schema.is_spelt(terminal));
        let as_written = !is_abstract && node.origin() == Origin::Written;
        // A name or a number that repair made up has no text worth showing.
        let text = if is_literal && !as_written {
            Some(node.name())
        } else if node.is_token() && node.origin() == Origin::Written {
            Some(node.text())
        } else {
            None
        };
        Self {
            depth,
            is_last: true,
            label: label.map(|label| schema.labels[label].as_str()),
            name: if is_literal { None } else { Some(without_arguments(name)) },
            text,
            mark: match node.origin() {
                Origin::Written => None,
                Origin::Inserted => Some(Mark::Missing),
                Origin::Replaced if node.is_token() => Some(Mark::Replaced),
                Origin::Replaced => Some(Mark::Error),
            },
            annotation: printer.annotate.and_then(|annotate| annotate(whole)),
            span: whole.span(),
        }
    }

    fn extra(printer: Printer<'t>, piece: Piece<'t>, depth: usize) -> Self {
        let is_skipped = matches!(piece, Piece::Skipped(_));
        Self {
            depth,
            is_last: true,
            label: None,
            name: if is_skipped { None } else { Some("comment") },
            text: Some(printer.root.tree().sources().text(piece.span())),
            mark: if is_skipped { Some(Mark::Skipped) } else { None },
            annotation: None,
            span: piece.span(),
        }
    }
}

/// The item without its label.
impl fmt::Display for OutlineEntry<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.name, self.text.map(Quoted)) {
            (Some(name), Some(text)) => write!(f, "{name} {text}")?,
            (None, Some(text)) => write!(f, "{text}")?,
            (name, None) => f.write_str(name.unwrap_or_default())?,
        }
        if let Some(mark) = self.mark {
            write!(f, " ({})", mark.as_str())?;
        }
        if let Some(annotation) = &self.annotation {
            write!(f, "  [{annotation}]")?;
        }
        Ok(())
    }
}

impl Mark {
    pub(super) fn as_str(self) -> &'static str {
        match self {
            Self::Missing => "missing",
            Self::Replaced => "replaced",
            Self::Error => "error",
            Self::Skipped => "skipped",
        }
    }
}

/// How many items end after the one at `index`, itself included.
pub(super) fn closed_after(items: &[OutlineEntry<'_>], index: usize) -> usize {
    items[index].depth + 1 - items.get(index + 1).map_or(0, |next| next.depth)
}
