//! The program's memory, and which of its bytes have no value.

use std::ops::Range;

/// The system gives pages only as they are touched, so the size costs nothing by itself.
pub(super) struct Memory {
    bytes: Vec<u8>,
    /// 1 for each byte that has no value.
    undefined: Vec<u8>,
    mask: u64,
}

/// A vector of zeros, unless the system refuses it.
pub(super) fn zeros<T: Clone + Default>(length: u64) -> Option<Vec<T>> {
    let length = length.try_into().ok()?;
    Vec::<T>::new().try_reserve_exact(length).ok()?;
    Some(vec![T::default(); length])
}

impl Memory {
    /// `size` is a power of two. A cell that starts at the last address may run past it.
    pub fn new(size: u64) -> Option<Self> {
        Some(Self { bytes: zeros(size + 8)?, undefined: zeros(size + 8)?, mask: size - 1 })
    }

    #[inline(always)]
    pub fn load<const N: usize>(&self, address: u64) -> [u8; N] {
        let at = (address & self.mask) as usize;
        let mut cell = [0; N];
        cell.copy_from_slice(&self.bytes[at..at + N]);
        cell
    }

    #[inline(always)]
    pub fn is_undefined<const N: usize>(&self, address: u64) -> bool {
        let at = (address & self.mask) as usize;
        self.undefined[at..at + N] != [0; N]
    }

    #[inline(always)]
    pub fn store<const N: usize>(&mut self, address: u64, cell: [u8; N]) {
        let at = (address & self.mask) as usize;
        self.bytes[at..at + N].copy_from_slice(&cell);
        self.undefined[at..at + N].copy_from_slice(&[0; N]);
    }

    pub fn read(&self, address: u64, size: u64) -> &[u8] {
        &self.bytes[self.range(address, size)]
    }

    pub fn write(&mut self, address: u64, bytes: &[u8]) {
        let range = self.range(address, bytes.len() as u64);
        self.bytes[range.clone()].copy_from_slice(&bytes[..range.len()]);
        self.undefined[range].fill(0);
    }

    pub fn copy(&mut self, to: u64, from: u64, size: u64) {
        let to = self.range(to, size);
        let from = self.range(from, to.len() as u64);
        self.bytes.copy_within(from.clone(), to.start);
        self.undefined.copy_within(from, to.start);
    }

    pub fn fill(&mut self, to: u64, byte: u8, size: u64) {
        let range = self.range(to, size);
        self.bytes[range.clone()].fill(byte);
        self.undefined[range].fill(0);
    }

    pub fn compare(&self, left: u64, right: u64, size: u64) -> i64 {
        let right = self.read(right, self.range(left, size).len() as u64);
        self.read(left, right.len() as u64).cmp(right) as i64
    }

    pub fn undefine(&mut self, address: u64, size: u64) {
        let range = self.range(address, size);
        self.undefined[range].fill(1);
    }

    pub fn count_undefined(&self, address: u64, size: u64) -> u64 {
        self.undefined[self.range(address, size)].iter().map(|&flag| u64::from(flag)).sum()
    }

    /// A size that is negative counts as 0.
    fn range(&self, address: u64, size: u64) -> Range<usize> {
        let start = address & self.mask;
        let size = ((size as i64).max(0) as u64).min(self.mask + 1 - start);
        start as usize..(start + size) as usize
    }
}
