//! Searches for a group of patterns in step. Their binary searches run on two words each, without
//! branches, so that the cache misses of the whole group overlap.

use super::Tree;
use super::search::Located;
use crate::base::Word;
use crate::simd::Kernels;
use crate::text::Symbols;

/// The most patterns in a group.
pub(crate) const GROUP: usize = 32;

#[inline(always)]
fn double_key(text: Symbols, position: usize) -> u128 {
    u128::from(text.key(position)) << 64 | u128::from(text.key(position.wrapping_add(text.per_word())))
}

impl<P: Word> Tree<'_, P> {
    /// Locates up to [`GROUP`] patterns. For one that does not occur, only `before` and the fact that
    /// `length` falls short are exact.
    #[inline(always)]
    pub(crate) fn seek(&self, k: impl Kernels, text: Symbols, patterns: &[Symbols]) -> [Located; GROUP] {
        let mut found = [Located::default(); GROUP];
        if self.len() == 0 {
            return found;
        }
        let count = patterns.len().min(GROUP);
        let (mut seeds, mut keys, mut lows) = ([0; GROUP], [0; GROUP], [0; GROUP]);
        for at in 0..count {
            seeds[at] = patterns[at].len().min(2 * text.per_word());
            keys[at] = double_key(patterns[at], 0);
        }
        // The number of suffixes below each key lies in `low..=low + size`. Keys are padded with zeros,
        // so a suffix that starts with the seed is never below.
        let mut size = self.len();
        loop {
            let half = (size / 2).max(1);
            for (low, &key) in lows[..count].iter_mut().zip(&keys) {
                let below = double_key(text, self.suffix(*low + half - 1)) < key;
                *low = std::hint::select_unpredictable(below, *low + half, *low);
            }
            if size == 1 {
                break;
            }
            size -= half;
            for &low in &lows[..count] {
                let position = self.suffix(low + (size / 2).max(1) - 1);
                text.prefetch(position);
                text.prefetch(position.wrapping_add(2 * text.per_word() - 1));
            }
        }
        for at in 0..count {
            let (mut rank, pattern, mut length) = (lows[at], patterns[at], 0);
            while rank < self.len() {
                let suffix = text.from(self.suffix(rank));
                length = suffix.common_prefix(k, pattern.until(seeds[at]));
                // Padding can make a suffix that ends within the seed look equal to it, though it is less.
                if length == seeds[at] || length < suffix.len() || rank >= lows[at] + seeds[at] {
                    break;
                }
                rank += 1;
            }
            found[at] = if length == seeds[at] && length < pattern.len() {
                self.locate(k, text, pattern, rank..self.lcps.next_below(rank + 1, length), length)
            } else {
                Located { rank, length, before: rank }
            };
        }
        found
    }
}
