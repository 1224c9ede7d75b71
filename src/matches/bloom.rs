//! A Bloom filter over the first symbols at each indexed position of a strided tree. It spares a long query most of
//! its searches. It never rejects a seed that occurs, so it has no say in a result or in the worst case.
//!
//! It takes a byte for each indexed position, and a look-up reads one word.

use super::sampling::Sampling;
use super::seeds::{Hasher, SeedShape};
use crate::base::{LargeArray, memory};
use crate::error::Result;
use crate::simd::prefetch;
use crate::text::Symbols;

/// The most samples that go through the filter together.
pub(super) const FILTER_BATCH: usize = 256;
/// The most symbols of a seed that are hashed.
const HASHED: usize = 32;
/// A search costs as much as putting this many positions in the filter.
const POSITIONS_PER_SEARCH: usize = 16;

pub(super) struct BloomFilter {
    /// A byte for each indexed position; none if the filter lets everything through.
    words: LargeArray<u64>,
    shape: SeedShape,
    hasher: Hasher,
    hashes: [u64; FILTER_BATCH],
}

impl BloomFilter {
    /// It is built only if the number of `searches` pays for that.
    pub fn new(text: Symbols, sampling: Sampling, searches: usize) -> Result<Self> {
        let count = sampling.count(text.len(), sampling.step);
        let shape = SeedShape { length: sampling.seed.min(HASHED), bits: text.bits() };
        let mut filter =
            Self { words: Vec::new().into(), shape, hasher: Hasher::default(), hashes: [0; FILTER_BATCH] };
        if searches < count / POSITIONS_PER_SEARCH {
            return Ok(filter);
        }
        filter.words = memory::large_zeros(count / 8 + 1)?;
        for first in (0..count).step_by(FILTER_BATCH) {
            let len = FILTER_BATCH.min(count - first);
            filter.hash(text.from(first * sampling.step), sampling.step, len)?;
            for &hash in &filter.hashes[..len] {
                let word = word_of(hash, &filter.words);
                filter.words[word] |= bits_of(hash);
            }
        }
        Ok(filter)
    }

    /// Of `len` seeds of `query` that lie `skip` apart from `start` on, writes to `admitted` the positions of those
    /// that may occur, and counts them.
    pub fn admit(
        &mut self,
        query: Symbols,
        start: usize,
        skip: usize,
        len: usize,
        admitted: &mut [usize; FILTER_BATCH],
    ) -> Result<usize> {
        let is_built = !self.words.is_empty();
        if is_built {
            self.hash(query.from(start), skip, len)?;
        }
        let mut count = 0;
        for (index, &hash) in self.hashes[..len].iter().enumerate() {
            admitted[count] = start + index * skip;
            count += usize::from(!is_built || bits_of(hash) & !self.words[word_of(hash, &self.words)] == 0);
        }
        Ok(count)
    }

    /// Hashes `len` seeds, and fetches their words ahead.
    fn hash(&mut self, symbols: Symbols, spacing: usize, len: usize) -> Result<()> {
        let words = &self.words[..];
        self.hasher.hash(self.shape, symbols, spacing, len, |index, hash| {
            prefetch(words, word_of(hash, words));
            self.hashes[index % FILTER_BATCH] = hash;
        })
    }
}

#[inline(always)]
fn word_of(hash: u64, words: &[u64]) -> usize {
    ((u128::from(hash) * words.len() as u128) >> 64) as usize
}

#[inline(always)]
fn bits_of(hash: u64) -> u64 {
    1 << (hash % 64) | 1 << (hash / 64 % 64) | 1 << (hash / 4096 % 64)
}
