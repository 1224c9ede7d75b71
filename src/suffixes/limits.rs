//! The sizes that a sort works with, and the memory that follows from them. `tests/memory.rs` holds sorts to it.

use super::selection::{Selection, Source};
use super::{Item, writer};
use crate::base::Options;
use crate::error::{Error, Result, ensure};
use crate::estimate::Bound;
use crate::lce::Lce;
use crate::sort::strings::{
    Carrier, LEAST_TASK_SHARE, MOST_IN_SCRATCH, Piece, SAMPLES_PER_BUCKET, scratch_bytes, table_bytes,
};

/// The most suffixes that are sorted in scratch. Their keys then stay in the second cache.
const SMALL: usize = MOST_IN_SCRATCH / 2;
/// The same where tests force the paths of large inputs.
const FORCED_SMALL: usize = 64;
/// From this many suffixes on, the scratch is twice as large: fewer buckets are cheaper to scatter to.
const MANY: usize = 1 << 24;
/// A first bucket fills between a quarter and a half of the scratch, so that few are too large.
const BUCKETS_PER_SMALL: usize = 2;
/// Suffixes this far apart each miss the TLB, so the first pass keeps their keys, if there are at most `MOST_KEPT`.
const SPARSE: usize = 128;
const MOST_KEPT: usize = 1 << 18;
/// The bytes of a suffix's anchor, which a thread notes beside its scratch.
pub(super) const ANCHOR_BYTES: usize = 16;
/// The most threads that count and scatter for an array. Each has a count and a cache line for every bucket.
const MOST_SHARES: usize = 12;
/// What a thread holds beside its scratch: the splitters and sample of a distribution, or the counts of a list's radix sort.
const THREAD_BYTES: usize = 48 << 10;
/// A smaller `tau` makes the index slower to build and to ask, and spares few comparisons.
const LEAST_TAU: usize = 2560;
/// The same where tests force the index: the least `tau` at which the set is refined.
const FORCED_TAU: usize = 20;
/// Ordinary text gives a set of about `POSITIONS_PER_TAU * n / tau` positions. It is to have one for every
/// `SUFFIXES_PER_POSITION` suffixes, and `SPARE_POSITIONS` more, which cost next to nothing.
const POSITIONS_PER_TAU: usize = 7;
const SUFFIXES_PER_POSITION: usize = 3;
const SPARE_POSITIONS: usize = 8192;
/// A piece may be listed among the tasks and among those that wait, and either list may have grown by a quarter.
const PIECE_BYTES: usize = 5 * size_of::<Piece<u64>>() / 2;

#[derive(Clone, Copy)]
pub(crate) struct Limits {
    /// The length of the text.
    pub length: usize,
    /// The most suffixes that the selection can hold.
    pub most: usize,
    /// Whether the sort's own words have 64 bits.
    pub is_wide: bool,
    /// The most suffixes that are sorted in scratch.
    pub small: usize,
    /// The most threads that count and scatter.
    pub(super) most_shares: usize,
    /// The `tau` of the index, if the sort needs one.
    pub tau: usize,
    /// What putting a list in order may take.
    pub list_bytes: usize,
}

/// The bytes that putting a list of `count` positions in order takes: a bitmap, or two copies if those are smaller.
pub(super) fn list_bytes(length: usize, count: usize, is_wide: bool) -> usize {
    // The copies come with a bit for each entry, which tells repeated ones.
    let per_entry = 2 * if is_wide { 8 } else { 4 } + 1;
    (8 * length.div_ceil(64)).min(count.saturating_mul(per_entry))
}

impl Limits {
    pub fn new(length: usize, most: usize, is_list: bool, options: &Options) -> Self {
        let is_wide = options.wide(length);
        let positions = most.min(length) / SUFFIXES_PER_POSITION + SPARE_POSITIONS;
        let tau = length.saturating_mul(POSITIONS_PER_TAU) / positions;
        Self {
            length,
            most: most.min(length),
            is_wide,
            small: match most {
                _ if options.forced.small_scratch => FORCED_SMALL,
                ..MANY => SMALL,
                _ => MOST_IN_SCRATCH,
            },
            most_shares: MOST_SHARES,
            tau: tau.max(if options.forced.anchors { FORCED_TAU } else { LEAST_TAU }),
            list_bytes: if is_list { list_bytes(length, most, is_wide) } else { 0 },
        }
    }

    pub fn of(selection: &Selection, options: &Options) -> Self {
        let is_list = !matches!(selection.source, Source::Strided { .. });
        Self::new(selection.text.len(), selection.most(), is_list, options)
    }

    /// The most first buckets for `count` suffixes: a power of two.
    pub(super) fn buckets(&self, count: usize) -> usize {
        if count <= self.small {
            1
        } else {
            (BUCKETS_PER_SMALL * count).div_ceil(self.small).next_power_of_two()
        }
    }

    /// Whether the first pass keeps its keys for the later ones.
    pub(super) fn keeps_keys(&self) -> bool {
        self.most > self.small && self.most <= MOST_KEPT.min(self.length / SPARSE)
    }

    /// The most bytes of counting the first buckets. Each has samples, three words of splitters, and a count for each
    /// share.
    pub(super) fn count_bytes(&self, threads: usize) -> usize {
        let buckets = self.buckets(self.most);
        table_bytes(buckets) + buckets * 8 * (SAMPLES_PER_BUCKET + 3 + threads.min(self.most_shares))
    }

    /// The most bytes of scattering to some `buckets`. Each has a carrier and a piece, and for each share a place and a
    /// line of a writer.
    pub(super) fn scatter_bytes(&self, buckets: usize, threads: usize) -> usize {
        let per_share = 8 + writer::BYTES_PER_BUCKET;
        buckets * (size_of::<Option<Carrier>>() + PIECE_BYTES + threads.min(self.most_shares) * per_share)
    }

    /// The most bytes of the keys that the first pass keeps.
    pub(super) fn kept_bytes(&self) -> usize {
        if self.keeps_keys() { size_of::<Item>() * self.most } else { 0 }
    }

    /// The most bytes of one thread.
    pub fn thread_bytes(&self) -> usize {
        let most = self.small.min(self.most);
        THREAD_BYTES + scratch_bytes(most, size_of::<Item>()) + ANCHOR_BYTES * most
    }

    /// The most bytes for distributing `count` suffixes: a tag each, and the tasks that run or wait for the index.
    pub fn distribution_bytes(&self, count: usize) -> usize {
        count + count.div_ceil(self.small / LEAST_TASK_SHARE) * PIECE_BYTES
    }

    /// The most heap memory that a sort into arrays holds at once, without those.
    pub fn peak_bytes(&self, bound: Bound, options: &Options) -> Result<usize> {
        let index = Lce::peak_bytes(self.length, self.tau, bound, options)?;
        let scratch = options.threads * self.thread_bytes();
        // These come one after another. The finished index takes less than half of its build's peak.
        // Induction needs no term: its tables and batches fit in these, and its bits in the tags of the suffixes that
        // it does not sort by keys.
        let phases = self.kept_bytes().max(index).max(scratch + index / 2);
        let buckets =
            self.count_bytes(options.threads) + self.scatter_bytes(self.buckets(self.most), options.threads);
        Ok(self.list_bytes + buckets + self.distribution_bytes(self.most) + phases)
    }

    /// Checks that words of `size` bytes can hold the text's positions and LCP values.
    pub fn check_word(length: usize, size: usize) -> Result<()> {
        ensure(matches!(size, 4 | 8), Error::WordSize)?;
        ensure(size == 8 || u32::try_from(length).is_ok(), Error::WordTooNarrow)
    }
}
