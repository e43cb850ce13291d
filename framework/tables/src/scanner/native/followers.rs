//! Which terminals may stand side by side. A text read in the wrong spelling has other pairs.

use fixedbitset::FixedBitSet;
use ramure::internal::schema::Part;
use ramure::schema::{Schema, Symbol, TerminalId};
use typed_index_collections::TiVec;

pub(super) fn followers(schema: &Schema) -> TiVec<TerminalId, Vec<TerminalId>> {
    let count = schema.terminals.len();
    let mut firsts = vec![FixedBitSet::with_capacity(count); schema.symbol_count()];
    for terminal in schema.terminals.keys() {
        firsts[terminal.index()].insert(schema.unguarded(terminal).index());
    }
    let mut follows = vec![FixedBitSet::with_capacity(count); firsts.len()];
    let mut nullable = vec![false; firsts.len()];
    let mut is_growing = true;
    while std::mem::take(&mut is_growing) {
        let mut add = |set: &mut FixedBitSet, more: &FixedBitSet| {
            is_growing |= !more.is_subset(set);
            set.union_with(more);
        };
        let mut emptied = false;
        for production in &schema.productions {
            let left = schema.symbol_index(Symbol::Nonterminal(production.left));
            let mut first = FixedBitSet::with_capacity(count);
            let mut next = follows[left].clone();
            let mut is_empty = true;
            for &Part { symbol, .. } in production.right.iter().rev() {
                let part = match symbol {
                    Symbol::Terminal(terminal) => schema.unguarded(terminal).index(),
                    _ => schema.symbol_index(symbol),
                };
                add(&mut follows[part], &next);
                if !nullable[part] {
                    is_empty = false;
                    first.clear();
                    next.clear();
                }
                first.union_with(&firsts[part]);
                next.union_with(&firsts[part]);
            }
            add(&mut firsts[left], &first);
            emptied |= is_empty && !std::mem::replace(&mut nullable[left], true);
        }
        is_growing |= emptied;
    }
    follows[..count].iter().map(|set| set.ones().map(TerminalId::new).collect()).collect()
}
