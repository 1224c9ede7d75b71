//! One LCE query.
//!
//! It walks the set from both positions, comparing the text as it goes, until it meets an offset at which
//! both are in the set; the ranks then answer. By (a), the two walks can disagree only within `tau` of
//! the match's start or end. By (c), a step of more than `tau` is periodic on both sides, so comparing
//! `tau / 2` of it proves the rest. A query thus compares at most `3 tau` symbols
//! after its first scan.

use super::{Index, Lce};
use crate::base::{Word, each_width};
use crate::error::{Error, Result, ensure};
use crate::simd::{Kernels, dispatch, enter, prefetch};
use crate::text::Symbols;

/// The cache lines of each suffix that are scanned before the index is consulted. They arrive together, so
/// that costs less than the index's own cache misses.
const LINES: usize = 6;

/// The symbols in those lines.
#[inline(always)]
fn scanned(text: Symbols) -> usize {
    LINES * 8 * text.per_word()
}

impl Lce<'_> {
    /// The length of the longest common prefix of the suffixes at `i` and `j`.
    #[inline]
    pub fn query(&self, i: usize, j: usize) -> Result<usize> {
        self.query_capped(i, j, usize::MAX)
    }

    /// [`query`](Self::query), but at most `cap`. Time: O(min(cap, tau)).
    #[inline]
    pub fn query_capped(&self, i: usize, j: usize, cap: usize) -> Result<usize> {
        self.check(i, j)?;
        Ok(self.lce(i, j, cap))
    }

    #[inline(always)]
    pub(super) fn check(&self, i: usize, j: usize) -> Result<()> {
        ensure(i.max(j) <= self.text.len(), Error::Position)
    }

    #[inline(always)]
    pub(super) fn lce(&self, i: usize, j: usize, cap: usize) -> usize {
        match self.text.symbols().lce_in_word(i, j) {
            Some(length) => length.min(cap),
            None => self.long_lce(i, j, cap),
        }
    }

    #[inline(never)]
    fn long_lce(&self, i: usize, j: usize, cap: usize) -> usize {
        each_width!(&self.index, index => dispatch!(self.isa, k => index.lce(k, self.text.symbols(), i, j, cap)))
    }
}

impl<P: Word> Index<'_, P> {
    /// The LCE of `i` and `j`, at most `cap`. It ends, and stays in bounds, whatever the arrays hold.
    #[inline(always)]
    pub(super) fn lce(&self, k: impl Kernels, text: Symbols, i: usize, j: usize, cap: usize) -> usize {
        let limit = cap.min(text.len() - i.max(j));
        let first = scanned(text);
        if limit <= first || i == j {
            return if i == j { limit } else { text.lce(k, i, j, 0, limit) };
        }

        if let Some(length) = text.lce_in_lines::<LINES>(k, i, j) {
            return length;
        }
        // Nothing here is computed from the text, so among long queries the processor runs ahead, and the
        // index's cache misses overlap the scan's. Short ones never touch the index.
        let (near_a, near_b) = (self.fetch(i + first + 1), self.fetch(j + first + 1));
        let known = first;
        // Mostly, the last positions within what was scanned are at the same offset.
        let (a, b) =
            (self.set.successor_near(near_a, i + known + 1), self.set.successor_near(near_b, j + known + 1));
        if let (Some(x), Some(y)) =
            (self.set.values.get(a.wrapping_sub(1)), self.set.values.get(b.wrapping_sub(1)))
            && let offset = x.get().wrapping_sub(i)
            && (offset <= known) & (offset == y.get().wrapping_sub(j))
        {
            return offset.saturating_add(self.ranked.lce(a - 1, b - 1)).min(limit);
        }
        text.prefetch_lines(i, LINES + 1..LINES + 4);
        text.prefetch_lines(j, LINES + 1..LINES + 4);
        enter!(k, self.walk(k, text, [i, j], [a, b], known, known, limit))
    }

    /// Fetches the entries around the successor of `position`, and returns the guess at its index.
    #[inline(always)]
    pub(super) fn fetch(&self, position: usize) -> usize {
        let guess = self.set.guess(position);
        prefetch(&self.set.values, guess.wrapping_sub(4));
        prefetch(&self.set.values, guess.wrapping_add(3));
        prefetch(&self.ranked.ranks, guess.wrapping_sub(1));
        guess
    }

    /// Goes on from `known` equal symbols. `a` and `b` are the indices of the first positions that the walk has
    /// not passed, and no other lies after the offset `passed`, which is at most `known`.
    #[inline(always)]
    #[expect(clippy::too_many_arguments, reason = "it is always inlined, and the state is this plain")]
    pub(super) fn walk(
        &self,
        k: impl Kernels,
        text: Symbols,
        [i, j]: [usize; 2],
        [mut a, mut b]: [usize; 2],
        mut passed: usize,
        mut known: usize,
        limit: usize,
    ) -> usize {
        prefetch(&self.ranked.lcps.values, self.ranked.ranks.get(a).map_or(0, |rank| rank.get()));

        while let (Some(x), Some(y)) = (self.set.values.get(a), self.set.values.get(b)) {
            let (x, y) = (x.get().wrapping_sub(i), y.get().wrapping_sub(j));

            let target = x.min(y).min(limit);
            let proof = if target.saturating_sub(passed) > self.tau { passed + self.tau / 2 } else { target };
            if known < proof {
                known = text.lce(k, i, j, known, proof);
                if known < proof {
                    return known;
                }
            }
            if target == limit || i == j {
                return limit;
            }
            if x == y {
                return target.saturating_add(self.ranked.lce(a, b)).min(limit);
            }
            (known, passed) = (known.max(target), target);
            (a, b) = (a + usize::from(x < y), b + usize::from(y < x));
        }
        text.lce(k, i, j, known, limit)
    }
}
