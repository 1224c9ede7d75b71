//! How a stream spends its budget: on threads, on the index, and on the buffer. It takes O(log n) time to work out.
//!
//! Invariant: on any text, the stream allocates no more than the budget. `tests/memory.rs` holds it to that.

use super::limits::Limits;
use crate::base::Options;
use crate::error::{Error, Result, ensure};
use crate::estimate::{Bound, PER_THREAD};
use crate::lce::Lce;
use crate::sys::threads::STACK_BYTES;

/// The most ranks that are handed over at a time.
pub(super) const BATCH: usize = 4096;
/// The least budget gives a buffer for this share of the suffixes, which bounds the passes.
const LEAST_SHARE: usize = 128;
/// Threads take at most this share of a budget. Fewer run if more would not fit.
const THREADS_SHARE: usize = 4;
/// The sampled suffixes for each pass over a large bucket, and the eighths of the buffer that a pass aims to fill.
pub(super) const SAMPLES_PER_PASS: usize = 64;
pub(super) const EIGHTHS_FILLED: usize = 6;

/// How a budget is spent.
pub(super) struct Plan {
    pub limits: Limits,
    pub with_lcps: bool,
    pub threads: usize,
    /// What is left beside the list and the first buckets.
    free: usize,
    /// Whether the budget holds a sort into arrays, and those.
    pub holds_all: bool,
}

impl Plan {
    /// The bytes that the whole stream holds.
    fn fixed_bytes(limits: &Limits, threads: usize) -> usize {
        let splitters = 8 * 2 * LEAST_SHARE * 8 / EIGHTHS_FILLED;
        limits.list_bytes
            + limits.bucket_bytes(threads)
            + limits.kept_bytes()
            + 16 * BATCH.min(limits.most)
            + splitters
    }

    /// The bytes of a buffer for `count` suffixes.
    fn buffer_bytes(limits: &Limits, with_lcps: bool, count: usize) -> usize {
        count * (4 << u8::from(limits.is_wide) << u8::from(with_lcps)) + limits.cut_bytes(count)
    }

    /// The suffixes in the least buffer, and the greatest `tau` that a stream may need.
    fn least_sizes(limits: &Limits, options: &Options) -> (usize, usize) {
        let count = (limits.most / LEAST_SHARE).max(limits.most.min(4 * limits.small / LEAST_SHARE)) + 2;
        (count, Limits::new(limits.length, count / 8, false, options).tau)
    }

    /// The least budget: that of one thread, the least buffer, and the sparsest index.
    pub fn least(limits: &Limits, with_lcps: bool, options: &Options) -> Result<usize> {
        let (count, tau) = Self::least_sizes(limits, options);
        let index = Lce::peak_bytes(limits.length, tau, Bound::WorstCase, &options.threads(1))?;
        let buffer = limits.thread_bytes() + Self::buffer_bytes(limits, with_lcps, count);
        // The finished index takes less than half of its build's peak, which may be all that is free.
        Ok(Self::fixed_bytes(limits, 1) + index.max(2 * buffer))
    }

    pub fn new(mut limits: Limits, with_lcps: bool, budget: usize, options: &Options) -> Result<Self> {
        let least = Self::least(&limits, with_lcps, options)?;
        ensure(budget >= least, Error::Budget)?;
        let per_thread = limits.thread_bytes().max(PER_THREAD) + limits.bucket_bytes(1) + STACK_BYTES;
        let threads = options.threads.min(1 + (budget - least) / THREADS_SHARE / per_thread);
        let free = budget - Self::fixed_bytes(&limits, threads) - (threads - 1) * STACK_BYTES;
        let fitting = Lce::tau_for_budget(limits.length, free, Bound::WorstCase, &options.threads(threads));
        limits.tau = limits.tau.max(fitting.unwrap_or(Self::least_sizes(&limits, options).1));
        let sorting = limits.peak_bytes(Bound::WorstCase, &options.threads(threads))?;
        let holds_all =
            !options.forced.windows && sorting + Self::buffer_bytes(&limits, with_lcps, limits.most) <= free;
        Ok(Self { limits, with_lcps, threads, free, holds_all })
    }

    /// The most suffixes, of `total`, that a buffer can hold beside an index of `index_bytes`.
    pub fn capacity(&self, total: usize, index_bytes: usize) -> usize {
        let room = self.free.saturating_sub(index_bytes + self.threads * self.limits.thread_bytes());
        let (mut fits, mut too_many) = (total.min(2), total + 1);
        while too_many - fits > 1 {
            let count = fits.midpoint(too_many);
            *if Self::buffer_bytes(&self.limits, self.with_lcps, count) <= room {
                &mut fits
            } else {
                &mut too_many
            } = count;
        }
        fits
    }
}
