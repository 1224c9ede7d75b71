//! The tree's handle: building, its arrays, and pattern search.

use std::ffi::c_void;

use bytemuck::cast_slice;

use super::boundary::*;
use super::options::{sparsix_options, with_options};
use super::status::*;
use super::text::sparsix_text;
use crate::{Sst, Text};

/// A sparse suffix tree. A suffix's rank is its place in sorted order, where a suffix comes before those
/// that it is a prefix of.
pub struct sparsix_sst(pub(super) Sst<'static>);

/// Builds the tree of the suffixes at `count` positions, which are below n and come in any order. Repeated
/// ones count once, and those in no record are left out. The new handle shares the text: it keeps a mapped or
/// copied one alive, and borrows what a borrowed one borrows.
///
/// O(n log_b n) time and O(b) words.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_sst_build(
    text: *const sparsix_text,
    positions: *const usize,
    count: usize,
    options: *const sparsix_options,
    out: *mut *mut sparsix_sst,
) -> sparsix_status {
    // SAFETY: the caller keeps the pointer rules.
    unsafe {
        create(out, || {
            let text = &handle(text)?.0;
            let positions = input(positions, count)?;
            with_options(options, |options| Sst::build(text, positions, options).map(sparsix_sst))
        })
    }
}

/// Like `sparsix_sst_build`, for the positions 0, `step`, 2 * `step` and so on. Such a tree also serves
/// `sparsix_sst_occurrences` and `sparsix_sst_mems`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_sst_build_strided(
    text: *const sparsix_text,
    step: usize,
    options: *const sparsix_options,
    out: *mut *mut sparsix_sst,
) -> sparsix_status {
    // SAFETY: the caller keeps the pointer rules.
    unsafe {
        create(out, || {
            let text = &handle(text)?.0;
            with_options(options, |options| Sst::build_strided(text, step, options).map(sparsix_sst))
        })
    }
}

/// Frees the handle. NULL is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_sst_free(tree: *mut sparsix_sst) {
    // SAFETY: the caller keeps the pointer rules.
    unsafe { free(tree) }
}

/// The number of suffixes. Time: O(1).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_sst_len(tree: *const sparsix_sst) -> usize {
    // SAFETY: the caller keeps the pointer rules.
    unsafe { handle(tree).map_or(0, |tree| tree.0.len()) }
}

/// The step of a strided tree, and 0 for any other. Time: O(1).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_sst_step(tree: *const sparsix_sst) -> usize {
    // SAFETY: the caller keeps the pointer rules.
    unsafe { handle(tree).map_or(0, |tree| tree.0.step().unwrap_or(0)) }
}

/// The memory that the tree takes, without the text. Time: O(1).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_sst_bytes(tree: *const sparsix_sst) -> usize {
    // SAFETY: the caller keeps the pointer rules.
    unsafe { handle(tree).map_or(0, |tree| tree.0.bytes()) }
}

/// Writes the positions of `count` suffixes, from rank `first` on, to `out`. Time: O(count).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_sst_suffixes(
    tree: *const sparsix_sst,
    first: usize,
    count: usize,
    out: *mut usize,
) -> sparsix_status {
    // SAFETY: the caller keeps the pointer rules.
    unsafe {
        guard(|| {
            let tree = &handle(tree)?.0;
            Ok(tree.read_suffixes(first, entries(out, first, count, tree.len())?)?)
        })
    }
}

/// Writes `count` LCP values, from rank `first` on, to `out`. That of rank k is the length that it shares
/// with rank k - 1, and that of rank 0 is 0. Time: O(count).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_sst_lcps(
    tree: *const sparsix_sst,
    first: usize,
    count: usize,
    out: *mut usize,
) -> sparsix_status {
    // SAFETY: the caller keeps the pointer rules.
    unsafe {
        guard(|| {
            let tree = &handle(tree)?.0;
            Ok(tree.read_lcps(first, entries(out, first, count, tree.len())?)?)
        })
    }
}

/// The ranks of the suffixes that start with the `length` symbols of `pattern`. If there are none, `count`
/// is 0 and `first` is where the pattern would sort. Time: O(m + log b).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_sst_find(
    tree: *const sparsix_sst,
    pattern: *const c_void,
    length: usize,
    first: *mut usize,
    count: *mut usize,
) -> sparsix_status {
    // SAFETY: the caller keeps the pointer rules.
    unsafe {
        produce((first, count), || {
            let tree = &handle(tree)?.0;
            let ranks = tree.find(symbols(pattern, length, tree.text().symbol_size())?)?;
            Ok((ranks.start, ranks.len()))
        })
    }
}

/// Does `sparsix_sst_find` for `count` patterns, with their cache misses overlapped. All four arrays have
/// `count` entries, and the outputs must not overlap any other buffer. Large batches use the tree's
/// threads.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_sst_find_batch(
    tree: *const sparsix_sst,
    patterns: *const *const c_void,
    lengths: *const usize,
    count: usize,
    firsts: *mut usize,
    counts: *mut usize,
) -> sparsix_status {
    // SAFETY: the caller keeps the pointer rules.
    unsafe {
        guard(|| {
            let tree = &handle(tree)?.0;
            let patterns = input(patterns.cast::<usize>(), count)?;
            let lengths = input(lengths, count)?;
            let pattern = |at: usize| {
                symbols(
                    std::ptr::with_exposed_provenance(patterns[at]),
                    lengths[at],
                    tree.text().symbol_size(),
                )
            };
            for at in 0..count {
                let pattern = pattern(at)?;
                check_output(firsts, count, &[pattern.as_bytes()])?;
                check_output(counts, count, &[pattern.as_bytes()])?;
            }
            let inputs = [cast_slice(patterns), cast_slice(lengths), tree.text().as_bytes()];
            check_output(counts, count, &inputs)?;
            let firsts = output(firsts, count, &inputs)?;
            let counts = output(counts, count, &[cast_slice(firsts)])?;
            Ok(tree.find_each(&|at| pattern(at).unwrap_or_else(|_| Text::new::<u8>(&[])), firsts, counts)?)
        })
    }
}

/// The length of the longest prefix of `pattern` that occurs at an indexed position, and the ranks of the
/// suffixes that start with it. Time: O(m + log b).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_sst_longest_prefix(
    tree: *const sparsix_sst,
    pattern: *const c_void,
    length: usize,
    matched: *mut usize,
    first: *mut usize,
    count: *mut usize,
) -> sparsix_status {
    // SAFETY: the caller keeps the pointer rules.
    unsafe {
        produce((matched, (first, count)), || {
            let tree = &handle(tree)?.0;
            let (matched, ranks) =
                tree.longest_prefix(symbols(pattern, length, tree.text().symbol_size())?)?;
            Ok((matched, (ranks.start, ranks.len())))
        })
    }
}
