//! Sorts the strings at a set's positions in place, with their LCP values, as deep as it takes to name their
//! [`Blocks`].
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
mod items;
mod large;
mod round;
mod small;

pub(crate) use blocks::Blocks;
pub(crate) use items::Item;
use items::Part;

use crate::base::{Job, LargeArray, Uint, memory};
use crate::error::Result;
use crate::text::Symbols;

pub(crate) struct Table<P> {
    pub items: LargeArray<Item<P>>,
    /// The LCP with the item before; for a tied item, the depth of its group.
    pub lcps: LargeArray<P>,
    /// Whether the item is left in one group with the item before.
    pub tied: LargeArray<bool>,
}

impl<P: Uint> Table<P> {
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
