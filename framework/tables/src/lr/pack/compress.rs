//! Packs the rows in the form that [`LrTables`] describes.

use indexmap::IndexSet;
use ramure::internal::lr;
use ramure::internal::lr::{Action, LrTables, StateId};
use ramure::schema::Schema;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::rows::Matrix;

const FREE: (u16, u16) = (u16::MAX, 0);

pub(super) fn compress(schema: &Schema, matrix: &Matrix) -> LrTables {
    let encode = |action| LrTables::encode(action, matrix.rows.len());
    let mut columns = vec![Vec::new(); schema.symbol_count()];
    for &(symbol, action) in matrix.rows.iter().flat_map(|row| &row.entries) {
        columns[symbol].push(encode(action));
    }
    let usual: Vec<_> = columns.into_iter().map(commonest).collect();

    let mut sets = IndexSet::<_, FxBuildHasher>::default();
    let mut comb = Comb::default();
    let mut rows = Vec::new();
    for row in &matrix.rows {
        let mut set = vec![0; usual.len().div_ceil(8)];
        let mut exceptions = Vec::new();
        for &(symbol, action) in &row.entries {
            // An exception hides the set, so having its symbol there too makes more sets equal.
            set[symbol / 8] |= 1 << (symbol % 8);
            if encode(action) != usual[symbol] {
                exceptions.push((symbol as u16, encode(action)));
            }
        }
        let looks_ahead =
            row.entries.first().is_some_and(|&(symbol, _)| symbol < schema.terminals.len());
        let blind = if looks_ahead || row.default == Action::Error { 0 } else { lr::Row::BLIND };
        let base = comb.place(exceptions);
        let set = sets.insert_full(set).0 as u16;
        rows.push(lr::Row { base, set, default: encode(row.default) | blind });
    }
    LrTables {
        terminal_count: schema.terminals.len(),
        rows,
        usual,
        sets: sets.into_iter().flatten().collect(),
        exceptions: comb.cells,
        forks: matrix
            .forks
            .iter()
            .map(|fork| {
                fork.iter()
                    .map(|&(action, condition)| lr::Branch { code: encode(action), condition })
                    .collect()
            })
            .collect(),
        starts: (0..schema.starts.len()).map(StateId::new).collect(),
        items: matrix.rows.iter().map(|row| row.items.clone()).collect(),
        ..LrTables::default()
    }
}

fn commonest(mut codes: Vec<u16>) -> u16 {
    codes.sort_unstable();
    match codes.chunk_by(|a, b| a == b).max_by_key(|run| run.len()) {
        Some(run) => run[0],
        None => 0,
    }
}

/// Sparse rows, interlocked by first fit.
#[derive(Default)]
struct Comb {
    cells: Vec<(u16, u16)>,
    placed: FxHashMap<Vec<(u16, u16)>, u32>,
    bases: FxHashSet<usize>,
}

impl Comb {
    /// How far from the end to look for room. Older holes are seldom worth the time.
    const REACH: usize = 4096;

    fn place(&mut self, row: Vec<(u16, u16)>) -> u32 {
        *self.placed.entry(row).or_insert_with_key(|row| {
            let is_free = |at: usize| self.cells.get(at).is_none_or(|&cell| cell == FREE);
            let mut base = self.cells.len().saturating_sub(Self::REACH);
            while !row.iter().all(|&(symbol, _)| is_free(base + usize::from(symbol)))
                || !self.bases.insert(base)
            {
                base += 1;
            }
            for &cell in row {
                let at = base + usize::from(cell.0);
                self.cells.resize(self.cells.len().max(at + 1), FREE);
                self.cells[at] = cell;
            }
            base as u32
        })
    }
}
