//! The call graph.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

use super::CrossReferences;
use crate::names::{DeclarationId, Names};

const TOP: &str = "(top level)";

/// For each caller, what it calls. Both come in the order of their declarations.
type Graph = BTreeMap<Option<DeclarationId>, BTreeSet<DeclarationId>>;

pub(super) fn write_text(
    references: CrossReferences<'_>,
    f: &mut fmt::Formatter<'_>,
) -> fmt::Result {
    let Some(names) = references.names() else { return Ok(()) };
    let label = |id| label(references, names, id);
    for (caller, callees) in graph(names) {
        let callees: Vec<_> = callees.into_iter().map(Some).map(label).collect();
        writeln!(f, "{} -> {}", label(caller), callees.join(", "))?;
    }
    Ok(())
}

pub(super) fn write_dot(
    references: CrossReferences<'_>,
    f: &mut fmt::Formatter<'_>,
) -> fmt::Result {
    writeln!(f, "digraph calls {{\n  rankdir=LR;\n  node [shape=box];")?;
    if let Some(names) = references.names() {
        let graph = graph(names);
        let callees = graph.values().flatten().copied().map(Some);
        let nodes: BTreeSet<_> = graph.keys().copied().chain(callees).collect();
        let numbers: BTreeMap<_, _> = nodes.iter().copied().zip(0..).collect();
        for (&node, number) in &numbers {
            let label = label(references, names, node).replace('\\', r"\\").replace('"', "\\\"");
            let is_predefined = node.is_some_and(|id| names[id].node.is_none());
            let style = if is_predefined { ", style=dashed" } else { "" };
            writeln!(f, "  n{number} [label=\"{label}\"{style}];")?;
        }
        for (caller, callees) in &graph {
            for &callee in callees {
                writeln!(f, "  n{} -> n{};", numbers[caller], numbers[&Some(callee)])?;
            }
        }
    }
    writeln!(f, "}}")
}

fn graph(names: &Names) -> Graph {
    let mut graph = Graph::new();
    for call in names.calls() {
        graph.entry(call.caller).or_default().insert(call.callee);
    }
    graph
}

fn label(references: CrossReferences<'_>, names: &Names, id: Option<DeclarationId>) -> String {
    let Some(id) = id else { return TOP.into() };
    let path = references.scope_path(names, id);
    let name = names.name(references.tree(), id);
    if path.is_empty() { name.into() } else { format!("{path}.{name}") }
}
