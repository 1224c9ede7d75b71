//! Reads of neighbouring k-mers, for induced sorting.

use super::{Coding, Symbols, Text};

impl<'a> Text<'a> {
    /// The symbols, if each is a byte.
    #[inline(always)]
    pub(crate) fn byte_symbols(&self) -> Option<&[u8]> {
        (self.symbol_bits() == 8).then(|| self.as_bytes())
    }
}

impl Coding {
    /// The keys of the two k-mers from `start` on, both within a record. A k-mer has this coding's symbols, which are
    /// at most 4.
    #[inline(always)]
    pub fn two_keys_within(self, text: Symbols, start: usize) -> [u64; 2] {
        if text.bits() > 8 {
            return [self.key_within(text, start), self.key_within(text, start + self.symbols())];
        }
        // Narrow symbols take a single read.
        let both = text.key(start);
        [self.full_key(both), self.full_key(both << (self.symbols() * text.bits()))]
    }

    /// The key of a k-mer that is one byte.
    #[inline(always)]
    pub fn key_of_byte(self, byte: u8) -> u64 {
        self.full_key(u64::from(byte) << (u64::BITS - u8::BITS))
    }
}
