//! The letters of a strided selection, numbered.
//!
//! A suffix's *letter* is its first `step` symbols, or all of it if it is shorter, held as a prefix key. The selected
//! suffixes then sort as those of a text of letters do.
//!
//! Invariant: no two letters share a cell of the hash table, so finding one takes one read. A collision changes the
//! hash, a bounded number of times. After that, or with too many letters, the table gives up.

use crate::base::memory;
use crate::error::Result;

/// The most letters. It leaves room for four bases at step 4, and for the rarer letters around N.
const MOST_LETTERS: usize = 512;
/// With this many cells, about one hash in seven keeps the most letters apart.
const CELL_BITS: u32 = 16;
const CELLS: usize = 1 << CELL_BITS;
/// The hashes that are tried.
const MOST_HASHES: usize = 64;
/// 2^64 divided by the golden ratio. Its powers are the factors of the hashes.
const FACTOR: u64 = 0x9E37_79B9_7F4A_7C15;

#[derive(Clone, Copy)]
pub(in crate::suffixes) struct Letter {
    pub key: u64,
    /// The suffixes of type L and of type S that start with it.
    pub counts: [usize; 2],
}

pub(in crate::suffixes) struct Letters {
    /// In the order of their numbers.
    pub all: Vec<Letter>,
    /// The number of each letter, in its cell. The other cells hold anything.
    cells: Vec<u16>,
    factor: u64,
    hashes_tried: usize,
}

impl Letters {
    pub fn new() -> Result<Self> {
        let all = memory::with_capacity(MOST_LETTERS)?;
        Ok(Self { all, cells: memory::zeroed(CELLS)?, factor: FACTOR, hashes_tried: 1 })
    }

    #[inline(always)]
    fn cell(&self, key: u64) -> usize {
        (key.wrapping_mul(self.factor) >> (64 - CELL_BITS)) as usize
    }

    /// The number of a letter that is in the table. Another key gets any number.
    #[inline(always)]
    pub fn number(&self, key: u64) -> usize {
        self.cells[self.cell(key)].into()
    }

    /// The counts of a letter, which is added if it is new. There are none if the table gives up.
    #[inline(always)]
    pub fn counts(&mut self, key: u64) -> Option<&mut [usize; 2]> {
        let mut number = self.number(key);
        if self.all.get(number).is_none_or(|letter| letter.key != key) {
            number = self.add(key)?;
        }
        Some(&mut self.all[number].counts)
    }

    #[cold]
    fn add(&mut self, key: u64) -> Option<usize> {
        let (number, cell) = (self.all.len(), self.cell(key));
        let mut collides = self.all.get(self.number(key)).is_some_and(|other| self.cell(other.key) == cell);
        (number < MOST_LETTERS).then(|| self.all.push(Letter { key, counts: [0; 2] }))?;
        self.cells[cell] = number as u16;
        while collides {
            self.hashes_tried += 1;
            (self.hashes_tried <= MOST_HASHES).then(|| self.factor = self.factor.wrapping_mul(FACTOR))?;
            self.write_cells();
            collides = self.all.iter().enumerate().any(|(number, letter)| self.number(letter.key) != number);
        }
        Some(number)
    }

    fn write_cells(&mut self) {
        for number in 0..self.all.len() {
            let cell = self.cell(self.all[number].key);
            self.cells[cell] = number as u16;
        }
    }

    /// Adds the letters and counts of `other`, unless the table gives up.
    pub fn merge(mut self, other: &Self) -> Option<Self> {
        for letter in &other.all {
            let counts = self.counts(letter.key)?;
            *counts = [counts[0] + letter.counts[0], counts[1] + letter.counts[1]];
        }
        Some(self)
    }

    /// Numbers the letters in ascending order.
    pub fn sort(&mut self) {
        self.all.sort_unstable_by_key(|letter| letter.key);
        self.write_cells();
    }
}
