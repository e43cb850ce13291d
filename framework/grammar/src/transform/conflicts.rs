//! FACE's rewriting of conflicts of precedence (section 2.8 of its thesis).

use ramure::internal::schema::{
    NonterminalInfo, NonterminalRole, Part, Production, ProductionId, ProductionRole,
};
use ramure::schema::Symbol;

use crate::Bnf;
use crate::sets::{Adjacency, Sets, TerminalSet};

/// Where a symbol `A` may both end a phrase and go on before the same terminal, puts a new `A'` in
/// the rules that go on, with the one production `A' = A`. All else keeps its id.
pub fn split_precedence_conflicts(original: &Bnf) -> Bnf {
    let mut bnf = original.clone();
    let mut primes = vec![None; original.schema.symbol_count()];
    // A new production ends with its symbol too, which may bring that into more conflicts.
    loop {
        let places = conflicting_places(&bnf, primes.len());
        if places.is_empty() {
            return bnf;
        }
        for (id, at) in places {
            let symbol = bnf.schema.productions[id].right[at].symbol;
            let prime = *primes[original.schema.symbol_index(symbol)]
                .get_or_insert_with(|| add_prime(&mut bnf, symbol, id));
            bnf.schema.productions[id].right[at].symbol = prime;
        }
    }
}

/// The places where one of the first `count` symbols is followed by a terminal that may end it.
fn conflicting_places(bnf: &Bnf, count: usize) -> Vec<(ProductionId, usize)> {
    let schema = &bnf.schema;
    let sets = Sets::new(bnf);
    let productions = || bnf.useful_productions().filter(|(id, _)| !bnf.goals.contains(id));
    let Adjacency { alpha, gamma, .. } = Adjacency::new(schema, productions().map(|(_, one)| one));
    let starts = gamma.star();
    let precedes = alpha.then(&starts);
    let mut ends = vec![TerminalSet::new(); schema.symbol_count()];
    for (_, Production { left, right, .. }) in productions() {
        let above = schema.symbol_index(Symbol::Nonterminal(*left));
        match right.last() {
            Some(last) => ends[schema.symbol_index(last.symbol)].union_with(&sets.follow[*left]),
            None => {
                for (symbol, ends) in ends.iter_mut().enumerate() {
                    if precedes.holds(symbol, above) {
                        ends.union_with(&sets.follow[*left]);
                    }
                }
            }
        }
    }
    let mut places = Vec::new();
    for (id, production) in productions() {
        for (at, pair) in production.right.windows(2).enumerate() {
            let [symbol, next] = [0, 1].map(|side| schema.symbol_index(pair[side].symbol));
            if symbol < count && !ends[symbol].is_disjoint(starts.row(next)) {
                places.push((id, at));
            }
        }
    }
    places
}

fn add_prime(bnf: &mut Bnf, symbol: Symbol, user: ProductionId) -> Symbol {
    let name = format!("{}'", bnf.schema.symbol_name(symbol));
    let left = bnf
        .schema
        .nonterminals
        .push_and_get_key(NonterminalInfo { name, role: NonterminalRole::Tail });
    let right = vec![Part { symbol, slot: 0 }];
    let role = ProductionRole::Helper;
    let id =
        bnf.schema.productions.push_and_get_key(Production { left, right, role, action: None });
    bnf.origins.push(bnf.origins[user].clone());
    bnf.useful.push(vec![id]);
    Symbol::Nonterminal(left)
}
