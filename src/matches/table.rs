//! A hash table from a seed to the samples of the text that may start with it.
//!
//! A bucket holds about four samples. Beside its start it has a 32-bit Bloom filter, so that most seeds that do not
//! occur cost one cache miss. The bits that a sample's number leaves free in its entry hold a tag from the hash.
//! That is 6 bytes a sample in 32-bit words.
//!
//! No result or bound rests on the hash. Each place is compared with the query, and the samples of a heavy bucket are
//! in the tree too.

use std::hint::select_unpredictable;
use std::ops::Range;

use crate::base::{Uint, work};
use crate::error::Result;
use crate::simd::prefetch;
use crate::sys::Array;

/// The seeds that go through the stages of a look-up together.
pub(super) const BATCH: usize = 128;
/// A look-up reads a bucket of up to this many entries. One with more is *large*.
pub(super) const SMALL: usize = 16;
/// On average. With three bits each, that many leave most of a 32-bit filter clear.
const SAMPLES_PER_BUCKET: usize = 4;
/// Most buckets have no more entries. Their tags are compared without a branch.
const USUAL_ENTRIES: usize = 8;
/// The lowest bits of a hash choose three bits of the filter. The tag comes next, and the bucket from the highest.
pub(super) const FILTER_CHOICE_BITS: u32 = 15;
/// The longest tag. Stored matchers depend on it, as on the other constants of the table's layout.
const MOST_TAG_BITS: u32 = 16;

/// What a look-up finds for a seed.
#[derive(Clone, Copy)]
pub(super) enum Found {
    /// The number of a sample that may have the seed. A small bucket gives any number of these.
    Sample(usize),
    /// The size of a large bucket, which was not read.
    Large(usize),
}

pub(crate) struct SeedTable<'a, P> {
    /// For each bucket, and one more: where its entries start, and its filter.
    pub buckets: Array<'a, [P; 2]>,
    /// A sample's number, and below it the tag. They ascend in each bucket.
    pub entries: Array<'a, P>,
    tag_bits: u32,
}

/// The number of buckets for the samples of a text.
pub(crate) fn bucket_count(samples: usize) -> usize {
    samples / SAMPLES_PER_BUCKET + 1
}

pub(super) fn tag_bits<P: Uint>(samples: usize) -> u32 {
    let number_bits = usize::BITS - samples.leading_zeros();
    (8 * size_of::<P>() as u32).saturating_sub(number_bits).min(MOST_TAG_BITS)
}

#[inline(always)]
pub(super) fn bucket_of(hash: u64, buckets: usize) -> usize {
    ((u128::from(hash) * buckets as u128) >> 64) as usize
}

#[inline(always)]
pub(super) fn filter_of(hash: u64) -> usize {
    1 << (hash % 32) | 1 << (hash / 32 % 32) | 1 << (hash / 1024 % 32)
}

#[inline(always)]
pub(super) fn tag_of(hash: u64, tag_bits: u32) -> usize {
    (hash >> FILTER_CHOICE_BITS) as usize & !(usize::MAX << tag_bits)
}

impl<'a, P: Uint> SeedTable<'a, P> {
    /// `buckets` has one element more than [`bucket_count`] gives for `samples`.
    pub fn new(buckets: Array<'a, [P; 2]>, entries: Array<'a, P>, samples: usize) -> Self {
        Self { buckets, entries, tag_bits: tag_bits::<P>(samples) }
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.buckets) + size_of_val(&*self.entries)
    }

    #[inline(always)]
    pub(super) fn bucket_count(&self) -> usize {
        self.buckets.len() - 1
    }

    #[inline(always)]
    pub(super) fn bucket_of(&self, hash: u64) -> usize {
        bucket_of(hash, self.bucket_count())
    }

    /// The indexes of a bucket's entries.
    #[inline(always)]
    pub(super) fn entries_of(&self, bucket: usize) -> Range<usize> {
        self.buckets[bucket][0].get()..self.buckets[bucket + 1][0].get().min(self.entries.len())
    }

    #[inline(always)]
    pub(super) fn sample_of(&self, entry: P) -> usize {
        entry.get() >> self.tag_bits
    }

    /// The number of the sample in the entry at `index`, if that has the tag of `hash`.
    #[inline(always)]
    pub(super) fn sample_if_tagged(&self, index: usize, hash: u64) -> Option<usize> {
        let entry = *self.entries.get(index)?;
        (entry.get() & !(usize::MAX << self.tag_bits) == tag_of(hash, self.tag_bits))
            .then(|| self.sample_of(entry))
    }

    /// Hints that `hash` will be looked up.
    #[inline(always)]
    pub(super) fn prefetch(&self, hash: u64) {
        prefetch(&self.buckets, self.bucket_of(hash));
    }

    /// Looks up as many as [`BATCH`] hashes, in order. `found` gets the index of one, and what it found.
    #[inline(always)]
    pub(super) fn look_up(
        &self,
        hashes: &[u64],
        mut found: impl FnMut(usize, Found) -> Result<()>,
    ) -> Result<()> {
        let buckets = &self.buckets[..self.buckets.len() - 1];
        let mut admitted = [0_u8; BATCH];
        let mut count = 0;
        for (index, &hash) in hashes.iter().enumerate() {
            let bucket = bucket_of(hash, buckets.len());
            let [start, filter] = buckets[bucket].map(P::get);
            let is_admitted = filter_of(hash) & !filter == 0;
            let start = select_unpredictable(is_admitted, start, 0);
            // The bucket ends where the next one starts, which can be in the next cache line.
            prefetch(buckets, bucket + usize::from(is_admitted));
            prefetch(&self.entries, start);
            prefetch(&self.entries, start.wrapping_add(USUAL_ENTRIES - 1));
            admitted[count % BATCH] = index as u8;
            count += usize::from(is_admitted);
        }
        for index in admitted[..count].iter().map(|&index| usize::from(index)) {
            let range = self.entries_of(self.bucket_of(hashes[index]));
            if range.len() > SMALL {
                found(index, Found::Large(range.len()))?;
                continue;
            }
            work::count(range.len());
            let entries = self.entries.get(range.start..).unwrap_or_default();
            let mut tagged = self.tagged(entries, range.len(), hashes[index]);
            while tagged != 0 {
                found(index, Found::Sample(self.sample_of(entries[tagged.trailing_zeros() as usize])))?;
                tagged &= tagged - 1;
            }
        }
        Ok(())
    }

    /// A bit for each of the first `len` of `entries`, set where it has the tag of `hash`.
    #[inline(always)]
    fn tagged(&self, entries: &[P], len: usize, hash: u64) -> u64 {
        let tag = tag_of(hash, self.tag_bits);
        let tag_mask = !(usize::MAX << self.tag_bits);
        let mark = |marks: u64, entry: &P| 2 * marks + u64::from(entry.get() & tag_mask == tag);
        match entries.first_chunk::<USUAL_ENTRIES>() {
            Some(lanes) if len <= USUAL_ENTRIES => lanes.iter().rfold(0, mark) & !(u64::MAX << len),
            _ => entries.iter().take(len).rfold(0, mark),
        }
    }
}
