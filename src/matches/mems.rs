//! Maximal exact matches through a strided tree.
//!
//! The seeds of the query's samples pass a Bloom filter, and are searched in groups. The places of a light seed are
//! compared one by one. Those of a heavy seed are checked one by one too, at first. Once those checks have cost as
//! much as the tree's left order would, the tree builds that, and keeps it for all later calls.

use std::ops::{ControlFlow, Range};

use super::bloom::{BloomFilter, FILTER_BATCH};
use super::extend::{Extender, Pair};
use super::heavy::{Chains, HeavySeeds};
use super::left::LeftOrder;
use super::report::{Flow, Report, finish, tell};
use super::sampling::{LIGHT, Mem, Sampling, Sides};
use crate::base::{Job, Options, Uint, each_width};
use crate::error::Result;
use crate::sst::batch::GROUP;
use crate::sst::{Sst, Tree};
use crate::text::{AsText, Query, Symbols};

/// The greatest skip. The left order's contexts have this many steps, so that it serves every least length.
const MOST_SKIP: usize = 32;
/// About how many checks cost as much as the left order does for one suffix.
const CHECKS_PER_SUFFIX: usize = 3;
/// How many LCP values tell what the suffixes share by chance.
const LCP_SAMPLES: usize = 31;
/// How many symbols a seed has beyond what they share.
const SEED_MARGIN: usize = 6;
/// Suffixes that share more than this are copies, which a longer seed would not tell apart.
const MOST_BY_CHANCE: usize = 32;

impl Sst<'_> {
    /// Calls `report` with each maximal exact match of at least `min_length` symbols between the text and
    /// `query`: once each, in no particular order, until it returns `Break`. The tree must be strided, with
    /// a step of at most `min_length`. A [`Matcher`](crate::Matcher) is faster, and has more kinds of matches.
    ///
    /// For a step `k`, a query of `m` symbols and `z` matches, this takes O((m k + z) log b) time. Repeats can
    /// add O(n log b) time, once in the life of the tree: it then sorts its suffixes by the symbols before them
    /// too, and keeps that order in O(b) words.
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
        let step = self.step_within(min_length)?;
        if min_length > query.len().min(self.text.len()) || self.is_empty() {
            return Ok(());
        }
        finish(each_width!(&self.tree, tree => Search::new(self, tree, query, min_length, step).run(report)))
    }
}

/// The length at which a string is rare by chance: a little more than the lower quartile of the LCP array.
fn rare_length<P: Uint>(tree: &Tree<P>) -> usize {
    let lcps = &tree.lcps.values;
    let mut sample: [P; LCP_SAMPLES] =
        std::array::from_fn(|at| lcps[(at + 1) * lcps.len() / (LCP_SAMPLES + 1)]);
    let (_, quartile, _) = sample.select_nth_unstable(LCP_SAMPLES / 4);
    quartile.get().min(MOST_BY_CHANCE) + SEED_MARGIN
}

struct Search<'s, P: 'static> {
    sst: &'s Sst<'s>,
    tree: &'s Tree<'s, P>,
    sides: Sides<'s>,
    chains: Chains,
    extender: Extender,
}

impl<'s, P: Uint> Search<'s, P> {
    fn new(sst: &'s Sst, tree: &'s Tree<P>, query: Symbols<'s>, min_length: usize, step: usize) -> Self {
        let sampling = Sampling::for_step(min_length, step, rare_length(tree), MOST_SKIP);
        let sides = Sides::new(&sst.text, Query { symbols: query, pieces: &[] }, sampling, sst.isa);
        Self { sst, tree, sides, chains: Chains::default(), extender: Extender::default() }
    }

    fn run(&mut self, report: Report) -> Flow {
        let Sides { query, sampling, .. } = self.sides;
        let samples = sampling.count(query.len(), sampling.skip);
        let mut filter = BloomFilter::new(self.sst.text.symbols(), sampling, samples)?;
        let mut admitted = [0; FILTER_BATCH];
        for first in (0..samples).step_by(FILTER_BATCH) {
            let len = FILTER_BATCH.min(samples - first);
            let count = filter.admit(query, first * sampling.skip, sampling.skip, len, &mut admitted)?;
            admitted[..count].chunks(GROUP).try_for_each(|group| self.report_group(group, report))?;
        }
        Ok(())
    }

    /// Reports the matches of up to [`GROUP`] samples.
    fn report_group(&mut self, group: &[usize], report: Report) -> Flow {
        let Sides { query, sampling, .. } = self.sides;
        let mut seeds = [query; GROUP];
        for (seed, &at) in seeds.iter_mut().zip(group) {
            *seed = query.from(at).until(sampling.seed);
        }
        for (&at, ranks) in group.iter().zip(self.sst.matching_group(&seeds[..group.len()])) {
            if ranks.len() > LIGHT {
                self.report_heavy(at, ranks, report)?;
            } else {
                let pairs =
                    ranks.map(|rank| Pair { position: self.tree.suffix(rank).min(self.sst.text.len()), at });
                let mut mems = pairs.filter_map(|pair| self.extender.first_pair(&self.sides, pair));
                mems.try_for_each(|mem| tell(report, mem))?;
            }
        }
        Ok(())
    }

    fn report_heavy(&mut self, at: usize, ranks: Range<usize>, report: Report) -> Flow {
        let Self { tree, sides, .. } = *self;
        let rank_of =
            |position: usize| tree.ranks.get(position / sides.sampling.step).map_or(0, |rank| rank.get());
        let longest = self.chains.longest(&sides, tree, rank_of, at, ranks)?;
        if longest.length < sides.sampling.reach() {
            return Ok(());
        }
        let ranks = longest.ranks(tree, sides.sampling.reach());
        if ranks.len() > LIGHT {
            if let Some(left) = self.left_order()? {
                let heavy = HeavySeeds { sides, tree, left, shared: 0 };
                let report_all = |bundle| heavy.each(&bundle, |mem| tell(report, mem));
                return heavy.bundles(longest).try_for_each(report_all);
            }
            self.sst.left.charge(ranks.len());
        }
        ranks.filter_map(|rank| longest.check(&sides, tree, rank)).try_for_each(|mem| tell(report, mem))
    }

    /// The left order, if it is built or now worth building.
    fn left_order(&self) -> Result<Option<&'s LeftOrder<'static, P>>> {
        let depth = self.sides.sampling.step.saturating_mul(MOST_SKIP).min(self.sst.text.len());
        let build = |job: Job| LeftOrder::build(job, &self.sst.text, self.tree, 0, depth);
        self.sst.left.get(
            CHECKS_PER_SUFFIX * self.tree.len(),
            || Job::run(&Options::new(), build),
            LeftOrder::bytes,
        )
    }
}
