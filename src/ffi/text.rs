//! The text handle.

use std::ffi::{c_char, c_void};

use super::boundary::{self, *};
use super::status::*;
use crate::error::ensure;
use crate::{Error, Text};

/// A read-only text of unsigned symbols, which compare by value. Every value is allowed.
pub struct sparsix_text(pub(super) Text<'static>);

/// Borrows `length` symbols of `symbol_size` bytes (1, 2, 4 or 8), aligned to that size. They are never
/// copied, written, or read out of bounds, and need no padding or sentinel. Time: O(1).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_text_borrow(
    symbols: *const c_void,
    length: usize,
    symbol_size: usize,
    out: *mut *mut sparsix_text,
) -> sparsix_status {
    // SAFETY: the caller keeps the pointer rules.
    unsafe { create(out, || Ok(sparsix_text(boundary::symbols(symbols, length, symbol_size)?))) }
}

/// Like `sparsix_text_borrow`, but the handle owns a copy. That lives until the last handle over it is
/// freed. Time and space: O(n).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_text_copy(
    symbols: *const c_void,
    length: usize,
    symbol_size: usize,
    out: *mut *mut sparsix_text,
) -> sparsix_status {
    // SAFETY: the caller keeps the pointer rules.
    unsafe {
        create(out, || Ok(sparsix_text(boundary::symbols(symbols, length, symbol_size)?.to_owned_copy()?)))
    }
}

/// Maps a whole file read-only, until the last handle over it is freed. Until then the file must not be
/// rewritten or shortened in place; replacing it by a rename is fine. Time: O(1).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_text_map(
    path: *const c_char,
    symbol_size: usize,
    out: *mut *mut sparsix_text,
) -> sparsix_status {
    // SAFETY: the caller keeps the pointer rules.
    unsafe { create(out, || Ok(sparsix_text(Text::map(boundary::path(path)?, symbol_size)?))) }
}

/// Frees the handle. NULL is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_text_free(text: *mut sparsix_text) {
    // SAFETY: the caller keeps the pointer rules.
    unsafe { free(text) }
}

/// The number of symbols. Time: O(1).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_text_len(text: *const sparsix_text) -> usize {
    // SAFETY: the caller keeps the pointer rules.
    unsafe { handle(text).map_or(0, |text| text.0.len()) }
}

/// The bytes in one symbol of a pattern, and of a text that is not packed. It is 1 for a packed text. Time: O(1).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_text_symbol_size(text: *const sparsix_text) -> usize {
    // SAFETY: the caller keeps the pointer rules.
    unsafe { handle(text).map_or(0, |text| text.0.symbol_size()) }
}

/// The symbols themselves, valid for as long as the text's handle and what it borrows. NULL if there are
/// none, or if they are packed: see `sparsix_text_read` and `sparsix_text_packed`. Records change nothing here.
/// Time: O(1).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_text_data(text: *const sparsix_text) -> *const c_void {
    // SAFETY: the caller keeps the pointer rules.
    unsafe {
        handle(text)
            .ok()
            .filter(|text| !text.0.is_empty() && text.0.packing().is_none())
            .map_or(std::ptr::null(), |text| text.0.as_bytes().as_ptr().cast())
    }
}

/// Writes the `length` symbols from `position` on to `out`, in `sparsix_text_symbol_size` bytes each, whatever the
/// storage and the records. `out` needs no alignment. Time: O(length).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_text_read(
    text: *const sparsix_text,
    position: usize,
    length: usize,
    out: *mut c_void,
) -> sparsix_status {
    // SAFETY: the caller keeps the pointer rules.
    unsafe {
        guard(|| {
            let text = &handle(text)?.0;
            ensure(position <= text.len() && length <= text.len() - position, Error::Position)?;
            Ok(text
                .read_bytes(position, output(out.cast(), length * text.symbol_size(), &[text.as_bytes()])?)?)
        })
    }
}

/// How many symbols from `position` on, within its record, agree with the start of the `length` in `buffer`.
/// `position` is at most the length of the text. Time: O(answer).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_text_match_right(
    text: *const sparsix_text,
    position: usize,
    buffer: *const c_void,
    length: usize,
    matched: *mut usize,
) -> sparsix_status {
    // SAFETY: the caller keeps the pointer rules.
    unsafe {
        produce(matched, || {
            let text = &handle(text)?.0;
            Ok(text.match_right(position, symbols(buffer, length, text.symbol_size())?)?)
        })
    }
}

/// How many symbols before `position`, within the record of the last of them, agree with the end of the
/// `length` in `buffer`.
/// `position` is at most the length of the text. Time: O(answer).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_text_match_left(
    text: *const sparsix_text,
    position: usize,
    buffer: *const c_void,
    length: usize,
    matched: *mut usize,
) -> sparsix_status {
    // SAFETY: the caller keeps the pointer rules.
    unsafe {
        produce(matched, || {
            let text = &handle(text)?.0;
            Ok(text.match_left(position, symbols(buffer, length, text.symbol_size())?)?)
        })
    }
}
