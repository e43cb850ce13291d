//! What a name is, its type, and its declaration with the comments above it.

use gen_lsp_types::{Hover, MarkupContent, MarkupKind, Position};
use ramure::Node;

use crate::lsp::capabilities::Client;
use crate::lsp::view::{Mention, View, with_wrappers};

/// A hover covers the text, so it shows only the start of a long declaration or comment.
const MOST_LINES: usize = 12;
const LONGEST_LINE: usize = 200;

pub(super) fn at(view: View<'_>, position: Position, client: Client) -> Option<Hover> {
    let (node, summary, excerpt) = match view.mention(position) {
        Some(mention) => {
            (mention.node, summary(view, mention), mention.declarers().next().map(excerpt))
        }
        None => {
            // An operator or a bracket stands for its expression.
            let token = view.tree().token_at(view.file, view.offset(position))?;
            let mut nodes = with_wrappers(token).chain(token.parent());
            nodes.find_map(|node| Some((node, view.analysis.shown(node)?, None)))?
        }
    };
    let blocks = [summary].into_iter().chain(excerpt);
    let (kind, blocks): (_, Vec<_>) = if client.has_markdown {
        (MarkupKind::Markdown, blocks.map(|text| fenced(&text)).collect())
    } else {
        (MarkupKind::PlainText, blocks.collect())
    };
    let contents = MarkupContent { kind, value: blocks.join("\n\n") }.into();
    Some(Hover { contents, range: Some(view.range(node.span())) })
}

/// A pass may give types to expressions alone, so a declaration takes that of its first use.
fn summary(view: View<'_>, mention: Mention<'_>) -> String {
    let Mention { node, declaration, names } = mention;
    let is_declarer = mention.declarers().any(|it| it == node);
    let mut nodes = vec![node];
    if is_declarer {
        nodes.extend(mention.uses());
    }
    let shown =
        nodes.into_iter().flat_map(with_wrappers).find_map(|node| view.analysis.shown(node));
    let origin = if names[declaration].node.is_none() { "predefined " } else { "" };
    let kind = names.kind(declaration);
    let name = names.name(view.tree(), declaration);
    format!("{origin}{kind} {name}{}", shown.map(|it| format!(": {it}")).unwrap_or_default())
}

/// The line of a declaration, under the comments that stand just above it.
fn excerpt(declarer: Node<'_>) -> String {
    let tree = declarer.tree();
    let span = declarer.span();
    let source = &tree.sources()[span.file()];
    let line = |offset| source.position(offset).line - 1;
    let mut first = line(span.start());
    let last = line(span.start());
    let comments = tree.comments().rev().map(|it| it.span);
    for comment in comments.filter(|it| it.file() == span.file() && line(it.start()) < last) {
        let start = source.line_range(line(comment.start())).start;
        if line(comment.end() - 1) + 1 != first
            || !source.text()[start..comment.start()].trim().is_empty()
        {
            break;
        }
        first = line(comment.start());
    }
    let shown = (first..last).take(MOST_LINES - 1).chain([last]).map(|index| {
        let text = source.text()[source.line_range(index)].trim();
        text.chars().take(LONGEST_LINE).collect::<String>()
    });
    shown.collect::<Vec<_>>().join("\n")
}

/// The fence is longer than any run of backquotes in the text.
fn fenced(text: &str) -> String {
    let longest = text.split(|it| it != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(longest.max(2) + 1);
    format!("{fence}\n{text}\n{fence}")
}
