//! Breaks the ties among named LMS suffixes, in one walk through the text from right to left.
//!
//! The *rank* of a suffix is the first of its group. If the suffix that the walk has just passed is alone in its group,
//! then sorting the next one's group by the ranks of their next LMS suffixes sets that apart too. The copies of a long
//! repeat are thus ordered once at its end, and each step to the left inherits that order. It reads the ranks of each
//! copy in the order of the text, and never the text itself.
//!
//! In a tandem repeat each step would set only one suffix apart. So the walk has a linear allowance. It gives up on a group
//! that would exceed it, and once half is gone, on one that looks like a tandem repeat. Groups to the left may then stay
//! tied too, but all stay in their true order.

use std::hint::select_unpredictable;

use super::marks::Marks;
use crate::base::{Job, Uint, memory, work};
use crate::error::Result;
use crate::simd::{Kernels, Keyed, SLACK, dispatch, prefetch};
use crate::sys::Scatter;

/// The allowance in suffixes sorted. It starts with one for each LMS suffix, and never holds more. It gains this many for
/// each that the walk passes.
const PER_PASSED: usize = 16;
/// A group seems to lie in a tandem repeat if this many of its suffixes start within `NEAR` symbols of the one at hand.
const CROWD: usize = 16;
const NEAR: usize = 1 << 14;
/// The tied suffixes that are listed at a time, at least.
const TILE: usize = 1024;
/// The groups that are fetched in one burst, and the most members of each whose ranks are.
const BURST: usize = 16;
const FETCHED: usize = 8;
/// In place of the flag at a group's first rank, once the walk has given up on it.
const GIVEN_UP: u8 = 2;

/// A tied suffix, and the distance to the next LMS suffix.
#[derive(Clone, Copy, Default)]
struct Visit {
    position: usize,
    gap: usize,
}

/// The LMS suffixes in groups, which are in their true order.
pub(super) struct Groups<'g, W> {
    pub marks: &'g Marks,
    /// The position at each rank.
    pub order: &'g mut [W],
    /// 1 where a rank is in one group with the rank before.
    pub tied: &'g mut [u8],
    /// In the [cell](Marks::cell) of each suffix: twice its rank, and 1 more if it is not alone.
    pub cells: &'g mut [W],
}

impl<W: Uint> Groups<'_, W> {
    /// Breaks ties, but not in groups of more than `largest` suffixes.
    pub fn walk(&mut self, job: Job, largest: usize) -> Result<()> {
        self.write_ranks(job)?;
        let mut buffer = memory::large_zeros(2 * largest + SLACK)?;
        let (items, spare) = buffer.split_at_mut(largest);
        dispatch!(job.isa, cpu => self.walk_with(cpu, job, items, spare))
    }

    /// The number of ranks that are in one group with the rank before.
    pub fn ties(&self, job: Job) -> Result<usize> {
        let tied = &*self.tied;
        let counts =
            job.running_counts(tied.len(), |chunk| tied[chunk].iter().filter(|&&flag| flag == 1).count())?;
        Ok(counts[counts.len() - 1])
    }

    /// Numbers the groups, and writes the number of each suffix to the end of the cells, in the order of the text. The
    /// rest holds anything then.
    pub fn write_names(self, job: Job) -> Result<()> {
        let Self { marks, order: names, tied, cells } = self;
        let mut count = 0;
        for (rank, (name, &flag)) in names.iter_mut().zip(&*tied).enumerate() {
            job.poll(rank)?;
            count += usize::from(flag != 1);
            *name = W::new(count - 1);
        }
        let mut end = cells.len();
        for word in (0..marks.bits.len()).rev() {
            job.poll(word)?;
            for position in marks.in_word_backward(word) {
                end -= 1;
                cells[end] = names[cells[marks.cell(position)].get() / 2];
            }
        }
        Ok(())
    }

    fn write_ranks(&mut self, job: Job) -> Result<()> {
        let (marks, tied) = (self.marks, &*self.tied);
        let cells = Scatter::new(self.cells);
        let write = move |first: usize, order: &mut [W]| {
            let mut start = first;
            for (at, position) in order.iter().enumerate() {
                let rank = first + at;
                job.poll(rank)?;
                order.get(at + 2 * BURST).inspect(|ahead| cells.prefetch(marks.cell(ahead.get())));
                start = select_unpredictable(tied[rank] == 1, start, rank);
                let has_company = tied[rank] | tied.get(rank + 1).copied().unwrap_or(0);
                cells.set(marks.cell(position.get()), W::new(2 * start + usize::from(has_company)));
            }
            Ok(())
        };
        job.for_groups(self.order, |rank| tied[rank] == 0, write)
    }

    #[inline(always)]
    fn walk_with(
        &mut self,
        cpu: impl Kernels,
        job: Job,
        items: &mut [Keyed<u64>],
        spare: &mut [Keyed<u64>],
    ) -> Result<()> {
        let marks = self.marks;
        let mut allowance = marks.count;
        let mut tile = [Visit::default(); TILE + 64];
        let mut words = (0..marks.bits.len()).rev();
        let mut next = usize::MAX;
        while words.len() > 0 {
            let mut len = 0;
            while len < TILE
                && let Some(word) = words.next()
            {
                job.poll(word)?;
                allowance = marks.count.min(allowance + PER_PASSED * marks.bits[word].count_ones() as usize);
                for position in marks.in_word_backward(word) {
                    tile[len] = Visit { position, gap: std::mem::replace(&mut next, position) - position };
                    len += self.cells[marks.cell(position)].get() % 2;
                }
            }
            let mut bursts = tile[..len].chunks(BURST);
            bursts.clone().take(2).for_each(|burst| self.fetch_groups(burst));
            while let Some(burst) = bursts.next() {
                bursts.clone().nth(1).inspect(|later| self.fetch_groups(later));
                bursts.clone().next().inspect(|next| self.fetch_members(next));
                for &visit in burst {
                    let size = self.visit(cpu, visit, allowance, items, spare);
                    allowance = allowance.saturating_sub(size);
                    if size >= TILE {
                        job.tick(0)?;
                    }
                }
            }
            job.tick(0)?;
        }
        Ok(())
    }

    #[inline(always)]
    fn rank(&self, visit: &Visit) -> usize {
        self.cells[self.marks.cell(visit.position)].get() / 2
    }

    #[inline(always)]
    fn fetch_groups(&self, visits: &[Visit]) {
        for start in visits.iter().map(|visit| self.rank(visit)) {
            prefetch(self.order, start);
            prefetch(self.tied, start);
        }
    }

    #[inline(always)]
    fn fetch_members(&self, visits: &[Visit]) {
        for start in visits.iter().map(|visit| self.rank(visit)) {
            let size = self.size(start, FETCHED);
            self.order[start..][..size].iter().for_each(|at| prefetch(self.cells, self.marks.cell(at.get())));
        }
    }

    /// The size of the group at `start`, up to `most`.
    #[inline(always)]
    fn size(&self, start: usize, most: usize) -> usize {
        1 + self.tied[start + 1..].iter().take(most - 1).take_while(|&&flag| flag == 1).count()
    }

    /// Splits the group of one suffix, or gives up on it. Returns the work that this took.
    #[inline(always)]
    fn visit(
        &mut self,
        cpu: impl Kernels,
        visit: Visit,
        allowance: usize,
        items: &mut [Keyed<u64>],
        spare: &mut [Keyed<u64>],
    ) -> usize {
        let start = self.rank(&visit);
        if self.tied[start] == GIVEN_UP {
            return 0;
        }
        let most = allowance.min(items.len()).max(1);
        let size = self.size(start, most + 1);
        let is_near = |member: &&W| member.get().abs_diff(visit.position) < NEAR;
        let is_tandem = || self.order[start..][..size].iter().filter(is_near).count() >= CROWD;
        if size > most || allowance < self.marks.count / 2 && is_tandem() {
            self.tied[start] = GIVEN_UP;
        } else if size > 1 {
            self.split(cpu, start, visit.gap, &mut items[..size], spare);
        }
        size
    }

    /// Sorts the group at `start`, which is as large as `items`, by the ranks of the suffixes `gap` symbols later.
    #[inline(always)]
    fn split(
        &mut self,
        cpu: impl Kernels,
        start: usize,
        gap: usize,
        items: &mut [Keyed<u64>],
        spare: &mut [Keyed<u64>],
    ) {
        let marks = self.marks;
        let order = &mut self.order[start..][..items.len()];
        let tied = &mut self.tied[start..][..items.len()];
        let cells = &mut *self.cells;
        work::count(items.len());
        for (item, position) in items.iter_mut().zip(&*order) {
            let position = position.get();
            *item = Keyed { key: cells[marks.cell(position + gap)].get() as u64, value: position as u64 };
        }
        match items {
            // Pairs are the most common groups, and a vector would wait for the stores above.
            [first, second] => {
                let is_swapped = first.key > second.key;
                (*first, *second) = select_unpredictable(is_swapped, (*second, *first), (*first, *second));
            }
            _ => cpu.sort(items, spare),
        }
        let mut rank = start;
        let mut is_tied = false;
        for (at, item) in items.iter().enumerate() {
            let next_is_tied = items.get(at + 1).is_some_and(|next| next.key == item.key);
            rank = select_unpredictable(is_tied, rank, start + at);
            order[at] = W::new(item.value as usize);
            tied[at] = u8::from(is_tied);
            cells[marks.cell(item.value as usize)] = W::new(2 * rank + usize::from(is_tied | next_is_tied));
            is_tied = next_is_tied;
        }
    }
}
