//! What the suffix sorter asks of an index: the set's positions near a suffix, and their ranks.

use super::Index;
use crate::base::{Job, Uint};
use crate::error::Result;
use crate::partition::Schedule;
use crate::simd::{Kernels, enter, prefetch};
use crate::text::Symbols;

impl<P: Uint> Index<'_, P> {
    pub fn build_with_sources(job: Job, text: Symbols, schedule: Schedule) -> Result<Self> {
        Self::build(job, text, schedule)?.with_sources(job, text)
    }

    pub fn bytes(&self) -> usize {
        self.set.bytes() + self.ranked.bytes() + self.sources.bytes()
    }

    /// The last position of the set up to `position`, and the rank of its suffix. The set holds 0. Time: O(1).
    #[inline(always)]
    pub fn last_up_to(&self, position: usize) -> (usize, usize) {
        let at = self.set.successor(position + 1) - 1;
        (self.set.values[at].get(), self.ranked.ranks[at].get())
    }

    /// Hints at the LCP values around that rank.
    #[inline(always)]
    pub fn prefetch_lcps(&self, position: usize) {
        let rank = self.last_up_to(position).1;
        [0, 8, 24]
            .into_iter()
            .for_each(|after| prefetch(&self.ranked.lcps.values, (rank + after).wrapping_sub(8)));
    }

    /// The LCE of the set's suffixes with two different ranks.
    #[inline(always)]
    pub fn between(&self, cpu: impl Kernels, a: usize, b: usize) -> usize {
        let lcps = &self.ranked.lcps;
        match lcps.min_of_few(a.min(b) + 1, a.abs_diff(b)) {
            Some(length) => length,
            None => enter!(cpu, lcps, a, b => lcps.between(a, b)),
        }
    }

    /// The first position of the set after `position`, or `usize::MAX`. Time: O(1).
    #[inline(always)]
    pub fn first_after(&self, position: usize) -> usize {
        self.set.values.get(self.set.successor(position + 1)).map_or(usize::MAX, |next| next.get())
    }

    /// The LCE of two different positions, at most `limit`, which both suffixes reach. Their first `known` symbols
    /// agree. It compares at most `3 tau` symbols, and none before `known` or after the answer.
    #[inline(always)]
    pub fn lce_from(
        &self,
        cpu: impl Kernels,
        text: Symbols,
        [i, j]: [usize; 2],
        known: usize,
        limit: usize,
    ) -> usize {
        match self.sources.lce_in_run(i + known, j + known) {
            Some(more) => limit.min(known + more),
            None => self.walk(cpu, text, i, j, known, limit),
        }
    }
}
