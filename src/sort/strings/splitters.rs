//! Divides the range of keys into buckets that hold about equally many of a sample.
//!
//! A key that is common in the sample gets a bucket of its own. A search tree with eight children a node finds a key's
//! bucket without a branch. Where keys are evenly spread, buckets end with cells, and a table gives them at
//! once.

use std::ops::RangeInclusive;

use crate::base::memory;
use crate::error::Result;
use crate::simd::Kernels;

/// The most keys that are classified in one call. It is a multiple of 64.
pub(crate) const TILE: usize = 512;
/// The sampled keys for each bucket. With this many, under 1% of the buckets get twice their share.
pub(crate) const SAMPLES_PER_BUCKET: usize = 8;
/// The searches that run side by side, so that their reads overlap.
const LANES: usize = 8;
const CHILDREN: usize = 8;
const CHILD_BITS: u32 = CHILDREN.ilog2();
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

/// The least keys of a node's children, filled up with the greatest key. They are one vector and one cache line.
#[derive(Clone, Copy)]
#[repr(align(64))]
struct Node([u64; CHILDREN]);

/// For each level of a tree over `buckets`, from the root down, the logarithm of the buckets under one child.
fn levels(buckets: usize) -> impl Iterator<Item = u32> {
    (0..buckets.next_power_of_two().ilog2()).step_by(CHILD_BITS as usize).rev()
}

pub(crate) struct Splitters {
    /// The least key of each bucket, ascending from 0.
    least: Vec<u64>,
    /// The levels of the search tree, from the root down.
    tree: Vec<Node>,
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
        let nodes = |shift: u32| least.len().div_ceil(CHILDREN << shift);
        let mut tree = memory::with_capacity(levels(least.len()).map(nodes).sum())?;
        for shift in levels(least.len()) {
            let key = |child: usize| least.get(child << shift).copied().unwrap_or(u64::MAX);
            tree.extend(
                (0..nodes(shift)).map(|node| Node(std::array::from_fn(|at| key(CHILDREN * node + at)))),
            );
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
    pub fn classify<T>(
        &self,
        cpu: impl Kernels,
        items: &[T],
        key_of: impl Fn(&T) -> u64,
        buckets: &mut [u32; TILE],
    ) {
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
            let found = self.search(cpu, &keys);
            places
                .iter()
                .zip(found)
                .for_each(|(&place, bucket)| buckets[usize::from(place) % TILE] = bucket as u32);
        }
    }

    /// The bucket of each key.
    #[inline(always)]
    fn search(&self, cpu: impl Kernels, keys: &[u64; LANES]) -> [usize; LANES] {
        let mut rest = &self.tree[..];
        let mut found = [0; LANES];
        for shift in levels(self.len()) {
            let last_child = (self.len() - 1) >> shift;
            let (nodes, below) = rest.split_at(last_child / CHILDREN + 1);
            rest = below;
            for (node, &key) in found.iter_mut().zip(keys) {
                // The greatest key would also pass what fills up the last node.
                *node = last_child.min(CHILDREN * *node + cpu.last_up_to(&nodes[*node].0, key));
            }
        }
        found
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::simd::{Isa, Simd, dispatch};

    #[test]
    fn each_key_gets_the_bucket_that_holds_it() {
        for most in [1, 2, 8, 16, 64, 128, 512, 4096] {
            // The keys crowd in a few cells, repeat, and take in both ends of the range.
            let key = |at: u64| (at / 2).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> (at % 40);
            let mut sample = Vec::from_iter((0..7 * most as u64).map(key).chain([u64::MAX].repeat(most)));
            let splitters = Splitters::new(&mut sample, most, 0).unwrap();
            let keys = Vec::from_iter(
                sample.iter().flat_map(|key| [key.wrapping_sub(1), *key, key.wrapping_add(1)]),
            );
            for (keys, limit) in
                keys.chunks(TILE).flat_map(|keys| [(keys, Simd::Best), (keys, Simd::Portable)])
            {
                let mut buckets = [0; TILE];
                dispatch!(Isa::select(limit), cpu => splitters.classify(cpu, keys, |&key| key, &mut buckets));
                assert!(
                    keys.iter()
                        .zip(buckets)
                        .all(|(key, bucket)| splitters.keys(bucket as usize).contains(key))
                );
            }
        }
    }
}
