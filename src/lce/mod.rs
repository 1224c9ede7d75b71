//! The LCE index: a partitioning set with successor search, the ranks of its suffixes, and range minimum
//! over their LCP array (Section 2). A table of sources, which the paper lacks, spares most long queries all three.
//!
//! `query` takes one query through its steps, and `batch` many. The steps are `sources`, which `choice` builds, then
//! `anchors`, and last a walk along the set. The index takes O(n / tau) words, and a query O(tau) time.

mod anchors;
mod batch;
mod choice;
mod extend;
mod query;
mod ranks;
pub(crate) mod sources;

use std::fmt;

use sources::Sources;

use crate::base::{Job, Options, Stage, Uint, Width, each_width, with_width};
use crate::error::Result;
use crate::partition::{self, Partition, Positions, Schedule};
use crate::simd::Isa;
use crate::sort::Ranked;
use crate::text::{Symbols, Text, heads::Heads};

/// An index for longest common extensions: for two positions, how far the text agrees from there on.
///
/// It takes O(n / tau) words and answers in O(tau) time in the worst case. Positions run from 0 to the
/// length, inclusive. With `r` records, an answer ends where a record does, and a query may take O(log r) more.
pub struct Lce<'a> {
    pub(crate) text: Text<'a>,
    pub(crate) index: Width<Index<'a, u32>, Index<'a, u64>>,
    heads: Heads<'a>,
    /// The text's length, and whether it is plain and one record. Both are cached because queries check them.
    length: usize,
    is_simple: bool,
    pub(crate) isa: Isa,
    pub(crate) threads: usize,
}

/// What an [`Lce`] holds, in one width. `ranked.ranks` has an entry for each position of `set`.
pub(crate) struct Index<'a, P> {
    pub tau: usize,
    pub set: Positions<'a, P>,
    pub ranked: Ranked<'a, P>,
    pub sources: Sources<'a, P>,
}

impl<'a, P: Uint> Index<'a, P> {
    pub fn build(job: Job, text: Symbols, schedule: Schedule) -> Result<Self> {
        Self::over(job, text, schedule.tau, partition::build(job, text, schedule, &mut [0; 2])?)
    }

    /// The whole index over a copy of `set`, which may have been loaded.
    fn over_copy(job: Job, text: Symbols, tau: usize, set: &Positions<'a, P>) -> Result<Self> {
        Self::over(job, text, tau, set.checked_copy(job, text.len())?)?.with_sources(job, text)
    }

    /// Ranks the suffixes at `set`. The index has no sources yet.
    fn over(job: Job, text: Symbols, tau: usize, set: Positions<'a, P>) -> Result<Self> {
        job.begin(Stage::Rank, Ranked::<P>::TICKS * set.values.len())?;
        Ok(Self { tau, ranked: Ranked::build(job, text, &set.values)?, set, sources: Sources::none() })
    }
}

impl<'a> Lce<'a> {
    /// Builds the index. `tau` is 0 for [`DEFAULT_TAU`](crate::DEFAULT_TAU), or at least 4, and may exceed
    /// the length.
    ///
    /// With `b = n / tau`, this takes O(n log_b n) time and O(b) words.
    pub fn build(text: &Text<'a>, tau: usize, options: &Options) -> Result<Self> {
        let schedule = Schedule::new(tau)?;
        let is_wide = options.wide(text.len());
        let index = Job::run(options, |job| {
            Ok(with_width!(is_wide, P => Index::<P>::build_with_sources(job, text.symbols(), schedule)?))
        })?;
        Ok(Self::new(text, index, options))
    }

    /// Builds the index over a set's text and `tau`, in O(n) time. It copies the set's positions. A set
    /// that was loaded from damaged data may take longer, or give [`Error::Damaged`](crate::Error::Damaged).
    pub fn from_partition(set: &Partition<'a>, options: &Options) -> Result<Self> {
        let text = set.text.symbols();
        let tau = set.tau;
        let index = Job::run(options, |job| {
            job.begin(Stage::Rank, 0)?;
            Ok(each_width!(map &set.set, set => Index::over_copy(job, text, tau, set)?))
        })?;
        Ok(Self::new(&set.text, index, options))
    }

    pub(crate) fn new(
        text: &Text<'a>,
        index: Width<Index<'a, u32>, Index<'a, u64>>,
        options: &Options,
    ) -> Self {
        Self {
            text: text.clone(),
            index,
            heads: Heads::new(text),
            length: text.len(),
            is_simple: text.is_simple(),
            isa: options.isa(),
            threads: options.threads,
        }
    }

    /// The text that the index was built over.
    pub fn text(&self) -> &Text<'a> {
        &self.text
    }

    /// The `tau` of the index; never 0.
    pub fn tau(&self) -> usize {
        each_width!(&self.index, index => index.tau)
    }

    /// The memory that the index takes, without the text.
    pub fn bytes(&self) -> usize {
        size_of::<Self>() + each_width!(&self.index, index => index.bytes())
    }
}

impl fmt::Debug for Lce<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Lce").field("text", &self.text).field("tau", &self.tau()).finish()
    }
}
