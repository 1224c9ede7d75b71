//! A sorted set of positions that finds a successor in O(1).
//!
//! A directory counts the positions before each multiple of `2^shift`, about `tau / 2`. So few positions
//! fit between two multiples that a scan finishes the search.

use crate::base::{Job, Word, memory};
use crate::error::{Error, Result, ensure};
use crate::simd::prefetch;
use crate::sys::Array;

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
    tau.ilog2() - 1
}

impl<P: Word> Positions<'_, P> {
    pub fn new(job: Job, values: &[P], length: usize, tau: usize) -> Result<Self> {
        let shift = directory_shift(tau);
        let mut directory = memory::zeroed(directory_len(length, shift))?;
        job.uncounted().for_chunks(&mut directory, |start, chunk| {
            let mut before = values.partition_point(|x| x.get() >> shift < start);
            for (bucket, slot) in (start..).zip(chunk) {
                before += count_below(&values[before..], bucket << shift);
                *slot = P::new(before);
            }
            Ok(())
        })?;
        Ok(Self { values: copy(job, values)?, directory: directory.into(), shift })
    }

    /// A copy to build on. Stored positions may be anything, so they must prove to ascend within the text.
    pub fn checked_copy(&self, job: Job, length: usize) -> Result<Self> {
        let values = copy(job, &self.values)?;
        let inside = values.last().is_none_or(|last| last.get() < length);
        ensure(inside && values.is_sorted_by(|a, b| a < b), Error::Damaged)?;
        Ok(Self { values, directory: copy(job, &self.directory)?, shift: self.shift })
    }

    /// The index of the first position at or after `position`, or the number of positions.
    #[inline(always)]
    pub fn successor(&self, position: usize) -> usize {
        let start = self.near(position);
        start + count_below(&self.values[start..], position)
    }

    /// An index at most a few before that of the successor.
    #[inline(always)]
    pub fn near(&self, position: usize) -> usize {
        self.directory
            .get(position >> self.shift)
            .map_or(usize::MAX, |start| start.get())
            .min(self.values.len())
    }

    /// Hints that [`near`](Self::near) will be asked.
    #[inline(always)]
    pub fn prefetch(&self, position: usize) {
        prefetch(&self.directory, position >> self.shift);
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.values) + size_of_val(&*self.directory)
    }
}

fn copy<'a, P: Word>(job: Job, words: &[P]) -> Result<Array<'a, P>> {
    job.tabulate(words.len(), |at| words[at]).map(Array::from)
}

/// How many of the leading `sorted` values are below `bound`: eight at a time, without a branch on each.
#[inline(always)]
fn count_below<P: Word>(sorted: &[P], bound: usize) -> usize {
    let (bound, mut count) = (P::new(bound.min(P::MAX.get())), 0);
    while let Some(eight) = sorted[count..].first_chunk::<8>() {
        let below = eight.iter().map(|&x| u32::from(x < bound)).sum::<u32>() as usize;
        count += below;
        if below < 8 {
            return count;
        }
    }
    count + sorted[count..].iter().take_while(|&&x| x < bound).count()
}
