//! Texts of 2 or 4 bits a symbol.

use std::ffi::{c_char, c_void};

use super::boundary::{self, *};
use super::status::*;
use super::text::sparsix_text;
use crate::{BitOrder, Error, Text};

/// Where the first symbol of each byte of a packed text lies.
pub type sparsix_bit_order = i32;
/// In the lowest bits, as in minimap2, bowtie2, sdsl, SeqAn3 and BioSequences.jl.
pub const SPARSIX_LOW_BITS_FIRST: sparsix_bit_order = 0;
/// In the highest bits, as in bwa's `.pac`, UCSC's `.2bit` and BAM.
pub const SPARSIX_HIGH_BITS_FIRST: sparsix_bit_order = 1;

fn order_of(order: sparsix_bit_order) -> Outcome<BitOrder> {
    match order {
        SPARSIX_LOW_BITS_FIRST => Ok(BitOrder::LowFirst),
        SPARSIX_HIGH_BITS_FIRST => Ok(BitOrder::HighFirst),
        _ => Err(Failure(SPARSIX_ERROR_CHOICE)),
    }
}

/// Borrows `length` symbols of 2 or 4 `bits` each, which follow the `first` symbols of `bytes`. The text gives
/// exactly the results of the same symbols held a byte each. It is never unpacked whole, and no byte that holds
/// none of its symbols is read. Time: O(1).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_text_borrow_packed(
    bytes: *const c_void,
    first: usize,
    length: usize,
    bits: usize,
    order: sparsix_bit_order,
    out: *mut *mut sparsix_text,
) -> sparsix_status {
    // SAFETY: the caller keeps the pointer rules. The slice covers only the bytes that hold the text.
    unsafe {
        create(out, || {
            let extent = Text::packed_extent(first, length, bits)?;
            let order = order_of(order)?;
            if bytes.is_null() && length > 0 {
                return Err(Failure(SPARSIX_ERROR_NULL_INPUT));
            }
            bytes.addr().checked_add(extent.end).ok_or(Error::LengthOverflow)?;
            let own = input(bytes.cast::<u8>().wrapping_add(extent.start), extent.len())?;
            Ok(sparsix_text(Text::from_packed(own, first % (8 / bits), length, bits, order)?))
        })
    }
}

/// Like `sparsix_text_borrow_packed`, for the bytes of a file from the byte `offset` on. The file is mapped as by
/// `sparsix_text_map`. If it ends before the text does, the status is `SPARSIX_ERROR_TRUNCATED`. Time: O(1).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_text_map_packed(
    path: *const c_char,
    offset: usize,
    first: usize,
    length: usize,
    bits: usize,
    order: sparsix_bit_order,
    out: *mut *mut sparsix_text,
) -> sparsix_status {
    // SAFETY: the caller keeps the pointer rules, and leaves the file as it is.
    unsafe {
        create(out, || {
            let path = boundary::path(path)?;
            let order = order_of(order)?;
            Ok(sparsix_text(Text::map_packed(path, offset, first, length, bits, order)?))
        })
    }
}

/// The bits in one symbol as it is stored: 2, 4, 8, 16, 32 or 64. Time: O(1).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_text_symbol_bits(text: *const sparsix_text) -> usize {
    // SAFETY: the caller keeps the pointer rules.
    unsafe { handle(text).map_or(0, |text| text.0.symbol_bits()) }
}

/// What `sparsix_text_borrow_packed` would take to make this packed text again. `bytes` is valid for as long as
/// the handle and what it borrows, and is NULL if there are no symbols. `first` lies within the first byte.
/// Time: O(1).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_text_packed(
    text: *const sparsix_text,
    bytes: *mut *const c_void,
    first: *mut usize,
    order: *mut sparsix_bit_order,
) -> sparsix_status {
    // SAFETY: the caller keeps the pointer rules.
    unsafe {
        produce((bytes, (first, order)), || {
            let text = &handle(text)?.0;
            let (first, order) = text.packing().ok_or(Failure(SPARSIX_ERROR_NOT_PACKED))?;
            let bytes = if text.is_empty() { std::ptr::null() } else { text.as_bytes().as_ptr().cast() };
            Ok((bytes, (first, order as sparsix_bit_order)))
        })
    }
}
