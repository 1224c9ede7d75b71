//! The parallel count-and-scatter: a stable counting sort in two passes, of which the caller writes the inner loops.
//!
//! The inputs are divided into *shares*, and each share has its own count for every bucket. So the threads write to places
//! that are apart, and a bucket keeps the order of the inputs whatever the threads. It takes a word for each bucket and
//! share, and as much again while it scatters.

use std::ops::Range;

use super::job::{CHUNK, Job};
use super::memory;
use super::parallel::Errand;
use crate::error::Result;

pub(crate) struct Tally {
    inputs: usize,
    /// The inputs in a share. It is a multiple of [`CHUNK`].
    share_len: usize,
    buckets: usize,
    /// For each share, the count of each bucket in it and in those before.
    counts: Vec<usize>,
}

impl Tally {
    /// Divides `0..inputs` into at most `shares` ranges, which start at multiples of [`CHUNK`]. For each, `count` adds to
    /// the counts of the `buckets`, of which there is at least one. It is the caller's to look at the job.
    pub fn count(
        job: Job,
        inputs: usize,
        shares: usize,
        buckets: usize,
        count: impl Fn(Range<usize>, &mut [usize]) -> Result<()> + Sync,
    ) -> Result<Self> {
        let share_len = inputs.div_ceil(shares).max(1).next_multiple_of(CHUNK);
        let mut counts = memory::zeroed(inputs.div_ceil(share_len) * buckets)?;
        let tally = Self { inputs, share_len, buckets, counts: Vec::new() };
        job.for_each_with(counts.chunks_mut(buckets).enumerate(), |(), (share, counts)| {
            count(tally.share(share), counts)
        })?;
        let mut rows = counts.chunks_mut(buckets);
        let mut before = rows.next().unwrap_or_default();
        for row in rows {
            row.iter_mut().zip(&*before).for_each(|(count, before)| *count += before);
            before = row;
            job.tick(0)?;
        }
        Ok(Self { counts, ..tally })
    }

    fn share(&self, share: usize) -> Range<usize> {
        share * self.share_len..self.inputs.min((share + 1) * self.share_len)
    }

    /// The count of each bucket, or none if there are no inputs.
    fn sizes(&self) -> &[usize] {
        &self.counts[self.counts.len().saturating_sub(self.buckets)..]
    }

    /// The count of one bucket.
    pub fn size(&self, bucket: usize) -> usize {
        self.sizes().get(bucket).copied().unwrap_or(0)
    }

    /// The count of all buckets.
    pub fn total(&self) -> usize {
        self.sizes().iter().sum()
    }

    /// Calls `place` with each range that was counted, and with that range's first place in each of `buckets`. These
    /// are not empty, and lie end to end from place 0 on.
    pub fn scatter(
        &self,
        job: Job,
        buckets: Range<usize>,
        place: impl Fn(Range<usize>, &mut [usize]) -> Result<()> + Sync,
    ) -> Result<()> {
        self.scatter_beside(job, &mut || Ok(()), buckets, place)
    }

    /// The same, while the calling thread first runs its `errand`.
    pub fn scatter_beside(
        &self,
        job: Job,
        errand: Errand,
        buckets: Range<usize>,
        place: impl Fn(Range<usize>, &mut [usize]) -> Result<()> + Sync,
    ) -> Result<()> {
        let shares = self.counts.len() / self.buckets;
        let mut places = memory::zeroed::<usize>(shares * buckets.len())?;
        job.for_each_beside(errand, places.chunks_mut(buckets.len()).enumerate(), |(), (share, places)| {
            let earlier = share.checked_sub(1).map(|before| &self.counts[before * self.buckets..]);
            let mut start = 0;
            for (slot, bucket) in places.iter_mut().zip(buckets.clone()) {
                *slot = start + earlier.map_or(0, |counts| counts[bucket]);
                start += self.size(bucket);
            }
            place(self.share(share), places)
        })
    }
}
