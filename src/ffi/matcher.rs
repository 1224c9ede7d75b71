//! The matcher's handle: building, searching, saving and loading.

use std::ffi::{c_char, c_void};

use super::boundary::{self, *};
use super::matches::sparsix_mem_callback;
use super::options::{flow, sparsix_options, with_options};
use super::status::*;
use super::text::sparsix_text;
use crate::{MatchKind, Matcher, Mem};

/// An index that finds the exact matches of at least a fixed length between its text and any query.
pub struct sparsix_matcher(Matcher<'static>);

/// Which matches `sparsix_matcher_find` reports. Each kind is a part of the one before.
pub type sparsix_match_kind = i32;
/// Those that extend at neither end: MEMs, as with mummer's `-maxmatch`.
pub const SPARSIX_MATCH_MAXIMAL: sparsix_match_kind = 0;
/// Those that also lie inside no longer one in the query: SMEMs, with every place of each.
pub const SPARSIX_MATCH_SUPER_MAXIMAL: sparsix_match_kind = 1;
/// Those that also occur once in the text, as with `-mumreference`.
pub const SPARSIX_MATCH_UNIQUE_IN_TEXT: sparsix_match_kind = 2;
/// Those that also occur once in the query: MUMs, as with `-mum`.
pub const SPARSIX_MATCH_UNIQUE: sparsix_match_kind = 3;

pub(super) fn kind_of(kind: sparsix_match_kind) -> Outcome<MatchKind> {
    match kind {
        SPARSIX_MATCH_MAXIMAL => Ok(MatchKind::Maximal),
        SPARSIX_MATCH_SUPER_MAXIMAL => Ok(MatchKind::SuperMaximal),
        SPARSIX_MATCH_UNIQUE_IN_TEXT => Ok(MatchKind::UniqueInText),
        SPARSIX_MATCH_UNIQUE => Ok(MatchKind::Unique),
        _ => Err(Failure(SPARSIX_ERROR_CHOICE)),
    }
}

/// Builds the matcher for matches of at least `min_length` symbols, which is not 0 and may exceed n. The new
/// handle shares the text: it keeps a mapped or copied one alive, and borrows what a borrowed one borrows.
///
/// It samples the text at a step k of its own choice: about the square root of `min_length`, and at most 64.
/// O(n / k) words, and O(n log n) time at worst.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_matcher_build(
    text: *const sparsix_text,
    min_length: usize,
    options: *const sparsix_options,
    out: *mut *mut sparsix_matcher,
) -> sparsix_status {
    // SAFETY: the caller keeps the pointer rules.
    unsafe {
        create(out, || {
            let text = &handle(text)?.0;
            with_options(options, |options| Matcher::build(text, min_length, options).map(sparsix_matcher))
        })
    }
}

/// Frees the handle. NULL is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_matcher_free(matcher: *mut sparsix_matcher) {
    // SAFETY: the caller keeps the pointer rules.
    unsafe { free(matcher) }
}

/// The least length of the matches that the matcher finds. Time: O(1).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_matcher_min_length(matcher: *const sparsix_matcher) -> usize {
    // SAFETY: the caller keeps the pointer rules.
    unsafe { handle(matcher).map_or(0, |matcher| matcher.0.min_length()) }
}

/// The memory that the matcher takes, without the text. Time: O(1).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_matcher_bytes(matcher: *const sparsix_matcher) -> usize {
    // SAFETY: the caller keeps the pointer rules.
    unsafe { handle(matcher).map_or(0, |matcher| matcher.0.bytes()) }
}

/// Calls `callback` with each match of this `kind` between the text and the `length` symbols of `query`. Stopping
/// it is no error. The matches come by query position and then by text position, on the calling thread, and are
/// the same for any number of threads. `options` give the threads and the progress callback of this call.
///
/// No match crosses the start or end of a record. The query of a packed text has a byte a symbol, and a value that
/// the text cannot hold matches nothing. So letters find nothing in a DNA text, which holds codes: see
/// `sparsix_dna_encode`.
///
/// For DNA, a searcher over a genome takes letters and searches both strands. Searching each strand in turn with this
/// function gives the same MEMs, but other SMEMs and unique matches, since neither call sees the other's matches.
///
/// Time: O((m k + z) log n) for z matches reported. On t > 1 threads, the long matches of a repeat can be compared
/// up to t times over. Memory does not grow with z: it is a buffer for each thread, a packed copy of the query if the
/// text is packed, and up to n / 6 bytes to order the matches of one query position. `SPARSIX_MATCH_UNIQUE` also holds
/// the matches that are unique in the text, at most m, until the query ends.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_matcher_find(
    matcher: *const sparsix_matcher,
    query: *const c_void,
    length: usize,
    kind: sparsix_match_kind,
    options: *const sparsix_options,
    callback: sparsix_mem_callback,
    context: *mut c_void,
) -> sparsix_status {
    // SAFETY: the caller keeps the pointer rules.
    unsafe {
        guard(|| {
            let matcher = &handle(matcher)?.0;
            let callback = callback.ok_or(Failure(SPARSIX_ERROR_NULL_INPUT))?;
            let query = symbols(query, length, matcher.text().symbol_size())?;
            let kind = kind_of(kind)?;
            let report = |mem: Mem| flow(callback(context, mem.text, mem.query, mem.length));
            with_options(options, |options| matcher.find(query, kind, options, report))
        })
    }
}

/// Like `sparsix_lce_save`, for a matcher.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_matcher_save(
    matcher: *const sparsix_matcher,
    path: *const c_char,
) -> sparsix_status {
    // SAFETY: the caller keeps the pointer rules.
    unsafe { guard(|| Ok(handle(matcher)?.0.save(boundary::path(path)?)?)) }
}

/// The number of bytes that saving the matcher writes. Time: O(1).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_matcher_saved_size(matcher: *const sparsix_matcher) -> usize {
    // SAFETY: the caller keeps the pointer rules.
    unsafe { handle(matcher).map_or(0, |matcher| matcher.0.saved_size()) }
}

/// Like `sparsix_lce_save_to_buffer`, for a matcher.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_matcher_save_to_buffer(
    matcher: *const sparsix_matcher,
    buffer: *mut c_void,
    capacity: usize,
    size: *mut usize,
) -> sparsix_status {
    // SAFETY: the caller keeps the pointer rules.
    unsafe {
        produce(size, || {
            let matcher = &handle(matcher)?.0;
            Ok(matcher.save_to_buffer(output(buffer.cast(), capacity, &[matcher.text().as_bytes()])?)?)
        })
    }
}

/// Like `sparsix_lce_load`, for a matcher.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_matcher_load(
    text: *const sparsix_text,
    path: *const c_char,
    options: *const sparsix_options,
    out: *mut *mut sparsix_matcher,
) -> sparsix_status {
    // SAFETY: the caller keeps the pointer rules.
    unsafe {
        create(out, || {
            let text = &handle(text)?.0;
            let path = boundary::path(path)?;
            with_options(options, |options| Matcher::load_mapped(text, path, options).map(sparsix_matcher))
        })
    }
}

/// Like `sparsix_lce_load_from_buffer`, for a matcher.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_matcher_load_from_buffer(
    text: *const sparsix_text,
    buffer: *const c_void,
    size: usize,
    options: *const sparsix_options,
    out: *mut *mut sparsix_matcher,
) -> sparsix_status {
    // SAFETY: the caller keeps the pointer rules.
    unsafe {
        create(out, || {
            let text = &handle(text)?.0;
            let buffer = input(buffer.cast(), size)?;
            with_options(options, |options| {
                Matcher::load_from_buffer(text, buffer, options).map(sparsix_matcher)
            })
        })
    }
}
