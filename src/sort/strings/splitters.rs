//! Divides the range of keys into buckets that hold about equally many of a sample.
//!
//! A key that is common in the sample gets a bucket of its own. Finding a key's bucket takes one step without a branch
//! for each doubling of the buckets. Where keys are evenly spread, buckets end with cells, and a table gives them at
//! once.

use std::ops::RangeInclusive;

use crate::base::memory;
use crate::error::Result;

/// The most keys that are classified in one call. It is a multiple of 64.
pub(crate) const TILE: usize = 512;
/// The sampled keys for each bucket. With this many, under 1% of the buckets get twice their share.
pub(crate) const SAMPLES_PER_BUCKET: usize = 8;
/// The searches that run side by side, so that their reads overlap.
const LANES: usize = 8;
/// A *cell* is the keys that share their highest 16 bits: eight bases.
const CELL_SHIFT: u32 = 48;
const CELLS: usize = 1 << (64 - CELL_SHIFT);
/// In the table, a cell that several buckets share.
const SHARED: u16 = u16::MAX;
/// The numbers of buckets for which a table of the cells pays.
const WITH_TABLE: RangeInclusive<usize> = 512..=CELLS / 2;

/// The most bytes of that table, for at most `buckets` buckets.
pub(crate) fn table_bytes(buckets: usize) -> usize {
    if buckets >= *WITH_TABLE.start() { 2 * CELLS } else { 0 }
}

pub(crate) struct Splitters {
    /// The least key of each bucket, ascending from 0.
    least: Vec<u64>,
    /// The same but the first, less 1, as a complete search tree in which node `i` has the children `2 i` and
    /// `2 i + 1`. It is filled up with the greatest key.
    tree: Vec<u64>,
    /// For each cell, its bucket or [`SHARED`]; or nothing.
    table: Vec<u16>,
}

impl Splitters {
    /// At most `most` buckets, of which one starts at `extra`. `most` is a power of two.
    pub fn new(sample: &mut [u64], most: usize, extra: u64) -> Result<Self> {
        sample.sort_unstable();
        let mut least = memory::with_capacity(most + 1)?;
        least.extend([0, extra]);
        let picks = if sample.is_empty() { 0 } else { most - usize::from(extra > 0) };
        let mut before = None;
        for at in (1..picks).map(|pick| pick * sample.len() / picks) {
            let key = sample[at];
            let cell = sample[at] >> CELL_SHIFT;
            // Moving to the start of the cell leaves the bucket before at least one sample.
            let moves = WITH_TABLE.contains(&most)
                && sample[at.saturating_sub(SAMPLES_PER_BUCKET - 1)] >> CELL_SHIFT < cell;
            // A key that is picked twice starts a bucket that holds no other.
            let is_common = sample.get(at + SAMPLES_PER_BUCKET) == Some(&key);
            least.push(match before.replace(key) {
                Some(before) if before == key => key.saturating_add(1),
                _ if moves && !is_common => cell << CELL_SHIFT,
                _ => key,
            });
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
        let mut table = memory::zeroed(if WITH_TABLE.contains(&most) { CELLS } else { 0 })?;
        let mut bucket = 0;
        for (cell, slot) in (0_u64..).zip(&mut table) {
            bucket += least[bucket + 1..].iter().take_while(|&&key| key <= cell << CELL_SHIFT).count();
            let is_shared = least.get(bucket + 1).is_some_and(|next| next >> CELL_SHIFT == cell);
            *slot = if is_shared { SHARED } else { bucket as u16 };
        }
        Ok(Self { least, tree, table })
    }

    /// The number of buckets.
    pub fn len(&self) -> usize {
        self.least.len()
    }

    /// The keys of a bucket.
    pub fn keys(&self, bucket: usize) -> RangeInclusive<u64> {
        self.least[bucket]..=self.least.get(bucket + 1).map_or(u64::MAX, |next| next - 1)
    }

    /// Writes the number of each item's bucket to `buckets`. There are at most [`TILE`] items.
    #[inline(always)]
    pub fn classify<T>(&self, items: &[T], key_of: impl Fn(&T) -> u64, buckets: &mut [u32; TILE]) {
        let mut places = [0_u16; TILE + LANES];
        let mut open = 0;
        let table: Option<&[u16; CELLS]> = self.table.first_chunk();
        for (at, (item, slot)) in items.iter().zip(&mut *buckets).enumerate() {
            let bucket = table.map_or(SHARED, |table| table[(key_of(item) >> CELL_SHIFT) as usize]);
            places[open % TILE] = at as u16;
            open += usize::from(bucket == SHARED);
            *slot = bucket.into();
        }
        // The last lanes repeat an item.
        let first = places[0];
        places[open..][..LANES].fill(first);
        for places in places[..open.next_multiple_of(LANES)].as_chunks::<LANES>().0 {
            let mut keys = [0; LANES];
            keys.iter_mut().zip(places).for_each(|(key, &place)| *key = key_of(&items[usize::from(place)]));
            self.search(&mut keys);
            places
                .iter()
                .zip(keys)
                .for_each(|(&place, bucket)| buckets[usize::from(place) % TILE] = bucket as u32);
        }
    }

    /// Replaces keys by their buckets.
    #[inline(always)]
    fn search(&self, keys: &mut [u64; LANES]) {
        let tree = &self.tree[..];
        let Some(mask) = tree.len().checked_sub(1) else { return };
        let mut nodes = [1; LANES];
        for _ in 0..tree.len().ilog2() {
            for (node, key) in nodes.iter_mut().zip(&*keys) {
                *node = 2 * *node + usize::from(tree[*node & mask] < *key);
                // Keeps the compiler from making slow vector gathers of these loads.
                std::sync::atomic::compiler_fence(std::sync::atomic::Ordering::SeqCst);
            }
        }
        *keys = nodes.map(|node| (node & mask) as u64);
    }
}
