//! Merges equivalent states, and then equivalent classes of bytes.

use std::hash::Hash;

use indexmap::IndexSet;
use ramure::internal::scanner::{Automaton, State};
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::subsets::Dfa;

/// The minimal automaton, and its start states.
pub(super) fn minimize(dfa: &Dfa) -> (Automaton, Vec<State>) {
    let (blocks, members) = partition(refine(dfa).into_iter());

    let target = |state: usize, class: usize| State(blocks[dfa.rows[state][class]] as u16);
    let column = |class| members.iter().map(|&state| target(state, class)).collect::<Vec<_>>();
    let (merged, classes) = partition((0..dfa.rows[0].len()).map(column));
    let automaton = Automaton {
        classes: dfa.classes.iter().map(|&class| merged[usize::from(class)] as u8).collect(),
        class_count: classes.len(),
        next: members
            .iter()
            .flat_map(|&state| classes.iter().map(move |&class| target(state, class)))
            .collect(),
        accepts: members.iter().map(|&state| dfa.accepts[state]).collect(),
    };
    (automaton, dfa.starts.iter().map(|&start| State(blocks[start] as u16)).collect())
}

/// The block of each state, by Hopcroft's refinement (1971). Blocks start as the states that accept
/// alike. A *splitter* is a block whose predecessors, on each class, must be parted from the other
/// states of their blocks. Only the smaller half of a split block becomes one, so a state is in few.
fn refine(dfa: &Dfa) -> Vec<usize> {
    let (mut blocks, firsts) = partition(dfa.accepts.iter());
    let mut members = vec![FxHashSet::default(); firsts.len()];
    let mut incoming = vec![Vec::new(); blocks.len()];
    for (state, row) in dfa.rows.iter().enumerate() {
        members[blocks[state]].insert(state);
        for (class, &target) in row.iter().enumerate() {
            incoming[target].push((class as u8, state as u32));
        }
    }
    // One block may be left out. That of the dead state has the most predecessors.
    let mut splitters: Vec<_> = (1..members.len()).collect();
    while let Some(splitter) = splitters.pop() {
        let mut edges: Vec<_> =
            members[splitter].iter().flat_map(|&state| &incoming[state]).copied().collect();
        edges.sort_unstable();
        for on_class in edges.chunk_by(|a, b| a.0 == b.0) {
            let mut sources: Vec<_> = on_class
                .iter()
                .map(|&(_, state)| (blocks[state as usize], state as usize))
                .collect();
            sources.sort_unstable();
            for of_block in sources.chunk_by(|a, b| a.0 == b.0) {
                let block = of_block[0].0;
                if of_block.len() == members[block].len() {
                    continue;
                }
                let mut half: FxHashSet<_> = of_block.iter().map(|&(_, state)| state).collect();
                for state in &half {
                    members[block].remove(state);
                }
                if half.len() > members[block].len() {
                    std::mem::swap(&mut half, &mut members[block]);
                }
                for &state in &half {
                    blocks[state] = members.len();
                }
                splitters.push(members.len());
                members.push(half);
            }
        }
    }
    blocks
}

/// Numbers equal keys alike, in order of appearance. Also gives the first position of each.
fn partition<K: Hash + Eq>(keys: impl Iterator<Item = K>) -> (Vec<usize>, Vec<usize>) {
    let mut seen = IndexSet::<K, FxBuildHasher>::default();
    let mut firsts = Vec::new();
    let number = |(position, key)| {
        let (number, is_new) = seen.insert_full(key);
        if is_new {
            firsts.push(position);
        }
        number
    };
    (keys.enumerate().map(number).collect(), firsts)
}
