//! The suffix order of an integer string, by induced sorting (SA-IS: Nong, Zhang and Chan, 2009).
//!
//! The string ends in a virtual sentinel. A suffix is *S-type* if it sorts before the next one, and otherwise
//! *L-type*. An *LMS position* (leftmost S) starts an S-type suffix that follows an L-type one. The order of the LMS
//! suffixes induces that of the rest.
//!
//! The LMS positions are ordered as any set is, by `names`, which runs on all threads. Two suffixes that agree past
//! the run of equal letters at the next LMS position have it at one distance, so that takes linear time.
//!
//! libsais does this too, but a call into it cannot be cancelled, and its C symbols would clash with a host's own
//! copy.

use super::blocks::{Blocks, Table};
use super::names::break_ties;
use crate::base::{Job, LargeArray, Uint, memory};
use crate::error::Result;
use crate::simd::prefetch;
use crate::text::Text;

/// How many ranks lie between the three fetches that an inducing pass makes ahead of itself.
const AHEAD: isize = 32;
/// How many LMS positions ahead their letters are fetched.
const LMS_AHEAD: usize = 32;

/// The suffix array of `string`, whose letters are below `alphabet`. Each level of recursion at least halves the
/// length.
pub(super) fn suffix_order<P: Uint>(job: Job, string: &[P], alphabet: usize) -> Result<LargeArray<P>> {
    if string.len() < 2 {
        return memory::large_zeros(string.len());
    }
    let level = Level { job, string, alphabet };
    let lms_positions = level.sorted_lms_positions()?;
    let mut words = memory::large_zeros(2 * alphabet)?;
    let mut buckets = level.buckets(&mut words)?;
    let mut order = job.tabulate(string.len(), |_| P::MAX)?;
    for (rank, position) in lms_positions.iter().enumerate().rev() {
        job.poll(rank)?;
        prefetch(string, lms_positions[rank.saturating_sub(LMS_AHEAD)].get());
        buckets.put_last(string[position.get()], position.get(), &mut order);
    }
    level.induce(&mut buckets, &mut order)?;
    Ok(order)
}

/// For each letter, where its range of the suffix array ends, and the next free slot in it.
pub(super) struct Buckets<'b, P> {
    pub ends: &'b mut [P],
    pub free: &'b mut [P],
}

impl<P: Uint> Buckets<'_, P> {
    #[inline(always)]
    pub fn put_last(&mut self, letter: P, at: usize, order: &mut [P]) {
        let free = &mut self.free[letter.get()];
        *free = P::new(free.get() - 1);
        order[free.get()] = P::new(at);
    }

    #[inline(always)]
    fn put_first(&mut self, letter: P, at: usize, order: &mut [P]) {
        let free = &mut self.free[letter.get()];
        order[free.get()] = P::new(at);
        *free = P::new(free.get() + 1);
    }
}

/// The string at one level of the recursion.
pub(super) struct Level<'a, P> {
    pub job: Job<'a>,
    pub string: &'a [P],
    pub alphabet: usize,
}

impl<P: Uint> Level<'_, P> {
    /// A bit for each suffix, set if it starts at an LMS position.
    fn lms_bits(&self) -> Result<LargeArray<u64>> {
        let mut bits = memory::large_zeros::<u64>(self.string.len().div_ceil(64))?;
        let mut next = 0;
        let mut next_is_s = false;
        for (word, (bits, letters)) in bits.iter_mut().zip(self.string.chunks(64)).enumerate().rev() {
            self.job.poll(64 * word + 63)?;
            for letter in letters.iter().rev() {
                (next, next_is_s) = (letter.get(), letter.get() < next + usize::from(next_is_s));
                *bits = *bits << 1 | u64::from(next_is_s);
            }
        }
        let mut s_before = 1;
        for bits in &mut bits {
            (*bits, s_before) = (*bits & !(*bits << 1 | s_before), *bits >> 63);
        }
        Ok(bits)
    }

    /// Writes the indices of the set `bits` to `out`.
    fn list(&self, bits: &[u64], out: &mut [P]) -> Result<()> {
        let mut count = 0;
        for (word, mut bits) in bits.iter().copied().enumerate() {
            self.job.poll(64 * word + 63)?;
            while bits != 0 {
                out[count] = P::new(64 * word + bits.trailing_zeros() as usize);
                (bits, count) = (bits & (bits - 1), count + 1);
            }
        }
        Ok(())
    }

    /// The LMS positions, in the order of their suffixes.
    fn sorted_lms_positions(&self) -> Result<LargeArray<P>> {
        let job = self.job;
        let bits = self.lms_bits()?;
        let count = bits.iter().map(|bits| bits.count_ones() as usize).sum();
        // To keep the peak low, one array serves in turn as positions and ranks.
        let mut spare = memory::large_zeros(count)?;
        self.list(&bits, &mut spare)?;
        let text = Text::from_bytes(bytemuck::cast_slice(self.string), size_of::<P>())?;
        let Table { mut order, tied, .. } = Table::sort(job, text.symbols(), Blocks::between(&spare))?;
        break_ties(job, &tied, &mut order, &mut spare, suffix_order)?;
        self.list(&bits, &mut spare)?;
        job.fill(&mut order, |_, index| spare[index.get()])?;
        Ok(order)
    }

    /// Buckets that fill from their ends, in two `words` for each letter.
    pub fn buckets<'b>(&self, words: &'b mut [P]) -> Result<Buckets<'b, P>> {
        let (ends, free) = words[..2 * self.alphabet].split_at_mut(self.alphabet);
        self.job.fill(ends, |_, _| P::new(0))?;
        for (at, letter) in self.string.iter().enumerate() {
            self.job.poll(at)?;
            ends[letter.get()] = P::new(ends[letter.get()].get() + 1);
        }
        let mut sum = 0;
        for (letter, (end, free)) in ends.iter_mut().zip(&mut *free).enumerate() {
            self.job.poll(letter)?;
            sum += end.get();
            (*end, *free) = (P::new(sum), P::new(sum));
        }
        Ok(Buckets { ends, free })
    }

    /// From the LMS suffixes in `order`, places the others: the L-type ones from the left, and then the S-type
    /// ones from the right.
    pub fn induce(&self, buckets: &mut Buckets<P>, order: &mut [P]) -> Result<()> {
        let Self { job, string, .. } = *self;
        let len = string.len();
        // The letters before and at a suffix. They tell whether the suffix before is S-type.
        let letters = |suffix: P| string.get(suffix.get().wrapping_sub(1)..)?.first_chunk::<2>().copied();
        // Each of these reads needs the one before, so they are fetched at three distances.
        let fetch = |order: &[P], free: &[P], rank: usize, step: isize| {
            let ahead = |steps: isize| {
                order
                    .get(rank.wrapping_add_signed(steps * step))
                    .map_or(0, |suffix| suffix.get())
                    .wrapping_sub(1)
            };
            let letter = |steps: isize| string.get(ahead(steps)).map_or(0, |letter| letter.get());
            prefetch(string, ahead(3));
            prefetch(free, letter(2));
            prefetch(order, free[letter(1)].get());
        };
        job.fill(buckets.free, |letter, _| {
            letter.checked_sub(1).map_or(P::new(0), |before| buckets.ends[before])
        })?;
        buckets.put_first(string[len - 1], len - 1, order);
        for rank in 0..len {
            job.poll(rank)?;
            fetch(order, buckets.free, rank, AHEAD);
            if let Some([before, this]) = letters(order[rank])
                && before >= this
            {
                buckets.put_first(before, order[rank].get() - 1, order);
            }
        }
        job.fill(buckets.free, |letter, _| buckets.ends[letter])?;
        for rank in (0..len).rev() {
            job.poll(rank)?;
            fetch(order, buckets.free, rank, -AHEAD);
            // A suffix is S-type if this pass has placed it.
            if let Some([before, this]) = letters(order[rank])
                && (before < this || before == this && rank >= buckets.free[this.get()].get())
            {
                buckets.put_last(before, order[rank].get() - 1, order);
            }
        }
        Ok(())
    }
}
