//! A sorted set of positions that finds a successor in O(1).
//!
//! A directory counts the positions before each multiple of `2^shift`, about `8 tau`. It is small enough to
//! stay in the cache. Interpolation within a bucket then nearly always lands beside the successor, so a
//! search has one cache miss; otherwise it bisects the bucket's O(1) positions.

use std::{hint::select_unpredictable, ops::Range};

use crate::base::{Job, Word, memory};
use crate::error::{Error, Result, ensure};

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
    (tau.ilog2() + 3).min(63)
}

impl<P: Word> Positions<'_, P> {
    pub fn new(job: Job, values: &[P], length: usize, tau: usize) -> Result<Self> {
        let shift = directory_shift(tau);
        let mut directory = memory::zeroed(directory_len(length, shift))?;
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
        self.successor_near(self.guess(position), position)
    }

    /// [`successor`](Self::successor), given the [`guess`](Self::guess).
    #[inline(always)]
    pub fn successor_near(&self, guess: usize, position: usize) -> usize {
        let start = guess.wrapping_sub(4);
        if let Some(eight) = self.values.get(start..).and_then(|rest| rest.first_chunk::<8>())
            && eight[0].get() < position
            && position <= eight[7].get()
        {
            let step = |last: usize, by: usize| {
                select_unpredictable(eight[last + by].get() < position, last + by, last)
            };
            return start + [4, 2, 1].into_iter().fold(0, step) + 1;
        }
        self.bisect(position)
    }

    #[inline(never)]
    fn bisect(&self, position: usize) -> usize {
        let bucket = self.bucket(position);
        self.values
            .get(bucket.clone())
            .map_or(self.values.len(), |values| bucket.start + values.partition_point(|x| x.get() < position))
    }

    /// The indices of the positions that share a directory entry with `position`.
    #[inline(always)]
    fn bucket(&self, position: usize) -> Range<usize> {
        let entry = |at: usize| self.directory.get(at).map_or(self.values.len(), |before| before.get());
        entry(position >> self.shift)..entry((position >> self.shift) + 1)
    }

    /// An index that is likely to be close to that of the successor. It may be out of bounds.
    #[inline(always)]
    pub fn guess(&self, position: usize) -> usize {
        let Range { start, end } = self.bucket(position);
        let within = position & ((1 << self.shift) - 1);
        start.wrapping_add(end.wrapping_sub(start).wrapping_add(1).wrapping_mul(within) >> self.shift)
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.values) + size_of_val(&*self.directory)
    }
}

fn copy<'a, P: Word>(job: Job, words: &[P]) -> Result<Array<'a, P>> {
    job.tabulate(words.len(), |at| words[at]).map(Array::from)
}
