//! What the string sorter moves: an item for each suffix, and ranges of the table of items.
//!
//! Invariant: the three slices of a [`Part`] have one length, and an index means the same rank in each.

use std::ops::Range;

use crate::base::Uint;
use crate::simd::Keyed;

/// How many items ahead a loop fetches the text.
pub(super) const AHEAD: usize = 24;

/// A suffix, with its key in the current round.
pub(crate) type Item<P> = Keyed<[P; 2]>;

impl<P: Uint> Item<P> {
    #[inline(always)]
    pub fn position(&self) -> usize {
        self.value[0].get()
    }

    /// The suffix's place in the order of positions.
    #[inline(always)]
    pub fn index(&self) -> usize {
        self.value[1].get()
    }
}

/// A range of the table. Its first LCP and flag belong to the boundary before it, and stay as they are.
pub(super) struct Part<'t, P> {
    pub items: &'t mut [Item<P>],
    pub lcps: &'t mut [P],
    pub tied: &'t mut [bool],
}

impl<P: Uint> Part<'_, P> {
    #[inline(always)]
    pub fn len(&self) -> usize {
        self.items.len()
    }

    pub fn split_at(self, at: usize) -> (Self, Self) {
        let (items, lcps, tied) =
            (self.items.split_at_mut(at), self.lcps.split_at_mut(at), self.tied.split_at_mut(at));
        (
            Part { items: items.0, lcps: lcps.0, tied: tied.0 },
            Part { items: items.1, lcps: lcps.1, tied: tied.1 },
        )
    }

    /// Marks `group` as tied to `depth`.
    #[inline(always)]
    pub fn leave(&mut self, group: Range<usize>, depth: usize) {
        self.lcps[group.start + 1..group.end].fill(P::new(depth));
        self.tied[group.start + 1..group.end].fill(true);
    }

    /// Clears the marks of the tied group that starts at `start`, and returns its end.
    #[inline(always)]
    pub fn reopen(&mut self, start: usize) -> usize {
        start + 1 + self.tied[start + 1..].iter_mut().map(std::mem::take).take_while(|&tied| tied).count()
    }
}
