//! Merges equivalent states, by Moore's refinement, and then equivalent classes of bytes.

use std::hash::Hash;

use indexmap::IndexSet;
use ramure::internal::scanner::{Automaton, State};
use rustc_hash::FxBuildHasher;

use super::subsets::Dfa;

/// The minimal automaton, and its start states.
pub(super) fn minimize(dfa: &Dfa) -> (Automaton, Vec<State>) {
    let (mut blocks, mut members) = partition(dfa.accepts.iter());
    loop {
        let signatures = dfa.rows.iter().zip(&blocks).map(|(row, &block)| {
            (block, row.iter().map(|&target| blocks[target] as u16).collect::<Vec<_>>())
        });
        let (finer, finer_members) = partition(signatures);
        if finer_members.len() == members.len() {
            break;
        }
        blocks = finer;
        members = finer_members;
    }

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
