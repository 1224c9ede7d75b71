//! How far the string sorter compares: until all suffixes of a group have blocks of one length, and agree that far.
//!
//! A suffix's *span* is the length of the block that it starts. Planning a round takes O(1) time for each suffix.

use super::items::{AHEAD, Item};
use crate::base::{Job, Uint};
use crate::error::Result;
use crate::simd::prefetch;

/// Compare everything with the item at `pivot`, up to `limit` symbols. The first `others` items are compared to their
/// first difference instead, and the rest at least just beyond that.
pub(super) struct Comparison {
    pub pivot: usize,
    pub limit: usize,
    pub others: usize,
}

/// The blocks that the suffixes start.
#[derive(Clone, Copy)]
pub(crate) struct Blocks<'a, P> {
    /// For each suffix, in the order of positions, where its block ends. The last may have no block.
    pub ends: &'a [P],
}

impl<'a, P: Uint> Blocks<'a, P> {
    /// For blocks that reach from each position to the next.
    pub fn between(positions: &'a [P]) -> Self {
        Self { ends: positions.get(1..).unwrap_or_default() }
    }

    /// The length of the item's block, if it has one.
    #[inline(always)]
    pub(super) fn span(self, item: &Item<P>) -> Option<usize> {
        Some(self.ends.get(item.index())?.get() - item.position())
    }

    /// Hints that the item's span will be read.
    #[inline(always)]
    pub(super) fn prefetch(self, item: &Item<P>) {
        prefetch(self.ends, item.index());
    }

    /// The next comparison of a group that shares `depth` symbols, unless it is done. It reorders the group.
    ///
    /// The pivot is an item with the longest span. Inside periodic stretches that splits the group by run
    /// length in one round, with the signed lengths of Section 2 as keys.
    #[inline(always)]
    pub(super) fn plan(self, job: Job, group: &mut [Item<P>], depth: usize) -> Result<Option<Comparison>> {
        let (mut longest, mut shortest) = (0, usize::MAX);
        for at in 0..group.len() {
            job.poll(at)?;
            group.get(at + AHEAD).inspect(|ahead| self.prefetch(ahead));
            // A suffix without a block has a span that is longer than any real one, and equal to no other.
            let span = self.span(&group[at]).unwrap_or_else(|| usize::MAX / 2 - group[at].position());
            group[at].key = span as u64;
            (longest, shortest) = (longest.max(span), shortest.min(span));
        }
        let mut others = 0;
        if shortest < longest {
            for at in 0..group.len() {
                job.poll(at)?;
                let shorter = group[at].key < longest as u64;
                group.swap(others, at);
                others += usize::from(shorter);
            }
        } else if depth >= longest {
            return Ok(None);
        }
        Ok(Some(Comparison { pivot: others.midpoint(group.len()), limit: longest, others }))
    }
}
