//! The quick way through the set, in O(1) time.
//!
//! An *anchor* is a position of the set near a suffix, whose rank stands in for it. Inside a long match, the last
//! positions of the set before two like places mostly lie equally far back, by (a). Their ranks then give the LCE,
//! and prove that the match reaches those places. Where they do not, the query walks.

use super::Index;
use crate::base::Uint;
use crate::simd::{Kernels, enter, prefetch};

/// In place of an answer.
pub(super) const OPEN: usize = usize::MAX;

/// Two positions of the set, at one offset from the two suffixes of a query.
#[derive(Clone, Copy)]
pub(super) struct Anchors {
    pub ranks: (usize, usize),
    offset: isize,
}

impl<P: Uint> Index<'_, P> {
    /// Anchors at an offset of at most `known`, which may be negative, if they are quick to find.
    #[inline(always)]
    pub(super) fn anchors(&self, cpu: impl Kernels, i: usize, j: usize, known: usize) -> Option<Anchors> {
        // Both sides take each step together, which keeps few values alive at a time.
        let Self { set, ranked, .. } = self;
        let i = i + known;
        let j = j + known;
        let (a, b) = (set.guess(i)?, set.guess(j)?);
        self.prefetch_ranks(a);
        self.prefetch_ranks(b);
        let last = |start: usize, position: usize| {
            let eight = set.eight(start)?;
            let last = cpu.last_up_to(eight, P::new(position));
            Some((start + last, position.checked_sub(eight[last].get())?))
        };
        let ((a, back), (b, other)) = (last(a, i)?, last(b, j)?);
        if back != other {
            return None;
        }
        let ranks = (ranked.ranks.get(a)?.get(), ranked.ranks.get(b)?.get());
        Some(Anchors { ranks, offset: known.wrapping_sub(back) as isize })
    }

    /// Hints at the ranks in the middle of a [`guess`](crate::partition::Positions::guess).
    #[inline(always)]
    fn prefetch_ranks(&self, start: usize) {
        prefetch(&self.ranked.ranks, start + 2);
        prefetch(&self.ranked.ranks, start + 5);
    }

    /// Hints at what `anchors` reads for `position`.
    #[inline(always)]
    pub fn prefetch(&self, position: usize) {
        let start = self.set.guess(position).unwrap_or(0);
        prefetch(&self.set.values, start);
        prefetch(&self.set.values, start + 7);
        self.prefetch_ranks(start);
    }

    /// The LCE of two suffixes that agree up to their anchors. If those lie before the suffixes and their match
    /// does not reach them, this is longer than any text.
    #[inline(always)]
    pub(super) fn lce_at(&self, cpu: impl Kernels, Anchors { ranks, offset }: Anchors) -> usize {
        let lcps = &self.ranked.lcps;
        let (a, b) = ranks;
        let (low, high) = (a.min(b), a.max(b));
        // A repeat with two copies has adjacent ranks.
        let near = if high - low == 1 {
            lcps.values.get(high).map(|lcp| lcp.get())
        } else {
            lcps.min_of_few(low.wrapping_add(1), high - low)
        };
        if let Some(lcp) = near {
            return lcp.wrapping_add_signed(offset);
        }
        enter!(cpu, lcps, (a, b), offset => {
            if a == b { OPEN } else { lcps.between(a, b).wrapping_add_signed(offset) }
        })
    }
}
