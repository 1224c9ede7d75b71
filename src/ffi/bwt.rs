//! The Burrows-Wheeler transform, as a stream.

use std::ffi::{c_int, c_void};

use super::boundary::*;
use super::options::{flow, sparsix_options, with_options};
use super::status::*;
use super::text::sparsix_text;
use crate::BwtRows;

/// Gets the next rows of a transform: at least one, and at most 4096. `primary` is the number of the first of them if
/// that is the primary row, and else `SIZE_MAX`. That row always comes first in its call. There is a symbol for each
/// other row, and the position of the suffix of each sampled row. The arrays are valid until it returns. Returns 0 to
/// go on.
pub type sparsix_bwt_callback = Option<
    unsafe extern "C" fn(
        context: *mut c_void,
        primary: usize,
        symbols: *const u8,
        symbol_count: usize,
        samples: *const usize,
        sample_count: usize,
    ) -> c_int,
>;

/// Gives `callback` the rows of the text's Burrows-Wheeler transform, in order. Stopping it is no error. There are
/// n + 1 rows: the suffixes in order, of which the empty one is row 0. A row's symbol is the one before its suffix. The
/// primary row, that of the whole text, has none. The rows 0, `step`, 2 `step` and so on are sampled, or none if `step`
/// is 0. A text with records, or with symbols of more than a byte, gives `SPARSIX_ERROR_UNSUPPORTED_TEXT`.
///
/// `budget_bytes` bounds the memory as in `sparsix_sort_stream`, and half a byte a symbol is a good budget. One below
/// `sparsix_bwt_least_budget` gives `SPARSIX_ERROR_BUDGET`. Time: at most that of `sparsix_sort_stream` over all
/// suffixes, and O(n) more. A text of 2 bits a symbol is the fastest.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_bwt_stream(
    text: *const sparsix_text,
    step: usize,
    budget_bytes: usize,
    options: *const sparsix_options,
    callback: sparsix_bwt_callback,
    context: *mut c_void,
) -> sparsix_status {
    // SAFETY: the caller keeps the pointer rules.
    unsafe {
        guard(|| {
            let text = &handle(text)?.0;
            let callback = callback.ok_or(Failure(SPARSIX_ERROR_NULL_INPUT))?;
            with_options(options, |options| {
                text.bwt_stream(step, budget_bytes, options, |BwtRows { primary, symbols, samples }| {
                    let primary = primary.unwrap_or(usize::MAX);
                    flow(callback(
                        context,
                        primary,
                        symbols.as_ptr(),
                        symbols.len(),
                        samples.as_ptr(),
                        samples.len(),
                    ))
                })
            })
        })
    }
}

/// The least budget of `sparsix_bwt_stream`, for any step and any number of threads. Time: O(1).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_bwt_least_budget(
    text: *const sparsix_text,
    options: *const sparsix_options,
    bytes: *mut usize,
) -> sparsix_status {
    // SAFETY: the caller keeps the pointer rules.
    unsafe {
        produce(bytes, || {
            let text = &handle(text)?.0;
            with_options(options, |options| text.bwt_least_budget(options))
        })
    }
}
