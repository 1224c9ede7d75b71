//! What a matcher holds: the table of all seeds, and a tree with its left order over the samples in heavy buckets.
//!
//! Invariant: the tree holds exactly the samples of the buckets that a look-up does not read. All this takes O(1)
//! words for each sample.

use super::left::LeftOrder;
use super::repeats::Repeats;
use super::sampling::{Sampling, Sides};
use super::seeds::SeedShape;
use super::table::SeedTable;
use crate::base::{Job, Stage, Uint};
use crate::error::Result;
use crate::sst::Tree;
use crate::text::Text;

pub(crate) struct SeedIndex<'a, P> {
    pub table: SeedTable<'a, P>,
    pub tree: Tree<'a, P>,
    /// Its groups share a seed, and its contexts have a stride.
    pub left: LeftOrder<'a, P>,
    /// The bits of a symbol that go into a seed's hash.
    pub code_bits: usize,
}

impl<P: Uint> SeedIndex<'_, P> {
    pub(super) fn build(job: Job, text: &Text, sampling: Sampling) -> Result<Self> {
        job.begin(Stage::Sort, SeedTable::<P>::TICKS * sampling.count(text.len(), sampling.step))?;
        let code_bits = text.symbols().bits();
        let table =
            SeedTable::build(job, text, sampling, SeedShape { length: sampling.seed, bits: code_bits })?;
        let mut positions = table.heavy_samples(job)?;
        job.fill(&mut positions, |_, sample| sample * sampling.step)?;
        let tree = Tree::at(job, text, &positions)?;
        drop(positions);
        let left = LeftOrder::build(job.uncounted(), text, &tree, sampling.seed, sampling.stride())?;
        Ok(Self { table, tree, left, code_bits })
    }

    pub(super) fn bytes(&self) -> usize {
        self.table.bytes() + self.tree.bytes() + self.left.bytes()
    }

    pub(super) fn repeats<'s>(&'s self, sides: Sides<'s>) -> Repeats<'s, P> {
        Repeats { sides, tree: &self.tree, left: &self.left, shared: sides.sampling.seed }
    }
}
