//! Which positions of the text and of a query are paired, and how a pair grows into a match.
//!
//! The text is sampled every `step` symbols, and the query every `skip`, which is coprime to the step. So along a
//! match, pairs of samples recur every `cycle = step * skip` symbols. A match belongs to its *first pair*, the one
//! with fewer than `cycle` of its symbols before it. At least `min_length + 1 - cycle` of them start there, and the
//! first `seed` of those are what is looked up.
//!
//! A *window* is the `min_length - skip + 1` symbols of the query from a sample on. Every match holds one. Wherever a
//! window occurs, exactly one of the `step` samples from its start on is paired, and that sample's seed lies inside it.

use std::ops::Range;

use super::contexts::context;
use crate::simd::{Isa, dispatch};
use crate::text::{Query, Symbols, Text};

/// The longest seed. It bounds the cost of a look-up, and a longer one would rule out few more places.
pub(crate) const LONGEST_SEED: usize = 256;
/// The greatest step and skip of a matcher. A query's time in a repeat grows with the step.
pub(crate) const MOST_SPACING: usize = 64;
/// The most places of one seed that are always compared one by one. A seed with more is *heavy*, unless a matcher has
/// raised this limit for its text.
pub(crate) const LIGHT: usize = 32;
/// How many symbols of the text tell how likely two are to agree.
const SYMBOL_SAMPLES: usize = 512;
/// A seed should match at a random place of the text less than once in this many look-ups.
const RARITY: f64 = 16.0;
/// A string with this many places by chance is heavy at any step.
const COMMON: f64 = (LIGHT * MOST_SPACING) as f64;
/// What a sample of the text costs, in time and memory, against one of a query.
const TEXT_WEIGHT: usize = 2;
/// A seed that is still common grows past this length only while the cycle keeps [`LARGE_STEP`] symbols. A shorter
/// cycle would cost more memory than it saves time.
const LONG_ENOUGH_SEED: usize = 15;
/// From this length on, a text's index is large enough to matter, and gets a step of [`LARGE_STEP`] if the cycle
/// allows.
const LARGE_TEXT: usize = 1 << 25;
const LARGE_STEP: usize = 5;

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

pub(super) fn gcd(mut a: usize, mut b: usize) -> usize {
    while b > 0 {
        (a, b) = (b, a % b);
    }
    a
}

pub(crate) fn are_coprime(a: usize, b: usize) -> bool {
    gcd(a, b) == 1
}

/// The longest cycle that leaves a seed of `rare` symbols, and of three fifths of a match. Shorter seeds would match
/// the many repeats that fall short of a match.
fn longest_cycle(min_length: usize, rare: usize) -> usize {
    let seed = (min_length - min_length / 5 * 2).max(rare).min(LONGEST_SEED);
    min_length.saturating_sub(seed) + 1
}

/// The chance that two symbols of `text` are equal.
fn agreement(text: &Text) -> f64 {
    let spacing = text.len() / SYMBOL_SAMPLES;
    // The uneven offsets keep the samples from falling in step with a periodic text.
    let position = |sample: usize| sample * spacing + sample * sample % spacing.max(1);
    let mut symbols: [_; SYMBOL_SAMPLES] = std::array::from_fn(|sample| text.get(position(sample)));
    symbols.sort_unstable();
    let equal_pairs: usize = symbols.chunk_by(|a, b| a == b).map(|run| run.len().pow(2)).sum();
    equal_pairs as f64 / SYMBOL_SAMPLES.pow(2) as f64
}

/// The length at which a string is rare by chance among `length` independent symbols with this `agreement`.
fn rare_length(length: usize, agreement: f64) -> usize {
    let mut expected = length as f64 * RARITY;
    let mut rare = 0;
    while expected > 1.0 {
        expected *= agreement.min(0.5);
        rare += 1;
    }
    rare
}

/// Whether even a whole match of the least length is so common that every seed will be heavy.
fn is_all_heavy(length: usize, agreement: f64, min_length: usize) -> bool {
    (0..min_length.min(LONGEST_SEED)).fold(length as f64, |expected, _| expected * agreement) >= COMMON
}

impl Sampling {
    /// `step * skip` is from 1 to `min_length`.
    pub fn new(min_length: usize, step: usize, skip: usize) -> Self {
        Self { min_length, step, skip, seed: (min_length - step * skip + 1).min(LONGEST_SEED) }
    }

    /// Chooses the step and the skip that cost the least for a query as long as the text.
    pub fn for_text(text: &Text, min_length: usize) -> Self {
        let (length, agreement) = (text.len(), agreement(text));
        if is_all_heavy(length, agreement, min_length) {
            // Seeds are of no use, and the tree is fastest with the fewest samples.
            return Self::for_cycle(length, min_length, min_length);
        }
        Self::for_cycle(length, min_length, Self::cycle_for(min_length, rare_length(length, agreement)))
    }

    /// The least step that a text of `length` symbols can get.
    pub fn least_step(length: usize, min_length: usize) -> usize {
        let cycles =
            (0..=rare_length(length, 1.0)).map(|rare| Self::cycle_for(min_length, rare)).chain([min_length]);
        cycles.map(|cycle| Self::for_cycle(length, min_length, cycle).step).min().unwrap_or(1)
    }

    /// The longest cycle of a matcher, where strings of `rare` symbols are rare by chance.
    fn cycle_for(min_length: usize, rare: usize) -> usize {
        let long_enough = LONG_ENOUGH_SEED.max(min_length.saturating_sub(LARGE_STEP - 1));
        longest_cycle(min_length, rare.min(long_enough))
    }

    fn for_cycle(length: usize, min_length: usize, cycle: usize) -> Self {
        let least_step = if length >= LARGE_TEXT { LARGE_STEP.min(cycle) } else { 1 };
        let steps = least_step..=cycle.min(MOST_SPACING);
        let candidates = steps.map(|step| (step, widest_skip(step, cycle, MOST_SPACING)));
        // The cost is that of this many symbols on each side: enough that rounding the quotients hardly matters.
        const SYMBOLS: usize = 1 << 20;
        let cheapest = candidates.min_by_key(|&(step, skip)| TEXT_WEIGHT * SYMBOLS / step + SYMBOLS / skip);
        let (step, skip) = cheapest.unwrap_or((1, 1));
        Self::new(min_length, step, skip)
    }

    /// Chooses a skip of at most `most_skip` for a given step, where strings of `rare` symbols are rare by chance.
    pub fn for_step(min_length: usize, step: usize, rare: usize, most_skip: usize) -> Self {
        Self::new(min_length, step, widest_skip(step, longest_cycle(min_length, rare), most_skip))
    }

    #[inline(always)]
    pub fn cycle(self) -> usize {
        self.step * self.skip
    }

    /// The least number of a match's symbols from its first pair on.
    #[inline(always)]
    pub fn reach(self) -> usize {
        self.min_length - self.cycle() + 1
    }

    /// The symbols in a window.
    #[inline(always)]
    pub fn window(self) -> usize {
        self.min_length - self.skip + 1
    }

    /// The windows that lie in a range of the query.
    #[inline(always)]
    pub fn windows_in(self, range: &Range<usize>) -> Range<usize> {
        range.start.div_ceil(self.skip)
            ..range.end.checked_sub(self.window()).map_or(0, |last| last / self.skip + 1)
    }

    /// The range of the query that some windows cover. There is at least one.
    #[inline(always)]
    pub fn span(self, windows: &Range<usize>) -> Range<usize> {
        windows.start * self.skip..(windows.end - 1) * self.skip + self.window()
    }

    /// The number of samples, `spacing` apart, that can be a first pair in a string of `length` symbols.
    pub fn count(self, length: usize, spacing: usize) -> usize {
        if length < self.min_length { 0 } else { (length - self.reach()) / spacing + 1 }
    }
}

/// The greatest skip up to `most` that is coprime to `step` and keeps their product within `cycle`; or else 1.
fn widest_skip(step: usize, cycle: usize, most: usize) -> usize {
    (1..=most.min(cycle / step)).rfind(|&skip| are_coprime(step, skip)).unwrap_or(1)
}

/// The text and one strand of a query. Here `position` is always in the text, and `at` in the query.
#[derive(Clone, Copy)]
pub(crate) struct Sides<'s> {
    pub text: &'s Text<'s>,
    pub query: Symbols<'s>,
    /// The ranges of the query in which matches can lie.
    pieces: &'s [Range<usize>],
    /// No match starts before this position of the query.
    pub start: usize,
    pub sampling: Sampling,
    pub isa: Isa,
}

impl<'s> Sides<'s> {
    pub fn new(text: &'s Text<'s>, query: Query<'s>, sampling: Sampling, isa: Isa) -> Self {
        Self { text, query: query.symbols, pieces: query.pieces, start: 0, sampling, isa }
    }

    /// The pieces of the query that meet `range`.
    #[inline(always)]
    pub fn pieces_in(&self, range: Range<usize>) -> impl Iterator<Item = Range<usize>> + use<'s> {
        let later = &self.pieces[self.pieces.partition_point(|piece| piece.end <= range.start)..];
        later.iter().take_while(move |piece| piece.start < range.end).cloned()
    }

    /// The same sides for the matches in one `piece`. Positions stay those of the whole query.
    #[inline(always)]
    pub fn within(&self, piece: Range<usize>) -> Self {
        Self { query: self.query.until(piece.end), start: piece.start, ..*self }
    }

    /// The up to `depth` symbols of the query before `at`.
    #[inline(always)]
    pub fn before(&self, at: usize, depth: usize) -> Symbols<'_> {
        self.query.until(at).from(at.saturating_sub(depth).max(self.start))
    }

    /// How many symbols before a pair agree, unless that is a whole cycle and so the pair is not the first.
    #[inline]
    pub fn left_of_first(&self, position: usize, at: usize) -> Option<usize> {
        let cycle = self.sampling.cycle();
        let own = context(self.text, position, cycle);
        let left = dispatch!(self.isa, cpu => own.common_suffix(cpu, self.before(at, cycle)));
        (left < cycle).then_some(left)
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
