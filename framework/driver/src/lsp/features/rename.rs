//! Renaming. The result is analysed first, and refused if anything but the spelling has changed.

use std::collections::HashMap;

use gen_lsp_types::{Position, Range, RenameParams, WorkspaceEdit};
use ramure::Diagnostic;
use ramure::names::{DeclarationId, Names};
use ramure::pipeline::Analysis;
use ramure::source::Edit;
use ramure::tree::NodeId;

use crate::lsp::view::{Mention, View};

pub(super) fn prepare(view: View<'_>, position: Position) -> Result<Option<Range>, String> {
    Ok(target(view, position)?.map(|mention| view.range(mention.node.span())))
}

pub(super) fn edits(view: View<'_>, params: &RenameParams) -> Result<WorkspaceEdit, String> {
    let mention = target(view, params.text_document_position_params.position)?
        .ok_or("there is no declared name here")?;
    let name = &params.new_name;
    let nodes = mention.declarers().chain(mention.uses());
    let edits: Vec<_> = nodes.map(|node| Edit { span: node.span(), text: name.clone() }).collect();
    let before = view.analysis;
    let after = &view.what_if(&edits);
    let terminals = |analysis: &Analysis| -> Vec<_> {
        analysis
            .tree
            .tokens()
            .map(|token| {
                (token.id(), token.terminal().map(|id| analysis.tree.schema().is_literal(id)))
            })
            .collect()
    };
    if terminals(before) != terminals(after)
        || after.tree.skipped().len() != before.tree.skipped().len()
    {
        return Err(format!("`{name}` can't be a name here"));
    }
    if let Some(error) = new_error(before, after) {
        return Err(format!("that would make an error: {}", error.message));
    }
    if bindings(before) != bindings(after) {
        return Err(format!(
            "another `{name}` is visible there, and a use would change its meaning"
        ));
    }
    Ok(view.workspace_edit(&edits))
}

fn target(view: View<'_>, position: Position) -> Result<Option<Mention<'_>>, String> {
    match view.mention(position) {
        Some(mention) if mention.declarers().next().is_none() => {
            Err(format!("`{}` is predefined", mention.node.text()))
        }
        mention => Ok(mention),
    }
}

/// Messages hold names, so errors are told apart by their codes alone.
fn new_error<'a>(before: &Analysis, after: &'a Analysis) -> Option<&'a Diagnostic> {
    let mut known = HashMap::<&str, isize>::new();
    for it in &before.diagnostics {
        *known.entry(&it.code).or_default() += 1;
    }
    after.diagnostics.iter().filter(|it| it.is_error()).find(|it| {
        let left = known.entry(&it.code).or_default();
        *left -= 1;
        *left < 0
    })
}

/// For each declared name, the nodes that use it.
fn bindings(analysis: &Analysis) -> Vec<(Option<NodeId>, Vec<NodeId>)> {
    let Some(names) = analysis.get::<Names>() else { return Vec::new() };
    let binding =
        |id: DeclarationId| (names[id].node, names.uses(id).iter().map(|one| one.node).collect());
    names.declarations().map(binding).collect()
}
