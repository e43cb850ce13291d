//! Symbols and productions as a textbook writes them: with no quotes, and `$` for the end.

use ramure::internal::schema::{NonterminalRole, ProductionId, ProductionRole};
use ramure::schema::{NonterminalId, Schema, Symbol, TerminalId};
use ramure_grammar::sets::TerminalSet;

pub(crate) fn bare(schema: &Schema, symbol: Symbol) -> &str {
    if symbol == Symbol::Terminal(TerminalId::END) { "$" } else { schema.symbol_name(symbol) }
}

/// A production as `A → b c`, with a dot before the part at `dot`.
pub(crate) fn production(schema: &Schema, id: ProductionId, dot: Option<usize>) -> String {
    let production = &schema.productions[id];
    let mut parts: Vec<_> = production.right.iter().map(|part| bare(schema, part.symbol)).collect();
    if let Some(dot) = dot {
        parts.insert(dot, "•");
    }
    let right = if parts.is_empty() { "ε".to_owned() } else { parts.join(" ") };
    format!("{} → {right}", schema.nonterminals[production.left].name)
}

/// The terminals of a set, the end of the text last.
pub(crate) fn members(set: &TerminalSet) -> impl Iterator<Item = Symbol> {
    let (end, others): (Vec<_>, Vec<_>) =
        set.ones().map(TerminalId::new).partition(|&id| id == TerminalId::END);
    others.into_iter().chain(end).map(Symbol::Terminal)
}

pub(crate) fn set(schema: &Schema, set: &TerminalSet) -> String {
    members(set).map(|symbol| bare(schema, symbol)).collect::<Vec<_>>().join(" ")
}

/// The terminals that head the columns of a table, the end of the text last.
pub(crate) fn terminals(schema: &Schema) -> impl Iterator<Item = TerminalId> + Clone {
    schema.terminals.keys().skip(TerminalId::UNKNOWN.index() + 1).chain([TerminalId::END])
}

/// The symbols that rules may hold, the terminals first.
pub(crate) fn symbols(schema: &Schema) -> impl Iterator<Item = Symbol> + Clone {
    let is_goal = |id: NonterminalId| schema.nonterminals[id].role == NonterminalRole::Goal;
    let nonterminals = schema.nonterminals.keys().filter(move |&id| !is_goal(id));
    terminals(schema).map(Symbol::Terminal).chain(nonterminals.map(Symbol::Nonterminal))
}

/// Whether each rule is one production, with no `?`, `*`, `+` or group.
pub(crate) fn is_plain(schema: &Schema) -> bool {
    let productions = schema.productions.iter().filter(|one| one.role != ProductionRole::Accept);
    productions.count() == schema.rules.len()
}
