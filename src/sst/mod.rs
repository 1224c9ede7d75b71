//! The sparse suffix tree: a sparse suffix array, its LCP array and range minimum (Section 2).
//!
//! Stored arrays may hold anything, so queries trust only that their lengths fit together.

pub(crate) mod batch;
pub(crate) mod bisection;
mod build;
mod deferred;
pub(crate) mod directory;
mod nodes;
mod search;
mod tree;

use std::fmt;

use deferred::Deferred;
use directory::Directory;
pub use nodes::Node;
pub(crate) use tree::Tree;

use crate::base::{Job, Options, Uint, Width, each_width, read_uints};
use crate::error::{Error, Result, ensure};
use crate::simd::Isa;
use crate::text::Text;

/// A sparse suffix tree: the compacted trie of the suffixes at chosen positions.
///
/// A suffix's *rank* is its place in sorted order, where a suffix comes before those that it is a prefix
/// of. Every suffix is a leaf. One that is a prefix of another is the first child of the inner node with
/// the same string, and its edge is empty. The root is the only inner node that can have fewer than two
/// children. With records, a suffix ends where its record does, and equal suffixes are such children in the order
/// of their positions.
pub struct Sst<'a> {
    pub(crate) text: Text<'a>,
    pub(crate) tree: Width<Tree<'a, u32>, Tree<'a, u64>>,
    /// The distance between positions if the tree is strided, and otherwise 0.
    pub(crate) step: usize,
    pub(crate) directory: Directory<'a>,
    /// The second order of the suffixes, which a search for MEMs may come to need.
    pub(crate) left: Deferred,
    pub(crate) isa: Isa,
    pub(crate) threads: usize,
}

impl<'a> Sst<'a> {
    pub(crate) fn new(
        text: &Text<'a>,
        tree: Width<Tree<'a, u32>, Tree<'a, u64>>,
        step: usize,
        options: &Options,
    ) -> Self {
        let directory = Directory::none(each_width!(&tree, tree => tree.len()));
        let left = Deferred::default();
        Self { text: text.clone(), tree, step, directory, left, isa: options.isa(), threads: options.threads }
    }

    /// The last step of a build.
    fn with_directory(self, job: Job) -> Result<Self> {
        let directory = each_width!(&self.tree, tree => Directory::build(job, &self.text, tree))?;
        Ok(Self { directory, ..self })
    }

    /// The text that the tree was built over.
    pub fn text(&self) -> &Text<'a> {
        &self.text
    }

    /// The number of suffixes.
    pub fn len(&self) -> usize {
        each_width!(&self.tree, tree => tree.len())
    }

    /// Whether there are no suffixes.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The step, if the tree comes from [`build_strided`](Self::build_strided).
    pub fn step(&self) -> Option<usize> {
        (self.step > 0).then_some(self.step)
    }

    /// The memory that the tree takes, without the text.
    pub fn bytes(&self) -> usize {
        let left = self.left.bytes();
        size_of::<Self>() + each_width!(&self.tree, tree => tree.bytes()) + self.directory.bytes() + left
    }

    /// The position of the suffix with this rank.
    pub fn suffix(&self, rank: usize) -> Result<usize> {
        ensure(rank < self.len(), Error::Range)?;
        Ok(each_width!(&self.tree, tree => tree.suffix(rank)))
    }

    /// The sparse suffix array: the positions in the order of their suffixes.
    pub fn suffixes(&self) -> impl ExactSizeIterator<Item = usize> + DoubleEndedIterator {
        (0..self.len()).map(|rank| each_width!(&self.tree, tree => tree.suffix(rank)))
    }

    /// The LCP array: for each rank, the symbols that its suffix shares with the one before; 0 for rank 0.
    pub fn lcps(&self) -> impl ExactSizeIterator<Item = usize> + DoubleEndedIterator {
        (0..self.len()).map(|rank| each_width!(&self.tree, tree => tree.lcps.values[rank].get()))
    }

    /// Fills `out` with the suffix array from rank `first` on.
    pub fn read_suffixes(&self, first: usize, out: &mut [usize]) -> Result<()> {
        each_width!(&self.tree, tree => read_uints(&tree.suffixes, first, out))
    }

    /// Fills `out` with the LCP array from rank `first` on.
    pub fn read_lcps(&self, first: usize, out: &mut [usize]) -> Result<()> {
        each_width!(&self.tree, tree => read_uints(&tree.lcps.values, first, out))
    }
}

impl fmt::Debug for Sst<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Sst")
            .field("text", &self.text)
            .field("len", &self.len())
            .field("step", &self.step())
            .finish()
    }
}
