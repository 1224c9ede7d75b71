//! The partitioning set's handle.

use super::boundary::*;
use super::options::{sparsix_options, sparsix_stage, stage_of, with_options};
use super::status::*;
use super::text::sparsix_text;
use crate::Partition;

/// The `tau` that 0 stands for.
pub const SPARSIX_DEFAULT_TAU: usize = 3072;
const _: () = assert!(SPARSIX_DEFAULT_TAU == crate::DEFAULT_TAU);

/// A tau-partitioning set: positions that are chosen alike wherever the text is alike for `tau` symbols on
/// both sides. Neighbours are at most `tau` apart, except across a stretch with a period of at most
/// `tau / 4`. The set holds 0 and n - 1. It has at most 40 n / tau + 2 positions, and about 8 n / tau on
/// ordinary text. The sets of two texts need not agree where the texts do.
pub struct sparsix_partition(pub(super) Partition<'static>);

/// Builds a set. `tau` is 0 for `SPARSIX_DEFAULT_TAU`, or at least 4, and may exceed the length. The new
/// handle shares the text: it keeps a mapped or copied one alive, and borrows what a borrowed one borrows.
///
/// With b = n / tau: O(n log_b n) time and O(b) words.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_partition_build(
    text: *const sparsix_text,
    tau: usize,
    options: *const sparsix_options,
    out: *mut *mut sparsix_partition,
) -> sparsix_status {
    // SAFETY: the caller keeps the pointer rules.
    unsafe {
        create(out, || {
            let text = &handle(text)?.0;
            with_options(options, |options| Partition::build(text, tau, options).map(sparsix_partition))
        })
    }
}

/// Frees the handle. NULL is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_partition_free(set: *mut sparsix_partition) {
    // SAFETY: the caller keeps the pointer rules.
    unsafe { free(set) }
}

/// The number of positions. Time: O(1).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_partition_len(set: *const sparsix_partition) -> usize {
    // SAFETY: the caller keeps the pointer rules.
    unsafe { handle(set).map_or(0, |set| set.0.len()) }
}

/// The `tau` of the set. Time: O(1).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_partition_tau(set: *const sparsix_partition) -> usize {
    // SAFETY: the caller keeps the pointer rules.
    unsafe { handle(set).map_or(0, |set| set.0.tau()) }
}

/// The memory that the set takes, without the text. Time: O(1).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_partition_bytes(set: *const sparsix_partition) -> usize {
    // SAFETY: the caller keeps the pointer rules.
    unsafe { handle(set).map_or(0, |set| set.0.bytes()) }
}

/// The number of positions that `SPARSIX_STAGE_REFINE`, `SPARSIX_STAGE_FILTER` or
/// `SPARSIX_STAGE_RECOMPRESS` left. Time: O(1).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_partition_len_after(
    set: *const sparsix_partition,
    stage: sparsix_stage,
    count: *mut usize,
) -> sparsix_status {
    // SAFETY: the caller keeps the pointer rules.
    unsafe {
        produce(count, || handle(set)?.0.len_after(stage_of(stage)?).ok_or(Failure(SPARSIX_ERROR_CHOICE)))
    }
}

/// Writes `count` positions, in ascending order from index `first` on, to `out`. Time: O(count).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_partition_positions(
    set: *const sparsix_partition,
    first: usize,
    count: usize,
    out: *mut usize,
) -> sparsix_status {
    // SAFETY: the caller keeps the pointer rules.
    unsafe {
        guard(|| {
            let set = &handle(set)?.0;
            Ok(set.read_positions(first, entries(out, first, count, set.len())?)?)
        })
    }
}

/// The first position of the set at or after `position`, which is at most n. For n itself there is none,
/// and the result is n. Time: O(1).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_partition_successor(
    set: *const sparsix_partition,
    position: usize,
    successor: *mut usize,
) -> sparsix_status {
    // SAFETY: the caller keeps the pointer rules.
    unsafe { produce(successor, || Ok(handle(set)?.0.successor(position)?.unwrap_or(position))) }
}
