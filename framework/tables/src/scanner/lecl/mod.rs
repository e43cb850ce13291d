//! Joins the automata of a LECL file's units, and finds in the grammar which may follow which.

mod conflicts;

use ramure::internal::lecl::{ByteSet, Edge, LeclTables, Position, PositionId, Role, Unit, UnitId};
use ramure::schema::{Schema, Symbol, TerminalId};
use ramure_grammar::Bnf;
use ramure_grammar::model::{Followers, Lecl, LeclUnit};
use ramure_grammar::sets::{Sets, TerminalSet};
use typed_index_collections::TiVec;

pub(super) use conflicts::report as conflicts;

pub(super) fn build(lecl: &Lecl, bnf: &Bnf) -> LeclTables {
    let schema = &bnf.schema;
    let (codes, alphabet) = codes(lecl);
    let mut positions = TiVec::<PositionId, _>::new();
    let mut starts = vec![Vec::new(); 256];
    for (id, LeclUnit { automaton, .. }) in lecl.units.iter_enumerated() {
        let base = positions.len();
        let moved =
            |edge: &Edge| Edge { to: PositionId::new(base + edge.to.index()), ..edge.clone() };
        positions.extend(automaton.positions.iter().map(|position| Position {
            unit: id,
            class: position.class - (ByteSet::ALL - alphabet),
            edges: position.edges.iter().map(moved).collect(),
            ..position.clone()
        }));
        for edge in automaton.first.iter().map(moved) {
            for byte in positions[edge.to].class.iter() {
                starts[usize::from(byte)].push(edge.clone());
            }
        }
    }

    let keywords = lecl.keywords();
    let after = terminals_after(bnf);
    let unit = |unit: &LeclUnit| {
        let followers = followers(lecl, unit, &after);
        let mut own = unit.keywords.clone();
        own.sort();
        Unit {
            role: unit.role,
            keywords: if unit.lists_keywords || own.is_empty() { own } else { keywords.clone() },
            may_be_last: lecl
                .units
                .iter()
                .zip(&followers)
                .any(|(next, &follows)| follows && next.role == Role::Eof),
            followers,
            is_unbounded: unit.is_unbounded,
            priorities: unit.priorities,
            post_action: unit.post_action,
        }
    };
    let literal =
        |id| if schema.is_literal(id) { schema.terminals[id].name.clone() } else { String::new() };
    LeclTables {
        units: lecl.units.iter().map(unit).collect(),
        positions,
        starts,
        literals: schema.terminals.keys().map(literal).collect(),
        codes,
        recor: lecl.scanner_recor.clone(),
    }
}

/// The internal code, and the characters that it has. An unused code stands for another one.
fn codes(lecl: &Lecl) -> (Option<Vec<u8>>, ByteSet) {
    let Some((codes, _)) = &lecl.codes else { return (None, ByteSet::ALL) };
    let alphabet: ByteSet = codes.iter().copied().flatten().collect();
    let illegal = (ByteSet::ALL - alphabet).iter().last().unwrap_or_default();
    let character = |code: usize| codes.get(code).copied().flatten().unwrap_or(illegal);
    (Some((0..256).map(character).collect()), alphabet)
}

fn followers(
    lecl: &Lecl,
    unit: &LeclUnit,
    after: &TiVec<TerminalId, TerminalSet>,
) -> TiVec<UnitId, bool> {
    let but = match &unit.followers {
        Followers::Only(units) => return lecl.units.keys().map(|id| units.contains(&id)).collect(),
        Followers::AllBut(but) => but,
    };
    let mut next = TerminalSet::new();
    for terminal in yielded(unit) {
        next.union_with(&after[terminal]);
    }
    let follows = |other: &LeclUnit| {
        matches!(unit.role, Role::Comments | Role::Include | Role::Eof)
            || matches!(other.role, Role::Comments | Role::Include)
            || yielded(other).any(|terminal| next.contains(terminal.index()))
    };
    lecl.units.iter_enumerated().map(|(id, other)| follows(other) && !but.contains(&id)).collect()
}

fn yielded(unit: &LeclUnit) -> impl Iterator<Item = TerminalId> {
    let own = match unit.role {
        Role::Token(terminal) => Some(terminal),
        Role::Eof => Some(TerminalId::END),
        Role::Keywords | Role::Comments | Role::Include => None,
    };
    own.into_iter().chain(unit.keywords.iter().map(|&(_, terminal)| terminal))
}

/// For each terminal that a scanner gives, those that can come just after it.
fn terminals_after(bnf: &Bnf) -> TiVec<TerminalId, TerminalSet> {
    let schema = &bnf.schema;
    let sets = Sets::new(bnf);
    let count = schema.terminals.len();
    let mut after = TiVec::<TerminalId, _>::from(vec![TerminalSet::with_capacity(count); count]);
    for (_, production) in bnf.useful_productions() {
        for (at, part) in production.right.iter().enumerate() {
            if let Symbol::Terminal(terminal) = part.symbol {
                let set = &mut after[schema.unguarded(terminal)];
                if sets.add_first(&production.right[at + 1..], set) {
                    set.union_with(&sets.follow[production.left]);
                }
            }
        }
    }
    for set in &mut after {
        add_unguarded(schema, set);
    }
    // The predicate of a nonterminal is an empty terminal, which the scanner looks through.
    if let Some(gate) = schema.literal("") {
        let beyond = after[gate].clone();
        for set in &mut after {
            if set.contains(gate.index()) {
                set.union_with(&beyond);
            }
        }
    }
    after
}

fn add_unguarded(schema: &Schema, set: &mut TerminalSet) {
    let bases: Vec<_> = set.ones().map(|index| schema.unguarded(index.into()).index()).collect();
    set.extend(bases);
}
