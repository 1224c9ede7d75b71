//! How a stream spends its budget: on threads, on the index, and on the buffer.
//!
//! Invariant: on any text, the stream allocates no more than the budget. `tests/memory.rs` holds it to that.

use super::limits::Limits;
use crate::base::Options;
use crate::error::{Error, Result, ensure};
use crate::estimate::Bound;
use crate::lce::Lce;
use crate::sys::threads::STACK_BYTES;

/// The most ranks that are handed over at a time.
pub(super) const BATCH: usize = 4096;
/// The least budget gives a buffer for this share of the suffixes, which bounds the passes.
const LEAST_SHARE: usize = 128;
/// The threads' scratch is halved while they take more than the first share of a budget, down to `LEAST_SMALL`
/// suffixes. Fewer threads run if they would take more than the second even then.
const ROOMY_SHARE: usize = 8;
const TIGHT_SHARE: usize = 3;
const LEAST_SMALL: usize = 1 << 12;
/// A pass takes at most this many buckets for each scratch that its buffer would fill: twice the usual most.
const BUCKETS_PER_SMALL: usize = 8;
/// The sampled suffixes for each pass over a large bucket, and the eighths of the buffer that a pass aims to fill.
pub(super) const SAMPLES_PER_PASS: usize = 64;
pub(super) const EIGHTHS_FILLED: usize = 6;

/// How a budget is spent.
pub(super) struct Plan {
    pub limits: Limits,
    pub with_lcps: bool,
    pub threads: usize,
    budget: usize,
    /// Whether the budget holds a sort into arrays, and those.
    pub holds_all: bool,
}

impl Plan {
    /// The least budget: that of one thread, the least buffer, and the sparsest index.
    pub fn least(limits: &Limits, with_lcps: bool, options: &Options) -> Result<usize> {
        Self::with(*limits, with_lcps, 1, 0).needs(options)
    }

    pub fn new(limits: Limits, with_lcps: bool, budget: usize, options: &Options) -> Result<Self> {
        ensure(budget >= Self::least(&limits, with_lcps, options)?, Error::Budget)?;
        let mut plan = Self::with(limits, with_lcps, 1, budget);
        for threads in (2..=options.threads).rev() {
            let mut tried = Self::with(limits, with_lcps, threads, budget);
            while tried.threads_bytes() > budget / ROOMY_SHARE && tried.limits.small > LEAST_SMALL {
                tried.limits.small /= 2;
            }
            if tried.threads_bytes() <= budget / TIGHT_SHARE && tried.needs(options)? <= budget {
                plan = tried;
                break;
            }
        }
        let options = options.threads(plan.threads);
        let fitting = Lce::tau_for_budget(limits.length, plan.free(), Bound::WorstCase, &options);
        plan.limits.tau = limits.tau.max(fitting.unwrap_or(plan.sparsest_tau(&options)));
        let sorting = plan.limits.peak_bytes(Bound::WorstCase, &options)?;
        plan.holds_all =
            !options.forced.small_buffers && sorting + plan.array_bytes(limits.most) <= plan.free();
        Ok(plan)
    }

    /// All threads count and scatter, since the budget pays for them.
    fn with(mut limits: Limits, with_lcps: bool, threads: usize, budget: usize) -> Self {
        limits.most_shares = threads;
        Self { limits, with_lcps, threads, budget, holds_all: false }
    }

    /// The bytes of the threads' scratch and stacks.
    fn threads_bytes(&self) -> usize {
        self.threads * self.limits.thread_bytes() + (self.threads - 1) * STACK_BYTES
    }

    /// The bytes that the whole stream holds.
    fn fixed_bytes(&self) -> usize {
        let limits = &self.limits;
        let splitters = 8 * 2 * LEAST_SHARE * 8 / EIGHTHS_FILLED;
        let batch = 16 * BATCH.min(limits.most);
        let stacks = (self.threads - 1) * STACK_BYTES;
        limits.list_bytes
            + limits.count_bytes(self.threads)
            + limits.kept_bytes()
            + batch
            + splitters
            + stacks
    }

    /// What is left for the index, the scratch and the passes.
    fn free(&self) -> usize {
        self.budget - self.fixed_bytes()
    }

    /// The bytes of the arrays for `count` suffixes.
    fn array_bytes(&self, count: usize) -> usize {
        let word_bytes = if self.limits.is_wide { 8 } else { 4 };
        let arrays = if self.with_lcps { 2 } else { 1 };
        count * word_bytes * arrays
    }

    /// The most buckets that one pass gathers in a buffer for `count` suffixes.
    pub fn buckets_per_pass(&self, count: usize) -> usize {
        (BUCKETS_PER_SMALL * count / self.limits.small + 1).min(self.limits.buckets(self.limits.most))
    }

    /// The bytes of a pass with a buffer for `count` suffixes, the threads' scratch included.
    fn pass_bytes(&self, count: usize) -> usize {
        let scatter = self.limits.scatter_bytes(self.buckets_per_pass(count), self.threads);
        self.array_bytes(count)
            + self.limits.distribution_bytes(count)
            + scatter
            + self.threads * self.limits.thread_bytes()
    }

    /// The suffixes in the least buffer.
    fn least_count(&self) -> usize {
        let Limits { most, small, .. } = self.limits;
        (most / LEAST_SHARE).max(most.min(4 * small / LEAST_SHARE)) + 2
    }

    /// The greatest `tau` that the stream may need.
    fn sparsest_tau(&self, options: &Options) -> usize {
        Limits::new(self.limits.length, self.least_count() / 8, false, options).tau
    }

    /// The least budget with these threads and this scratch.
    fn needs(&self, options: &Options) -> Result<usize> {
        let tau = self.sparsest_tau(options);
        let index =
            Lce::peak_bytes(self.limits.length, tau, Bound::WorstCase, &options.threads(self.threads))?;
        // The finished index takes less than half of its build's peak, which may be all that is free.
        Ok(self.fixed_bytes() + index.max(2 * self.pass_bytes(self.least_count())))
    }

    /// The most suffixes, of `total`, that a buffer can hold beside an index of `index_bytes`.
    pub fn capacity(&self, total: usize, index_bytes: usize) -> usize {
        let room = self.free().saturating_sub(index_bytes);
        let mut fits = total.min(2);
        let mut too_many = total + 1;
        while too_many - fits > 1 {
            let count = fits.midpoint(too_many);
            if self.pass_bytes(count) <= room {
                fits = count;
            } else {
                too_many = count;
            }
        }
        fits
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn half_a_byte_a_suffix_pays_for_the_threads() {
        for (count, threads) in [(20_000_000, 2), (140_000_000, 8), (1_000_000_000, 32)] {
            let options = Options::new().threads(threads);
            let plan =
                Plan::new(Limits::new(count, count, false, &options), false, count / 2, &options).unwrap();
            assert_eq!(plan.threads, threads);
            assert!(plan.capacity(count, 0) >= count / 32, "{count} suffixes take too many passes");
        }
    }
}
