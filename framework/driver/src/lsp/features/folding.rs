//! Folds: nodes and runs of comments that take several lines.

use std::collections::BTreeMap;

use gen_lsp_types::{FoldingRange, FoldingRangeKind};
use ramure::tree::{self, Event};
use ramure::{Node, Span};

use crate::lsp::view::View;

pub(super) fn ranges(view: View<'_>) -> Vec<FoldingRange> {
    // One fold starts on a line at most: the longest.
    let mut folds = BTreeMap::<u32, FoldingRange>::new();
    let mut add = |start_line, end_line, kind| {
        if folds.get(&start_line).map_or(start_line, |known| known.end_line) < end_line {
            folds.insert(
                start_line,
                FoldingRange { start_line, end_line, kind, ..FoldingRange::default() },
            );
        }
    };
    for event in view.tree().root().walk(tree::View::Concrete) {
        if let Event::Enter(child) = event
            && let Some((first, last)) = lines_of(view, child.node)
        {
            add(first, last, None);
        }
    }
    let mut run: Option<(u32, u32)> = None;
    for span in view.tree().comments().map(|it| it.span).filter(|it| it.file() == view.file) {
        let first = line(view, span.start());
        let last = last_line(view, span);
        let continued = run.filter(|&(_, end)| first == end + 1 && starts_line(view, span));
        let first = continued.map_or(first, |(start, _)| start);
        run = if starts_line(view, span) { Some((first, last)) } else { None };
        add(first, last, Some(FoldingRangeKind::Comment));
    }
    folds.into_values().collect()
}

/// The line of a closing word or bracket stays in sight. A mere list, which starts with no token of
/// its own, makes no fold: it would hide the fold of its first item.
fn lines_of(view: View<'_>, node: Node<'_>) -> Option<(u32, u32)> {
    let span = Some(node.span()).filter(|span| span.file() == view.file && !span.is_empty())?;
    let first = line(view, span.start());
    let last = last_line(view, span);
    if first == last || node.is_token() {
        return Some((first, last));
    }
    let mut children = node.children().map(|child| child.node).filter(|it| !it.span().is_empty());
    let head = children.next()?;
    let is_list = !head.is_token() && children.any(|next| next.symbol() == head.symbol());
    let closer = node.last_token().filter(|token| {
        token.terminal().is_some_and(|terminal| view.tree().schema().is_literal(terminal))
            && token.span().file() == view.file
            && starts_line(view, token.span())
    });
    if is_list {
        return None;
    }
    Some((first, last - u32::from(closer.is_some())))
}

fn line(view: View<'_>, offset: usize) -> u32 {
    view.source().position(offset).line as u32 - 1
}

fn last_line(view: View<'_>, span: Span) -> u32 {
    line(view, span.start() + view.source().text()[span.range()].trim_end().len())
}

fn starts_line(view: View<'_>, span: Span) -> bool {
    let before = view.source().text()[..span.start()].trim_end_matches([' ', '\t']);
    before.is_empty() || before.ends_with('\n')
}
