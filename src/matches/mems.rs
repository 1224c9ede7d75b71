//! Maximal exact matches (MEMs) of at least L symbols between the text and a query.
//!
//! The text is sampled every k symbols and the query every `skip`, coprime to k. So along a match, sampled
//! pairs recur every `stride = k * skip` symbols, and the first is followed by at least
//! `seed = L - stride + 1` matching symbols. A match is reported at its first pair.
//!
//! Each query sample remembers its longest match, for the sample one stride later. That one starts from
//! there by a suffix link, so a long match is compared once. The links also map the suffixes that merely
//! continue a match, in order, into those that share the seed. The rest, which start one, are found by
//! bisection without visiting the others.
//!
//! A short seed can hit many places that fail to reach L. Once those have cost as much as looking up every
//! position would, the search goes on with `skip = 1`.

use std::ops::{ControlFlow, Range};

use super::sieve::Sieve;
use crate::base::{Word, each_width, memory};
use crate::error::Result;
use crate::simd::{Kernels, dispatch, enter};
use crate::sst::seeds::GROUP;
use crate::sst::{Sst, Tree};
use crate::text::{AsText, Symbols};

/// A maximal exact match: one that can be extended at neither end.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Mem {
    /// Where it starts in the text.
    pub text: usize,
    /// Where it starts in the query.
    pub query: usize,
    /// Its number of symbols.
    pub length: usize,
}

type Report<'r> = &'r mut dyn FnMut(Mem) -> ControlFlow<()>;

impl Sst<'_> {
    /// Calls `report` with each maximal exact match of at least `min_length` symbols between the text and
    /// `query`: once each, in no particular order, until it returns `Break`. The tree must be strided, with
    /// a step of at most `min_length`.
    ///
    /// For a step `k` and a query of `m` symbols, this takes O(m (min_length + log b)) time, and
    /// O(min_length + log b) for each maximal match of more than `min_length - k` symbols. So leave
    /// `min_length - k` long enough to be rare by chance: 11 or more for a bacterial genome.
    pub fn mems(
        &self,
        query: impl AsText,
        min_length: usize,
        mut report: impl FnMut(Mem) -> ControlFlow<()>,
    ) -> Result<()> {
        let query = query.as_text();
        self.report_mems(self.text.comparable(&query)?, min_length, &mut report)
    }

    fn report_mems(&self, query: Symbols, min_length: usize, report: Report) -> Result<()> {
        let (text, step) = (self.text.symbols(), self.step_within(min_length)?);
        if min_length > query.len().min(text.len()) {
            return Ok(());
        }
        let mut chains = memory::zeroed(step)?;
        each_width!(&self.tree, tree => {
            let skip = widest_skip(tree, step, min_length);
            let sieve = Sieve::new(text, step, min_length + 1 - step * skip, query.len() / skip)?;
            let spare = 2 * query.len();
            let mut search = Search { tree, text, query, sieve, min_length, step, skip, spare, earlier: None, report };
            let mut start = 0;
            while let Some(stopped_at) = dispatch!(self.isa, k => search.run(k, start, &mut chains)) {
                start = stopped_at.saturating_sub(search.stride());
                (search.earlier, search.skip) = (Some((stopped_at, search.skip)), 1);
                chains.fill(Chain::default());
            }
        });
        Ok(())
    }
}

/// The largest skip that leaves a seed longer than the suffixes tend to share by chance.
fn widest_skip<P: Word>(tree: &Tree<P>, step: usize, min_length: usize) -> usize {
    let lcps = &tree.lcps.values;
    let mut sample: [P; 31] = std::array::from_fn(|at| lcps[(at + 1) * lcps.len() / 32]);
    let seed = sample.select_nth_unstable(7).1.get().saturating_add(6);
    let coprime = |&skip: &usize| {
        let (mut a, mut b) = (skip, step);
        while b > 0 {
            (a, b) = (b, a % b);
        }
        a == 1
    };
    (1..=(min_length + 1).saturating_sub(seed) / step).rfind(coprime).unwrap_or(1)
}

/// The longest match of the latest sample among those that are whole strides apart.
#[derive(Clone, Copy, Default, bytemuck::Zeroable)]
struct Chain {
    rank: usize,
    /// Where it ends in the query.
    end: usize,
}

struct Search<'s, P> {
    tree: &'s Tree<'s, P>,
    text: Symbols<'s>,
    query: Symbols<'s>,
    sieve: Sieve,
    min_length: usize,
    step: usize,
    skip: usize,
    /// How many more candidates may fall short before a skip above 1 is given up.
    spare: usize,
    /// If one was given up: at which query position, and what it was.
    earlier: Option<(usize, usize)>,
    report: Report<'s>,
}

impl<P: Word> Search<'_, P> {
    #[inline(always)]
    fn stride(&self) -> usize {
        self.step * self.skip
    }

    #[inline(always)]
    fn seed(&self) -> usize {
        self.min_length + 1 - self.stride()
    }

    /// The rank of the suffix one stride after that of `rank`.
    #[inline(always)]
    fn link(&self, rank: usize) -> usize {
        let index = (self.tree.suffix(rank) / self.step).saturating_add(self.skip);
        self.tree.ranks.get(index).map_or(0, |rank| rank.get())
    }

    /// Takes the samples from `start` on. Returns the next one if the skip is to be given up.
    #[inline(always)]
    fn run(&mut self, k: impl Kernels, start: usize, chains: &mut [Chain]) -> Option<usize> {
        let Self { tree, text, query, step, skip, .. } = *self;
        let seed = self.seed();
        let mut samples = (start..query.len() + 1 - seed).step_by(skip).zip((0..step).cycle());
        loop {
            // Look up, together, the seeds that no known match covers.
            let (mut group, mut len) = ([(0, 0); GROUP], 0);
            while len < GROUP
                && let Some(sample) = samples.next()
            {
                group[len] = sample;
                len += usize::from(self.sieve.admits(query, sample.0));
            }
            let (mut seeds, mut slots, mut wanted) = ([query; GROUP], [None; GROUP], 0);
            for (&(at, chain), slot) in group[..len].iter().zip(&mut slots) {
                let unknown = chains[chain].end < at + seed;
                (*slot, seeds[wanted]) = (unknown.then_some(wanted), query.from(at).until(seed));
                wanted += usize::from(unknown);
            }
            if len == 0 {
                return None;
            }
            let found = tree.seek(k, text, &seeds[..wanted]);
            for (&(at, chain), slot) in group[..len].iter().zip(slots) {
                if self.spare == 0 && skip > 1 {
                    return Some(at);
                }
                let before = chains[chain];
                let (rank, known, continued) = match slot.map(|slot| found[slot]) {
                    _ if before.end >= at + seed => (
                        self.link(before.rank),
                        before.end - at,
                        tree.lcps.around(before.rank, self.min_length + 1),
                    ),
                    Some(found) if found.length == seed => (found.rank, seed, 0..0),
                    _ => continue,
                };
                let best = tree.locate(k, text, query.from(at), tree.lcps.around(rank, known), known);
                chains[chain] = Chain { rank: best.rank, end: at + best.length };
                self.report_new(k, at, chains[chain], tree.lcps.around(best.rank, seed), continued)
                    .continue_value()?;
            }
        }
    }

    /// Reports the matches of the sample `at` with those of `ranks` that are not links of `continued`.
    #[inline(always)]
    fn report_new(
        &mut self,
        k: impl Kernels,
        at: usize,
        best: Chain,
        ranks: Range<usize>,
        continued: Range<usize>,
    ) -> ControlFlow<()> {
        if ranks.len() <= continued.len() {
            return ControlFlow::Continue(());
        }
        self.bisect(k, at, best, ranks, continued)
    }

    /// The recursion halves `continued`, so it is at most 64 deep.
    fn bisect(
        &mut self,
        k: impl Kernels,
        at: usize,
        best: Chain,
        ranks: Range<usize>,
        continued: Range<usize>,
    ) -> ControlFlow<()> {
        if continued.is_empty() {
            return enter!(k => {
                for rank in ranks {
                    self.check(k, at, best, rank)?;
                }
                ControlFlow::Continue(())
            });
        }
        let middle = continued.start.midpoint(continued.end);
        let linked = self.link(middle).clamp(ranks.start, ranks.end - 1);
        self.report_new(k, at, best, ranks.start..linked, continued.start..middle)?;
        self.report_new(k, at, best, linked + 1..ranks.end, middle + 1..continued.end)
    }

    /// Reports the match of the sample `at` with `rank`, if it is long enough and this is its first pair.
    #[inline(always)]
    fn check(&mut self, k: impl Kernels, at: usize, best: Chain, rank: usize) -> ControlFlow<()> {
        let before = self.text.until(self.tree.suffix(rank));
        let left = before.common_suffix(k, self.query.until(at).from(at.saturating_sub(self.stride())));
        let right =
            (best.end - at).min(self.tree.lcps.between(rank, best.rank)).min(self.text.len() - before.len());
        let reported =
            |(end, skip): (usize, usize)| (at..end).step_by(self.step).any(|sample| sample % skip == 0);
        if left + right < self.min_length || left == self.stride() || self.earlier.is_some_and(reported) {
            self.spare = self.spare.saturating_sub(1);
            return ControlFlow::Continue(());
        }
        (self.report)(Mem { text: before.len() - left, query: at - left, length: left + right })
    }
}
