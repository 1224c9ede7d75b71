//! Names the blocks of a set: sorts the suffixes at its positions until those of a group have blocks of one length, and
//! agree that far. A suffix's *span* is the length of the block that it starts.
//!
//! The pivot of a group has its longest span. Inside periodic stretches that splits the group by run length in one
//! round, with the signed lengths of Section 2 as keys.

use super::strings::{self, AHEAD, Comparer, Guide, Item, Limit, Order, Piece, Round, Step};
use super::strings::{SAMPLES_PER_BUCKET, Splitters, TILE};
use crate::base::{Job, LargeArray, Tally, Uint, memory};
use crate::error::Result;
use crate::simd::{Kernels, Keyed, dispatch, prefetch};
use crate::sys::Scatter;
use crate::text::{Coding, End, Symbols, Text};

/// The most suffixes that are sorted in scratch, which then fits in what a build allows a thread.
const SMALL: usize = 1 << 13;
/// A first bucket fills at most this share of the scratch, on average.
const BUCKETS_PER_SMALL: usize = 2;

#[derive(Clone, Copy)]
pub(super) struct Blocks<'a, P> {
    /// They ascend.
    pub starts: &'a [P],
    /// Where each block ends. The last position may have no block.
    pub ends: &'a [P],
}

impl<'a, P> Blocks<'a, P> {
    /// For blocks that reach from each position to the next.
    pub fn between(positions: &'a [P]) -> Self {
        Self { starts: positions, ends: positions.get(1..).unwrap_or_default() }
    }
}

/// The blocks in order, with an entry of each array for each rank.
pub(super) struct Table<P> {
    /// The numbers of the blocks.
    pub order: LargeArray<P>,
    /// The LCP with the rank before; for a tied rank, the depth of its group.
    pub lcps: LargeArray<P>,
    /// 1 where the rank is left in one group with the rank before, and else 0.
    pub tied: LargeArray<u8>,
}

impl<P: Uint> Table<P> {
    /// A block is one unit of progress.
    pub fn sort(job: Job, text: Symbols, blocks: Blocks<P>) -> Result<Self> {
        let text = Text::of(text);
        let coding = Coding::best(text.symbols());
        let first_keys = first_keys(job, &text, coding, blocks.starts)?;
        let len = first_keys.len();
        let (splitters, tally, order) = first_buckets(job, &first_keys)?;
        let mut table = Self { order, lcps: memory::large_zeros(len)?, tied: memory::large_zeros(len)? };
        let mut rest = Piece::whole(coding, &mut table.order, &mut table.lcps, &mut table.tied);
        let mut pieces = memory::with_capacity(splitters.len())?;
        for bucket in (0..splitters.len()).filter(|&bucket| tally.size(bucket) > 0) {
            pieces.push(rest.split_off(tally.size(bucket), splitters.keys(bucket)));
        }
        let order = Spans { blocks, first_keys: &first_keys }.order(&text, coding);
        strings::sort(job, &order, pieces)?;
        strings::finish_lcps(job, &order, None, &table.order, &mut table.lcps)?;
        Ok(table)
    }

    /// Goes on with the tied groups.
    pub fn resume(&mut self, job: Job, text: Symbols, blocks: Blocks<P>) -> Result<()> {
        let text = Text::of(text);
        let order = Spans { blocks, first_keys: &[] }.order(&text, Coding::best(text.symbols()));
        strings::sort_groups(job, &order, &mut self.order, &mut self.lcps, &mut self.tied)
    }
}

/// The keys of the first round, which reads the text in order and so most cheaply.
fn first_keys<P: Uint>(job: Job, text: &Text, coding: Coding, starts: &[P]) -> Result<LargeArray<u64>> {
    let mut keys = memory::large_zeros(starts.len())?;
    job.uncounted().for_chunks(&mut keys, |first, keys| {
        let mut tile = [Keyed { key: 0, value: 0_u64 }; TILE];
        for (keys, starts) in keys.chunks_mut(TILE).zip(starts[first..].chunks(TILE)) {
            let items = &mut tile[..keys.len()];
            items.iter_mut().zip(starts).for_each(|(item, start)| item.value = start.get() as u64);
            dispatch!(job.isa, cpu => coding.fill(cpu, text, End::First, 0, items));
            keys.iter_mut().zip(&*items).for_each(|(key, item)| *key = item.key);
        }
        Ok(())
    })?;
    Ok(keys)
}

/// Buckets for `keys`, their sizes, and the numbers of the keys in the order of their buckets.
fn first_buckets<P: Uint>(job: Job, keys: &[u64]) -> Result<(Splitters, Tally, LargeArray<P>)> {
    let most = (BUCKETS_PER_SMALL * keys.len()).div_ceil(SMALL).next_power_of_two();
    let samples = SAMPLES_PER_BUCKET * (most - 1);
    let mut sample = memory::with_capacity(samples)?;
    sample.extend((0..samples).map(|at| keys[at * (keys.len() / samples)]));
    let splitters = Splitters::new(&mut sample, most, 0)?;
    let mut buckets = memory::large_zeros::<u32>(keys.len())?;
    job.uncounted().for_chunks(&mut buckets, |first, buckets| {
        let mut numbers = [0; TILE];
        for (buckets, keys) in buckets.chunks_mut(TILE).zip(keys[first..].chunks(TILE)) {
            dispatch!(job.isa, cpu => splitters.classify(cpu, keys, |&key| key, &mut numbers));
            buckets.copy_from_slice(&numbers[..buckets.len()]);
        }
        Ok(())
    })?;
    let tally = Tally::count(job, keys.len(), job.threads, splitters.len(), |share, counts| {
        share.into_iter().try_for_each(|at| {
            counts[buckets[at] as usize] += 1;
            job.poll(at)
        })
    })?;
    let mut order = job.resident_zeros(keys.len())?;
    let out = Scatter::new(&mut order);
    tally.scatter(job, 0..splitters.len(), |share, places| {
        share.into_iter().try_for_each(|at| {
            let place = &mut places[buckets[at] as usize];
            out.set(*place, P::new(at));
            *place += 1;
            job.poll(at)
        })
    })?;
    Ok((splitters, tally, order))
}

/// The guide. An item holds a block's position and its number.
struct Spans<'a, P> {
    blocks: Blocks<'a, P>,
    /// The key of each block at depth 0, or none.
    first_keys: &'a [u64],
}

/// The shortest and the longest span of a group, and a position that has the longest.
struct Survey {
    shortest: usize,
    longest: usize,
    pivot: usize,
}

impl<P: Uint> Spans<'_, P> {
    fn order<'t>(self, text: &'t Text<'t>, coding: Coding) -> Order<'t, Self> {
        Order { text, end: End::First, coding, small: SMALL, with_lcps: true, allowance: None, guide: self }
    }

    /// A suffix without a block has a span that is longer than any real one.
    #[inline(always)]
    fn span(&self, [position, block]: [P; 2]) -> usize {
        self.blocks.ends.get(block.get()).map_or(usize::MAX, |end| end.get() - position.get())
    }
}

impl<P: Uint> Guide for Spans<'_, P> {
    type Value = [P; 2];
    type Notes = ();
    type Survey = Survey;
    const MOST_FETCHED: usize = 512;

    #[inline(always)]
    fn value(&self, block: usize) -> [P; 2] {
        [self.blocks.starts[block], P::new(block)]
    }

    #[inline(always)]
    fn entry([_, block]: [P; 2]) -> usize {
        block.get()
    }

    #[inline(always)]
    fn survey(
        comparer: &mut Comparer<impl Kernels, Self>,
        survey: &mut Option<Survey>,
        _: usize,
        items: &[Item<Self>],
    ) -> bool {
        let guide = &comparer.order.guide;
        let survey = survey.get_or_insert(Survey { shortest: usize::MAX, longest: 0, pivot: 0 });
        for (at, item) in items.iter().enumerate() {
            items.get(at + AHEAD).inspect(|ahead| prefetch(guide.blocks.ends, Self::entry(ahead.value)));
            let span = guide.span(item.value);
            survey.shortest = survey.shortest.min(span);
            if span > survey.longest {
                (survey.longest, survey.pivot) = (span, item.value[0].get());
            }
        }
        true
    }

    #[inline(always)]
    fn decide(
        comparer: &Comparer<impl Kernels, Self>,
        survey: Option<Survey>,
        depth: usize,
        _: usize,
    ) -> Round {
        let Some(Survey { shortest, longest, pivot }) = survey else { return Round::Tied };
        if shortest == longest {
            return if depth >= longest { Round::Tied } else { Round::Pivot(pivot, Limit::at(longest)) };
        }
        // Suffixes with different spans part somewhere after the shorter one, and doubling finds that place.
        let limit = longest.max(depth).saturating_mul(2);
        Round::Pivot(pivot, if limit <= comparer.room(pivot) { Limit::at(limit) } else { Limit::NONE })
    }

    #[inline(always)]
    fn fetch(comparer: &Comparer<impl Kernels, Self>, step: Step, items: &[Item<Self>]) {
        let guide = &comparer.order.guide;
        if let Round::Undecided = step.round {
            items.iter().for_each(|item| prefetch(guide.blocks.ends, Self::entry(item.value)));
            if guide.span(items[0].value) <= step.depth {
                return;
            }
        }
        comparer.fetch_text(step, items);
    }

    #[inline(always)]
    fn prefix_keys(
        comparer: &Comparer<impl Kernels, Self>,
        coding: Coding,
        depth: usize,
        items: &mut [Item<Self>],
    ) {
        let Order { text, end, guide, .. } = comparer.order;
        if depth > 0 || coding != comparer.order.coding || guide.first_keys.is_empty() {
            return coding.fill(comparer.cpu, text, *end, depth, items);
        }
        items.iter_mut().for_each(|item| item.key = guide.first_keys[Self::entry(item.value)]);
    }
}
