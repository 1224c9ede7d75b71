//! Ranks the suffixes at a set of positions, and answers their LCE in O(1): Lemma 2 of the paper.
//!
//! 1. The string sorter runs until each group has one gap to the next position and agrees that far. The
//!    groups are the *names*: equal names mean equal text up to the next position, and different names
//!    are in suffix order.
//! 2. So the suffixes of the string of names sort like those of the text.
//! 3. Kasai's scan of that string fills in the LCP values inside the groups, without reading the text.
//!
//! The result is right for any positions. If they meet (a) and (b) for some `tau`, suffixes that agree on
//! `gap + tau` symbols have the same gap, and the time is O(length + positions * tau).

use std::hint::select_unpredictable;

use super::induced::suffix_order;
use super::strings::{Item, Plan, Policy, Table, anchor_plan};
use crate::base::{CHUNK, Job, Word, memory};
use crate::error::Result;
use crate::rmq::RangeMin;
use crate::simd::{dispatch, prefetch};
use crate::sys::{Array, Scatter};
use crate::text::Symbols;

pub(crate) struct Ranked<'a, P> {
    /// For each position of the set, the rank of its suffix.
    pub ranks: Array<'a, P>,
    /// For each rank, the LCP with the rank before.
    pub lcps: RangeMin<'a, P>,
}

/// The anchor of each position is the next one.
struct Names<'a, P>(&'a [P]);

impl<P: Word> Policy<P> for Names<'_, P> {
    #[inline(always)]
    fn plan(&self, job: Job, group: &mut [Item<P>], depth: usize) -> Result<Plan> {
        anchor_plan(self, job, group, depth, |_| Plan::Leave)
    }

    #[inline(always)]
    fn span(&self, item: &Item<P>) -> Option<usize> {
        Some(self.0.get(item.index() + 1)?.get() - item.position())
    }

    #[inline(always)]
    fn prefetch(&self, item: &Item<P>) {
        prefetch(self.0, item.index() + 1);
    }
}

impl<P: Word> Ranked<'_, P> {
    /// Units of progress for each position.
    pub const TICKS: usize = 2;

    pub fn build(job: Job, text: Symbols, positions: &[P]) -> Result<Self> {
        let len = positions.len();
        let Table { items, lcps, tied } =
            Table::sort(job, text, len, |at| positions[at].get(), &Names(positions))?;
        let mut order = job.tabulate(len, |rank| P::new(items[rank].index()))?;
        drop(items);
        let mut ranks = memory::zeroed(len)?;
        break_ties(job, &tied, &mut order, &mut ranks)?;

        let values = Sorted { length: text.len(), positions, order: &order, ranks: &ranks, tied: &tied }
            .lcps(job, lcps)?;
        Ok(Self { ranks: ranks.into(), lcps: RangeMin::build(job, values)? })
    }

    /// The LCE of two different positions of the set, given by their indices.
    #[inline(always)]
    pub fn lce(&self, a: usize, b: usize) -> usize {
        self.lcps.between(self.ranks[a].get(), self.ranks[b].get())
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.ranks) + self.lcps.bytes()
    }
}

/// Writes the inverse of the permutation `from` to `to`.
fn invert<P: Word>(job: Job, from: &mut [P], to: &mut [P]) -> Result<()> {
    let to = Scatter::new(to);
    job.uncounted().for_chunks(from, |start, chunk| {
        chunk.iter().zip(start..).for_each(|(value, at)| to.set(value.get(), P::new(at)));
        Ok(())
    })
}

/// Puts the tied groups of `order` into suffix order, and writes its inverse to `ranks`.
///
/// A comparison in the string of names ends at the first name that occurs once. So that string needs only
/// the repeated names, and the one after each run of them. On most texts that is a small part.
fn break_ties<P: Word>(job: Job, tied: &[bool], order: &mut [P], ranks: &mut [P]) -> Result<()> {
    invert(job, order, ranks)?;
    if !tied.contains(&true) {
        return Ok(());
    }
    // `order` now serves as the name of each rank, or `MAX` where none is needed.
    let (names, mut count, mut after_repeated) = (&mut *order, 0, false);
    for (at, rank) in ranks.iter().enumerate() {
        job.poll(at)?;
        let repeated = tied[rank.get()] | (tied.get(rank.get() + 1) == Some(&true));
        let needed = repeated | std::mem::replace(&mut after_repeated, repeated);
        names[rank.get()] = if needed { P::new(0) } else { P::MAX };
        count += usize::from(needed);
    }
    let mut alphabet = 0;
    for (rank, name) in names.iter_mut().enumerate() {
        job.poll(rank)?;
        alphabet += usize::from((*name != P::MAX) & !tied[rank]);
        *name = P::new(alphabet.saturating_sub(1)).max(*name);
    }
    // The needed positions give up their ranks, and get new ones in the order of the suffixes.
    let mut string = memory::with_capacity(count)?;
    for (at, rank) in ranks.iter_mut().enumerate() {
        job.poll(at)?;
        if names[rank.get()] != P::MAX {
            string.push(names[std::mem::replace(rank, P::MAX).get()]);
        }
    }
    let mut suffixes = memory::zeroed(count)?;
    suffix_order(job, &string, alphabet, &mut suffixes)?;
    let mut suffixes = suffixes.into_iter();
    for (rank, name) in names.iter().enumerate() {
        job.poll(rank)?;
        if *name != P::MAX
            && let Some(suffix) = suffixes.next()
        {
            string[suffix.get()] = P::new(rank);
        }
    }
    let mut new_ranks = string.into_iter();
    for (at, rank) in ranks.iter_mut().enumerate() {
        job.poll(at)?;
        if *rank == P::MAX
            && let Some(new) = new_ranks.next()
        {
            *rank = new;
        }
    }
    invert(job, ranks, order)
}

struct Sorted<'a, P> {
    length: usize,
    positions: &'a [P],
    order: &'a [P],
    ranks: &'a [P],
    tied: &'a [bool],
}

impl<P: Word> Sorted<'_, P> {
    /// Completes the sorter's LCP array, which is right at the boundaries between groups. A position is one
    /// unit of progress.
    fn lcps(&self, job: Job, mut lcps: Vec<P>) -> Result<Vec<P>> {
        let Self { length, positions, order, ranks, tied } = *self;
        // A group's name is its first rank. With the tied ranks left out, range minimum compares names.
        let mut firsts = memory::zeroed(lcps.len())?;
        let mut first = 0;
        for (rank, (slot, lcp)) in firsts.iter_mut().zip(&mut lcps).enumerate() {
            job.poll(rank)?;
            (first, *lcp) = select_unpredictable(tied[rank], (first, P::MAX), (rank, *lcp));
            *slot = P::new(first);
        }
        let names = job.tabulate(ranks.len(), |at| firsts[ranks[at].get()])?;
        let (boundaries, mut by_position) = (RangeMin::build(job, lcps)?, firsts);
        let share = ranks.len().div_ceil(job.threads).max(CHUNK);
        job.for_each_with(by_position.chunks_mut(share).enumerate(), |(), (part, out)| {
            dispatch!(job.isa, _k => self.scan(job, &names, &boundaries, part * share, out))
        })?;
        let mut lcps = names;
        job.for_chunks(&mut lcps, |start, chunk| {
            for (rank, lcp) in (start..).zip(chunk) {
                let room = P::new(length - positions[order[rank.saturating_sub(1)].get()].get());
                *lcp = room.min(select_unpredictable(
                    tied[rank],
                    by_position[order[rank].get()],
                    boundaries.values[rank],
                ));
            }
            Ok(())
        })?;
        Ok(lcps)
    }

    /// For each tied position from index `start` on, writes its LCP with the rank before. Their names agree
    /// at least as far as those of the position before did, if that was tied too.
    #[inline(always)]
    fn scan(
        &self,
        job: Job,
        names: &[P],
        boundaries: &RangeMin<P>,
        start: usize,
        out: &mut [P],
    ) -> Result<()> {
        let Self { length, positions, order, ranks, tied } = *self;
        // First the other suffix of each pair, in a loop whose cache misses overlap.
        for (at, other) in (start..).zip(out.iter_mut()) {
            job.poll(at)?;
            let rank = ranks[at].get();
            *other = select_unpredictable(tied[rank], order[rank.saturating_sub(1)], P::MAX);
        }
        // The last pair: the distance between its indices, and where its names and its text stop agreeing.
        let (mut distance, mut names_end, mut text_end) = (0, 0, 0);
        for (at, slot) in (start..).zip(out) {
            job.poll(at)?;
            if *slot == P::MAX {
                continue;
            }
            let other = slot.get().wrapping_sub(at);
            if other != distance || names_end <= at {
                (distance, names_end) = (other, names_end.max(at));
                while names[names_end] == names[names_end.wrapping_add(distance)] {
                    names_end += 1;
                    job.poll(names_end)?;
                }
                let beyond =
                    boundaries.between(names[names_end].get(), names[names_end.wrapping_add(distance)].get());
                text_end = length.min(positions[names_end].get() + beyond);
            }
            *slot = P::new(text_end - positions[at].get());
        }
        Ok(())
    }
}
