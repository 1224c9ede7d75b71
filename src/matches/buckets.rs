//! A list of the table's buckets above some size, from which the build takes their samples.

use bytemuck::Zeroable;

use super::table::SeedTable;
use crate::base::{CHUNK, Job, LargeArray, Uint, memory};
use crate::error::Result;

pub(super) struct BucketList {
    /// They ascend.
    pub buckets: Vec<usize>,
    /// For each of them, and one more, the entries of those before.
    pub starts: Vec<usize>,
}

impl BucketList {
    /// The buckets of more than `size` entries.
    pub fn above<P: Uint>(job: Job, table: &SeedTable<P>, size: usize) -> Result<Self> {
        let count = table.bucket_count();
        let mut found = memory::with_capacity(count.div_ceil(CHUNK))?;
        found.resize_with(count.div_ceil(CHUNK), Vec::new);
        job.for_each_with(found.iter_mut().enumerate(), |(), (chunk, found)| {
            let buckets = chunk * CHUNK..count.min((chunk + 1) * CHUNK);
            let mut large = buckets.filter(|&bucket| table.entries_of(bucket).len() > size);
            large.try_for_each(|bucket| memory::push(found, (bucket, table.entries_of(bucket).len())))
        })?;
        Self::of(job, found.iter().flatten().copied())
    }

    /// From each bucket with its size.
    fn of(job: Job, sized: impl Iterator<Item = (usize, usize)>) -> Result<Self> {
        let mut list = Self { buckets: Vec::new(), starts: memory::zeroed(1)? };
        for (bucket, size) in sized {
            let end = list.entry_count() + size;
            memory::push(&mut list.buckets, bucket)?;
            memory::push(&mut list.starts, end)?;
            job.poll(list.buckets.len())?;
        }
        Ok(list)
    }

    pub fn sizes(&self) -> impl Iterator<Item = usize> {
        self.starts.windows(2).map(|bounds| bounds[1] - bounds[0])
    }

    /// Those of these buckets that have more than `size` entries.
    pub fn only_above(&self, job: Job, size: usize) -> Result<Self> {
        Self::of(job, self.buckets.iter().copied().zip(self.sizes()).filter(|&(_, own)| own > size))
    }

    pub fn entry_count(&self) -> usize {
        self.starts[self.buckets.len()]
    }

    /// A value for each entry of these buckets, in order. `map` writes those of some samples, given their numbers.
    pub fn map_samples<P: Uint, T: Zeroable + Send>(
        &self,
        job: Job,
        table: &SeedTable<P>,
        map: impl Fn(&[usize], &mut [T]) + Sync,
    ) -> Result<LargeArray<T>> {
        let mut values = memory::large_zeros(self.entry_count())?;
        job.for_each_with(values.chunks_mut(CHUNK).enumerate(), |samples: &mut Vec<usize>, (chunk, out)| {
            let start = chunk * CHUNK;
            let first = self.starts.partition_point(|&other| other <= start) - 1;
            let mut passed = start - self.starts[first];
            samples.clear();
            for &bucket in &self.buckets[first..] {
                let entries = &table.entries[table.entries_of(bucket)][std::mem::take(&mut passed)..];
                let wanted = out.len() - samples.len();
                memory::extend(samples, entries.iter().take(wanted).map(|&entry| table.sample_of(entry)))?;
                if entries.len() >= wanted {
                    break;
                }
            }
            map(samples, out);
            Ok(())
        })?;
        Ok(values)
    }
}
