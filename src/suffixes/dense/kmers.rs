//! The k-mers of a strided selection, numbered.
//!
//! A suffix's *k-mer* is its first `step` symbols, or all of it if it is shorter, held as a prefix key. A suffix is
//! its k-mer followed by its successor.
//!
//! Invariant: no two k-mers share a cell of the hash table, so finding one takes one read. A collision changes the
//! hash, a bounded number of times. After that, or with too many k-mers, the table gives up.

use crate::base::memory;
use crate::error::Result;

/// The most k-mers. It leaves room for four bases at step 4, and for the rarer k-mers around N.
const MOST_KMERS: usize = 512;
/// With this many cells, about one hash in seven keeps the most k-mers apart.
const CELL_BITS: u32 = 16;
const CELLS: usize = 1 << CELL_BITS;
/// The hashes that are tried.
const MOST_HASHES: usize = 64;
/// 2^64 divided by the golden ratio. Its powers are the factors of the hashes.
const FACTOR: u64 = 0x9E37_79B9_7F4A_7C15;

#[derive(Clone, Copy)]
pub(in crate::suffixes) struct Kmer {
    pub key: u64,
    /// The suffixes of type L and of type S that start with it.
    pub counts: [usize; 2],
}

pub(in crate::suffixes) struct Kmers {
    /// In the order of their numbers.
    pub all: Vec<Kmer>,
    /// The number of each k-mer, in its cell. The other cells hold anything.
    cells: Vec<u16>,
    /// The number of each k-mer that is one byte, by that byte. It is filled once the k-mers are sorted.
    pub of_byte: [u16; 256],
    factor: u64,
    hashes_tried: usize,
}

impl Kmers {
    pub fn new() -> Result<Self> {
        let all = memory::with_capacity(MOST_KMERS)?;
        Ok(Self { all, cells: memory::zeroed(CELLS)?, of_byte: [0; 256], factor: FACTOR, hashes_tried: 1 })
    }

    #[inline(always)]
    fn cell(&self, key: u64) -> usize {
        (key.wrapping_mul(self.factor) >> (64 - CELL_BITS)) as usize
    }

    /// The number of a k-mer that is in the table. Another key gets any number.
    #[inline(always)]
    pub fn number(&self, key: u64) -> usize {
        self.cells[self.cell(key)].into()
    }

    /// The counts of a k-mer, which is added if it is new. There are none if the table gives up.
    #[inline(always)]
    pub fn counts(&mut self, key: u64) -> Option<&mut [usize; 2]> {
        let mut number = self.number(key);
        if self.all.get(number).is_none_or(|kmer| kmer.key != key) {
            number = self.add(key)?;
        }
        Some(&mut self.all[number].counts)
    }

    #[cold]
    fn add(&mut self, key: u64) -> Option<usize> {
        let number = self.all.len();
        let cell = self.cell(key);
        let mut collides = self.all.get(self.number(key)).is_some_and(|other| self.cell(other.key) == cell);
        if number == MOST_KMERS {
            return None;
        }
        self.all.push(Kmer { key, counts: [0; 2] });
        self.cells[cell] = number as u16;
        while collides {
            if self.hashes_tried == MOST_HASHES {
                return None;
            }
            self.hashes_tried += 1;
            self.factor = self.factor.wrapping_mul(FACTOR);
            self.write_cells();
            collides = self.all.iter().enumerate().any(|(number, kmer)| self.number(kmer.key) != number);
        }
        Some(number)
    }

    fn write_cells(&mut self) {
        for number in 0..self.all.len() {
            let cell = self.cell(self.all[number].key);
            self.cells[cell] = number as u16;
        }
    }

    /// Adds the k-mers and counts of `other`, unless the table gives up.
    pub fn merge(mut self, other: &Self) -> Option<Self> {
        for kmer in &other.all {
            let counts = self.counts(kmer.key)?;
            *counts = [counts[0] + kmer.counts[0], counts[1] + kmer.counts[1]];
        }
        Some(self)
    }

    /// Numbers the k-mers in ascending order.
    pub fn sort(&mut self) {
        self.all.sort_unstable_by_key(|kmer| kmer.key);
        self.write_cells();
        for (number, kmer) in (0..).zip(&self.all) {
            self.of_byte[(kmer.key >> 56) as usize] = number;
        }
    }
}
