//! What a matcher holds: the table of all seeds, the flanks of those in large buckets, and a tree with its left order
//! over the samples in heavy buckets.
//!
//! Invariant: the tree holds exactly the samples of the buckets with more than `light` entries. All this takes O(1)
//! words for each sample.

use super::buckets::BucketList;
use super::flanks::Flanks;
use super::heavy::HeavySeeds;
use super::left::LeftOrder;
use super::sampling::{LIGHT, Sampling, Sides};
use super::seeds::SeedShape;
use super::table::{SMALL, SeedTable};
use crate::base::{Job, Stage, Uint};
use crate::error::Result;
use crate::sst::Tree;
use crate::text::Text;

/// The greatest limit of a light bucket.
pub(crate) const MOST_LIGHT: usize = 1 << 10;
/// A sample takes four times as much in the tree as in the table, so the tree should hold only one in this many.
pub(super) const SAMPLES_PER_HEAVY: usize = 16;
/// A tree of this many samples is small enough in any case.
pub(super) const FEW_HEAVY: usize = 1 << 21;

pub(crate) struct SeedIndex<'a, P> {
    pub table: SeedTable<'a, P>,
    pub flanks: Flanks<'a, P>,
    /// The most entries of a light bucket: a power of two from [`LIGHT`] to [`MOST_LIGHT`].
    pub light: usize,
    pub tree: Tree<'a, P>,
    /// Its groups share a seed, and its contexts are a cycle long.
    pub left: LeftOrder<'a, P>,
    /// The bits of a symbol that go into a seed's hash.
    pub code_bits: usize,
}

/// The least limit of a light bucket that leaves the tree small. A greater one makes repeats slower, so if none does,
/// it is raised only to halve the tree.
fn light_limit(large: &BucketList, samples: usize) -> usize {
    let heavy_samples = |light: usize| large.sizes().filter(|&size| size > light).sum::<usize>();
    let mut limits = (LIGHT.ilog2()..=MOST_LIGHT.ilog2()).map(|bits| 1 << bits);
    let enough = limits.find(|&light| heavy_samples(light) <= FEW_HEAVY.max(samples / SAMPLES_PER_HEAVY));
    enough.unwrap_or_else(|| {
        if 2 * heavy_samples(MOST_LIGHT) <= heavy_samples(LIGHT) { MOST_LIGHT } else { LIGHT }
    })
}

impl<P: Uint> SeedIndex<'_, P> {
    /// `light` overrides the limit that it would choose.
    pub(super) fn build(job: Job, text: &Text, sampling: Sampling, light: Option<usize>) -> Result<Self> {
        let samples = sampling.count(text.len(), sampling.step);
        job.begin(Stage::Sort, SeedTable::<P>::TICKS * samples)?;
        let code_bits = text.symbols().bits();
        let table =
            SeedTable::build(job, text, sampling, SeedShape { length: sampling.seed, bits: code_bits })?;
        let large = BucketList::above(job, &table, SMALL)?;
        let light = light.unwrap_or_else(|| light_limit(&large, samples));
        let positions = large.only_above(job, light)?.map_samples(job, &table, |samples, positions| {
            positions
                .iter_mut()
                .zip(samples)
                .for_each(|(position, sample)| *position = sample * sampling.step);
        })?;
        let tree = Tree::at(job, text, &positions)?;
        drop(positions);
        let job = job.uncounted();
        let left = LeftOrder::build(job, text, &tree, sampling.seed, sampling.cycle())?;
        let flanks = match code_bits {
            2 => Flanks::build(job, text.symbols(), sampling, &table, &large)?,
            _ => Flanks::none(),
        };
        Ok(Self { table, flanks, light, tree, left, code_bits })
    }

    pub(super) fn bytes(&self) -> usize {
        self.table.bytes() + self.flanks.bytes() + self.tree.bytes() + self.left.bytes()
    }

    pub(super) fn shape(&self, sampling: Sampling) -> SeedShape {
        SeedShape { length: sampling.seed, bits: self.code_bits }
    }

    /// About how many places can be compared in the time that a sample takes in a scan of a hard run.
    pub(super) fn tree_cost(&self) -> usize {
        2 * self.light
    }

    pub(super) fn heavy_seeds<'s>(&'s self, sides: Sides<'s>) -> HeavySeeds<'s, P> {
        HeavySeeds { sides, tree: &self.tree, left: &self.left, shared: sides.sampling.seed }
    }
}
