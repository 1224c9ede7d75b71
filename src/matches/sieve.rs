//! A Bloom filter over the first symbols at each indexed position. It spares a long query most of its
//! searches. It never rejects a seed that occurs, so it has no say in a result or in the worst case.

use crate::base::memory;
use crate::error::Result;
use crate::text::Symbols;

pub(super) struct Sieve {
    /// A byte for each indexed position; none if the sieve lets everything through.
    bits: Vec<u64>,
    /// Which bits of two words belong to a seed.
    mask: u128,
}

impl Sieve {
    /// For seeds of at least `seed` symbols. It is built only if the number of `searches` pays for that.
    pub fn new(text: Symbols, step: usize, seed: usize, searches: usize) -> Result<Self> {
        let count = text.len().div_ceil(step);
        let words = if searches >= count / 16 { count.div_ceil(8) } else { 0 };
        let mask = u128::MAX >> (128 - 64 / text.per_word() * seed.min(2 * text.per_word()));
        let mut sieve = Self { bits: memory::zeroed(words)?, mask };
        for position in (0..if words > 0 { text.len() } else { 0 }).step_by(step) {
            let (word, bits) = sieve.place(text, position);
            sieve.bits[word] |= bits;
        }
        Ok(sieve)
    }

    /// Whether the seed at `position` of `query` may occur at an indexed position.
    #[inline(always)]
    pub fn admits(&self, query: Symbols, position: usize) -> bool {
        let (word, bits) = self.place(query, position);
        self.bits.get(word).is_none_or(|word| word & bits == bits)
    }

    #[inline(always)]
    fn place(&self, symbols: Symbols, position: usize) -> (usize, u64) {
        let mix = |word: u64| {
            let product = u128::from(word) * 0x9E37_79B9_7F4A_7C15;
            product as u64 ^ (product >> 64) as u64
        };
        let (first, second) = (symbols.word(position), symbols.word(position + symbols.per_word()));
        let hash = mix(mix(first & self.mask as u64) ^ second & (self.mask >> 64) as u64);
        let word = (u128::from(hash) * self.bits.len() as u128) >> 64;
        (word as usize, 1 << (hash % 64) | 1 << (hash / 64 % 64) | 1 << (hash / 4096 % 64))
    }
}
