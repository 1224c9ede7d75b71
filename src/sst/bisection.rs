//! Binary search over the ranks, one comparison at a time, so that a batch can interleave many.
//!
//! A search for a pattern of m symbols takes O(m + log b) time. Each comparison starts after the symbols that are
//! known to agree, give or take a constant.

use std::hint::select_unpredictable;
use std::ops::Range;

use super::tree::Tree;
use crate::base::Uint;
use crate::simd::Kernels;
use crate::text::{Symbols, Text};

/// Symbols that are cheaper to compare again than to skip by a range minimum.
pub(crate) const RESCAN: usize = 256;

/// A search in progress, or its outcome.
#[derive(Clone, Copy, Default)]
pub(crate) struct Bisection {
    /// Of the ranks compared so far, one whose suffix shares the most with the pattern, and how much.
    pub rank: usize,
    pub length: usize,
    /// The ranks that are left. If the pattern does not occur, both end as the number of lesser suffixes.
    low: usize,
    high: usize,
    /// What the pattern shares with the suffixes just outside those ranks.
    below: usize,
    above: usize,
}

impl Bisection {
    /// Starts on `ranks`, whose suffixes all share `known` symbols with the pattern.
    #[inline(always)]
    pub fn new(ranks: Range<usize>, known: usize) -> Self {
        Self {
            rank: ranks.start,
            length: known,
            low: ranks.start,
            high: ranks.end,
            below: known,
            above: known,
        }
    }

    #[inline(always)]
    pub fn is_open(&self, pattern: Symbols) -> bool {
        (self.low < self.high) & (self.length < pattern.len())
    }

    /// The rank that the next step compares.
    #[inline(always)]
    pub fn middle(&self) -> usize {
        self.low + self.high.saturating_sub(self.low + 1) / 2
    }

    /// How many symbols each suffix that is left shares with the pattern.
    #[inline(always)]
    pub fn known(&self) -> usize {
        self.below.min(self.above)
    }

    #[inline(always)]
    pub fn step<P: Uint>(&mut self, cpu: impl Kernels, text: &Text, tree: &Tree<P>, pattern: Symbols) {
        let middle = self.middle();
        let mut length = self.known();
        if self.length > length + RESCAN {
            length = self.length.min(tree.lcps.between(self.rank, middle));
        }
        let suffix = tree.prefix(text, middle, pattern.len());
        length += suffix.from(length).common_prefix(cpu, pattern.from(length));
        self.rank = select_unpredictable(length > self.length, middle, self.rank);
        self.length = self.length.max(length);
        let is_less = suffix.get(length) < pattern.get(length);
        self.low = select_unpredictable(is_less, middle + 1, self.low);
        self.below = select_unpredictable(is_less, length, self.below);
        self.high = select_unpredictable(is_less, self.high, middle);
        self.above = select_unpredictable(is_less, self.above, length);
    }

    /// The ranks that share `length` symbols with the pattern, once the search has ended.
    #[inline(always)]
    pub fn matching<P: Uint>(&self, tree: &Tree<P>, length: usize) -> Range<usize> {
        if self.length < length { self.low..self.low } else { tree.lcps.around(self.rank, length) }
    }

    /// Runs the search to its end.
    #[inline(always)]
    pub fn finish<P: Uint>(
        mut self,
        cpu: impl Kernels,
        text: &Text,
        tree: &Tree<P>,
        pattern: Symbols,
    ) -> Self {
        while self.is_open(pattern) {
            self.step(cpu, text, tree, pattern);
        }
        self
    }
}
