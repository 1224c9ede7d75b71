//! Builds the table of seeds, by two counting sorts: of the samples into parts, and of each part into its buckets.

use std::ops::Range;

use super::sampling::Sampling;
use super::seeds::{Hasher, SeedShape};
use super::table::{
    BATCH, FILTER_CHOICE_BITS, SeedTable, bucket_count, bucket_of, filter_of, tag_bits, tag_of,
};
use crate::base::{CHUNK, Job, LargeArray, Tally, Uint, memory};
use crate::error::Result;
use crate::sys::Scatter;
use crate::text::Text;

/// How many slots ahead of its next one a part's output is fetched.
const AHEAD: usize = 16;
/// The build first sorts the samples into parts of this many buckets, each of which then fits in the cache.
const PART: usize = 1 << 13;

impl<P: Uint> SeedTable<'_, P> {
    /// Each sample is this many units of progress.
    pub const TICKS: usize = 3;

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
        let tally = Tally::count(job, samples, job.threads, parts, |samples, counts| {
            seeds.each(job, samples, |_, hash| counts[bucket_of(hash, buckets) / PART] += 1)
        })?;
        let mut starts = memory::zeroed(parts + 1)?;
        (0..parts).for_each(|part| starts[part + 1] = starts[part] + tally.size(part));
        let mut entries = job.resident_zeros::<P>(starts[parts])?;
        let mut notes = job.resident_zeros::<u32>(starts[parts])?;
        let out = (Scatter::new(&mut entries), Scatter::new(&mut notes));
        tally.scatter(job, 0..parts, |share, slots| {
            let (entries, notes) = out;
            let tag_bits = tag_bits::<P>(samples);
            seeds.each(job, share, move |sample, hash| {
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
    memory::reserve(copy, entries.len())?;
    for entries in entries.chunks(CHUNK) {
        copy.extend_from_slice(entries);
        job.tick(0)?;
    }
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
