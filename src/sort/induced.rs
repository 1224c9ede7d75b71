//! The suffix order of an integer string, by induced sorting (SA-IS: Nong, Zhang and Chan, 2009).
//!
//! libsais does this too, but a call into it cannot be cancelled, and its C symbols would clash with a
//! host's own copy. The string ends in a virtual sentinel. A suffix is *small* if it sorts before the next
//! one, and a *valley* if it is small and the one before is not.

use crate::base::{CHUNK, Job, Word, memory};
use crate::error::Result;
use crate::simd::prefetch;

const AHEAD: usize = 16;

/// Writes the suffix array of `string`, whose letters are below `alphabet`, to `order`. Each level of
/// recursion at least halves the length.
pub(super) fn suffix_order<P: Word>(job: Job, string: &[P], alphabet: usize, order: &mut [P]) -> Result<()> {
    let len = string.len();
    if len < 2 {
        order.fill(P::new(0));
        return Ok(());
    }
    let mut small = memory::zeroed::<bool>(len)?;
    for at in (0..len - 1).rev() {
        job.poll(at)?;
        small[at] = string[at].get() < string[at + 1].get() + usize::from(small[at + 1]);
    }
    let level = Level { job, string, small: &small, alphabet };

    // Sort the substrings between valleys, and name them.
    let mut buckets = level.buckets()?;
    level.clear(order)?;
    level.each_valley(|at| buckets.put_last(string[at], at, order))?;
    level.induce(buckets, order)?;
    let mut count = 0;
    for rank in 0..len {
        job.poll(rank)?;
        order[count] = order[rank];
        count += usize::from(level.is_valley(order[rank].get()));
    }
    let (valleys, rest) = order.split_at_mut(count);
    let names = level.name(valleys, rest)?;

    // Sort the valleys' suffixes, through the string of names.
    if names < count {
        let reduced = &mut rest[..count];
        suffix_order(job, reduced, names, valleys)?;
        let mut next = 0;
        level.each_valley(|at| {
            reduced[next] = P::new(at);
            next += 1;
        })?;
        for (rank, valley) in valleys.iter_mut().enumerate() {
            job.poll(rank)?;
            *valley = reduced[valley.get()];
        }
    }

    level.clear(rest)?;
    let mut buckets = level.buckets()?;
    for rank in (0..count).rev() {
        job.poll(rank)?;
        let at = std::mem::replace(&mut order[rank], P::MAX).get();
        buckets.put_last(string[at], at, order);
    }
    level.induce(buckets, order)
}

/// For each letter, where its range of the suffix array ends, and the next free slot in it.
struct Buckets<P> {
    ends: Vec<P>,
    free: Vec<P>,
}

impl<P: Word> Buckets<P> {
    #[inline(always)]
    fn put_last(&mut self, letter: P, at: usize, order: &mut [P]) {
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

struct Level<'a, P> {
    job: Job<'a>,
    string: &'a [P],
    small: &'a [bool],
    alphabet: usize,
}

impl<P: Word> Level<'_, P> {
    #[inline(always)]
    fn is_valley(&self, at: usize) -> bool {
        at > 0 && self.small[at] & !self.small[at - 1]
    }

    #[inline(always)]
    fn each_valley(&self, mut visit: impl FnMut(usize)) -> Result<()> {
        for (block, small) in self.small[1..].chunks(64).enumerate() {
            self.job.poll(block * 64 + 63)?;
            let pairs = small.iter().zip(&self.small[block * 64..]).enumerate();
            let mut valleys =
                pairs.fold(0, |bits, (at, (&this, &before))| bits | u64::from(this & !before) << at);
            while valleys != 0 {
                visit(block * 64 + 1 + valleys.trailing_zeros() as usize);
                valleys &= valleys - 1;
            }
        }
        Ok(())
    }

    fn clear(&self, slots: &mut [P]) -> Result<()> {
        slots.chunks_mut(CHUNK).try_for_each(|chunk| {
            chunk.fill(P::MAX);
            self.job.tick(0)
        })
    }

    /// Buckets that fill from their ends.
    fn buckets(&self) -> Result<Buckets<P>> {
        let (mut ends, mut free) = (memory::zeroed::<P>(self.alphabet)?, memory::zeroed(self.alphabet)?);
        for (at, letter) in self.string.iter().enumerate() {
            self.job.poll(at)?;
            ends[letter.get()] = P::new(ends[letter.get()].get() + 1);
        }
        let mut sum = 0;
        for (letter, (end, free)) in ends.iter_mut().zip(&mut free).enumerate() {
            self.job.poll(letter)?;
            sum += end.get();
            (*end, *free) = (P::new(sum), P::new(sum));
        }
        Ok(Buckets { ends, free })
    }

    /// From the valleys in `order`, places the other suffixes: those that are not small from the left, and
    /// then the small ones from the right.
    fn induce(&self, mut buckets: Buckets<P>, order: &mut [P]) -> Result<()> {
        let Self { job, string, small, alphabet } = *self;
        let len = string.len();
        let fetch = |suffix: Option<&P>| {
            let at = suffix.map_or(0, |suffix| suffix.get().wrapping_sub(1));
            prefetch(string, at);
            prefetch(small, at);
        };
        buckets.free[0] = P::new(0);
        buckets.free[1..].copy_from_slice(&buckets.ends[..alphabet - 1]);
        buckets.put_first(string[len - 1], len - 1, order);
        for rank in 0..len {
            job.poll(rank)?;
            fetch(order.get(rank + AHEAD));
            let at = order[rank].get().wrapping_sub(1);
            if small.get(at) == Some(&false) {
                buckets.put_first(string[at], at, order);
            }
        }
        buckets.free.copy_from_slice(&buckets.ends);
        for rank in (0..len).rev() {
            job.poll(rank)?;
            fetch(order.get(rank.wrapping_sub(AHEAD)));
            let at = order[rank].get().wrapping_sub(1);
            if small.get(at) == Some(&true) {
                buckets.put_last(string[at], at, order);
            }
        }
        Ok(())
    }

    /// Names the substrings from each of the sorted `valleys` to the next valley. Writes the names in string
    /// order to the start of `rest`, and returns how many differ.
    fn name(&self, valleys: &[P], rest: &mut [P]) -> Result<usize> {
        // Valleys are at least two apart, so `at / 2` is a slot for each. It first holds the length.
        self.clear(rest)?;
        let mut before = None;
        self.each_valley(|at| {
            if let Some(before) = before.replace(at) {
                rest[before / 2] = P::new(at + 1 - before);
            }
        })?;
        let (mut names, mut previous) = (0, None);
        for (rank, valley) in valleys.iter().enumerate() {
            self.job.poll(rank)?;
            let at = valley.get();
            // The last substring runs into the sentinel, and equals no other.
            let substring = (rest[at / 2] != P::MAX).then(|| &self.string[at..at + rest[at / 2].get()]);
            names += usize::from(substring.is_none() || substring != previous);
            rest[at / 2] = P::new(names - 1);
            previous = substring;
        }
        let mut count = 0;
        for slot in 0..rest.len() {
            self.job.poll(slot)?;
            rest[count] = rest[slot];
            count += usize::from(rest[slot] != P::MAX);
        }
        Ok(names)
    }
}
