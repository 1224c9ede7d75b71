//! The matches of a query sample whose seed is heavy, found through a tree and its left order.
//!
//! One search in the tree finds the longest match to the right. Every other suffix's length is then a range minimum.
//! Each ring of the left order fixes the length to the left, and so the least length to the right, which is a range
//! of ranks. The suffixes in both are a *bundle*: matches that all start at one query position.
//!
//! A sample has at most `cycle` rings, so it costs O(cycle log b) time beside the matches that are listed.

use std::ops::Range;

use super::left::{LeftOrder, Nearest, Ring};
use super::sampling::{LIGHT, Mem, Sides};
use crate::base::{Uint, memory};
use crate::error::Result;
use crate::simd::dispatch;
use crate::sst::Tree;
use crate::sst::bisection::{Bisection, RESCAN};

/// The suffix of `rank` agrees with the query from `at` on for `length` symbols. No other among those searched, or
/// among those of its bundle, agrees for more.
#[derive(Clone, Copy)]
pub(super) struct Longest {
    pub at: usize,
    pub rank: usize,
    pub length: usize,
}

/// Where the last longest match of a chain ends.
#[derive(Clone, Copy, bytemuck::Zeroable)]
struct End {
    /// The sample from which it was first found.
    found_at: usize,
    /// Whether the chain has had a sample since the last [`Chains::uncover`].
    covers: bool,
    text: usize,
    query: usize,
}

/// Query samples that lie whole cycles apart form a *chain*: a match that pairs one of them with a sample of the
/// text pairs them all. Each chain remembers its last longest match, and its next search starts from what is left of
/// that. So a chain compares each symbol of the query once, however long the matches are.
#[derive(Default)]
pub(super) struct Chains {
    ends: Vec<End>,
    /// The furthest end of a match that was found a cycle or more before the last sample.
    covered_to: usize,
}

impl Chains {
    pub fn clear(&mut self) {
        self.ends.clear();
    }

    /// Starts [`covered_to`](Self::covered_to) anew. The samples that follow must ascend.
    pub fn uncover(&mut self) {
        self.ends.iter_mut().for_each(|end| end.covers = false);
        self.covered_to = 0;
    }

    /// Take the sample that was searched last. A match whose first pair has that sample must end after this position,
    /// or it lies inside a longer match of an earlier sample.
    pub fn covered_to(&self) -> usize {
        self.covered_to
    }

    /// Finds the longest match of the sample `at` among `ranks`. `rank_of` gives the rank of a position in the tree.
    pub fn longest<P: Uint>(
        &mut self,
        sides: &Sides,
        tree: &Tree<P>,
        rank_of: impl Fn(usize) -> usize,
        at: usize,
        ranks: Range<usize>,
    ) -> Result<Longest> {
        let sampling = sides.sampling;
        if self.ends.is_empty() {
            memory::refill(&mut self.ends, sampling.step)?;
            self.covered_to = 0;
        }
        let end = &mut self.ends[at / sampling.skip % sampling.step];
        if at < end.found_at {
            *end = bytemuck::Zeroable::zeroed();
        }
        if std::mem::replace(&mut end.covers, true) {
            self.covered_to = self.covered_to.max(end.query);
        }
        let known = end.query.saturating_sub(at);
        // What is left of the match starts with the sample's seed, so its suffix is in the tree.
        let search = if sides.query.bytes_in(known) >= RESCAN && known >= sampling.seed {
            Bisection::new(tree.lcps.around(rank_of(end.text.wrapping_sub(known)), known), known)
        } else {
            Bisection::new(ranks, 0)
        };
        let pattern = sides.query.from(at);
        let Bisection { rank, length, .. } =
            dispatch!(sides.isa, cpu => search.finish(cpu, sides.text, tree, pattern));
        if length > known {
            *end = End {
                found_at: at,
                covers: true,
                text: tree.suffix(rank).wrapping_add(length),
                query: at + length,
            };
        }
        Ok(Longest { at, rank, length })
    }
}

impl Longest {
    /// The ranks that agree with the query for `length` symbols, which is at most this one's.
    pub fn ranks<P: Uint>(self, tree: &Tree<P>, length: usize) -> Range<usize> {
        tree.lcps.around(self.rank, length)
    }

    /// How far the suffix of `rank` agrees with the query.
    pub fn length_of<P: Uint>(self, tree: &Tree<P>, rank: usize) -> usize {
        self.length.min(tree.lcps.between(self.rank, rank))
    }

    /// The match whose first pair is this sample and `rank`, if there is one. Time: O(cycle).
    pub fn check<P: Uint>(self, sides: &Sides, tree: &Tree<P>, rank: usize) -> Option<Mem> {
        let position = tree.suffix(rank);
        let left = sides.left_of_first(position, self.at)?;
        sides.mem(position, self.at, left, self.length_of(tree, rank))
    }
}

/// The matches of one sample that have `ring.length` symbols before it and lie in `ranks`. There may be none.
pub(super) struct Bundle {
    pub longest: Longest,
    pub ring: Ring,
    ranks: Range<usize>,
}

/// The two orders of the heavy seeds, for one strand of a query.
#[derive(Clone, Copy)]
pub(super) struct HeavySeeds<'s, P> {
    pub sides: Sides<'s>,
    pub tree: &'s Tree<'s, P>,
    pub left: &'s LeftOrder<'s, P>,
    /// What the suffixes of a group of the left order share. It is at most the seed's length.
    pub shared: usize,
}

impl<P: Uint> HeavySeeds<'_, P> {
    /// The rings of a sample, of up to `most` symbols.
    fn rings(&self, longest: Longest, most: usize) -> impl Iterator<Item = Ring> {
        let Self { sides, tree, left, .. } = self;
        let group = longest.ranks(tree, self.shared);
        let before = sides.before(longest.at, sides.sampling.cycle());
        let nearest = dispatch!(sides.isa, cpu => left.nearest(cpu, sides.text, tree, group.clone(), before));
        left.rings(group, nearest, most)
    }

    /// The ranks that agree with the sample for `reach` symbols, if they are few enough to be checked one by one.
    pub fn few_ranks(&self, longest: Longest, reach: usize) -> Option<Range<usize>> {
        let ranks = if longest.length < reach { 0..0 } else { longest.ranks(self.tree, reach) };
        (ranks.len() <= LIGHT).then_some(ranks)
    }

    /// Bundles that hold each match whose first pair has this sample.
    pub fn bundles(&self, longest: Longest) -> impl Iterator<Item = Bundle> {
        let sampling = self.sides.sampling;
        self.rings(longest, sampling.cycle() - 1).map_while(move |ring| {
            let right = sampling.min_length - ring.length;
            (right <= longest.length).then(|| Bundle {
                longest,
                ring,
                ranks: longest.ranks(self.tree, right),
            })
        })
    }

    /// Bundles that hold those of these matches that have `reach` symbols from the sample on, and lie inside no longer
    /// match of the same sample. The matches of each are equally long, and there is at least one.
    pub fn outermost_bundles(&self, longest: Longest, reach: usize) -> impl Iterator<Item = Bundle> {
        let sampling = self.sides.sampling;
        // A ring counts only if it reaches further to the right than all that reach further to the left.
        let mut to_beat = reach - 1;
        let mut rings = self.rings(longest, sampling.cycle());
        std::iter::from_fn(move || {
            for ring in &mut rings {
                let right = (sampling.min_length - ring.length).max(to_beat + 1);
                if right > longest.length {
                    // Later rings are shorter on the left, and need no less on the right.
                    return None;
                }
                let closest = self.left.closest(&ring, &longest.ranks(self.tree, right), longest.rank);
                let best = closest.map(|rank| (longest.length_of(self.tree, rank), rank)).max();
                let Some((length, rank)) = best else { continue };
                to_beat = length;
                // A match with a whole cycle before the sample belongs to an earlier one.
                if ring.length < sampling.cycle() {
                    let longest = Longest { rank, length, ..longest };
                    return Some(Bundle { longest, ring, ranks: longest.ranks(self.tree, length) });
                }
            }
            None
        })
    }

    /// Finds a bundle again: the matches of at least `min_length` symbols, of which `left` precede the sample.
    /// Time: O(log b).
    pub fn bundle(
        &self,
        longest: Longest,
        nearest: Nearest,
        left: usize,
        min_length: usize,
    ) -> Option<Bundle> {
        let ring = self.left.rings(longest.ranks(self.tree, self.shared), nearest, left).next()?;
        Some(Bundle { longest, ring, ranks: longest.ranks(self.tree, min_length.checked_sub(left)?) })
    }

    /// The number of matches in `bundle`. Time: O(log b).
    pub fn count(&self, bundle: &Bundle) -> usize {
        self.left.count(&bundle.ring, &bundle.ranks)
    }

    /// Calls `visit` with each match of `bundle`, in no particular order, until it fails.
    pub fn each<E>(
        &self,
        bundle: &Bundle,
        mut visit: impl FnMut(Mem) -> std::result::Result<(), E>,
    ) -> std::result::Result<(), E> {
        let Bundle { longest, ring, ranks } = bundle;
        self.left.each(ring, ranks, |rank| {
            let right = longest.length_of(self.tree, rank);
            self.sides.mem(self.tree.suffix(rank), longest.at, ring.length, right).map_or(Ok(()), &mut visit)
        })
    }
}

/// The rank of the suffix at `position`, in a tree that holds it and has no gaps in its ranks. Time: O(log b).
pub(super) fn rank_in_list<P: Uint>(tree: &Tree<P>, position: usize) -> usize {
    let index = tree.ranks.partition_point(|rank| tree.suffix(rank.get()) < position);
    tree.ranks.get(index).map_or(0, |rank| rank.get())
}
