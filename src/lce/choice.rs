//! Chooses the [`Sources`] of an index, in O(n) time. A page follows the last position of the set up to its start.
//!
//! Copies of a string should agree on their source. So the ranks are divided into groups at each dip in the LCP array
//! that falls below `tau / 2`, and a group takes its *leader*: the rank with its greatest LCP value. That copy goes on
//! longest with another, so the rest mostly leave it at places of their own.
//!
//! A long gap is periodic by (c). Its pages take the place one period ahead, unless a copy reaches further.

use std::hint::select_unpredictable;

use super::Index;
use super::sources::{Sources, page_count, page_shift};
use crate::base::{CHUNK, Job, LargeArray, Meter, Uint, memory};
use crate::error::Result;
use crate::simd::{Kernels, dispatch};
use crate::sys::Scatter;
use crate::text::Symbols;

impl<P: Uint> Index<'_, P> {
    pub(super) fn with_sources(self, job: Job, text: Symbols) -> Result<Self> {
        let job = job.uncounted();
        let shift = page_shift(self.tau);
        let choice =
            Choice { index: &self, text, leaders: &self.leaders(job)?, by_rank: &self.by_rank(job)? };
        let mut pages = memory::large_zeros(page_count(text.len(), shift))?;
        job.for_chunks(&mut pages, |first, chunk| {
            let starts = (first..).map(|page| page << shift);
            let pages = chunk.iter_mut().zip(starts);
            dispatch!(job.isa, cpu => choice.fill(cpu, &mut Meter::new(job), first << shift, pages))
        })?;
        Ok(Self { sources: Sources { pages: pages.into(), shift }, ..self })
    }

    /// For each rank, the leader of its group.
    fn leaders(&self, job: Job) -> Result<LargeArray<P>> {
        let lcps = &*self.ranked.lcps.values;
        let lcp = |rank: usize| lcps.get(rank).map_or(0, |lcp| lcp.get());
        // A group starts at a local minimum of the LCP array that is below `tau / 2`.
        let starts =
            |rank: usize| lcp(rank) < (self.tau / 2).min(lcp(rank.wrapping_sub(1)).min(lcp(rank + 1)) + 1);
        let mut leaders = memory::large_zeros(lcps.len())?;
        job.for_groups(&mut leaders, starts, |first, leaders| {
            let ranks = first..first + leaders.len();
            let mut leader = P::new(0);
            let mut greatest = 0;
            // First the leader so far, and then that of the group's last rank.
            for (rank, slot) in ranks.clone().zip(&mut *leaders) {
                job.poll(rank)?;
                leader = select_unpredictable(starts(rank) | (lcp(rank) > greatest), P::new(rank), leader);
                greatest = select_unpredictable(starts(rank), 0, greatest.max(lcp(rank)));
                *slot = leader;
            }
            for (rank, slot) in ranks.zip(leaders).rev() {
                job.poll(rank)?;
                leader = select_unpredictable(starts(rank + 1), *slot, leader);
                *slot = leader;
            }
            Ok(())
        })?;
        Ok(leaders)
    }

    /// For each rank, its position.
    fn by_rank(&self, job: Job) -> Result<LargeArray<P>> {
        let positions = &self.set.values;
        let ranks = &self.ranked.ranks;
        let mut by_rank = job.resident_zeros(ranks.len())?;
        let slots = Scatter::new(&mut by_rank);
        job.for_each_with(ranks.chunks(CHUNK).zip(positions.chunks(CHUNK)), |(), (ranks, positions)| {
            ranks.iter().zip(positions).for_each(move |(rank, &position)| slots.set(rank.get(), position));
            Ok(())
        })?;
        Ok(by_rank)
    }
}

struct Choice<'a, P> {
    index: &'a Index<'a, P>,
    text: Symbols<'a>,
    leaders: &'a [P],
    by_rank: &'a [P],
}

impl<P: Uint> Choice<'_, P> {
    /// Writes the entries of the pages from the position `first` on, each given with its start.
    #[inline(always)]
    fn fill<'e>(
        &self,
        cpu: impl Kernels,
        meter: &mut Meter,
        first: usize,
        pages: impl Iterator<Item = (&'e mut [P; 2], usize)>,
    ) -> Result<()> {
        let Index { tau, set, .. } = self.index;
        // A page without a copy is its own source, to the end of the text.
        let itself = (self.text.len(), 0);
        let mut passed = set.values.partition_point(|x| x.get() < first);
        let mut next = 0;
        let mut found = itself;
        for (entry, start) in pages {
            if start >= next {
                passed += set.values[passed..].iter().take_while(|x| x.get() <= start).count();
                next = set.values.get(passed).map_or(self.text.len(), |x| x.get());
                if let Some(at) = passed.checked_sub(1) {
                    let position = set.values[at].get();
                    let (reach, ahead) = self.copy(at);
                    found = if ahead == 0 { itself } else { (reach, ahead) };
                    if next - position > *tau
                        && let Some(run) = self.run(cpu, meter, position, next)?
                        && reach <= run.0 + run.1
                    {
                        found = run;
                    }
                }
            }
            let (end, ahead) = select_unpredictable(found.0 > start, found, itself);
            *entry = [P::new(end), P::wrap(ahead)];
        }
        Ok(())
    }

    /// For the position number `at`, where its match with its leader ends, and how far ahead that lies. For a leader,
    /// the match is that with the rank before.
    #[inline(always)]
    fn copy(&self, at: usize) -> (usize, usize) {
        let position = self.index.set.values[at].get();
        let rank = self.index.ranked.ranks[at].get();
        let leader = self.leaders[rank].get();
        let shared =
            self.index.ranked.lcps.min((rank.min(leader) + 1).min(rank.max(leader))..rank.max(leader) + 1);
        (position + shared, self.by_rank[leader].get().wrapping_sub(position))
    }

    /// For the long gap from `x` to `y`, where the text stops agreeing with that one period ahead, and the period.
    /// It compares O(tau) symbols, and gives up on the rare gap whose period takes more to find.
    #[inline(always)]
    fn run(
        &self,
        cpu: impl Kernels,
        meter: &mut Meter,
        x: usize,
        y: usize,
    ) -> Result<Option<(usize, usize)>> {
        let text = self.text;
        let tau = self.index.tau;
        let mut lce = |i: usize, j: usize, limit: usize| {
            meter.extend(
                0,
                limit,
                #[inline(always)]
                |from, to| text.lce(cpu, i, j, from, to),
            )
        };
        // By Fine and Wilf, a shift that agrees for as long as the period is a multiple of it. So one that fails
        // shows that the period is greater than the length on which it agreed.
        let mut period = 1;
        let mut spent = 0;
        while period <= tau / 4 && spent <= tau {
            let agreed = lce(x, x + period, tau / 4)?;
            if agreed == tau / 4 {
                // By the converse of (c), the run ends within `tau` of `y`.
                let beyond = lce(y - period, y, tau + 1)?;
                return Ok((beyond <= tau).then_some((y - period + beyond, period)));
            }
            (period, spent) = (period.max(agreed) + 1, spent + agreed);
        }
        Ok(None)
    }
}
