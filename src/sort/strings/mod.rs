//! Sorts the strings at a set's positions in place, with their LCP values, as deep as it takes to name their [`Blocks`].
//!
//! Invariant: the table is a sequence of groups in their true order. The suffixes of a group agree on
//! `depth` symbols, and the LCP at each boundary between groups is known. A round (`round`) gives each
//! suffix of a group an integer key, sorts by it, and so splits the group. Large groups are cut into
//! pieces for the threads (`large`); pieces that fit in the cache are finished in one go (`small`).
//!
//! Keys pad the text with the least symbol, so an LCP may run past the end of the smaller suffix.
//! Callers cut it to that suffix's length once the order is final.

mod blocks;
mod cut;
mod first;
mod large;
mod round;
mod small;

use std::ops::Range;

pub(crate) use blocks::Blocks;

use crate::base::{Job, LargeArray, Word, memory};
use crate::error::Result;
use crate::simd::Keyed;
use crate::text::Symbols;

/// How many items ahead a loop fetches the text.
const AHEAD: usize = 24;

/// A suffix, with its key in the current round.
pub(crate) type Item<P> = Keyed<[P; 2]>;

impl<P: Word> Item<P> {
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

pub(crate) struct Table<P> {
    pub items: LargeArray<Item<P>>,
    /// The LCP with the item before; for a tied item, the depth of its group.
    pub lcps: LargeArray<P>,
    /// Whether the item is left in one group with the item before.
    pub tied: LargeArray<bool>,
}

impl<P: Word> Table<P> {
    /// Sorts the suffixes at `position(0) < ... < position(count - 1)`. A suffix is one unit of progress.
    pub fn sort(
        job: Job,
        text: Symbols,
        count: usize,
        position: impl Fn(usize) -> usize + Sync,
        blocks: Blocks<P>,
    ) -> Result<Self> {
        let (items, keys) = first::items(job, text, count, position)?;
        let mut table = Self { items, lcps: memory::large_zeros(count)?, tied: memory::large_zeros(count)? };
        large::sort(job, text, table.all(), keys, blocks)?;
        Ok(table)
    }

    /// Goes on with the tied groups.
    pub fn resume(&mut self, job: Job, text: Symbols, blocks: Blocks<P>) -> Result<()> {
        large::resume(job, text, self.all(), blocks)
    }

    fn all(&mut self) -> Part<'_, P> {
        Part { items: &mut self.items, lcps: &mut self.lcps, tied: &mut self.tied }
    }
}

/// A range of the table. Its first LCP and flag belong to the boundary before it, and stay as they are.
struct Part<'t, P> {
    items: &'t mut [Item<P>],
    lcps: &'t mut [P],
    tied: &'t mut [bool],
}

impl<P: Word> Part<'_, P> {
    #[inline(always)]
    fn len(&self) -> usize {
        self.items.len()
    }

    fn split_at(self, at: usize) -> (Self, Self) {
        let (items, lcps, tied) =
            (self.items.split_at_mut(at), self.lcps.split_at_mut(at), self.tied.split_at_mut(at));
        (
            Part { items: items.0, lcps: lcps.0, tied: tied.0 },
            Part { items: items.1, lcps: lcps.1, tied: tied.1 },
        )
    }

    /// Marks `group` as tied to `depth`.
    #[inline(always)]
    fn leave(&mut self, group: Range<usize>, depth: usize) {
        self.lcps[group.start + 1..group.end].fill(P::new(depth));
        self.tied[group.start + 1..group.end].fill(true);
    }

    /// Clears the marks of the tied group that starts at `start`, and returns its end.
    #[inline(always)]
    fn reopen(&mut self, start: usize) -> usize {
        start + 1 + self.tied[start + 1..].iter_mut().map(std::mem::take).take_while(|&tied| tied).count()
    }
}
