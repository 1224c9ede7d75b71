//! How a search for repeats spends its budget.
//!
//! The marks take a bit a symbol. Of the rest, the threads share a quarter as scratch, and samples fill the remainder.
//!
//! Invariant: on any text, the search allocates no more than the budget. `tests/memory.rs` holds it to that.

use super::kept;
use super::shape::Shape;
use crate::base::Options;
use crate::error::{Error, Result, ensure};
use crate::estimate::MOST_LENGTH;
use crate::sys::threads::STACK_BYTES;

const MEGABYTE: usize = 1 << 20;
/// Beside the marks, the least budget has these bytes, a byte for each 16 symbols, and 64 for each symbol of a window.
const LEAST_FIXED: usize = 16 * MEGABYTE;
const LEAST_SHARE: usize = 16;
const BYTES_PER_WINDOW_SYMBOL: usize = 64;
/// The default budget has these bytes, and half a byte a symbol.
const DEFAULT_FIXED: usize = 24 * MEGABYTE;
const SCRATCH_SHARE: usize = 4;

/// A bucket holds the samples of about this many symbols, so that it is sorted in the cache.
const SYMBOLS_PER_BUCKET: usize = 1 << 17;
const MOST_BUCKETS: usize = 1 << 14;
/// The text is scanned in several shares for each thread, which evens out their loads. There are more of them while a
/// thread has at most this many counts, of which each share has one for each bucket.
const COUNTS_PER_THREAD: usize = 1 << 14;
const LEAST_SHARES: usize = 8;
const MOST_SHARES: usize = 32;
/// The fewest windows that are sampled at a time. Their hashes stay in the first cache.
const LEAST_SEGMENT: usize = 1 << 13;
/// What the sampler holds for each symbol of a segment.
const SEGMENT_BYTES: usize = 6;
/// The table of recent contexts has a slot for this many symbols, as long as it stays in the cache.
const SYMBOLS_PER_RECENT: usize = 1 << 10;
const MOST_RECENT: usize = 1 << 15;
/// At least this share of the samples' room is left for the buckets that are collected from kept samples.
const COLLECTED_SHARE: usize = 16;
/// The slots of the table that finds equal contexts.
pub(super) const MOST_SLOTS: usize = 1 << 15;
/// What a group takes for each of its members, with the room that vectors gain as they grow.
const MEMBER_BYTES: usize = 80;
const LEAST_MEMBERS: usize = 1 << 12;

/// The memory of a search for repeats, beside its texts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RepeatMemory {
    /// The least budget, on any number of threads: about 3/16 of a byte a symbol, and 16 MiB.
    pub least_budget: usize,
    /// What a budget of 0 stands for: half a byte a symbol and 24 MiB, or the least budget if that is more.
    pub default_budget: usize,
    /// The peak under the default budget, for texts like prose and source code: a forecast.
    pub typical_peak: usize,
}

impl RepeatMemory {
    /// For texts of `length` symbols in all, of any size. Time: O(1).
    pub fn forecast(length: usize, min_length: usize, options: &Options) -> Result<Self> {
        ensure(min_length > 0, Error::MinLength)?;
        ensure(length <= MOST_LENGTH, Error::LengthOverflow)?;
        let window_bytes = BYTES_PER_WINDOW_SYMBOL * min_length.min(length);
        let least_budget = marks_bytes(length) + LEAST_FIXED + length / LEAST_SHARE + window_bytes;
        let default_budget = least_budget.max(DEFAULT_FIXED + length / 2);
        let typical = |shape: Shape| {
            let samples = typical_samples(length, shape);
            marks_bytes(length) + size_of::<u64>() * samples + window_bytes + options.threads * MEGABYTE
        };
        let typical_peak = Shape::of(min_length).map_or(default_budget, typical).min(default_budget);
        Ok(Self { least_budget, default_budget, typical_peak })
    }
}

/// About 2 in `keys` positions are samples. The rest allows for ties, and for the bounds of blocks.
fn typical_samples(length: usize, shape: Shape) -> usize {
    5 * length / (2 * shape.keys)
}

fn marks_bytes(length: usize) -> usize {
    length / 8 + size_of::<u64>()
}

#[derive(Clone, Copy)]
pub(super) struct Plan {
    /// The bytes that are left beside the marks.
    pub free: usize,
    pub threads: usize,
    pub shares: usize,
    /// A power of two.
    pub buckets: usize,
    /// The most windows that are sampled at a time.
    pub segment: usize,
    /// The most samples in a pass.
    pub samples: usize,
    /// The words for the samples of the first scan. They are a part of `samples`.
    pub kept: usize,
    /// The slots of the table of recent contexts: a power of two.
    pub recent: usize,
    /// The most members of a group that are resolved at a time.
    pub members: usize,
    /// A group with at most this many members is resolved by comparing all pairs.
    pub few: usize,
}

impl Plan {
    /// Comparing a member with this many others costs about as much as its part of a sweep.
    const FEW: usize = 16;

    pub fn new(length: usize, window: usize, budget: usize, options: &Options) -> Result<Self> {
        let memory = RepeatMemory::forecast(length, window, options)?;
        let budget = if budget == 0 { memory.default_budget } else { budget };
        ensure(budget >= memory.least_budget, Error::Budget)?;
        let window = window.min(length);
        let free = budget - marks_bytes(length);
        let scratch = free / SCRATCH_SHARE;
        let buckets = (length / SYMBOLS_PER_BUCKET).next_power_of_two().min(MOST_BUCKETS);
        let segment = LEAST_SEGMENT.max(2 * window);
        let shares_per_thread = (COUNTS_PER_THREAD / buckets).clamp(LEAST_SHARES, MOST_SHARES);

        // Each share has a count and a place for each bucket. A thread never samples and resolves at once.
        let tables = (2 * shares_per_thread + 2) * size_of::<usize>() * buckets;
        let fixed = STACK_BYTES + tables + size_of::<usize>() * MOST_SLOTS;
        let recent = (length / SYMBOLS_PER_RECENT).next_power_of_two().min(MOST_RECENT);
        let sampling =
            SEGMENT_BYTES * (segment + window) + size_of::<u64>() * recent + kept::BYTES_PER_BUCKET * buckets;
        let working = sampling.max(MEMBER_BYTES * LEAST_MEMBERS);
        let samples = (free - scratch) / size_of::<u64>();
        let typical = Shape::of(window).map_or(0, |shape| typical_samples(length, shape));
        let threads = (scratch / (fixed + working)).clamp(1, options.threads);
        let shares = if threads == 1 { 1 } else { shares_per_thread * threads };
        let plan = Self {
            free,
            threads,
            shares,
            buckets,
            segment,
            samples,
            kept: (typical + shares * buckets).min(samples - samples / COLLECTED_SHARE),
            recent,
            members: ((scratch / threads - fixed) / MEMBER_BYTES).min(u32::MAX as usize),
            few: Self::FEW,
        };
        Ok(if options.forced.small_buffers { plan.forced(length, window) } else { plan })
    }

    /// Takes the paths of large inputs on small ones.
    fn forced(self, length: usize, window: usize) -> Self {
        Self {
            shares: LEAST_SHARES,
            buckets: 4,
            segment: 2 * window + 5,
            samples: 8 + length / 32,
            kept: 0,
            recent: 64,
            members: 24,
            few: 2,
            ..self
        }
    }
}
