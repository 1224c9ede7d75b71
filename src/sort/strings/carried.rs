//! First keys that travel with their entries, in the LCP array, which is free until a bucket is sorted.
//!
//! The scatter has each key at hand, and sorting a bucket would otherwise fetch each again, in a cache miss. The keys
//! of a bucket lie in a narrow range, so 32 bits still tell about 23 bases. Each key is cut to that many symbols. One
//! that has fewer is not carried, and is read from the text again.

use std::ops::RangeInclusive;

use crate::base::Uint;
use crate::text::Coding;

/// How the keys of one bucket are carried.
#[derive(Clone, Copy)]
pub(crate) struct Carrier {
    /// The coding of the keys that arrive.
    pub coding: Coding,
}

impl Carrier {
    /// For words of type `W`, and `keys` of this `coding`. There is none if no symbol would fit.
    pub fn new<W: Uint>(coding: Coding, keys: &RangeInclusive<u64>) -> Option<Self> {
        let fits =
            |coding: &Coding| coding.head(*keys.end()) - coding.head(*keys.start()) <= W::MAX.get() as u64;
        (1..=coding.symbols())
            .rev()
            .map(|symbols| coding.cut_to(symbols))
            .find(fits)
            .map(|coding| Self { coding })
    }

    /// The low bits of a key's first symbols, or `W::MAX` if it has too few.
    #[inline(always)]
    pub fn pack<W: Uint>(self, key: u64) -> W {
        if self.coding.is_full(key) { W::wrap(self.coding.head(key) as usize) } else { W::MAX }
    }

    /// The key that a word other than `W::MAX` stands for, in a bucket whose `least` key is known.
    #[inline(always)]
    pub fn unpack<W: Uint>(self, word: W, least: u64) -> u64 {
        let least = self.coding.head(least);
        self.coding.key_of_head(least + W::wrap(word.get().wrapping_sub(least as usize)).get() as u64)
    }
}
