//! Hashes of evenly spaced seeds.
//!
//! A stretch is first written as *codes*: a fixed number of bits for each symbol, the first one highest. So equal seeds
//! get equal hashes in any storage, and a seed of a 2-bit text takes a quarter of the words. A symbol that does not fit
//! loses its high bits. That only makes a collision, like any other.
//!
//! Stored matchers depend on these hashes: `docs/format.md` specifies them.

use crate::base::{memory, work};
use crate::error::Result;
use crate::text::Symbols;

const WORD_BITS: usize = u64::BITS as usize;
/// 2^64 divided by the golden ratio.
const MULTIPLIER: u64 = 0x9E37_79B9_7F4A_7C15;

/// One thread's buffer for the codes.
#[derive(Default)]
pub(super) struct Hasher {
    codes: Vec<u64>,
}

#[derive(Clone, Copy)]
pub(super) struct SeedShape {
    /// The symbols in a seed.
    pub length: usize,
    /// The bits in a symbol's code.
    pub bits: usize,
}

#[inline(always)]
fn mix(word: u64) -> u64 {
    let product = u128::from(word) * u128::from(MULTIPLIER);
    product as u64 ^ (product >> 64) as u64
}

/// The hash of the `bits` from bit `start` on, which fill `words` words.
#[inline(always)]
fn hash_at(codes: &[u64], start: usize, bits: usize, words: usize) -> u64 {
    let codes = &codes[start / WORD_BITS..][..words + 1];
    let shift = start % WORD_BITS;
    let word = |at: usize| codes[at] << shift | codes[at + 1] >> 1 >> (WORD_BITS - 1 - shift);
    let state = (0..words - 1).fold(MULTIPLIER, |state, at| mix(state ^ word(at)));
    mix(mix(state ^ word(words - 1) >> (bits.wrapping_neg() % WORD_BITS)))
}

impl Hasher {
    /// Gives `visit` the index and the hash of each of `count` seeds, which lie at 0, `spacing` and so on.
    #[inline(always)]
    pub fn hash(
        &mut self,
        shape: SeedShape,
        symbols: Symbols,
        spacing: usize,
        count: usize,
        mut visit: impl FnMut(usize, u64),
    ) -> Result<()> {
        let span = count.saturating_sub(1) * spacing + shape.length;
        let codes = self.encode(symbols, span, shape.bits)?;
        let seed_bits = shape.length * shape.bits;
        let spacing_bits = spacing * shape.bits;
        // The words of DNA's usual seeds are counted at compile time, which unrolls the loop over them.
        match seed_bits.div_ceil(WORD_BITS) {
            1 => {
                (0..count).for_each(|index| visit(index, hash_at(codes, index * spacing_bits, seed_bits, 1)))
            }
            2 => {
                (0..count).for_each(|index| visit(index, hash_at(codes, index * spacing_bits, seed_bits, 2)))
            }
            words => (0..count)
                .for_each(|index| visit(index, hash_at(codes, index * spacing_bits, seed_bits, words))),
        }
        work::count(count * seed_bits.div_ceil(WORD_BITS));
        Ok(())
    }

    /// The codes of the first `span` symbols, and one more word.
    fn encode(&mut self, symbols: Symbols, span: usize, bits: usize) -> Result<&[u64]> {
        let words = span.div_ceil(WORD_BITS / bits);
        self.codes.clear();
        memory::reserve(&mut self.codes, words + 1)?;
        symbols.append_codes(bits, words, &mut self.codes);
        self.codes.push(0);
        Ok(&self.codes)
    }
}
