//! How the passes over a text of bases spend their budget: on threads, on the index, and on the buffer.
//!
//! Invariant: on any text, they allocate no more than the budget. `tests/memory.rs` holds them to that.

use super::bucket;
use super::rows::Sampling;
use super::words::Layout;
use crate::base::Options;
use crate::estimate::Bound;
use crate::lce::Lce;
use crate::suffixes::Limits;
use crate::sys::threads::STACK_BYTES;

/// The buffer holds at least this share of the suffixes, which bounds the passes.
const LEAST_SHARE: usize = 256;
/// A larger buffer than for this share would save less in passes than its pages cost.
const AMPLE_SHARE: usize = 4;
/// Fewer threads run if they would take more than this share of the budget.
const THREADS_SHARE: usize = 3;
/// The share of the budget that lets the threads take larger buckets than the kernel's scratch would hold.
const DESKS_SHARE: usize = 8;
/// With this many shares, a few threads end a scan together although one of them starts late. At most the second
/// part of the budget goes to shares beyond one for each thread.
const ENOUGH_SHARES: usize = 16;
const SPARE_SHARE: usize = 16;
/// The sort of a larger bucket would be too long a step between two looks at the job.
const MOST_ON_DESK: usize = 1 << 21;
/// The buffer grows by this many rows at a time. They have at most one large bucket, which is listed in some bytes.
const UNIT: usize = 1 << 14;
const LISTING_BYTES: usize = 512;

pub(super) struct Plan {
    pub layout: Layout,
    pub limits: Limits,
    pub threads: usize,
    /// The stretches of the text that are scanned apart.
    pub shares: usize,
    /// The most suffixes of a bucket that one thread sorts by their words.
    pub most_on_desk: usize,
    sampling: Sampling,
    /// The bytes for the index and the buffer.
    free: usize,
    /// The most bytes of the finished index.
    most_index_bytes: usize,
}

impl Plan {
    /// There is none if the budget is too small for these passes, or the text too long.
    pub fn new(length: usize, sampling: Sampling, budget: usize, options: &Options) -> Option<Self> {
        let layout = Layout::new(length, options)?;
        let mut limits = Limits::new(length, length, false, options);
        // A share has a count and a place for each bucket, and each thread pays for one.
        let counts_bytes = 2 * size_of::<usize>() * layout.buckets();
        let thread_bytes = |most_on_desk: usize| {
            let desk = bucket::FIXED_BYTES + bucket::BYTES_PER_SUFFIX * most_on_desk;
            STACK_BYTES
                + counts_bytes
                + desk
                + limits.thread_bytes()
                + limits.distribution_bytes(most_on_desk)
        };
        let threads = options.threads.min(budget / THREADS_SHARE / thread_bytes(limits.small)).max(1);
        let roomy = (budget / DESKS_SHARE / threads / bucket::BYTES_PER_SUFFIX).min(MOST_ON_DESK).min(length);
        let most_on_desk = if options.forced.small_scratch { limits.small } else { roomy.max(limits.small) };
        let spare_shares = if threads == 1 { 0 } else { budget / SPARE_SHARE / counts_bytes };
        let shares = (threads + spare_shares).min(ENOUGH_SHARES).max(threads);
        // The calling thread has its own stack.
        let held = threads * thread_bytes(most_on_desk) - STACK_BYTES + (shares - threads) * counts_bytes;
        let free = budget.checked_sub(held)?;

        // The index is built while there is no buffer, and then takes less than half of its build's peak.
        let options = options.threads(threads);
        limits.tau = limits.tau.max(Lce::tau_for_budget(length, free, Bound::WorstCase, &options).ok()?);
        let most_index_bytes = Lce::peak_bytes(length, limits.tau, Bound::WorstCase, &options).ok()? / 2;
        let plan = Self { layout, limits, threads, shares, most_on_desk, sampling, free, most_index_bytes };
        plan.always_holds(length.div_ceil(LEAST_SHARE)).then_some(plan)
    }

    /// Whether a buffer for `count` suffixes fits beside any index.
    pub fn always_holds(&self, count: usize) -> bool {
        count <= self.most_rows(self.most_index_bytes)
    }

    /// The suffixes in the buffer, beside an index of `index_bytes`, where the `largest` bucket is known to fit.
    pub fn capacity(&self, index_bytes: usize, largest: usize) -> usize {
        self.most_rows(index_bytes).min(self.limits.length / AMPLE_SHARE).max(largest)
    }

    fn most_rows(&self, index_bytes: usize) -> usize {
        let samples = size_of::<usize>() * self.sampling.count(0..UNIT);
        let unit_bytes =
            UNIT * (size_of::<u64>() + 1) + samples + self.limits.distribution_bytes(UNIT) + LISTING_BYTES;
        self.free.saturating_sub(index_bytes) / unit_bytes * UNIT
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_quarter_of_a_byte_a_base_pays_for_the_passes_and_their_threads() {
        for (length, threads) in [(140_000_000, 2), (1_400_000_000, 16), (6_200_000_000, 32)] {
            let plan = Plan::new(length, Sampling { step: 8 }, length / 4, &Options::new().threads(threads))
                .unwrap();
            assert_eq!(plan.threads, threads);
            assert!(plan.capacity(0, 0) >= length / 80, "{length} bases take too many passes");
        }
    }
}
