//! A text's records.

use super::boundary::*;
use super::status::*;
use super::text::sparsix_text;

/// A new handle over the same symbols, cut into records at each `separator`. The records are the longest stretches
/// without one, so none is empty, and a separator lies in none. Records that `text` has play no part. The handle
/// shares the symbols, as a structure does. O(n) time, and O(1) words a record.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_text_split(
    text: *const sparsix_text,
    separator: u64,
    out: *mut *mut sparsix_text,
) -> sparsix_status {
    // SAFETY: the caller keeps the pointer rules.
    unsafe { create(out, || Ok(sparsix_text(handle(text)?.0.split(separator)?))) }
}

/// Like `sparsix_text_split`, but the records are the `count` ranges from `starts[k]` up to `ends[k]`, which are
/// copied. They ascend, do not overlap, and may touch or be empty. One that ends past n gives
/// `SPARSIX_ERROR_POSITION`. O(count) time and words.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_text_records(
    text: *const sparsix_text,
    starts: *const usize,
    ends: *const usize,
    count: usize,
    out: *mut *mut sparsix_text,
) -> sparsix_status {
    // SAFETY: the caller keeps the pointer rules.
    unsafe {
        create(out, || {
            let text = &handle(text)?.0;
            let pairs = input(starts, count)?.iter().zip(input(ends, count)?);
            Ok(sparsix_text(text.with_records(pairs.map(|(&start, &end)| start..end))?))
        })
    }
}

/// The number of records. A text that was never cut is one record. Time: O(1).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_text_record_count(text: *const sparsix_text) -> usize {
    // SAFETY: the caller keeps the pointer rules.
    unsafe { handle(text).map_or(0, |text| text.0.record_count()) }
}

/// Where the record with this number starts, and the position after its last. Time: O(1).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_text_record(
    text: *const sparsix_text,
    record: usize,
    start: *mut usize,
    end: *mut usize,
) -> sparsix_status {
    // SAFETY: the caller keeps the pointer rules.
    unsafe {
        produce((start, end), || Ok(handle(text)?.0.record(record).map(|range| (range.start, range.end))?))
    }
}

/// The number of the record that holds `position`, which is below n, and the offset in it. A position between
/// records gives `SPARSIX_ERROR_NO_RECORD`. Time: O(1) if the r records are evenly spread, and O(log r) at worst.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_text_locate(
    text: *const sparsix_text,
    position: usize,
    record: *mut usize,
    offset: *mut usize,
) -> sparsix_status {
    // SAFETY: the caller keeps the pointer rules.
    unsafe { produce((record, offset), || Ok(handle(text)?.0.locate(position)?)) }
}

/// The position at `offset` in a record. The offset may be the record's length. Time: O(1).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_text_position(
    text: *const sparsix_text,
    record: usize,
    offset: usize,
    position: *mut usize,
) -> sparsix_status {
    // SAFETY: the caller keeps the pointer rules.
    unsafe { produce(position, || Ok(handle(text)?.0.position(record, offset)?)) }
}
