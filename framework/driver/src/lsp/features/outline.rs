//! The declarations of a document, each inside the one that owns its scope.

use std::collections::HashMap;

use gen_lsp_types::{
    BaseSymbolInformation, DocumentSymbol, DocumentSymbolResponse, Location, SymbolInformation,
};
use ramure::Span;
use ramure::names::{DeclarationId, Names};
use ramure::tree::Origin;

use super::kinds::Kind;
use crate::lsp::capabilities::Client;
use crate::lsp::view::{View, with_wrappers};

/// Editors read an outline by recursion. What lies deeper is listed at this depth.
const DEEPEST: usize = 32;

struct Entry {
    declaration: DeclarationId,
    /// An earlier entry.
    parent: Option<usize>,
    depth: usize,
    name: Span,
    whole: Span,
}

pub(super) fn of(view: View<'_>, client: Client) -> DocumentSymbolResponse {
    let Some(names) = view.analysis.get::<Names>() else {
        return DocumentSymbolResponse::DocumentSymbolList(Vec::new());
    };
    let entries = entries(view, names);
    if client.has_nested_outline {
        DocumentSymbolResponse::DocumentSymbolList(nested(view, names, &entries))
    } else {
        DocumentSymbolResponse::SymbolInformationList(flat(view, names, &entries))
    }
}

fn entries(view: View<'_>, names: &Names) -> Vec<Entry> {
    let tree = view.tree();
    let mut entries = Vec::<Entry>::new();
    let mut places = HashMap::new();
    for declaration in names.declarations() {
        let node = names[declaration].node.map(|id| tree.node(id));
        let Some(node) =
            node.filter(|it| it.span().file() == view.file && it.origin() == Origin::Written)
        else {
            continue;
        };
        let owner = names.owner(declaration).and_then(|owner| places.get(&owner).copied());
        let parent =
            owner.and_then(
                |at: usize| if entries[at].depth < DEEPEST { Some(at) } else { entries[at].parent },
            );
        let depth = parent.map_or(1, |at| entries[at].depth + 1);
        let holder = with_wrappers(node).last().and_then(|it| it.parent()).unwrap_or(node);
        // A name in its owner's heading is not the whole of its owner.
        let is_heading = parent.is_some_and(|at| entries[at].whole == holder.span());
        let name = node.span();
        let whole = node.span().to(if is_heading { node } else { holder }.span());
        places.insert(declaration, entries.len());
        entries.push(Entry { declaration, parent, depth, name, whole });
    }
    for scope in names.scopes().map(|id| names[id]) {
        if let Some(&at) = scope.owner.and_then(|owner| places.get(&owner)) {
            entries[at].whole = entries[at].whole.to(tree.node(scope.node).span());
        }
    }
    for at in (0..entries.len()).rev() {
        if let Entry { parent: Some(parent), whole, .. } = entries[at] {
            entries[parent].whole = entries[parent].whole.to(whole);
        }
    }
    entries
}

fn nested(view: View<'_>, names: &Names, entries: &[Entry]) -> Vec<DocumentSymbol> {
    let mut children = HashMap::<Option<usize>, Vec<DocumentSymbol>>::new();
    let take = |children: &mut HashMap<_, Vec<DocumentSymbol>>, parent| {
        let mut own = children.remove(&parent)?;
        own.sort_by_key(|symbol| symbol.selection_range);
        Some(own)
    };
    for (at, entry) in entries.iter().enumerate().rev() {
        let symbol = DocumentSymbol::new(
            names.name(view.tree(), entry.declaration).to_owned(),
            Some(names.kind(entry.declaration).to_owned()),
            Kind::of(names, entry.declaration).in_outline(),
            None,
            None,
            view.range(entry.whole),
            view.range(entry.name),
            take(&mut children, Some(at)),
        );
        children.entry(entry.parent).or_default().push(symbol);
    }
    take(&mut children, None).unwrap_or_default()
}

fn flat(view: View<'_>, names: &Names, entries: &[Entry]) -> Vec<SymbolInformation> {
    let name = |entry: &Entry| names.name(view.tree(), entry.declaration).to_owned();
    let symbol = |entry: &Entry| {
        let location: Location = view.location(entry.name);
        let base = BaseSymbolInformation {
            name: name(entry),
            kind: Kind::of(names, entry.declaration).in_outline(),
            tags: None,
            container_name: entry.parent.map(|at| name(&entries[at])),
        };
        SymbolInformation::new(None, location, base)
    };
    entries.iter().map(symbol).collect()
}
