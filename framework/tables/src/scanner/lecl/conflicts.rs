//! The choices of a LECL scanner that no context, priority or predicate settles.

use std::collections::BTreeMap;

use indexmap::IndexMap;
use ramure::Diagnostic;
use ramure::diagnostic::codes;
use ramure::internal::lecl::{Edge, Guard, LeclTables, PositionId, UnitId};
use ramure_grammar::model::Lecl;
use ramure_grammar::warning;

/// How many sets of positions are examined. There may be exponentially many, and the search only
/// gives warnings.
const MAX_STATES: usize = 5000;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Conflict {
    /// The first unit is complete, and the second can go on.
    ShiftReduce(UnitId, UnitId),
    /// Both are complete.
    ReduceReduce(UnitId, UnitId),
    /// The unit both keeps and erases a character.
    Erasure(UnitId),
}

/// A warning for each conflict, with the shortest text that shows it.
pub(in crate::scanner) fn report(lecl: &Lecl, tables: &LeclTables) -> Vec<Diagnostic> {
    let mut states = IndexMap::from([(Vec::<PositionId>::new(), Vec::new())]);
    let mut found = BTreeMap::new();
    let mut done = 0;
    while done < MAX_STATES
        && let Some((state, text)) = states.get_index(done)
    {
        let state = state.clone();
        let text = text.clone();
        for byte in (b'!'..=b'~').rev().chain(0..=b' ').chain(0x7f..=u8::MAX) {
            let (next, finished) = options(tables, &state, byte);
            for conflict in conflicts(tables, &next, &finished) {
                found.entry(conflict).or_insert_with(|| (text.clone(), byte));
            }
            let stops =
                finished.iter().any(|&unit| tables.units[unit].priorities.reduce_over_shift);
            if !next.is_empty() && !stops {
                states.entry(next).or_insert_with(|| [&text[..], &[byte]].concat());
            }
        }
        done += 1;
    }
    found
        .into_iter()
        .map(|(conflict, (text, byte))| describe(lecl, conflict, &text, byte))
        .collect()
}

/// The positions that take a character, and the units that can end before it. A dynamic predicate
/// settles its own choices, so it is taken as false where anything else is possible.
fn options(tables: &LeclTables, state: &[PositionId], byte: u8) -> (Vec<PositionId>, Vec<UnitId>) {
    let positions = &tables.positions;
    let starts = &tables.starts[usize::from(byte)];
    let rank = |edge: &Edge| match positions[edge.to].guard {
        _ if !positions[edge.to].class.contains(byte) => None,
        Guard::When(_) => Some(0),
        Guard::None => Some(1),
        Guard::True => Some(2),
    };
    let edges = state.iter().flat_map(|&id| &positions[id].edges);
    let edges = edges.chain(if state.is_empty() { &starts[..] } else { &[] });
    let moves: Vec<_> = edges.filter_map(|edge| Some((edge.to, rank(edge)?))).collect();
    let complete =
        state.iter().map(|&id| &positions[id]).filter(|position| position.exit.is_some());
    let finishes = complete.filter_map(|position| {
        let follows = |edge: &&Edge| tables.units[position.unit].followers[positions[edge.to].unit];
        Some((position.unit, starts.iter().filter(follows).filter_map(rank).max()?))
    });
    let finishes: Vec<_> = finishes.collect();
    let best = moves.iter().map(|way| way.1).chain(finishes.iter().map(|way| way.1)).max();
    let mut next: Vec<_> =
        moves.iter().filter(|way| Some(way.1) == best).map(|way| way.0).collect();
    let mut finished: Vec<_> =
        finishes.iter().filter(|way| Some(way.1) == best && way.1 > 0).map(|way| way.0).collect();
    next.sort();
    next.dedup();
    finished.dedup();
    (next, finished)
}

fn conflicts(tables: &LeclTables, next: &[PositionId], finished: &[UnitId]) -> Vec<Conflict> {
    let positions = &tables.positions;
    let units = &tables.units;
    let clashes = next.windows(2).map(|pair| (&positions[pair[0]], &positions[pair[1]]));
    let clashes =
        clashes.filter(|(one, other)| one.unit == other.unit && one.is_kept != other.is_kept);
    let mut found: Vec<_> = clashes.map(|(one, _)| Conflict::Erasure(one.unit)).collect();
    if finished.iter().all(|&unit| units[unit].is_unbounded) {
        return found;
    }
    let mut left = finished.to_vec();
    if left.iter().any(|&unit| units[unit].priorities.reduce_over_reduce) {
        left.retain(|&unit| units[unit].priorities.reduce_over_reduce);
    }
    let must_end = left.iter().any(|&unit| units[unit].priorities.reduce_over_shift);
    let goes_on = if must_end { None } else { next.first() };
    match (goes_on, &left[..]) {
        (Some(&longer), _) => {
            let open = left.iter().filter(|&&unit| !units[unit].priorities.shift_over_reduce);
            found.extend(open.map(|&unit| Conflict::ShiftReduce(unit, positions[longer].unit)));
        }
        (None, [first, others @ ..]) => {
            found.extend(others.iter().map(|&other| Conflict::ReduceReduce(*first, other)))
        }
        (None, []) => {}
    }
    found
}

fn describe(lecl: &Lecl, conflict: Conflict, text: &[u8], byte: u8) -> Diagnostic {
    let show = |bytes: &[u8]| bytes.escape_ascii().to_string().replace("\\'", "'");
    let text = show(text);
    let next = show(&[byte]);
    let name = |unit: UnitId| &lecl.units[unit].name;
    match conflict {
        Conflict::ShiftReduce(short, long) => {
            let short = name(short);
            let long = name(long);
            let message = format!(
                "after `{text}`, `{}` can end before `{next}`, or `{}` can go on",
                short.text, long.text
            );
            warning(codes::LEXICAL_CONFLICT, short.span, message).with_note(
                "the scanner goes on: say so with `Priority Shift>Reduce`, or write a `Context`",
            )
        }
        Conflict::ReduceReduce(first, second) => {
            let first = name(first);
            let second = name(second);
            let message =
                format!("`{text}` before `{next}` is both `{}` and `{}`", first.text, second.text);
            warning(codes::LEXICAL_CONFLICT, first.span, message)
                .with_label(second.span, "this one loses, as it comes later")
                .with_note("give the winner `Priority Reduce>Reduce`, or write a `Context`")
        }
        Conflict::Erasure(unit) => {
            let message = format!(
                "`{}` both keeps and erases the last character of `{text}{next}`",
                name(unit).text
            );
            warning(codes::ERASE_CLASH, name(unit).span, message)
                .with_note("the path that matches in the end decides, which SYNTAX itself can't do")
        }
    }
}
