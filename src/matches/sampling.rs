//! Which positions of the text and of a query are paired, and how a pair grows into a match.
//!
//! The text is sampled every `step` symbols, and the query every `skip`, which is coprime to the step. So along a
//! match, pairs of samples recur every `stride = step * skip` symbols. A match belongs to its *first pair*, the one
//! with fewer than `stride` of its symbols before it. At least `min_length + 1 - stride` of them start there, and the
//! first `seed` of those are what is looked up.

use super::contexts::context;
use crate::simd::{Isa, dispatch};
use crate::text::{Symbols, Text};

/// The longest seed. It bounds the cost of a look-up, and a longer one would rule out few more places.
pub(crate) const LONGEST_SEED: usize = 256;
/// The greatest step and skip of a matcher. A query's time in a repeat grows with the step.
pub(crate) const MOST_SPACING: usize = 64;
/// The most places of one seed that are compared one by one. A seed with more is *heavy*.
pub(crate) const LIGHT: usize = 32;
/// How many symbols of the text tell how likely two are to agree.
const SYMBOL_SAMPLES: usize = 512;
/// A seed should match at a random place of the text less than once in this many look-ups.
const RARITY: f64 = 16.0;
/// What a sample of the text costs, in time and memory, against one of a query.
const TEXT_WEIGHT: usize = 2;

/// A maximal exact match: one that can be extended at neither end.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Mem {
    /// Where it starts in the text.
    pub text: usize,
    /// Where it starts in the query.
    pub query: usize,
    /// Its number of symbols.
    pub length: usize,
}

#[derive(Clone, Copy)]
pub(crate) struct Sampling {
    pub min_length: usize,
    pub step: usize,
    pub skip: usize,
    pub seed: usize,
}

pub(crate) fn are_coprime(mut a: usize, mut b: usize) -> bool {
    while b > 0 {
        (a, b) = (b, a % b);
    }
    a == 1
}

/// The longest stride that leaves a seed of `rare` symbols, and of three fifths of a match. Shorter seeds would hit
/// the many repeats that fall short of a match.
fn longest_stride(min_length: usize, rare: usize) -> usize {
    let seed = (min_length - min_length / 5 * 2).max(rare).min(LONGEST_SEED);
    min_length.saturating_sub(seed) + 1
}

/// The length at which a string is rare in `text` by chance, if symbols were independent.
fn rare_length(text: &Text) -> usize {
    let spacing = text.len() / SYMBOL_SAMPLES;
    // The uneven offsets keep the samples from falling in step with a periodic text.
    let position = |sample: usize| sample * spacing + sample * sample % spacing.max(1);
    let mut symbols: [_; SYMBOL_SAMPLES] = std::array::from_fn(|sample| text.get(position(sample)));
    symbols.sort_unstable();
    let equal_pairs: usize = symbols.chunk_by(|a, b| a == b).map(|run| run.len().pow(2)).sum();
    let agree = (equal_pairs as f64 / SYMBOL_SAMPLES.pow(2) as f64).min(0.5);
    let mut expected = text.len() as f64 * RARITY;
    let mut length = 0;
    while expected > 1.0 {
        expected *= agree;
        length += 1;
    }
    length
}

impl Sampling {
    /// `step * skip` is from 1 to `min_length`.
    pub fn new(min_length: usize, step: usize, skip: usize) -> Self {
        Self { min_length, step, skip, seed: (min_length - step * skip + 1).min(LONGEST_SEED) }
    }

    /// Chooses the step and the skip that cost the least for a query as long as the text.
    pub fn for_text(text: &Text, min_length: usize) -> Self {
        let stride = longest_stride(min_length, rare_length(text));
        let candidates =
            (1..=stride.min(MOST_SPACING)).map(|step| (step, widest_skip(step, stride, MOST_SPACING)));
        // The cost is that of this many symbols on each side: enough that rounding the quotients hardly matters.
        const SYMBOLS: usize = 1 << 20;
        let cheapest = candidates.min_by_key(|&(step, skip)| TEXT_WEIGHT * SYMBOLS / step + SYMBOLS / skip);
        let (step, skip) = cheapest.unwrap_or((1, 1));
        Self::new(min_length, step, skip)
    }

    /// Chooses a skip of at most `most_skip` for a given step, where strings of `rare` symbols are rare by chance.
    pub fn for_step(min_length: usize, step: usize, rare: usize, most_skip: usize) -> Self {
        Self::new(min_length, step, widest_skip(step, longest_stride(min_length, rare), most_skip))
    }

    #[inline(always)]
    pub fn stride(self) -> usize {
        self.step * self.skip
    }

    /// The least number of a match's symbols from its first pair on.
    #[inline(always)]
    pub fn reach(self) -> usize {
        self.min_length - self.stride() + 1
    }

    /// The number of samples, `spacing` apart, that can be a first pair in a string of `length` symbols.
    pub fn count(self, length: usize, spacing: usize) -> usize {
        if length < self.min_length { 0 } else { (length - self.reach()) / spacing + 1 }
    }
}

/// The greatest skip up to `most` that is coprime to `step` and keeps their product within `stride`; or else 1.
fn widest_skip(step: usize, stride: usize, most: usize) -> usize {
    (1..=most.min(stride / step)).rfind(|&skip| are_coprime(step, skip)).unwrap_or(1)
}

/// The text and one query. Here `position` is always in the text, and `at` in the query.
#[derive(Clone, Copy)]
pub(crate) struct Sides<'s> {
    pub text: &'s Text<'s>,
    pub query: Symbols<'s>,
    pub sampling: Sampling,
    pub isa: Isa,
}

impl Sides<'_> {
    /// The up to `depth` symbols of the query before `at`.
    #[inline(always)]
    pub fn before(&self, at: usize, depth: usize) -> Symbols<'_> {
        self.query.until(at).from(at.saturating_sub(depth))
    }

    /// How many symbols before a pair agree, unless that is a whole stride and so the pair is not the first.
    #[inline]
    pub fn left_of_first(&self, position: usize, at: usize) -> Option<usize> {
        let stride = self.sampling.stride();
        let own = context(self.text, position, stride);
        let left = dispatch!(self.isa, cpu => own.common_suffix(cpu, self.before(at, stride)));
        (left < stride).then_some(left)
    }

    /// The match that has this first pair, if it is long enough. Time: O(stride + its length).
    #[inline]
    pub fn extend(&self, position: usize, at: usize) -> Option<Mem> {
        let left = self.left_of_first(position, at)?;
        let own = self.text.symbols().from(position);
        // Comparing past the record's end, and cutting afterward, would read on through equal records.
        let own = own.until(self.text.cut(position, own.len()));
        let right = dispatch!(self.isa, cpu => own.common_prefix(cpu, self.query.from(at)));
        self.mem(position, at, left, right)
    }

    /// The match with these lengths around a pair, if it is long enough. Lengths from damaged arrays can pass the
    /// text's ends, and give none.
    #[inline(always)]
    pub fn mem(&self, position: usize, at: usize, left: usize, right: usize) -> Option<Mem> {
        let fits =
            right <= self.text.len().checked_sub(position)? && right <= self.query.len().checked_sub(at)?;
        let mem =
            Mem { text: position.checked_sub(left)?, query: at.checked_sub(left)?, length: left + right };
        (fits && mem.length >= self.sampling.min_length).then_some(mem)
    }
}
