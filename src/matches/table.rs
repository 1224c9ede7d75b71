//! A hash table from a seed to the samples of the text that may start with it.
//!
//! A bucket holds about four samples. Beside its start it has a 32-bit Bloom filter, so that most seeds that do not
//! occur cost one cache miss. The bits that a sample's number leaves free in its entry hold a tag from the hash.
//! That is 6 bytes a sample in 32-bit words.
//!
//! No result or bound rests on the hash. Each place is compared with the query, and a bucket of more than [`LIGHT`]
//! entries is never read: its samples are in the tree instead.

use std::hint::select_unpredictable;
use std::ops::Range;

use super::sampling::{LIGHT, Sampling};
use super::seeds::{Hasher, SeedShape};
use crate::base::{CHUNK, Job, LargeArray, Uint, memory, work};
use crate::error::Result;
use crate::simd::prefetch;
use crate::sys::{Array, Scatter};
use crate::text::Text;

/// The seeds that go through the stages of a look-up together.
pub(super) const BATCH: usize = 128;
/// On average. With three bits each, that many leave most of a 32-bit filter clear.
const SAMPLES_PER_BUCKET: usize = 4;
/// Most buckets have no more entries. Their tags are compared without a branch.
const USUAL_ENTRIES: usize = 8;
/// The lowest bits of a hash choose three bits of the filter. The tag comes next, and the bucket from the highest.
const FILTER_CHOICE_BITS: u32 = 15;
/// The longest tag. Stored matchers depend on it, as on the other constants of the table's layout.
const MOST_TAG_BITS: u32 = 16;
/// How many slots ahead of its next one a part's output is fetched.
const AHEAD: usize = 16;
/// The build first sorts the samples into parts of this many buckets, each of which then fits in the cache.
const PART: usize = 1 << 13;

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

fn tag_bits<P: Uint>(samples: usize) -> u32 {
    let number_bits = usize::BITS - samples.leading_zeros();
    (8 * size_of::<P>() as u32).saturating_sub(number_bits).min(MOST_TAG_BITS)
}

#[inline(always)]
fn bucket_of(hash: u64, buckets: usize) -> usize {
    ((u128::from(hash) * buckets as u128) >> 64) as usize
}

#[inline(always)]
fn filter_of(hash: u64) -> usize {
    1 << (hash % 32) | 1 << (hash / 32 % 32) | 1 << (hash / 1024 % 32)
}

#[inline(always)]
fn tag_of(hash: u64, tag_bits: u32) -> usize {
    (hash >> FILTER_CHOICE_BITS) as usize & !(usize::MAX << tag_bits)
}

impl<'a, P: Uint> SeedTable<'a, P> {
    /// Each sample is this many units of progress.
    pub const TICKS: usize = 3;

    /// `buckets` has one element more than [`bucket_count`] gives for `samples`.
    pub fn new(buckets: Array<'a, [P; 2]>, entries: Array<'a, P>, samples: usize) -> Self {
        Self { buckets, entries, tag_bits: tag_bits::<P>(samples) }
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.buckets) + size_of_val(&*self.entries)
    }

    /// Takes O(1) time for each sample and word of its seed, and 4 bytes a sample beside the result.
    pub(super) fn build(job: Job, text: &Text, sampling: Sampling, shape: SeedShape) -> Result<Self> {
        let samples = sampling.count(text.len(), sampling.step);
        let seeds = TextSeeds { text, step: sampling.step, shape };
        let Parts { mut entries, notes, starts } = Parts::<P>::sort(job, seeds, samples)?;
        let count = bucket_count(samples);
        let mut buckets = memory::large_zeros::<[P; 2]>(count + 1)?;
        buckets[count][0] = P::new(entries.len());
        let mut rest = &mut entries[..];
        let parts = buckets[..count].chunks_mut(PART).zip(starts.windows(2)).map(|(buckets, bounds)| {
            let entries = rest.split_off_mut(..bounds[1] - bounds[0]).unwrap_or_default();
            (buckets, entries, bounds[0])
        });
        job.for_each_with(parts, |copy, (buckets, entries, start)| {
            sort_part(job, buckets, entries, &notes[start..][..entries.len()], start, copy)
        })?;
        Ok(Self::new(buckets.into(), entries.into(), samples))
    }

    #[inline(always)]
    fn range_of(&self, bucket: usize) -> Range<usize> {
        self.buckets[bucket][0].get()..self.buckets[bucket + 1][0].get()
    }

    /// The numbers of the samples in heavy buckets, in no particular order.
    pub(super) fn heavy_samples(&self, job: Job) -> Result<Vec<usize>> {
        let mut samples = Vec::new();
        for bucket in 0..self.buckets.len() - 1 {
            let entries = &self.entries[self.range_of(bucket)];
            if entries.len() > LIGHT {
                memory::extend(&mut samples, entries.iter().map(|entry| entry.get() >> self.tag_bits))?;
            }
            job.poll(bucket)?;
        }
        Ok(samples)
    }

    /// Hints that `hash` will be looked up.
    #[inline(always)]
    pub(super) fn prefetch(&self, hash: u64) {
        prefetch(&self.buckets, bucket_of(hash, self.buckets.len() - 1));
    }

    /// Looks up as many as [`BATCH`] hashes, in order. `found` gets the index of one, and the number of each sample
    /// that may have its seed, or else `None` if its bucket is heavy.
    #[inline(always)]
    pub(super) fn look_up(
        &self,
        hashes: &[u64],
        mut found: impl FnMut(usize, Option<usize>) -> Result<()>,
    ) -> Result<()> {
        let buckets = &self.buckets[..self.buckets.len() - 1];
        let mut admitted = [0_u8; BATCH];
        let mut count = 0;
        for (index, &hash) in hashes.iter().enumerate() {
            let [start, filter] = buckets[bucket_of(hash, buckets.len())].map(P::get);
            let is_admitted = filter_of(hash) & !filter == 0;
            let start = select_unpredictable(is_admitted, start, 0);
            prefetch(&self.entries, start);
            prefetch(&self.entries, start.wrapping_add(USUAL_ENTRIES - 1));
            admitted[count % BATCH] = index as u8;
            count += usize::from(is_admitted);
        }
        for index in admitted[..count].iter().map(|&index| usize::from(index)) {
            let range = self.range_of(bucket_of(hashes[index], buckets.len()));
            if range.len() > LIGHT {
                found(index, None)?;
                continue;
            }
            work::count(range.len());
            let entries = self.entries.get(range.start..).unwrap_or_default();
            let mut tagged = self.tagged(entries, range.len(), hashes[index]);
            while tagged != 0 {
                found(index, Some(entries[tagged.trailing_zeros() as usize].get() >> self.tag_bits))?;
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

/// The seeds of a text.
#[derive(Clone, Copy)]
struct TextSeeds<'s> {
    text: &'s Text<'s>,
    step: usize,
    shape: SeedShape,
}

impl TextSeeds<'_> {
    /// Calls `visit` with the number and the hash of each of `samples` whose seed lies within a record.
    #[inline(always)]
    fn each(self, job: Job, samples: Range<usize>, mut visit: impl FnMut(usize, u64)) -> Result<()> {
        const STRETCH: usize = 4 * BATCH;
        let Self { text, step, shape } = self;
        let mut hasher = Hasher::default();
        let mut hashes = [0; STRETCH];
        let mut unreported = 0;
        for first in samples.clone().step_by(STRETCH) {
            let hashes = &mut hashes[..STRETCH.min(samples.end - first)];
            hasher.hash(shape, text.symbols().from(first * step), step, hashes.len(), |index, hash| {
                hashes[index] = hash
            })?;
            let span = (hashes.len() - 1) * step + shape.length;
            let all_within = text.cut(first * step, span) == span;
            for (sample, &hash) in (first..).zip(&*hashes) {
                if all_within || text.cut(sample * step, shape.length) == shape.length {
                    visit(sample, hash);
                }
            }
            unreported += hashes.len();
            if unreported >= CHUNK {
                job.tick(std::mem::take(&mut unreported))?;
            }
        }
        job.tick(unreported)
    }
}

/// The entries in the order of their parts, and otherwise of their samples.
struct Parts<P> {
    entries: LargeArray<P>,
    /// For each entry, its bucket within the part, and below that the hash's choice of filter bits.
    notes: LargeArray<u32>,
    /// Where each part starts, and where the last ends.
    starts: Vec<usize>,
}

impl<P: Uint> Parts<P> {
    fn sort(job: Job, seeds: TextSeeds, samples: usize) -> Result<Self> {
        let buckets = bucket_count(samples);
        let parts = buckets.div_ceil(PART);
        let share = samples.div_ceil(job.threads).max(CHUNK);
        let share_of = |index: usize| index * share..samples.min(index * share + share);
        // For each thread's share and each part: first a count, and then the next slot. Rows share no cache line.
        let row = parts + 64 / size_of::<usize>();
        let mut slots = memory::zeroed::<usize>(samples.div_ceil(share) * row)?;
        job.for_each_with(slots.chunks_mut(row).enumerate(), |(), (index, counts)| {
            seeds.each(job, share_of(index), |_, hash| counts[bucket_of(hash, buckets) / PART] += 1)
        })?;
        let mut starts = memory::zeroed(parts + 1)?;
        for part in 0..parts {
            let mut next = starts[part];
            slots.chunks_mut(row).for_each(|slots| next += std::mem::replace(&mut slots[part], next));
            starts[part + 1] = next;
        }
        let mut entries = job.resident_zeros::<P>(starts[parts])?;
        let mut notes = job.resident_zeros::<u32>(starts[parts])?;
        let out = (Scatter::new(&mut entries), Scatter::new(&mut notes));
        job.for_each_with(slots.chunks_mut(row).enumerate(), |(), (index, slots)| {
            let (entries, notes) = out;
            let tag_bits = tag_bits::<P>(samples);
            seeds.each(job, share_of(index), move |sample, hash| {
                let bucket = bucket_of(hash, buckets);
                let slot = slots[bucket / PART];
                slots[bucket / PART] += 1;
                entries.set(slot, P::new(sample << tag_bits | tag_of(hash, tag_bits)));
                let choice = hash as u32 % (1 << FILTER_CHOICE_BITS);
                notes.set(slot, ((bucket % PART) as u32) << FILTER_CHOICE_BITS | choice);
                entries.prefetch(slot + AHEAD);
                notes.prefetch(slot + AHEAD);
            })
        })?;
        Ok(Self { entries, notes, starts })
    }
}

/// Sorts the entries of one part, which begin at `start`, by bucket, and fills in those buckets.
fn sort_part<P: Uint>(
    job: Job,
    buckets: &mut [[P; 2]],
    entries: &mut [P],
    notes: &[u32],
    start: usize,
    copy: &mut Vec<P>,
) -> Result<()> {
    for notes in notes.chunks(CHUNK) {
        for &note in notes {
            let [count, filter] = &mut buckets[(note >> FILTER_CHOICE_BITS) as usize];
            *count = P::new(count.get() + 1);
            *filter = P::new(filter.get() | filter_of(note.into()));
        }
        job.tick(notes.len())?;
    }
    let mut end = start;
    for [count, _] in &mut *buckets {
        end += count.get();
        *count = P::new(end);
    }
    copy.clear();
    memory::extend(copy, entries.iter().copied())?;
    // Filling each bucket from its end leaves its start in place of its end.
    for (copies, notes) in copy.chunks(CHUNK).zip(notes.chunks(CHUNK)).rev() {
        for (&entry, &note) in copies.iter().zip(notes).rev() {
            let [next, _] = &mut buckets[(note >> FILTER_CHOICE_BITS) as usize];
            *next = P::new(next.get() - 1);
            entries[next.get() - start] = entry;
        }
        job.tick(0)?;
    }
    Ok(())
}
