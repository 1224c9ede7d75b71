//! Searches of the whole text through a strided tree.

use std::ffi::{c_int, c_void};

use super::boundary::*;
use super::options::flow;
use super::sst::sparsix_sst;
use super::status::*;

/// Gets one occurrence. Returns 0 to go on.
pub type sparsix_occurrence_callback =
    Option<unsafe extern "C" fn(context: *mut c_void, position: usize) -> c_int>;

/// Gets one maximal exact match. Returns 0 to go on.
pub type sparsix_mem_callback = Option<
    unsafe extern "C" fn(
        context: *mut c_void,
        text_position: usize,
        query_position: usize,
        length: usize,
    ) -> c_int,
>;

/// Calls `callback` with each position at which `pattern` occurs, indexed or not: once each, in no
/// particular order. Stopping it is no error. The tree must be strided, with a step k of at most `length`.
///
/// Time: k searches, and O(k) for each indexed position at which the pattern occurs without its first few
/// symbols (fewer than k). So keep k well below `length`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_sst_occurrences(
    tree: *const sparsix_sst,
    pattern: *const c_void,
    length: usize,
    callback: sparsix_occurrence_callback,
    context: *mut c_void,
) -> sparsix_status {
    // SAFETY: the caller keeps the pointer rules.
    unsafe {
        guard(|| {
            let tree = &handle(tree)?.0;
            let callback = callback.ok_or(Failure(SPARSIX_ERROR_NULL_INPUT))?;
            let pattern = symbols(pattern, length, tree.text().symbol_size())?;
            Ok(tree.occurrences(pattern, |position| flow(callback(context, position)))?)
        })
    }
}

/// Calls `callback` with each maximal exact match of at least `min_length` symbols between the text and the
/// `length` symbols of `query`: once each, in no particular order. Stopping it is no error. The tree must
/// be strided, with a step k of at most `min_length`.
///
/// Space: O(k) words, and b bytes for a long query.
///
/// Time: O((m k + z) log b) for z matches. Repeats can add O(n log b) time, once in the life of the tree: it then
/// sorts its suffixes by the symbols before them too, and keeps that order in O(b) words. A `sparsix_matcher` is
/// faster, and has more kinds of matches.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_sst_mems(
    tree: *const sparsix_sst,
    query: *const c_void,
    length: usize,
    min_length: usize,
    callback: sparsix_mem_callback,
    context: *mut c_void,
) -> sparsix_status {
    // SAFETY: the caller keeps the pointer rules.
    unsafe {
        guard(|| {
            let tree = &handle(tree)?.0;
            let callback = callback.ok_or(Failure(SPARSIX_ERROR_NULL_INPUT))?;
            let query = symbols(query, length, tree.text().symbol_size())?;
            Ok(tree.mems(query, min_length, |mem| flow(callback(context, mem.text, mem.query, mem.length)))?)
        })
    }
}
