//! Ranks the suffixes at a set of positions, and answers their LCE in O(1): Lemma 2 of the paper.
//!
//! 1. The string sorter runs until each group has one gap to the next position and agrees that far. The
//!    groups are the *names*: equal names mean equal text up to the next position, and different names
//!    are in suffix order. If many blocks are `copies`, it starts with the `originals` alone.
//! 2. So the suffixes of the string of names sort like those of the text.
//! 3. Kasai's scan of that string fills in the LCP values inside the groups, without reading the text.
//!
//! The result is right for any positions. If they meet (a) and (b) for some `tau`, suffixes that agree on
//! `gap + tau` symbols have the same gap, and the time is O(length + positions * tau).

use std::hint::select_unpredictable;

use super::blocks::{Blocks, Table};
use super::induced::suffix_order;
use super::names::break_ties;
use super::{copies::Copies, originals};
use crate::base::{CHUNK, Job, LargeArray, Uint, memory};
use crate::error::Result;
use crate::rmq::RangeMin;
use crate::simd::dispatch;
use crate::sys::Array;
use crate::text::Symbols;

pub(crate) struct Ranked<'a, P> {
    /// For each position of the set, the rank of its suffix.
    pub ranks: Array<'a, P>,
    /// For each rank, the LCP with the rank before.
    pub lcps: RangeMin<'a, P>,
}

impl<P: Uint> Ranked<'_, P> {
    /// Units of progress for each position.
    pub const TICKS: usize = 2;

    pub fn build(job: Job, text: Symbols, positions: &[P]) -> Result<Self> {
        let len = positions.len();
        let Table { mut order, lcps, tied } = match Copies::find(job, text, positions)? {
            Some(copies) => originals::sort(job, text, positions, copies)?,
            None => Table::sort(job, text, Blocks::between(positions))?,
        };
        let mut ranks = job.resident_zeros(len)?;
        break_ties(job, &tied, &mut order, &mut ranks, suffix_order)?;

        let values = Sorted { positions, order: &order, ranks: &ranks, tied: &tied }.lcps(job, lcps)?;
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

struct Sorted<'a, P> {
    positions: &'a [P],
    order: &'a [P],
    ranks: &'a [P],
    tied: &'a [u8],
}

impl<P: Uint> Sorted<'_, P> {
    /// Completes the sorter's LCP array, which is right at the boundaries between groups. A position is one
    /// unit of progress.
    fn lcps(&self, job: Job, mut lcps: LargeArray<P>) -> Result<LargeArray<P>> {
        let Self { order, ranks, tied, .. } = *self;
        // A group's name is its first rank. With the tied ranks left out, range minimum compares names.
        let mut firsts = memory::large_zeros(lcps.len())?;
        let name_groups = |start: usize, firsts: &mut [P]| {
            let mut first = start;
            (start..).zip(firsts).try_for_each(|(rank, slot)| {
                first = select_unpredictable(tied[rank] == 1, first, rank);
                *slot = P::new(first);
                job.poll(rank)
            })
        };
        job.for_groups(&mut firsts, |rank| tied[rank] == 0, name_groups)?;
        job.fill(&mut lcps, |rank, &lcp| select_unpredictable(tied[rank] == 1, P::MAX, lcp))?;
        let names = job.tabulate(ranks.len(), |at| firsts[ranks[at].get()])?;
        let boundaries = RangeMin::build(job, lcps)?;
        let mut by_position = firsts;
        let share = ranks.len().div_ceil(job.threads).max(CHUNK);
        job.for_each_with(by_position.chunks_mut(share).enumerate(), |(), (part, out)| {
            dispatch!(job.isa, _cpu => self.scan(job, &names, &boundaries, part * share, out))
        })?;
        let mut lcps = names;
        job.for_chunks(&mut lcps, |start, chunk| {
            for (rank, lcp) in (start..).zip(chunk) {
                *lcp = select_unpredictable(
                    tied[rank] == 1,
                    by_position[order[rank].get()],
                    boundaries.values[rank],
                );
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
        let Self { positions, order, ranks, tied } = *self;
        // First the other suffix of each pair, in a loop whose cache misses overlap.
        for (at, other) in (start..).zip(out.iter_mut()) {
            job.poll(at)?;
            let rank = ranks[at].get();
            *other = select_unpredictable(tied[rank] == 1, order[rank.saturating_sub(1)], P::MAX);
        }
        // The last pair: the distance between its indices, and where its names and its text stop agreeing.
        let mut distance = 0;
        let mut names_end = 0;
        let mut text_end = 0;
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
                text_end = positions[names_end].get() + beyond;
            }
            *slot = P::new(text_end - positions[at].get());
        }
        Ok(())
    }
}
