use std::ops::{Index, IndexMut};

use serde::{Deserialize, Serialize};

/// A dense matrix, indexed by row and column.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Grid<T> {
    width: usize,
    cells: Vec<T>,
}

impl<T> Grid<T> {
    pub fn new(height: usize, width: usize, mut cell: impl FnMut(usize, usize) -> T) -> Self {
        Self { width, cells: (0..height * width).map(|at| cell(at / width, at % width)).collect() }
    }

    pub fn width(&self) -> usize {
        self.width
    }

    pub fn height(&self) -> usize {
        self.cells.len() / self.width
    }

    pub fn row(&self, row: usize) -> &[T] {
        &self.cells[row * self.width..][..self.width]
    }

    pub fn size_in_bytes(&self) -> usize {
        size_of_val(&self.cells[..])
    }
}

impl<T> Index<(usize, usize)> for Grid<T> {
    type Output = T;

    #[inline]
    fn index(&self, (row, column): (usize, usize)) -> &T {
        &self.cells[row * self.width + column]
    }
}

impl<T> IndexMut<(usize, usize)> for Grid<T> {
    fn index_mut(&mut self, (row, column): (usize, usize)) -> &mut T {
        &mut self.cells[row * self.width + column]
    }
}
