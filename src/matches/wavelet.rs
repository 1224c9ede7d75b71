//! A wavelet matrix: for a sequence of integers, the values in a range of indexes that lie in a range of values.
//!
//! Level 0 holds the highest bit of each value. Each later level holds the next bit, after the values whose last bit
//! was 0 have moved to the front in their order. So a range of indexes leads to two ranges on the next level, by
//! counting ones. That takes 2 bits for each bit of the values, and O(levels) time for the first value and each
//! further one.
//!
//! Stored cells may hold anything. A search then visits fewer than `2^(levels + 1)` nodes.

use std::hint::select_unpredictable;
use std::ops::Range;

use crate::base::{CHUNK, Job, LargeArray, Tally, Uint, memory, work};
use crate::error::Result;
use crate::sys::{Array, Scatter};

/// The indexes whose bits share one word, and one count of the ones before them.
const CELL: usize = u64::BITS as usize;

pub(crate) struct Wavelet<'a> {
    /// For each level and each 64 indexes: the ones before them, and their bits.
    pub cells: Array<'a, [u64; 2]>,
    pub levels: usize,
    pub len: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Direction {
    Ascending,
    Descending,
}

/// The cells of one level, for `len` values.
pub(crate) fn level_len(len: usize) -> usize {
    len / CELL + 1
}

impl Wavelet<'_> {
    pub fn none() -> Self {
        Self { cells: Vec::new().into(), levels: 0, len: 0 }
    }

    /// For `values` below `2^levels`.
    pub fn build<P: Uint>(job: Job, mut values: LargeArray<P>, levels: usize) -> Result<Self> {
        let len = values.len();
        let mut cells = memory::large_zeros::<[u64; 2]>(levels * level_len(len))?;
        let mut moved = memory::large_zeros::<P>(len)?;
        for (level, cells) in cells.chunks_mut(level_len(len)).enumerate() {
            Self::build_level(job, &values, levels - 1 - level, cells, &mut moved)?;
            std::mem::swap(&mut values, &mut moved);
            work::count(len);
        }
        Ok(Self { cells: cells.into(), levels, len })
    }

    /// Fills the `cells` of one level with this `bit` of `values`, and writes their order on the next level to `moved`.
    fn build_level<P: Uint>(
        job: Job,
        values: &[P],
        bit: usize,
        cells: &mut [[u64; 2]],
        moved: &mut [P],
    ) -> Result<()> {
        let bit_of = move |value: &P| value.get() >> bit & 1;
        let tally = Tally::count(job, values.len(), job.threads, 2, |share, counts| {
            values[share].chunks(CHUNK).try_for_each(|values| {
                let ones: usize = values.iter().map(bit_of).sum();
                counts[0] += values.len() - ones;
                counts[1] += ones;
                job.tick(0)
            })
        })?;
        let all_zeros = tally.size(0);
        // A last cell that has no values keeps this count.
        cells[values.len() / CELL][0] = tally.size(1) as u64;
        let out = (Scatter::new(cells.as_flattened_mut()), Scatter::new(moved));
        tally.scatter(job, 0..2, |share, places| {
            let (cells, moved) = out;
            let (mut next_zero, mut next_one) = (places[0], places[1]);
            for (cell, values) in (share.start / CELL..).zip(values[share].chunks(CELL)) {
                cells.set(2 * cell, (next_one - all_zeros) as u64);
                let mut bits = 0;
                for (index, value) in values.iter().enumerate() {
                    let bit = bit_of(value);
                    bits |= (bit as u64) << index;
                    moved.set(select_unpredictable(bit == 1, next_one, next_zero), *value);
                    (next_zero, next_one) = (next_zero + 1 - bit, next_one + bit);
                }
                cells.set(2 * cell + 1, bits);
                job.poll(cell * CELL + CELL - 1)?;
            }
            Ok(())
        })
    }

    /// The number of ones before `index` on a level.
    #[inline(always)]
    fn ones(&self, level: usize, index: usize) -> usize {
        let cell = self.cells.get(level * level_len(self.len) + index / CELL);
        let [before, bits] = cell.copied().unwrap_or_default();
        let within = (bits & !(u64::MAX << (index % CELL))).count_ones();
        (before.wrapping_add(within.into()) as usize).min(index)
    }

    /// Where the values at `indexes` lie on the next level: those whose bit is 0 on this one, and the others.
    #[inline(always)]
    fn split(&self, level: usize, indexes: Range<usize>) -> [Range<usize>; 2] {
        work::count(1);
        let ones = self.ones(level, indexes.start)..self.ones(level, indexes.end);
        let all_zeros = self.len - self.ones(level, self.len);
        [indexes.start - ones.start..indexes.end - ones.end, all_zeros + ones.start..all_zeros + ones.end]
    }

    /// How many of the values at `indexes` are below `bound`.
    pub fn count_below(&self, mut indexes: Range<usize>, bound: usize) -> usize {
        if bound >> self.levels > 0 {
            return indexes.len();
        }
        let mut count = 0_usize;
        for level in 0..self.levels {
            let [zeros, ones] = self.split(level, indexes);
            let is_one = bound >> (self.levels - 1 - level) & 1 == 1;
            count += if is_one { zeros.len() } else { 0 };
            indexes = if is_one { ones } else { zeros };
        }
        count
    }

    /// Calls `visit` with each distinct value at `indexes` that lies in `values`, in order, until it fails.
    pub fn each<E>(
        &self,
        indexes: Range<usize>,
        values: &Range<usize>,
        direction: Direction,
        visit: &mut dyn FnMut(usize) -> std::result::Result<(), E>,
    ) -> std::result::Result<(), E> {
        self.descend(0, 0, indexes, values, direction, visit)
    }

    /// The values at `indexes` of this `level` agree with `least` in the bits of the levels above.
    fn descend<E>(
        &self,
        level: usize,
        least: usize,
        indexes: Range<usize>,
        values: &Range<usize>,
        direction: Direction,
        visit: &mut dyn FnMut(usize) -> std::result::Result<(), E>,
    ) -> std::result::Result<(), E> {
        let span = 1 << (self.levels - level);
        if indexes.is_empty() || least >= values.end || least + span <= values.start {
            return Ok(());
        }
        if level == self.levels {
            return visit(least);
        }
        let [zeros, ones] = self.split(level, indexes);
        let mut children = [(least, zeros), (least + span / 2, ones)];
        if direction == Direction::Descending {
            children.reverse();
        }
        for (least, indexes) in children {
            self.descend(level + 1, least, indexes, values, direction, visit)?;
        }
        Ok(())
    }
}
