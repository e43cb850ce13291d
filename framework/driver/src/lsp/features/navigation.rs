//! From a name to its declaration and its uses.

use gen_lsp_types::{
    DocumentHighlight, DocumentHighlightKind, Location, Position, ReferenceParams,
};
use ramure::Node;
use ramure::names::Role;

use crate::lsp::view::View;

/// A name that was declared in advance leads to its body, and from there back to that declaration.
pub(super) fn definition(view: View<'_>, position: Position) -> Option<Location> {
    let mention = view.mention(position)?;
    let other = mention.declarers().rfind(|&node| node != mention.node);
    Some(view.location(other.or_else(|| mention.declarers().next())?.span()))
}

pub(super) fn references(view: View<'_>, params: &ReferenceParams) -> Option<Vec<Location>> {
    let mention = view.mention(params.text_document_position_params.position)?;
    let declarers =
        if params.context.include_declaration { mention.declarers().collect() } else { Vec::new() };
    let mut all: Vec<_> = declarers
        .into_iter()
        .chain(mention.uses())
        .map(|node| view.location(node.span()))
        .collect();
    all.sort_by(|one, other| (&one.uri.0, one.range).cmp(&(&other.uri.0, other.range)));
    all.dedup();
    Some(all)
}

pub(super) fn highlights(view: View<'_>, position: Position) -> Option<Vec<DocumentHighlight>> {
    let mention = view.mention(position)?;
    let declarers = mention.declarers().map(|node| (node, DocumentHighlightKind::Text));
    let uses = mention.uses().zip(mention.names.uses(mention.declaration)).map(|(node, one)| {
        let is_written = one.role == Role::Written;
        (node, if is_written { DocumentHighlightKind::Write } else { DocumentHighlightKind::Read })
    });
    let highlight = |(node, kind): (Node<'_>, _)| {
        let span = Some(node.span()).filter(|span| span.file() == view.file)?;
        Some(DocumentHighlight { range: view.range(span), kind: Some(kind) })
    };
    Some(declarers.chain(uses).filter_map(highlight).collect())
}
