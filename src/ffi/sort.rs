//! Sorting a selection, into the caller's arrays or as a stream.

use std::ffi::{c_int, c_void};

use bytemuck::cast_slice;

use super::boundary::*;
use super::estimate::{bound_of, sparsix_bound};
use super::options::{flow, sparsix_options, with_options};
use super::selection::sparsix_selection;
use super::status::*;
use crate::suffixes::Limits;
use crate::{End, Error, Position, Selection};

/// A stream hands over LCP values too. `sparsix_sort` goes by its argument instead.
pub const SPARSIX_SORT_LCPS: u32 = 1;
/// A suffix sorts after those that it is a proper prefix of, and not before them.
pub const SPARSIX_SORT_END_LAST: u32 = 2;

/// Gets the next `count` ranks: at least one. `lcps` is NULL without the flag `SPARSIX_SORT_LCPS`. The arrays are
/// valid until it returns. Returns 0 to go on.
pub type sparsix_sorted_callback = Option<
    unsafe extern "C" fn(
        context: *mut c_void,
        suffixes: *const usize,
        lcps: *const usize,
        count: usize,
    ) -> c_int,
>;

/// Where ends sort, and whether LCP values are wanted.
fn read_flags(flags: u32) -> Outcome<(End, bool)> {
    if flags & !(SPARSIX_SORT_LCPS | SPARSIX_SORT_END_LAST) != 0 {
        return Err(Failure(SPARSIX_ERROR_FLAGS));
    }
    Ok((
        if flags & SPARSIX_SORT_END_LAST == 0 { End::First } else { End::Last },
        flags & SPARSIX_SORT_LCPS != 0,
    ))
}

/// Writes the selected positions to `suffixes` in the order of their suffixes, and gives their `count`. Equal
/// suffixes sort by position. Unless `lcps` is NULL, each entry gets what its suffix shares with the one before, and
/// the first 0. Both arrays have room for `capacity` words of `word_size` bytes: 8, or 4 if n is below 2^32.
///
/// `suffixes` may be the selection's own list, with that one's word size and a capacity of at least its length. The
/// entries that are left out then follow the sorted ones. After any failure such a list holds all its entries, in some
/// order. Other outputs hold anything after `SPARSIX_ERROR_CANCELLED` or `SPARSIX_ERROR_OUT_OF_MEMORY`, and are
/// untouched by other failures.
///
/// For b suffixes: O(n log_b n) time, and beside the outputs the memory of `sparsix_sort_peak_bytes`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_sort(
    selection: *const sparsix_selection,
    flags: u32,
    options: *const sparsix_options,
    word_size: usize,
    capacity: usize,
    suffixes: *mut c_void,
    lcps: *mut c_void,
    count: *mut usize,
) -> sparsix_status {
    // SAFETY: the caller keeps the pointer rules.
    unsafe {
        produce(count, || {
            let selection = handle(selection)?;
            let (end, _) = read_flags(flags)?;
            Limits::check_word(selection.selection.text().len(), word_size)?;
            match word_size {
                4 => sort::<u32>(selection, end, options, capacity, suffixes.cast(), lcps.cast()),
                _ => sort::<u64>(selection, end, options, capacity, suffixes.cast(), lcps.cast()),
            }
        })
    }
}

/// The pointers keep the pointer rules.
unsafe fn sort<W: Position>(
    handle: &sparsix_selection,
    end: End,
    options: *const sparsix_options,
    capacity: usize,
    suffixes: *mut W,
    lcps: *mut W,
) -> Outcome<usize> {
    let text = handle.selection.text();
    let own_list =
        handle.list.filter(|list| list.address == suffixes.addr() && list.word_size == size_of::<W>());
    // SAFETY: by this function's contract. A list that is also the output is reached only through `suffixes`, and
    // `output` checks that no other buffers overlap.
    unsafe {
        let selection = if own_list.is_some() { handle.selection.clone() } else { handle.resolve()? };
        let suffixes = output(suffixes, capacity, &[text.as_bytes(), selection.list_bytes()])?;
        let others = [text.as_bytes(), selection.list_bytes(), cast_slice(suffixes)];
        let lcps = if lcps.is_null() { None } else { Some(output(lcps, capacity, &others)?) };
        with_options(options, |options| match own_list {
            Some(list) => {
                let list = suffixes.get_mut(..list.count).ok_or(Error::BufferTooSmall)?;
                Selection::sort_filtered_in_place(text, handle.filter(), end, options, list, lcps)
            }
            None => selection.sort(end, options, suffixes, lcps),
        })
    }
}

/// The most heap memory that `sparsix_sort` holds at once, without the outputs. Time: O(1).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_sort_peak_bytes(
    selection: *const sparsix_selection,
    word_size: usize,
    bound: sparsix_bound,
    options: *const sparsix_options,
    bytes: *mut usize,
) -> sparsix_status {
    // SAFETY: the caller keeps the pointer rules.
    unsafe {
        produce(bytes, || {
            let selection = handle(selection)?.resolve()?;
            let bound = bound_of(bound)?;
            Limits::check_word(selection.text().len(), word_size)?;
            with_options(options, |options| selection.peak_bytes(bound, options))
        })
    }
}

/// Gives `callback` what `sparsix_sort` would write, some ranks at a time. Stopping it is no error. The call
/// allocates at most `budget_bytes`, on any text, and uses no disk; fewer threads run if more would not fit. Their
/// stacks count at 1 MiB each, without the host's thread-local storage. A budget
/// below `sparsix_sort_stream_least_budget` gives `SPARSIX_ERROR_BUDGET`.
///
/// Time: that of `sparsix_sort`, and a pass over the selection each time that the buffer fills. Half a byte a suffix is
/// a good budget.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_sort_stream(
    selection: *const sparsix_selection,
    flags: u32,
    budget_bytes: usize,
    options: *const sparsix_options,
    callback: sparsix_sorted_callback,
    context: *mut c_void,
) -> sparsix_status {
    // SAFETY: the caller keeps the pointer rules.
    unsafe {
        guard(|| {
            let selection = handle(selection)?.resolve()?;
            let (end, with_lcps) = read_flags(flags)?;
            let callback = callback.ok_or(Failure(SPARSIX_ERROR_NULL_INPUT))?;
            with_options(options, |options| {
                selection.sort_stream(end, with_lcps, budget_bytes, options, |suffixes, lcps| {
                    let lcps = if with_lcps { lcps.as_ptr() } else { std::ptr::null() };
                    flow(callback(context, suffixes.as_ptr(), lcps, suffixes.len()))
                })
            })
        })
    }
}

/// The least budget of `sparsix_sort_stream` with these flags, on any number of threads. Time: O(1).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_sort_stream_least_budget(
    selection: *const sparsix_selection,
    flags: u32,
    options: *const sparsix_options,
    bytes: *mut usize,
) -> sparsix_status {
    // SAFETY: the caller keeps the pointer rules.
    unsafe {
        produce(bytes, || {
            let selection = handle(selection)?.resolve()?;
            let (_, with_lcps) = read_flags(flags)?;
            with_options(options, |options| selection.least_budget(with_lcps, options))
        })
    }
}
