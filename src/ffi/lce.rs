//! The LCE index's handle.

use std::ffi::c_int;

use bytemuck::cast_slice;

use super::boundary::*;
use super::options::{sparsix_options, with_options};
use super::partition::sparsix_partition;
use super::status::*;
use super::text::sparsix_text;
use crate::Lce;

/// An index for longest common extensions. Its positions run from 0 to n, inclusive. With r records, no
/// answer crosses a record's start or end, and a query may take O(log r) more time than stated.
pub struct sparsix_lce(pub(super) Lce<'static>);

/// Builds an index. `tau` is 0 for `SPARSIX_DEFAULT_TAU`, or at least 4, and may exceed the length. The new
/// handle shares the text: it keeps a mapped or copied one alive, and borrows what a borrowed one borrows.
///
/// With b = n / tau: O(n log_b n) time and O(b) words.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_lce_build(
    text: *const sparsix_text,
    tau: usize,
    options: *const sparsix_options,
    out: *mut *mut sparsix_lce,
) -> sparsix_status {
    // SAFETY: the caller keeps the pointer rules.
    unsafe {
        create(out, || {
            let text = &handle(text)?.0;
            with_options(options, |options| Lce::build(text, tau, options).map(sparsix_lce))
        })
    }
}

/// Builds an index with a set's text and `tau`. It copies the set's positions, and shares its text. O(n)
/// time and O(b) words.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_lce_build_from_partition(
    set: *const sparsix_partition,
    options: *const sparsix_options,
    out: *mut *mut sparsix_lce,
) -> sparsix_status {
    // SAFETY: the caller keeps the pointer rules.
    unsafe {
        create(out, || {
            let set = &handle(set)?.0;
            with_options(options, |options| Lce::from_partition(set, options).map(sparsix_lce))
        })
    }
}

/// Frees the handle. NULL is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_lce_free(index: *mut sparsix_lce) {
    // SAFETY: the caller keeps the pointer rules.
    unsafe { free(index) }
}

/// The `tau` of the index. Time: O(1).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_lce_tau(index: *const sparsix_lce) -> usize {
    // SAFETY: the caller keeps the pointer rules.
    unsafe { handle(index).map_or(0, |index| index.0.tau()) }
}

/// The memory that the index takes, without the text. Time: O(1).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_lce_bytes(index: *const sparsix_lce) -> usize {
    // SAFETY: the caller keeps the pointer rules.
    unsafe { handle(index).map_or(0, |index| index.0.bytes()) }
}

/// The length of the longest common prefix of the suffixes at `i` and `j`. Time: O(tau).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_lce_query(
    index: *const sparsix_lce,
    i: usize,
    j: usize,
    length: *mut usize,
) -> sparsix_status {
    // Most queries end in their first word. With the rest in a function that cannot unwind, that way saves no
    // register, and the processor overlaps more calls.
    #[inline(never)]
    unsafe extern "C" fn past_word(index: &Lce, i: usize, j: usize, length: *mut usize) -> sparsix_status {
        guard(|| {
            let found = index.past_word(i, j, usize::MAX)?;
            // SAFETY: `length` has been checked, and the caller keeps the pointer rules.
            unsafe { length.write(found) };
            Ok(())
        })
    }
    // SAFETY: the caller keeps the pointer rules, and `length` is checked before it is written.
    unsafe {
        let index = match length.check().and_then(|()| handle(index)) {
            Ok(index) => &index.0,
            Err(Failure(status)) => return status,
        };
        let Some(found) = index.in_word(i, j) else { return past_word(index, i, j, length) };
        length.write(found);
    }
    SPARSIX_OK
}

/// Answers `count` queries, with their cache misses overlapped. `lengths` must not overlap `i` or `j`.
/// Large batches use the index's threads. Time: O(count * tau).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_lce_query_batch(
    index: *const sparsix_lce,
    i: *const usize,
    j: *const usize,
    count: usize,
    lengths: *mut usize,
) -> sparsix_status {
    // SAFETY: the caller keeps the pointer rules.
    unsafe {
        guard(|| {
            let index = &handle(index)?.0;
            let i = input(i, count)?;
            let j = input(j, count)?;
            Ok(index.query_batch(
                i,
                j,
                output(lengths, count, &[cast_slice(i), cast_slice(j), index.text().as_bytes()])?,
            )?)
        })
    }
}

/// Like `sparsix_lce_query`, but at most `cap`. Time: O(min(cap, tau)).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_lce_query_capped(
    index: *const sparsix_lce,
    i: usize,
    j: usize,
    cap: usize,
    length: *mut usize,
) -> sparsix_status {
    // SAFETY: the caller keeps the pointer rules.
    unsafe { produce(length, || Ok(handle(index)?.0.query_capped(i, j, cap)?)) }
}

/// How many symbols before `i` agree with those before `j`, within the records of `i` - 1 and `j` - 1.
/// Time: O(tau log(2 + answer / tau)).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_lce_query_left(
    index: *const sparsix_lce,
    i: usize,
    j: usize,
    length: *mut usize,
) -> sparsix_status {
    // SAFETY: the caller keeps the pointer rules.
    unsafe { produce(length, || Ok(handle(index)?.0.query_left(i, j)?)) }
}

/// The greatest length for which the text from `i` and from `j` differs in at most `mismatches` places.
/// Time: O(tau) for each mismatch.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_lce_query_with_mismatches(
    index: *const sparsix_lce,
    i: usize,
    j: usize,
    mismatches: usize,
    length: *mut usize,
) -> sparsix_status {
    // SAFETY: the caller keeps the pointer rules.
    unsafe { produce(length, || Ok(handle(index)?.0.query_with_mismatches(i, j, mismatches)?)) }
}

/// Compares the `i_length` symbols at `i` with the `j_length` at `j`: -1 if the first are less, 0 if equal,
/// 1 if greater. Each is cut at the end of the record that it starts in, and a proper prefix is less.
/// A start past n gives `SPARSIX_ERROR_POSITION`, and an end past n
/// `SPARSIX_ERROR_RANGE`. Time: O(tau).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_lce_compare(
    index: *const sparsix_lce,
    i: usize,
    i_length: usize,
    j: usize,
    j_length: usize,
    order: *mut c_int,
) -> sparsix_status {
    // SAFETY: the caller keeps the pointer rules.
    unsafe {
        produce(order, || {
            Ok(handle(index)?.0.compare(i..i.saturating_add(i_length), j..j.saturating_add(j_length))?
                as c_int)
        })
    }
}
