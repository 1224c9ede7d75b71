//! A suffix's *context*, which is the symbols before it, and a guide by which the string kernel sorts by contexts.

use std::ops::Range;

use crate::base::{Job, LargeArray, Uint, memory};
use crate::error::Result;
use crate::simd::Kernels;
use crate::sort::strings::{self, AHEAD, Comparer, Guide, Item, Order, Round, Step};
use crate::sst::Tree;
use crate::text::{Coding, End, Located, Symbols, Text};

/// The most suffixes that are sorted in a thread's scratch, which then takes a few hundred KB.
const SMALL: usize = 1 << 12;
/// The same where tests force the paths of large inputs.
const FORCED_SMALL: usize = 64;

/// The up to `depth` symbols before `position` that lie in its record.
#[inline(always)]
pub(crate) fn context<'t>(text: &'t Text, position: usize, depth: usize) -> Symbols<'t> {
    let before = text.symbols().until(position);
    // The symbol at the position is counted in, so that a record that merely ends there gives nothing.
    let length = text.cut_left(before.len() + 1, depth.min(before.len()) + 1).saturating_sub(1);
    before.from(before.len() - length)
}

/// The groups that start in `ranks`, whose suffixes share `shared` symbols. The first starts where `ranks` does.
pub(super) fn groups<P: Uint>(
    tree: &Tree<P>,
    shared: usize,
    ranks: Range<usize>,
) -> impl Iterator<Item = Range<usize>> {
    let group_end = move |rank: usize| tree.lcps.next_below(rank + 1, shared);
    let starts = std::iter::successors(Some(ranks.start), move |&start| Some(group_end(start)));
    starts.take_while(move |&start| start < ranks.end).map(move |start| start..group_end(start))
}

/// Sorts each group of ranks that share `shared` symbols by their contexts of up to `depth` symbols, and equal contexts
/// by rank. Gives the ranks in that order, and what each context shares with the one before; 0 for a group's first.
pub(super) fn sort<P: Uint>(
    job: Job,
    text: &Text,
    tree: &Tree<P>,
    shared: usize,
    depth: usize,
) -> Result<[LargeArray<P>; 2]> {
    let mut ranks = job.tabulate(tree.len(), P::new)?;
    let mut lcps = memory::large_zeros(tree.len())?;
    let mut tied =
        job.tabulate(tree.len(), |rank| u8::from(rank > 0 && tree.lcps.values[rank].get() >= shared))?;
    let order = Order {
        text,
        end: End::First,
        coding: Coding::direct(text.symbols()),
        small: if job.forced.small_scratch { FORCED_SMALL } else { SMALL },
        with_lcps: true,
        allowance: None,
        guide: Backward { text, tree, depth },
    };
    strings::sort_groups(job.uncounted(), &order, &mut ranks, &mut lcps, &mut tied)?;
    Ok([ranks, lcps])
}

/// The guide, whose rounds are all by prefix. An item holds a suffix's position and its rank.
struct Backward<'a, P> {
    text: &'a Text<'a>,
    tree: &'a Tree<'a, P>,
    /// The most symbols of a context.
    depth: usize,
}

impl<P: Uint> Backward<'_, P> {
    /// Up to `count` symbols of a context after its first `depth`, with all their bits reversed, and their number.
    #[inline(always)]
    fn reversed(&self, position: usize, depth: usize, count: usize) -> (u64, usize) {
        let whole = context(self.text, position, self.depth.min(depth + count));
        let next = whole.until(whole.len().saturating_sub(depth));
        (next.reversed_key(), next.len())
    }

    #[inline(always)]
    fn prefetch(&self, item: &Item<Self>, depth: usize) {
        let symbols = self.text.symbols();
        symbols.prefetch_word(item.value.position().saturating_sub(depth + symbols.per_key()));
    }
}

impl<P: Uint> Guide for Backward<'_, P> {
    type Value = [P; 2];
    type Notes = ();
    type Survey = ();

    #[inline(always)]
    fn value(&self, rank: usize) -> [P; 2] {
        [self.tree.suffix(rank), rank].map(P::new)
    }

    #[inline(always)]
    fn entry([_, rank]: [P; 2]) -> usize {
        rank.get()
    }

    #[inline(always)]
    fn survey(_: &mut Comparer<impl Kernels, Self>, _: &mut Option<()>, _: usize, _: &[Item<Self>]) -> bool {
        false
    }

    #[inline(always)]
    fn decide(comparer: &Comparer<impl Kernels, Self>, _: Option<()>, _: usize, _: usize) -> Round {
        Round::Prefix(comparer.order.coding)
    }

    #[inline(always)]
    fn fetch(comparer: &Comparer<impl Kernels, Self>, step: Step, items: &[Item<Self>]) {
        items.iter().for_each(|item| comparer.order.guide.prefetch(item, step.depth));
    }

    #[inline(always)]
    fn prefix_keys(
        comparer: &Comparer<impl Kernels, Self>,
        coding: Coding,
        depth: usize,
        items: &mut [Item<Self>],
    ) {
        let guide = &comparer.order.guide;
        for at in 0..items.len() {
            items.get(at + AHEAD).inspect(|ahead| guide.prefetch(ahead, depth));
            let (codes, count) = guide.reversed(items[at].value.position(), depth, coding.symbols().max(1));
            items[at].key = coding.direct_key(codes, count);
        }
    }

    #[inline(always)]
    fn low_byte(comparer: &Comparer<impl Kernels, Self>, position: usize, depth: usize) -> u8 {
        let (bits, _) = comparer.order.guide.reversed(position, depth, 1);
        bits as u8
    }

    #[inline(always)]
    fn lcp(comparer: &mut Comparer<impl Kernels, Self>, [i, j]: [usize; 2]) -> Result<usize> {
        let Backward { text, depth, .. } = comparer.order.guide;
        Ok(context(text, i, depth).common_suffix(comparer.cpu, context(text, j, depth)))
    }
}
