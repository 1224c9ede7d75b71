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

impl Hasher {
    /// Fills `hashes` with those of the seeds at 0, `spacing`, `2 * spacing` and so on.
    pub fn hash(
        &mut self,
        shape: SeedShape,
        symbols: Symbols,
        spacing: usize,
        hashes: &mut [u64],
    ) -> Result<()> {
        let span = hashes.len().saturating_sub(1) * spacing + shape.length;
        let codes = self.encode(symbols, span, shape.bits)?;
        let seed_bits = shape.length * shape.bits;
        let whole_words = (seed_bits - 1) / WORD_BITS;
        let spare_bits = seed_bits.wrapping_neg() % WORD_BITS;
        for (index, hash) in hashes.iter_mut().enumerate() {
            let start = index * spacing * shape.bits;
            let words = &codes[start / WORD_BITS..][..whole_words + 2];
            let shift = start % WORD_BITS;
            let word = |at: usize| words[at] << shift | words[at + 1] >> 1 >> (WORD_BITS - 1 - shift);
            let state = (0..whole_words).fold(MULTIPLIER, |state, at| mix(state ^ word(at)));
            *hash = mix(mix(state ^ word(whole_words) >> spare_bits));
        }
        work::count(hashes.len() * (whole_words + 1));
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
