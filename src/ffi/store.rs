//! Saving and loading of sets, indexes and trees.

use std::ffi::{c_char, c_void};

use super::boundary::{self, *};
use super::lce::sparsix_lce;
use super::options::{sparsix_options, with_options};
use super::partition::sparsix_partition;
use super::sst::sparsix_sst;
use super::status::*;
use super::text::sparsix_text;
use crate::{Lce, Partition, Sst};

/// Writes the index, without the text, to a file. An earlier file at `path` is replaced in one step, or
/// else stays whole; handles that have it open go on working. A symbolic link is kept, and its target is
/// replaced.
///
/// The file of an open descriptor, such as `/dev/fd/3`, is rewritten in place from its start. No other handle
/// may have that file mapped. A pipe gets the bytes in order; a named one that nobody reads gives
/// `SPARSIX_ERROR_NOT_A_FILE`, as does a device. A failed save may leave a part of the bytes in a
/// descriptor's file or a pipe. Its SIGPIPE or SIGXFSZ is dropped, unless the program has a handler for it.
///
/// Time: O(n), for the checksum of the text.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_lce_save(index: *const sparsix_lce, path: *const c_char) -> sparsix_status {
    // SAFETY: the caller keeps the pointer rules.
    unsafe { guard(|| Ok(handle(index)?.0.save(boundary::path(path)?)?)) }
}

/// The number of bytes that saving the index writes. Time: O(1).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_lce_saved_size(index: *const sparsix_lce) -> usize {
    // SAFETY: the caller keeps the pointer rules.
    unsafe { handle(index).map_or(0, |index| index.0.saved_size()) }
}

/// Writes what `sparsix_lce_save` would to `buffer`, which has room for `capacity` bytes, and gives its
/// size. Time: O(n).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_lce_save_to_buffer(
    index: *const sparsix_lce,
    buffer: *mut c_void,
    capacity: usize,
    size: *mut usize,
) -> sparsix_status {
    // SAFETY: the caller keeps the pointer rules.
    unsafe {
        produce(size, || {
            let index = &handle(index)?.0;
            Ok(index.save_to_buffer(output(buffer.cast(), capacity, &[index.text().as_bytes()])?)?)
        })
    }
}

/// Maps a saved index until the new handle is freed, and copies no array. Until then the file must not be
/// rewritten or shortened in place. `text` must have the symbols and the records of the one that the index was
/// built over, in any storage. The new handle shares the text: it keeps a mapped or copied one alive, and
/// borrows what a borrowed one borrows.
///
/// Time: O(n) for the checksums, or O(1) if the options skip them.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_lce_load(
    text: *const sparsix_text,
    path: *const c_char,
    options: *const sparsix_options,
    out: *mut *mut sparsix_lce,
) -> sparsix_status {
    // SAFETY: the caller keeps the pointer rules.
    unsafe {
        create(out, || {
            let text = &handle(text)?.0;
            let path = boundary::path(path)?;
            with_options(options, |options| Lce::load_mapped(text, path, options).map(sparsix_lce))
        })
    }
}

/// Like `sparsix_lce_load`, but borrows the `size` bytes of `buffer`, which is aligned to 8 bytes and
/// starts with a saved index.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_lce_load_from_buffer(
    text: *const sparsix_text,
    buffer: *const c_void,
    size: usize,
    options: *const sparsix_options,
    out: *mut *mut sparsix_lce,
) -> sparsix_status {
    // SAFETY: the caller keeps the pointer rules.
    unsafe {
        create(out, || {
            let text = &handle(text)?.0;
            let buffer = input(buffer.cast(), size)?;
            with_options(options, |options| Lce::load_from_buffer(text, buffer, options).map(sparsix_lce))
        })
    }
}

/// Like `sparsix_lce_save`, for a set.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_partition_save(
    set: *const sparsix_partition,
    path: *const c_char,
) -> sparsix_status {
    // SAFETY: the caller keeps the pointer rules.
    unsafe { guard(|| Ok(handle(set)?.0.save(boundary::path(path)?)?)) }
}

/// The number of bytes that saving the set writes. Time: O(1).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_partition_saved_size(set: *const sparsix_partition) -> usize {
    // SAFETY: the caller keeps the pointer rules.
    unsafe { handle(set).map_or(0, |set| set.0.saved_size()) }
}

/// Like `sparsix_lce_save_to_buffer`, for a set.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_partition_save_to_buffer(
    set: *const sparsix_partition,
    buffer: *mut c_void,
    capacity: usize,
    size: *mut usize,
) -> sparsix_status {
    // SAFETY: the caller keeps the pointer rules.
    unsafe {
        produce(size, || {
            let set = &handle(set)?.0;
            Ok(set.save_to_buffer(output(buffer.cast(), capacity, &[set.text().as_bytes()])?)?)
        })
    }
}

/// Like `sparsix_lce_load`, for a set.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_partition_load(
    text: *const sparsix_text,
    path: *const c_char,
    options: *const sparsix_options,
    out: *mut *mut sparsix_partition,
) -> sparsix_status {
    // SAFETY: the caller keeps the pointer rules.
    unsafe {
        create(out, || {
            let text = &handle(text)?.0;
            let path = boundary::path(path)?;
            with_options(options, |options| {
                Partition::load_mapped(text, path, options).map(sparsix_partition)
            })
        })
    }
}

/// Like `sparsix_lce_load_from_buffer`, for a set.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_partition_load_from_buffer(
    text: *const sparsix_text,
    buffer: *const c_void,
    size: usize,
    options: *const sparsix_options,
    out: *mut *mut sparsix_partition,
) -> sparsix_status {
    // SAFETY: the caller keeps the pointer rules.
    unsafe {
        create(out, || {
            let text = &handle(text)?.0;
            let buffer = input(buffer.cast(), size)?;
            with_options(options, |options| {
                Partition::load_from_buffer(text, buffer, options).map(sparsix_partition)
            })
        })
    }
}

/// Like `sparsix_lce_save`, for a tree.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_sst_save(tree: *const sparsix_sst, path: *const c_char) -> sparsix_status {
    // SAFETY: the caller keeps the pointer rules.
    unsafe { guard(|| Ok(handle(tree)?.0.save(boundary::path(path)?)?)) }
}

/// The number of bytes that saving the tree writes. Time: O(1).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_sst_saved_size(tree: *const sparsix_sst) -> usize {
    // SAFETY: the caller keeps the pointer rules.
    unsafe { handle(tree).map_or(0, |tree| tree.0.saved_size()) }
}

/// Like `sparsix_lce_save_to_buffer`, for a tree.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_sst_save_to_buffer(
    tree: *const sparsix_sst,
    buffer: *mut c_void,
    capacity: usize,
    size: *mut usize,
) -> sparsix_status {
    // SAFETY: the caller keeps the pointer rules.
    unsafe {
        produce(size, || {
            let tree = &handle(tree)?.0;
            Ok(tree.save_to_buffer(output(buffer.cast(), capacity, &[tree.text().as_bytes()])?)?)
        })
    }
}

/// Like `sparsix_lce_load`, for a tree.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_sst_load(
    text: *const sparsix_text,
    path: *const c_char,
    options: *const sparsix_options,
    out: *mut *mut sparsix_sst,
) -> sparsix_status {
    // SAFETY: the caller keeps the pointer rules.
    unsafe {
        create(out, || {
            let text = &handle(text)?.0;
            let path = boundary::path(path)?;
            with_options(options, |options| Sst::load_mapped(text, path, options).map(sparsix_sst))
        })
    }
}

/// Like `sparsix_lce_load_from_buffer`, for a tree.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_sst_load_from_buffer(
    text: *const sparsix_text,
    buffer: *const c_void,
    size: usize,
    options: *const sparsix_options,
    out: *mut *mut sparsix_sst,
) -> sparsix_status {
    // SAFETY: the caller keeps the pointer rules.
    unsafe {
        create(out, || {
            let text = &handle(text)?.0;
            let buffer = input(buffer.cast(), size)?;
            with_options(options, |options| Sst::load_from_buffer(text, buffer, options).map(sparsix_sst))
        })
    }
}
