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

/// The codes of the symbols from `position` on that fill a word, where symbols come in bytes and codes have `BITS`.
#[inline(always)]
fn squeezed<const BITS: usize>(symbols: Symbols, position: usize) -> u64 {
    // The low `kept` bits of each lane of `lane` bits.
    let mask = |lane: usize, kept: usize| u64::MAX / (u64::MAX >> (WORD_BITS - lane)) * ((1 << kept) - 1);
    (0..8 / BITS).fold(0, |codes, part| {
        let ones = symbols.word(position + 8 * part) & mask(8, BITS);
        let twos = (ones << BITS | ones >> 8) & mask(16, 2 * BITS);
        let fours = (twos << (2 * BITS) | twos >> 16) & mask(32, 4 * BITS);
        codes << (8 * BITS) | (fours << (4 * BITS) | fours >> 32) & mask(64, 8 * BITS)
    })
}

/// The 2-bit codes of the 32 symbols from `position` on.
#[inline(always)]
pub(super) fn base_codes(symbols: Symbols, position: usize) -> u64 {
    if symbols.bits() == 2 { symbols.key(position) } else { squeezed::<2>(symbols, position) }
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
        let per_word = WORD_BITS / bits;
        let starts = (0..span.div_ceil(per_word)).map(|word| word * per_word);
        self.codes.clear();
        memory::reserve(&mut self.codes, starts.len() + 1)?;
        match bits {
            _ if bits == symbols.bits() => self.codes.extend(starts.map(|at| symbols.key(at))),
            2 => self.codes.extend(starts.map(|at| squeezed::<2>(symbols, at))),
            4 => self.codes.extend(starts.map(|at| squeezed::<4>(symbols, at))),
            _ => self.codes.extend(starts.map(|at| symbols.word(at).swap_bytes())),
        }
        self.codes.push(0);
        Ok(&self.codes)
    }
}
