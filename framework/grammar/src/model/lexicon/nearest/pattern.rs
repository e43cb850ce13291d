//! An expression of LECL as a plain regular expression.

use std::collections::BTreeMap;

use indexmap::{IndexMap, IndexSet};
use ramure::internal::lecl::{ByteSet, Edge, Guard, PositionId};
use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, Repetition};

use crate::model::{LeclRegex, Minimum, UnitAutomaton};

/// Beyond these, `&True` is left aside. The pattern that is made from a larger automaton would be
/// unreadable.
const MAX_STATES: usize = 200;
const MAX_CLASSES: usize = 2000;

/// For each state, whether it is final, and the characters that lead to each other state.
type Dfa = Vec<(bool, BTreeMap<usize, ByteSet>)>;

/// Gives nothing for an expression that can't match.
pub(super) fn of(regex: &LeclRegex) -> Option<Hir> {
    let plain = as_written(regex)?;
    let is_certain = regex.any(&|part| matches!(part, LeclRegex::Class(_, Guard::True)));
    let certain = if is_certain { UnitAutomaton::new(regex) } else { None };
    let pruned = certain.and_then(|automaton| {
        let pruned = minimal(&deterministic(&automaton, true)?);
        let plain = deterministic(&automaton, false).map(|dfa| minimal(&dfa));
        if Some(&pruned) != plain.as_ref() { eliminate_states(&pruned) } else { None }
    });
    Some(pruned.unwrap_or(plain))
}

pub(super) fn is_nullable(regex: &LeclRegex) -> bool {
    as_written(regex).is_some_and(|hir| hir.properties().minimum_len() == Some(0))
}

fn as_written(regex: &LeclRegex) -> Option<Hir> {
    match regex {
        LeclRegex::Class(bytes, _) => {
            if !bytes.is_empty() {
                Some(class(*bytes))
            } else {
                None
            }
        }
        LeclRegex::Action(_) => Some(Hir::empty()),
        LeclRegex::Erased(part) => as_written(part),
        LeclRegex::Sequence(parts) => {
            parts.iter().map(as_written).collect::<Option<_>>().map(Hir::concat)
        }
        LeclRegex::Choice(parts) => either(parts.iter().filter_map(as_written).collect()),
        LeclRegex::Repeat(part, Minimum::One) => Some(repeat(as_written(part)?, 1, None)),
        LeclRegex::Repeat(part, Minimum::Zero) => {
            Some(as_written(part).map_or_else(Hir::empty, |part| repeat(part, 0, None)))
        }
    }
}

/// A class with every byte above ASCII takes every character. In another, bytes are Latin-1.
fn class(bytes: ByteSet) -> Hir {
    let ranges = bytes.iter().map(|byte| ClassUnicodeRange::new(byte.into(), byte.into()));
    let takes_all = (0x80..=u8::MAX).all(|byte| bytes.contains(byte));
    let beyond = if takes_all { Some(ClassUnicodeRange::new('\u{100}', char::MAX)) } else { None };
    Hir::class(Class::Unicode(ClassUnicode::new(ranges.chain(beyond))))
}

fn either(mut parts: Vec<Hir>) -> Option<Hir> {
    let count = parts.len();
    parts.retain(|part| *part != Hir::empty());
    match parts.len() {
        0 => (count > 0).then(Hir::empty),
        left if left < count => Some(repeat(Hir::alternation(parts), 0, Some(1))),
        _ => Some(Hir::alternation(parts)),
    }
}

fn repeat(part: Hir, min: u32, max: Option<u32>) -> Hir {
    Hir::repetition(Repetition { min, max, greedy: true, sub: Box::new(part) })
}

fn deterministic(automaton: &UnitAutomaton, heeds_true: bool) -> Option<Dfa> {
    let mut states = IndexSet::from([Vec::<PositionId>::new()]);
    let mut dfa = Dfa::new();
    let positions = &automaton.positions;
    while let Some(state) = states.get_index(dfa.len()).cloned() {
        let edges = state.iter().flat_map(|&id| &positions[id].edges);
        let edges: Vec<&Edge> =
            if dfa.is_empty() { automaton.first.iter().collect() } else { edges.collect() };
        let mut moves = BTreeMap::<usize, ByteSet>::new();
        for byte in 0..=u8::MAX {
            let mut next: Vec<_> = edges
                .iter()
                .map(|edge| edge.to)
                .filter(|&to| positions[to].class.contains(byte))
                .collect();
            if heeds_true && next.iter().any(|&to| positions[to].guard == Guard::True) {
                next.retain(|&to| positions[to].guard == Guard::True);
            }
            next.sort();
            next.dedup();
            if !next.is_empty() {
                let bytes = moves.entry(states.insert_full(next).0).or_default();
                *bytes = *bytes | ByteSet::from_iter([byte]);
            }
        }
        let is_final = state.iter().any(|&id| positions[id].exit.is_some());
        dfa.push((is_final || (dfa.is_empty() && automaton.is_nullable), moves));
        if states.len() > MAX_STATES {
            return None;
        }
    }
    Some(dfa)
}

/// Merges equivalent states (Moore, 1956). Equal languages give equal results.
fn minimal(dfa: &Dfa) -> Dfa {
    let mut groups = vec![0; dfa.len()];
    let mut count = 0;
    loop {
        let mut rows = IndexSet::new();
        let regroup = |(is_final, moves): &(bool, BTreeMap<usize, ByteSet>)| {
            let mut merged = BTreeMap::<usize, ByteSet>::new();
            for (&to, &bytes) in moves {
                let known = merged.entry(groups[to]).or_default();
                *known = *known | bytes;
            }
            rows.insert_full((*is_final, merged)).0
        };
        groups = dfa.iter().map(regroup).collect();
        if std::mem::replace(&mut count, rows.len()) == rows.len() {
            return rows.into_iter().collect();
        }
    }
}

/// The expression of an automaton (Brzozowski and McCluskey, 1963), the least linked states first.
fn eliminate_states(dfa: &Dfa) -> Option<Hir> {
    let start = dfa.len();
    let end = dfa.len() + 1;
    // Each edge has its expression, and how many classes that holds.
    let mut edges = IndexMap::from([((start, 0), (Hir::empty(), 0))]);
    for (from, (is_final, moves)) in dfa.iter().enumerate() {
        edges.extend(moves.iter().map(|(&to, &bytes)| ((from, to), (class(bytes), 1))));
        if *is_final {
            edges.insert((from, end), (Hir::empty(), 0));
        }
    }
    let mut left: Vec<_> = (0..dfa.len()).rev().collect();
    while !left.is_empty() {
        let links = |state: usize| {
            let others = || edges.keys().filter(|(from, to)| from != to);
            others().filter(|key| key.0 == state).count()
                * others().filter(|key| key.1 == state).count()
        };
        let state = left.remove((0..left.len()).min_by_key(|&index| links(left[index]))?);
        let own = edges.shift_remove(&(state, state));
        let (again, weight) = match own {
            Some((hir, size)) => (repeat(hir, 0, None), size),
            None => (Hir::empty(), 0),
        };
        let (near, far): (Vec<_>, Vec<_>) =
            edges.into_iter().partition(|((from, to), _)| *from == state || *to == state);
        edges = far.into_iter().collect();
        for ((from, _), (before, first)) in near.iter().filter(|(key, _)| key.1 == state) {
            for ((_, to), (after, second)) in near.iter().filter(|(key, _)| key.0 == state) {
                let mut ways =
                    vec![Hir::concat(vec![before.clone(), again.clone(), after.clone()])];
                let mut size = first + weight + second;
                if let Some((known, known_size)) = edges.shift_remove(&(*from, *to)) {
                    ways.insert(0, known);
                    size += known_size;
                }
                if size > MAX_CLASSES {
                    return None;
                }
                edges.insert((*from, *to), (either(ways)?, size));
            }
        }
    }
    edges.shift_remove(&(start, end)).map(|(hir, _)| hir)
}
