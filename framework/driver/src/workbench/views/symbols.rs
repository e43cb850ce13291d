//! The sets and the cross-reference of symbols.

use ramure::schema::{RuleId, Symbol, TerminalId};
use ramure_grammar::model::Atom;
use ramure_grammar::sets::Sets;
use ramure_grammar::{Bnf, Language};

use super::{Table, words};

pub(super) fn sets(bnf: &Bnf) -> Table {
    let schema = &bnf.schema;
    let sets = Sets::new(bnf);
    let mut table = Table::new(["", "nullable", "FIRST", "FOLLOW"]);
    for symbol in words::symbols(schema) {
        if let Symbol::Nonterminal(id) = symbol {
            let nullable = if sets.nullable[id] { "yes" } else { "no" };
            let [first, follow] =
                [&sets.first[id], &sets.follow[id]].map(|set| words::set(schema, set));
            table.push([words::bare(schema, symbol), nullable, &first, &follow]);
        }
    }
    table
}

pub(super) fn cross_reference(language: &Language, bnf: &Bnf) -> Table {
    let mut table = Table::new(["symbol", "defined by rules", "used in rules"]);
    let uses = uses(language, bnf);
    let number = |&id: &RuleId| language.rule_label(id);
    let terminals = words::terminals(&bnf.schema).filter(|&id| id != TerminalId::END);
    for symbol in
        language.nonterminals.keys().map(Symbol::Nonterminal).chain(terminals.map(Symbol::Terminal))
    {
        let own = language
            .rules
            .keys()
            .filter(|&id| Symbol::Nonterminal(language.rules[id].left) == symbol);
        let used = uses[bnf.schema.symbol_index(symbol)].iter().map(|id| {
            format!(
                "{} ({})",
                number(id),
                language.nonterminals[language.rules[*id].left].name.text
            )
        });
        let own: Vec<_> = own.map(|id| number(&id)).collect();
        table.push([bnf.show(symbol), own.join(" "), used.collect::<Vec<_>>().join(", ")]);
    }
    table
}

/// The rules that hold each symbol, by its index.
pub(crate) fn uses(language: &Language, bnf: &Bnf) -> Vec<Vec<RuleId>> {
    let mut uses = vec![Vec::new(); bnf.schema.symbol_count()];
    for (id, rule) in language.rules.iter_enumerated() {
        for slot in &rule.slots {
            if let Atom::Symbol(symbol) = slot.atom {
                uses[bnf.schema.symbol_index(symbol)].push(id);
            }
        }
    }
    for rules in &mut uses {
        rules.dedup();
    }
    uses
}
