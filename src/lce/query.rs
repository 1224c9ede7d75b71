//! One LCE query.
//!
//! It walks the set from both positions, comparing the text as it goes, until it meets an offset at which
//! both are in the set; the ranks then answer. By (a), the two walks can disagree only within `tau` of
//! the match's start or end. By (c), a step of more than `tau` is periodic on both sides, so comparing
//! `tau / 2` of it proves the rest. A query thus compares at most `3 tau` symbols and one vector.

use super::{Index, Lce};
use crate::base::{Word, each_width};
use crate::error::{Error, Result, ensure};
use crate::simd::{Kernels, dispatch};
use crate::text::Symbols;

/// The words compared before the index is consulted.
pub(super) const FIRST_WORDS: usize = 8;
/// The cache lines fetched after those, while the index is read.
pub(super) const LINES: usize = 5;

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
        if i == j {
            return limit;
        }
        let first = limit.min(FIRST_WORDS * text.per_word());
        let mut known = text.lce(k, i, j, 0, first);
        if known < first || known == limit {
            return known;
        }
        text.prefetch_lines(i, 2..LINES);
        text.prefetch_lines(j, 2..LINES);

        let (mut a, mut b, mut passed) = (self.set.successor(i), self.set.successor(j), 0);
        while let (Some(x), Some(y)) = (self.set.values.get(a), self.set.values.get(b)) {
            let (x, y) = (x.get().wrapping_sub(i), y.get().wrapping_sub(j));
            // Looked up ahead of the comparison, so that its cache misses overlap the text's.
            let beyond = if x == y { self.ranked.lce(a, b) } else { 0 };
            let target = x.min(y).min(limit);
            let proof = if target.saturating_sub(passed) > self.tau { passed + self.tau / 2 } else { target };
            if known < proof {
                known = text.lce(k, i, j, known, proof);
                if known < proof {
                    return known;
                }
            }
            if x == y || target == limit {
                return target.saturating_add(beyond).min(limit);
            }
            (known, passed) = (known.max(target), target);
            (a, b) = (a + usize::from(x < y), b + usize::from(y < x));
        }
        text.lce(k, i, j, known, limit)
    }
}
