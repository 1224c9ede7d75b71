//! The *left order*: a tree's suffixes once more, sorted by the symbols before them.
//!
//! A suffix's *context* is the symbols before it in its record, up to a fixed depth, read backward. A *group* is a
//! maximal run of ranks whose suffixes share a fixed number of symbols. Each group is sorted by context, and a
//! suffix's place in that order is its *entry*. So a group has the same range of entries as of ranks.
//!
//! The suffixes that agree with a query for some length to the left are then a range of entries, and those that
//! agree for some length to the right are a range of ranks. A wavelet matrix lists those in both, in O(log b) time
//! for each and without visiting any other. All this takes O(b) words.
//!
//! Contexts need some fixed order of the symbols. They compare by their lowest differing bit, since a key with its
//! bits reversed then orders like the context.

use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use super::contexts::{self, context, groups};
use super::wavelet::{Direction, Wavelet};
use crate::base::{Job, Uint, memory, work};
use crate::error::Result;
use crate::rmq::RangeMin;
use crate::simd::Kernels;
use crate::sst::Tree;
use crate::sys::Array;
use crate::text::{Symbols, Text};

/// This many entries are read one by one sooner than the wavelet matrix is descended.
pub(crate) const SCANNED: usize = 128;

pub(crate) struct LeftOrder<'a, P> {
    /// For each entry, its suffix's rank.
    pub ranks: Array<'a, P>,
    /// For each entry, what its context shares with the one before; 0 for the first of a group.
    pub lcps: RangeMin<'a, P>,
    /// For each entry, its rank less the first of its group. It is empty if all groups can be scanned.
    pub wavelet: Wavelet<'a>,
}

/// The entry of a group whose context agrees the longest with a query's, and that length.
#[derive(Clone, Copy)]
pub(crate) struct Nearest {
    pub entry: usize,
    pub length: usize,
}

/// The entries of one group whose contexts agree with a query's for exactly `length` symbols.
pub(crate) struct Ring {
    pub length: usize,
    pub nearest: Nearest,
    /// They lie on both sides of the entries that agree for more.
    entries: [Range<usize>; 2],
    group_start: usize,
}

impl<P: Uint> LeftOrder<'_, P> {
    /// Sorts the groups that share `shared` symbols, by contexts of up to `depth` symbols. With `w` symbols in a
    /// key, it takes O((1 + depth / w) b log b) time.
    pub fn build(job: Job, text: &Text, tree: &Tree<P>, shared: usize, depth: usize) -> Result<Self> {
        let [ranks, lcps] = contexts::sort(job, text, tree, shared, depth)?;
        let largest = AtomicUsize::new(0);
        let mut offsets = memory::large_zeros::<P>(tree.len())?;
        job.uncounted().for_chunks(&mut offsets, |start, offsets| {
            let end = start + offsets.len();
            let mut most = 0;
            for group in groups(tree, shared, tree.lcps.previous_below(start, shared)..end) {
                let entries = group.start.max(start)..group.end.min(end);
                entries.for_each(|entry| {
                    offsets[entry - start] = P::new(ranks[entry].get().saturating_sub(group.start))
                });
                most = most.max(group.len());
            }
            largest.fetch_max(most, Relaxed);
            Ok(())
        })?;
        let wavelet = match largest.into_inner() {
            ..=SCANNED => Wavelet::none(),
            largest => Wavelet::build(job, offsets, largest.next_power_of_two().ilog2() as usize)?,
        };
        Ok(Self { ranks: ranks.into(), lcps: RangeMin::build(job, lcps)?, wavelet })
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.ranks) + self.lcps.bytes() + size_of_val(&*self.wavelet.cells)
    }

    /// Searches `group` for the end of `before`, which has no more symbols than the order's depth.
    #[inline(always)]
    pub fn nearest(
        &self,
        cpu: impl Kernels,
        text: &Text,
        tree: &Tree<P>,
        group: Range<usize>,
        before: Symbols,
    ) -> Nearest {
        let Range { start: mut low, end: mut high } = group;
        let mut best = Nearest { entry: low, length: 0 };
        while low < high && best.length < before.len() {
            let middle = low.midpoint(high - 1);
            let rank = self.ranks.get(middle).map_or(0, |rank| rank.get());
            let own = context(text, tree.suffix(rank), before.len());
            let length = own.common_suffix(cpu, before);
            if length > best.length {
                best = Nearest { entry: middle, length };
            }
            let next = |side: Symbols| side.get(side.len().checked_sub(length + 1)?).map(u64::reverse_bits);
            if next(own) < next(before) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        best
    }

    /// The entries of `group` around `inner` that share `length` symbols of context with it. `inner` is not empty.
    fn widen(&self, group: &Range<usize>, inner: Range<usize>, length: usize) -> Range<usize> {
        work::count(1);
        if length == 0 {
            return group.clone();
        }
        let start = self.lcps.previous_below(inner.start, length);
        start.max(group.start)..self.lcps.next_below(inner.end, length).min(group.end)
    }

    /// The rings of `group` of up to `most` symbols, longest first. Each takes O(log b) time.
    pub fn rings(&self, group: Range<usize>, nearest: Nearest, most: usize) -> impl Iterator<Item = Ring> {
        let Nearest { entry, length } = nearest;
        let mut inner =
            if length > most { self.widen(&group, entry..entry + 1, most + 1) } else { entry..entry };
        let mut next_length = Some(length.min(most));
        std::iter::from_fn(move || {
            let length = next_length?;
            let outer = self.widen(&group, inner.start..inner.end.max(entry + 1), length);
            let lcp = |at: usize| self.lcps.values.get(at).map_or(0, |lcp| lcp.get());
            // The lengths fall anyway, unless the arrays are damaged.
            let shorter = length.checked_sub(1).filter(|_| outer != group);
            next_length = shorter.map(|most| most.min(lcp(outer.start).max(lcp(outer.end))));
            let entries = [outer.start..inner.start, inner.end..outer.end];
            inner = outer;
            Some(Ring { length, nearest, entries, group_start: group.start })
        })
    }

    /// Calls `visit` with each rank of `ring` that lies in `ranks`, in no particular order, until it fails.
    pub fn each<E>(
        &self,
        ring: &Ring,
        ranks: &Range<usize>,
        mut visit: impl FnMut(usize) -> std::result::Result<(), E>,
    ) -> std::result::Result<(), E> {
        for entries in &ring.entries {
            if entries.len() <= SCANNED {
                self.scan(entries, ranks).try_for_each(&mut visit)?;
            } else {
                self.descend(ring, entries, ranks, Direction::Ascending, &mut visit)?;
            }
        }
        Ok(())
    }

    /// The number of ranks of `ring` that lie in `ranks`.
    pub fn count(&self, ring: &Ring, ranks: &Range<usize>) -> usize {
        let below = |entries: &Range<usize>, rank: usize| {
            self.wavelet.count_below(entries.clone(), rank.saturating_sub(ring.group_start))
        };
        let on_side = |entries: &Range<usize>| match entries.len() {
            ..=SCANNED => self.scan(entries, ranks).count(),
            _ => below(entries, ranks.end).saturating_sub(below(entries, ranks.start)),
        };
        ring.entries.iter().map(on_side).fold(0, usize::saturating_add)
    }

    /// The ranks of `ring` in `ranks` that lie closest to `middle`, from each side of the ring and in each
    /// direction: up to four.
    pub fn closest(
        &self,
        ring: &Ring,
        ranks: &Range<usize>,
        middle: usize,
    ) -> impl Iterator<Item = usize> + use<P> {
        let above = middle..ranks.end;
        let below = ranks.start..middle;
        let from_side = |entries: &Range<usize>| {
            if entries.len() <= SCANNED {
                return [self.scan(entries, &above).min(), self.scan(entries, &below).max()];
            }
            let first = |ranks, direction| self.descend(ring, entries, ranks, direction, &mut Err).err();
            [first(&above, Direction::Ascending), first(&below, Direction::Descending)]
        };
        ring.entries.each_ref().map(from_side).into_iter().flatten().flatten()
    }

    fn scan(&self, entries: &Range<usize>, ranks: &Range<usize>) -> impl Iterator<Item = usize> {
        work::count(entries.len() / 8);
        let start = ranks.start;
        let len = ranks.len();
        let all = self.ranks.get(entries.clone()).unwrap_or_default();
        all.iter().map(|rank| rank.get()).filter(move |rank| rank.wrapping_sub(start) < len)
    }

    fn descend<E>(
        &self,
        ring: &Ring,
        entries: &Range<usize>,
        ranks: &Range<usize>,
        direction: Direction,
        visit: &mut impl FnMut(usize) -> std::result::Result<(), E>,
    ) -> std::result::Result<(), E> {
        if ranks.is_empty() {
            return Ok(());
        }
        let base = ring.group_start;
        let offsets = ranks.start.saturating_sub(base)..ranks.end.saturating_sub(base);
        self.wavelet.each(entries.clone(), &offsets, direction, &mut |offset| visit(base + offset))
    }
}
