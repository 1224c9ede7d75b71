//! A sorted set of positions that finds a successor in O(1).
//!
//! A directory counts the positions before each multiple of `2^shift`, about `8 tau`. It is small enough to
//! stay in the cache. Interpolation within a bucket then nearly always lands beside the successor, so a
//! search has one cache miss; otherwise it bisects the bucket's O(1) positions.

use crate::base::{Job, Uint, memory};
use crate::error::{Error, Result, ensure};
use crate::simd::{Kernels, Portable};
use crate::sys::Array;

/// A bucket has up to this many times `tau` symbols, and more than half as many.
const TAUS_PER_BUCKET: usize = 8;

pub(crate) struct Positions<'a, P> {
    pub values: Array<'a, P>,
    pub directory: Array<'a, P>,
    pub shift: u32,
}

/// The length of the directory for a text of `length` symbols.
pub(crate) fn directory_len(length: usize, shift: u32) -> usize {
    (length >> shift) + 1
}

pub(crate) fn directory_shift(tau: usize) -> u32 {
    (tau.ilog2() + TAUS_PER_BUCKET.ilog2()).min(63)
}

impl<P: Uint> Positions<'_, P> {
    pub fn new(job: Job, values: &[P], length: usize, tau: usize) -> Result<Self> {
        let shift = directory_shift(tau);
        let mut directory = memory::large_zeros(directory_len(length, shift))?;
        job.uncounted().for_chunks(&mut directory, |start, chunk| {
            let mut before = values.partition_point(|x| x.get() >> shift < start);
            for (bucket, slot) in (start..).zip(chunk) {
                before += values[before..].iter().take_while(|x| x.get() >> shift < bucket).count();
                *slot = P::new(before);
            }
            Ok(())
        })?;
        Ok(Self { values: copy(job, values)?, directory: directory.into(), shift })
    }

    /// A copy to build on. Stored positions may be anything, so they must prove to ascend within the text.
    pub fn checked_copy(&self, job: Job, length: usize) -> Result<Self> {
        let values = copy(job, &self.values)?;
        for (at, position) in values.iter().enumerate() {
            job.poll(at)?;
            ensure(position.get() < values.get(at + 1).map_or(length, |next| next.get()), Error::Damaged)?;
        }
        Ok(Self { values, directory: copy(job, &self.directory)?, shift: self.shift })
    }

    /// The index of the first position at or after `position`, or the number of positions.
    #[inline(always)]
    pub fn successor(&self, position: usize) -> usize {
        let near = || {
            let start = self.guess(position)?;
            let eight = self.eight(start)?;
            (eight[0].get() < position && position <= eight[7].get())
                .then(|| start + Portable.last_up_to(eight, P::new(position - 1)) + 1)
        };
        near().unwrap_or_else(|| self.bisect(position))
    }

    /// Where the eight positions start that are likely to surround `position`. It may be out of bounds.
    #[inline(always)]
    pub fn guess(&self, position: usize) -> Option<usize> {
        let bucket = P::trim(position.wrapping_shr(self.shift));
        let (end, start) = (self.directory.get(bucket + 1)?.get(), self.directory[bucket].get());
        // The way through the bucket, as a fraction of 2^64.
        let within = position.wrapping_shl(self.shift.wrapping_neg());
        let passed = ((end.wrapping_sub(start) as u128 * within as u128) >> 64) as usize;
        Some(P::trim(start.wrapping_add(passed).wrapping_sub(4)))
    }

    #[inline(always)]
    pub fn eight(&self, start: usize) -> Option<&[P; 8]> {
        self.values.get(start..start + 8)?.first_chunk()
    }

    #[inline(never)]
    fn bisect(&self, position: usize) -> usize {
        let entry = |at: usize| self.directory.get(at).map_or(self.values.len(), |before| before.get());
        let (start, end) = (entry(position >> self.shift), entry((position >> self.shift) + 1));
        self.values
            .get(start..end)
            .map_or(self.values.len(), |values| start + values.partition_point(|x| x.get() < position))
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.values) + size_of_val(&*self.directory)
    }
}

fn copy<'a, P: Uint>(job: Job, words: &[P]) -> Result<Array<'a, P>> {
    job.tabulate(words.len(), |at| words[at]).map(Array::from)
}
