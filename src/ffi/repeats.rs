//! The repeated ranges of a text.

use std::ffi::{c_int, c_void};
use std::ops::ControlFlow;

use super::boundary::*;
use super::dna::sparsix_dna;
use super::options::{flow, sparsix_options, with_options};
use super::status::*;
use super::text::sparsix_text;
use crate::{RepeatMemory, RepeatMode};

/// What makes a window part of the repeated ranges. A *window* is `min_length` symbols in one record.
pub type sparsix_repeat_mode = i32;
/// An equal window lies anywhere else in the text.
pub const SPARSIX_REPEATS_ALL_COPIES: sparsix_repeat_mode = 0;
/// An equal window starts earlier in the text. So cutting the ranges out keeps the first copy.
pub const SPARSIX_REPEATS_KEEP_FIRST: sparsix_repeat_mode = 1;
/// An equal window lies in the `other` text, which has the same symbol size and any storage.
pub const SPARSIX_REPEATS_AGAINST: sparsix_repeat_mode = 2;

/// Gets the next `count` ranges, at least one. `bounds` has the start and then the end of each, and is valid until the
/// callback returns. Returns 0 to go on.
pub type sparsix_ranges_callback =
    Option<unsafe extern "C" fn(context: *mut c_void, bounds: *const usize, count: usize) -> c_int>;

/// `other` keeps the pointer rules.
unsafe fn mode_of<'a>(mode: sparsix_repeat_mode, other: *const sparsix_text) -> Outcome<RepeatMode<'a>> {
    match mode {
        SPARSIX_REPEATS_ALL_COPIES if other.is_null() => Ok(RepeatMode::AllCopies),
        SPARSIX_REPEATS_KEEP_FIRST if other.is_null() => Ok(RepeatMode::KeepFirst),
        // SAFETY: by this function's contract.
        SPARSIX_REPEATS_AGAINST => Ok(RepeatMode::Against(&unsafe { handle(other) }?.0)),
        _ => Err(Failure(SPARSIX_ERROR_CHOICE)),
    }
}

/// The caller gave `callback` and `context` together.
unsafe fn receiver(
    callback: sparsix_ranges_callback,
    context: *mut c_void,
) -> Outcome<impl FnMut(&[[usize; 2]]) -> ControlFlow<()>> {
    let callback = callback.ok_or(Failure(SPARSIX_ERROR_NULL_INPUT))?;
    // SAFETY: by this function's contract.
    Ok(move |ranges: &[[usize; 2]]| flow(unsafe { callback(context, ranges.as_ptr().cast(), ranges.len()) }))
}

/// Gives `callback` the repeated ranges: the union of the windows of `min_length` symbols that have a copy, as `mode`
/// defines it. They ascend, and those that touch are one, except across the end of a record. They are exact, and the
/// same for any budget and options. Stopping the callback is no error. `other` must be NULL unless the mode is
/// `SPARSIX_REPEATS_AGAINST`.
///
/// Space: at most `budget_bytes`, on any text, and no disk; fewer threads run if more would not fit. 0 stands for the
/// default, and less than the least budget of `sparsix_repeats_memory` gives `SPARSIX_ERROR_BUDGET`.
///
/// Time: O(n log n) for n symbols in both texts, however many copies a passage has. Lengths below 16 are many times
/// slower than longer ones.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_text_repeats(
    text: *const sparsix_text,
    min_length: usize,
    mode: sparsix_repeat_mode,
    other: *const sparsix_text,
    budget_bytes: usize,
    options: *const sparsix_options,
    callback: sparsix_ranges_callback,
    context: *mut c_void,
) -> sparsix_status {
    // SAFETY: the caller keeps the pointer rules.
    unsafe {
        guard(|| {
            let (text, mode, receive) =
                (&handle(text)?.0, mode_of(mode, other)?, receiver(callback, context)?);
            with_options(options, |options| text.repeats(min_length, mode, budget_bytes, options, receive))
        })
    }
}

/// Like `sparsix_text_repeats` for the text of `dna`, with ranges on the forward strand only.
///
/// If the text has both strands, a copy can lie on either, and *earlier* goes by its start on the forward strand. A
/// window that is its own reverse complement is no copy of itself. `SPARSIX_REPEATS_AGAINST` searches all of `other`,
/// so there it is the other text that should have both strands.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_dna_repeats(
    dna: *const sparsix_dna,
    min_length: usize,
    mode: sparsix_repeat_mode,
    other: *const sparsix_text,
    budget_bytes: usize,
    options: *const sparsix_options,
    callback: sparsix_ranges_callback,
    context: *mut c_void,
) -> sparsix_status {
    // SAFETY: the caller keeps the pointer rules.
    unsafe {
        guard(|| {
            let (dna, mode, receive) = (&handle(dna)?.0, mode_of(mode, other)?, receiver(callback, context)?);
            with_options(options, |options| dna.repeats(min_length, mode, budget_bytes, options, receive))
        })
    }
}

/// The memory of a search for repeats in texts of `length` symbols in all, beside those texts. The least budget is
/// about 3/16 of a byte a symbol and 16 MiB. The default is half a byte a symbol and 24 MiB, or the least if that is
/// more. `typical_peak` is a forecast for texts like prose and source code, under the default. Time: O(1).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_repeats_memory(
    length: usize,
    min_length: usize,
    options: *const sparsix_options,
    least_budget: *mut usize,
    default_budget: *mut usize,
    typical_peak: *mut usize,
) -> sparsix_status {
    // SAFETY: the caller keeps the pointer rules.
    unsafe {
        produce((least_budget, (default_budget, typical_peak)), || {
            let memory =
                with_options(options, |options| RepeatMemory::forecast(length, min_length, options))?;
            Ok((memory.least_budget, (memory.default_budget, memory.typical_peak)))
        })
    }
}
