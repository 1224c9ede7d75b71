//! Range minimum over an array, and the nearest smaller value on either side.
//!
//! The array is cut into segments of 64. Row `r` of a sparse table holds, for each segment, the minimum of the
//! `2^r` segments that start there, as far as they exist. That is at most one word per value, and about a
//! fifth of one in practice. A minimum takes O(1) time, and a search O(log distance).
//!
//! Stored arrays may hold anything, so only their lengths are trusted.

use std::ops::Range;

use crate::base::{Job, LargeArray, Uint, memory};
use crate::error::Result;
use crate::sys::Array;

/// The values under one entry of the table. It has at most 64 rows, so it is no longer than the array.
const SEGMENT: usize = 64;
/// The most values that `min_of_few` takes in one step. `ZEROS_THEN_MAX` has this many of each kind.
const FEW: usize = 16;

pub(crate) struct RangeMin<'a, P> {
    pub values: Array<'a, P>,
    pub table: Array<'a, P>,
}

/// The length of the table for `len` values.
pub(crate) fn table_len(len: usize) -> usize {
    let segments = len.div_ceil(SEGMENT);
    segments * (usize::BITS - segments.leading_zeros()) as usize
}

#[inline(always)]
fn least<P: Uint>(values: &[P]) -> P {
    values.iter().fold(P::MAX, |least, &value| least.min(value))
}

impl<P: Uint> RangeMin<'_, P> {
    pub fn build(job: Job, values: LargeArray<P>) -> Result<Self> {
        let segments = values.len().div_ceil(SEGMENT);
        let mut table = memory::large_zeros(table_len(values.len()))?;
        job.uncounted().for_chunks(&mut table[..segments], |start, row| {
            row.iter_mut()
                .zip(values[start * SEGMENT..].chunks(SEGMENT))
                .for_each(|(slot, segment)| *slot = least(segment));
            Ok(())
        })?;
        for level in 1..table.len() / segments.max(1) {
            let (below, row) = table[(level - 1) * segments..].split_at_mut(segments);
            let half = 1 << (level - 1);
            for segment in 0..segments {
                row[segment] = below[segment].min(below[(segment + half).min(segments - 1)]);
            }
            job.tick(0)?;
        }
        Ok(Self { values: values.into(), table: table.into() })
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.values) + size_of_val(&*self.table)
    }

    #[inline(always)]
    fn segments(&self) -> usize {
        self.values.len().div_ceil(SEGMENT)
    }

    /// The minimum of the `2^level` segments from `segment` on.
    #[inline(always)]
    fn table_min(&self, level: u32, segment: usize) -> P {
        self.table[level as usize * self.segments() + segment]
    }

    /// The minimum of `len` values from `start` on, if they are few. Related suffixes have close ranks, and a
    /// fixed number of lanes spares them a loop and its branches.
    #[inline(always)]
    pub fn min_of_few(&self, start: usize, len: usize) -> Option<usize> {
        let padding = &P::ZEROS_THEN_MAX[FEW - (1..=FEW).contains(&len).then_some(len)?..][..FEW];
        let lanes = self.values.get(start..start.checked_add(FEW)?)?;
        Some(lanes.iter().zip(padding).fold(P::MAX, |least, (&value, &pad)| least.min(value.max(pad))).get())
    }

    /// The minimum over `range`; `P::MAX` if that is empty or out of bounds.
    #[inline(always)]
    pub fn min(&self, range: Range<usize>) -> usize {
        if let Some(least) = self.min_of_few(range.start, range.end.wrapping_sub(range.start)) {
            return least;
        }
        let Some(values) = self.values.get(range.clone()) else { return P::MAX.get() };
        if values.len() < 2 * SEGMENT {
            return least(values).get();
        }
        let (first, end) = (range.start.div_ceil(SEGMENT), range.end / SEGMENT);
        let level = (end - first).ilog2();
        let mut best = self.table_min(level, first).min(self.table_min(level, end - (1 << level)));
        if range.start < first * SEGMENT && self.table_min(0, first - 1) < best {
            best = best.min(least(&self.values[range.start..first * SEGMENT]));
        }
        if end * SEGMENT < range.end && self.table_min(0, end) < best {
            best = best.min(least(&self.values[end * SEGMENT..range.end]));
        }
        best.get()
    }

    /// For an LCP array, the length that ranks `a` and `b` share.
    #[inline(always)]
    pub fn between(&self, a: usize, b: usize) -> usize {
        self.min(a.min(b).wrapping_add(1)..a.max(b).wrapping_add(1))
    }

    /// How many of `most` segments can be passed, where `clear(level, passed)` tells whether the next
    /// `2^level` can.
    #[inline(always)]
    fn gallop(most: usize, clear: impl Fn(u32, usize) -> bool) -> usize {
        let mut passed = 0;
        let mut level = 0;
        let fits = |level: u32, passed: usize| passed + (1 << level) <= most && clear(level, passed);
        while fits(level, passed) {
            passed += 1 << level;
            level += 1;
        }
        for level in (0..level).rev() {
            passed += usize::from(fits(level, passed)) << level;
        }
        passed
    }

    /// The first index from `start` on whose value is below `bound`, or the length.
    #[inline]
    pub fn next_below(&self, start: usize, bound: usize) -> usize {
        let len = self.values.len();
        let scan = |from: usize| {
            (from..len.min((from / SEGMENT + 1) * SEGMENT)).find(|&i| self.values[i].get() < bound)
        };
        if start >= len {
            return len;
        }
        scan(start).unwrap_or_else(|| {
            let next = start / SEGMENT + 1;
            let clear = |level, passed| self.table_min(level, next + passed).get() >= bound;
            scan((next + Self::gallop(self.segments() - next, clear)) * SEGMENT).unwrap_or(len)
        })
    }

    /// The last index up to `start` whose value is below `bound`, or 0.
    #[inline]
    pub fn previous_below(&self, start: usize, bound: usize) -> usize {
        let scan =
            |from: usize| (from / SEGMENT * SEGMENT..from + 1).rfind(|&i| self.values[i].get() < bound);
        if start >= self.values.len() {
            return 0;
        }
        scan(start).unwrap_or_else(|| {
            let end = start / SEGMENT;
            let clear = |level, passed| self.table_min(level, end - passed - (1 << level)).get() >= bound;
            ((end - Self::gallop(end, clear)) * SEGMENT).checked_sub(1).and_then(scan).unwrap_or(0)
        })
    }

    /// For an LCP array, the ranks that share at least `length` symbols with `rank`.
    #[inline]
    pub fn around(&self, rank: usize, length: usize) -> Range<usize> {
        self.previous_below(rank, length)..self.next_below(rank.saturating_add(1), length)
    }
}
