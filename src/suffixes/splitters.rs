//! Cuts the range of keys into buckets that hold about equally many of a sample.
//!
//! A key that is common in the sample gets a bucket of its own. Finding a key's bucket takes one step without a branch
//! for each doubling of the buckets.

use std::ops::RangeInclusive;

use super::Item;
use crate::base::memory;
use crate::error::Result;

/// The sampled keys for each bucket. With this many, under 1% of the buckets get twice their share.
pub(super) const SAMPLES_PER_BUCKET: usize = 8;
/// The searches that run side by side, so that their reads overlap.
const LANES: usize = 8;

pub(super) struct Splitters {
    /// The least key of each bucket, ascending from 0.
    least: Vec<u64>,
    /// The same but the first, less 1, as a complete search tree in which node `i` has the children `2 i` and
    /// `2 i + 1`. It is filled up with the greatest key.
    tree: Vec<u64>,
}

impl Splitters {
    /// At most `most` buckets, of which one starts at `extra`. `most` is a power of two.
    pub fn new(sample: &mut [u64], most: usize, extra: u64) -> Result<Self> {
        sample.sort_unstable();
        let mut least = memory::with_capacity(most + 1)?;
        least.extend([0, extra]);
        let picks = if sample.is_empty() { 0 } else { most - usize::from(extra > 0) };
        let mut before = None;
        for key in (1..picks).map(|pick| sample[pick * sample.len() / picks]) {
            least.push(if before == Some(key) { key.saturating_add(1) } else { key });
            before = Some(key);
        }
        least.sort_unstable();
        least.dedup();
        let mut tree = memory::zeroed(least.len().next_power_of_two())?;
        let size = tree.len();
        for (node, splitter) in tree.iter_mut().enumerate().skip(1) {
            let level = node.ilog2();
            let bucket = (2 * (node - (1 << level)) + 1) * (size >> (level + 1));
            *splitter = least.get(bucket).map_or(u64::MAX, |least| least - 1);
        }
        Ok(Self { least, tree })
    }

    /// The number of buckets.
    pub fn len(&self) -> usize {
        self.least.len()
    }

    /// The keys of a bucket.
    pub fn keys(&self, bucket: usize) -> RangeInclusive<u64> {
        self.least[bucket]..=self.least.get(bucket + 1).map_or(u64::MAX, |next| next - 1)
    }

    /// Replaces the key of each item by the number of its bucket.
    #[inline(always)]
    pub fn classify(&self, items: &mut [Item]) {
        let (groups, rest) = items.as_chunks_mut::<LANES>();
        groups.iter_mut().for_each(|group| self.search(group));
        rest.iter_mut().for_each(|item| self.search(std::array::from_mut(item)));
    }

    #[inline(always)]
    fn search<const N: usize>(&self, items: &mut [Item; N]) {
        let Some(mask) = self.tree.len().checked_sub(1) else { return };
        let mut nodes = [1; N];
        for _ in 0..self.tree.len().ilog2() {
            for (node, item) in nodes.iter_mut().zip(&*items) {
                *node = 2 * *node + usize::from(self.tree[*node & mask] < item.key);
            }
            // Keeps the compiler from making slow vector gathers of these loads.
            std::sync::atomic::compiler_fence(std::sync::atomic::Ordering::SeqCst);
        }
        items.iter_mut().zip(nodes).for_each(|(item, node)| item.key = (node & mask) as u64);
    }
}
