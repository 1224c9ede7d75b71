//! Memory estimates.

use super::boundary::*;
use super::options::{sparsix_options, with_options};
use super::status::*;
use crate::{Bound, Lce, Matcher, Options, Partition, Sst};

/// Which texts an estimate holds for.
pub type sparsix_bound = i32;
/// Every text: a guarantee.
pub const SPARSIX_BOUND_WORST_CASE: sparsix_bound = 0;
/// Texts like DNA, prose and source code: a forecast.
pub const SPARSIX_BOUND_TYPICAL: sparsix_bound = 1;

pub(super) fn bound_of(bound: sparsix_bound) -> Outcome<Bound> {
    match bound {
        SPARSIX_BOUND_WORST_CASE => Ok(Bound::WorstCase),
        SPARSIX_BOUND_TYPICAL => Ok(Bound::Typical),
        _ => Err(Failure(SPARSIX_ERROR_CHOICE)),
    }
}

/// Runs one of the estimates. The pointers must follow the pointer rules.
unsafe fn estimate(
    formula: fn(usize, usize, Bound, &Options) -> crate::Result<usize>,
    [length, argument]: [usize; 2],
    bound: sparsix_bound,
    options: *const sparsix_options,
    out: *mut usize,
) -> sparsix_status {
    // SAFETY: by this function's contract.
    unsafe {
        produce(out, || {
            let bound = bound_of(bound)?;
            with_options(options, |options| formula(length, argument, bound, options))
        })
    }
}

/// The most heap memory that `sparsix_partition_build` holds at once for a text of `length` symbols, the
/// result included. Time: O(1).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_partition_peak_bytes(
    length: usize,
    tau: usize,
    bound: sparsix_bound,
    options: *const sparsix_options,
    bytes: *mut usize,
) -> sparsix_status {
    // SAFETY: the caller keeps the pointer rules.
    unsafe { estimate(Partition::peak_bytes, [length, tau], bound, options, bytes) }
}

/// The least `tau` for which `sparsix_partition_peak_bytes` is at most `budget`. Time: O(log n).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_partition_tau_for_budget(
    length: usize,
    budget: usize,
    bound: sparsix_bound,
    options: *const sparsix_options,
    tau: *mut usize,
) -> sparsix_status {
    // SAFETY: the caller keeps the pointer rules.
    unsafe { estimate(Partition::tau_for_budget, [length, budget], bound, options, tau) }
}

/// The most heap memory that `sparsix_lce_build` holds at once for a text of `length` symbols, the result
/// included. Time: O(1).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_lce_peak_bytes(
    length: usize,
    tau: usize,
    bound: sparsix_bound,
    options: *const sparsix_options,
    bytes: *mut usize,
) -> sparsix_status {
    // SAFETY: the caller keeps the pointer rules.
    unsafe { estimate(Lce::peak_bytes, [length, tau], bound, options, bytes) }
}

/// The least `tau` for which `sparsix_lce_peak_bytes` is at most `budget`. Time: O(log n).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_lce_tau_for_budget(
    length: usize,
    budget: usize,
    bound: sparsix_bound,
    options: *const sparsix_options,
    tau: *mut usize,
) -> sparsix_status {
    // SAFETY: the caller keeps the pointer rules.
    unsafe { estimate(Lce::tau_for_budget, [length, budget], bound, options, tau) }
}

/// The most heap memory that `sparsix_sst_build` holds at once for a text of `length` symbols and `count`
/// positions, the result included. Time: O(1).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_sst_peak_bytes(
    length: usize,
    count: usize,
    bound: sparsix_bound,
    options: *const sparsix_options,
    bytes: *mut usize,
) -> sparsix_status {
    // SAFETY: the caller keeps the pointer rules.
    unsafe { estimate(Sst::peak_bytes, [length, count], bound, options, bytes) }
}

/// The most heap memory that `sparsix_matcher_build` holds at once for a text of `length` symbols, the result
/// included. The worst case is a text of nothing but repeats. A genome's build also holds its letters. Time: O(1).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_matcher_peak_bytes(
    length: usize,
    min_length: usize,
    bound: sparsix_bound,
    options: *const sparsix_options,
    bytes: *mut usize,
) -> sparsix_status {
    // SAFETY: the caller keeps the pointer rules.
    unsafe { estimate(Matcher::peak_bytes, [length, min_length], bound, options, bytes) }
}
