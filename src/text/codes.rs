//! Symbols in forms that are the same for every storage, for the hashes and tables that are saved.
//!
//! A symbol's *code* is its lowest bits, some fixed number of them. Codes fill a word from its highest bits down.

use super::Symbols;

const WORD_BITS: usize = u64::BITS as usize;

impl Symbols<'_> {
    /// The 2-bit codes of the 32 symbols from `position` on. Each symbol fits in a byte.
    #[inline(always)]
    pub fn base_codes(self, position: usize) -> u64 {
        if self.bits() == 2 { self.key(position) } else { self.narrow_codes::<2>(position) }
    }

    /// Appends `words` words of codes to `out`, which has room for them. A code has as many `bits` as a symbol, or 2,
    /// 4 or 8 if a symbol fits in a byte.
    #[inline(always)]
    pub fn append_codes(self, bits: usize, words: usize, out: &mut Vec<u64>) {
        let per_word = WORD_BITS / bits;
        let starts = (0..words).map(|word| word * per_word);
        match bits {
            _ if bits == self.bits() => out.extend(starts.map(|at| self.key(at))),
            2 => out.extend(starts.map(|at| self.narrow_codes::<2>(at))),
            4 => out.extend(starts.map(|at| self.narrow_codes::<4>(at))),
            _ => out.extend(starts.map(|at| self.word(at).swap_bytes())),
        }
    }

    /// The word of codes from `position` on, for symbols that fit in a byte.
    #[inline(always)]
    fn narrow_codes<const BITS: usize>(self, position: usize) -> u64 {
        // The low `kept` bits of each lane of `lane` bits.
        let mask = |lane: usize, kept: usize| u64::MAX / (u64::MAX >> (WORD_BITS - lane)) * ((1 << kept) - 1);
        (0..8 / BITS).fold(0, |codes, part| {
            let ones = self.word(position + 8 * part) & mask(8, BITS);
            let twos = (ones << BITS | ones >> 8) & mask(16, 2 * BITS);
            let fours = (twos << (2 * BITS) | twos >> 16) & mask(32, 4 * BITS);
            codes << (8 * BITS) | (fours << (4 * BITS) | fours >> 32) & mask(64, 8 * BITS)
        })
    }

    /// The first 16 bytes, with the most significant byte of each symbol first, and zeros past the end. A symbol has
    /// [`symbol_size`](Self::symbol_size) bytes here.
    #[inline(always)]
    pub fn leading_bytes(self) -> u128 {
        let half = |at: usize| if self.bits() < 8 { self.word(at).swap_bytes() } else { self.key(at) };
        u128::from(half(0)) << 64 | u128::from(half(self.per_word()))
    }

    /// The bits of a view that fits in a [`key`](Self::key), in reverse order: the lowest bit of its last symbol is
    /// highest. Any storage thus orders two views alike, by their last differing bit.
    #[inline(always)]
    pub fn reversed_key(self) -> u64 {
        self.key(0).unbounded_shr((WORD_BITS - self.bits() * self.len()) as u32).reverse_bits()
    }
}
