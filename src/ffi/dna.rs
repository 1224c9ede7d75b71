//! DNA from letters.

use std::ffi::{c_char, c_int};

use super::boundary::*;
use super::status::*;
use super::text::sparsix_text;
use crate::{Dna, DnaBuilder, Strand};

/// Collects sequences of letters, in a quarter of a byte each. One thread at a time may use it.
pub struct sparsix_dna_builder(DnaBuilder);

/// An owned text of DNA sequences, and the way back from its positions to them. The text has 2 bits a base, low
/// bits first, with A, C, G and T as 0 to 3. Its records are the stretches of bases. The sequences follow each
/// other with no position between them. With both strands, the reverse complement of all of them comes next.
pub struct sparsix_dna(pub(super) Dna);

/// One of the two strands of a sequence.
pub type sparsix_strand = i32;
/// The sequence as it was appended.
pub const SPARSIX_STRAND_FORWARD: sparsix_strand = 0;
/// Its reverse complement.
pub const SPARSIX_STRAND_REVERSE: sparsix_strand = 1;

/// The code of a letter that is no base. It matches nothing in a DNA text.
pub const SPARSIX_DNA_NO_BASE: u8 = 4;
const _: () = assert!(SPARSIX_DNA_NO_BASE == Dna::NO_BASE);

/// Makes a builder with no sequence.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_dna_builder_new(out: *mut *mut sparsix_dna_builder) -> sparsix_status {
    // SAFETY: the caller keeps the pointer rules.
    unsafe { create(out, || Ok(sparsix_dna_builder(DnaBuilder::new()))) }
}

/// Frees the handle. NULL is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_dna_builder_free(builder: *mut sparsix_dna_builder) {
    // SAFETY: the caller keeps the pointer rules.
    unsafe { free(builder) }
}

/// Starts the next sequence. Sequences are numbered from 0, and may be empty.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_dna_builder_begin(builder: *mut sparsix_dna_builder) -> sparsix_status {
    // SAFETY: the caller keeps the pointer rules.
    unsafe { guard(|| Ok(handle_mut(builder)?.0.begin()?)) }
}

/// Adds `length` letters to the current sequence, or to a first one if none was begun. A, C, G and T or U are
/// bases, in either case. Other letters, `-`, `.` and `*` take a position and match nothing. Any other byte gives
/// `SPARSIX_ERROR_LETTER`. On a failure nothing is added. Amortized time: O(length).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_dna_builder_append(
    builder: *mut sparsix_dna_builder,
    letters: *const c_char,
    length: usize,
) -> sparsix_status {
    // SAFETY: the caller keeps the pointer rules.
    unsafe { guard(|| Ok(handle_mut(builder)?.0.append(input(letters.cast::<u8>(), length)?)?)) }
}

/// Makes the text of all sequences so far, followed by their reverse complement unless `both_strands` is 0. It is
/// a copy, so the builder can be freed, or go on. Time: O(n).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_dna_builder_finish(
    builder: *const sparsix_dna_builder,
    both_strands: c_int,
    out: *mut *mut sparsix_dna,
) -> sparsix_status {
    // SAFETY: the caller keeps the pointer rules.
    unsafe { create(out, || Ok(sparsix_dna(handle(builder)?.0.finish(both_strands != 0)?))) }
}

/// Frees the handle. NULL is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_dna_free(dna: *mut sparsix_dna) {
    // SAFETY: the caller keeps the pointer rules.
    unsafe { free(dna) }
}

/// A new handle of the text, which keeps the symbols alive. Time: O(1).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_dna_text(
    dna: *const sparsix_dna,
    out: *mut *mut sparsix_text,
) -> sparsix_status {
    // SAFETY: the caller keeps the pointer rules.
    unsafe { create(out, || Ok(sparsix_text(handle(dna)?.0.text().clone()))) }
}

/// The number of sequences. Time: O(1).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_dna_sequence_count(dna: *const sparsix_dna) -> usize {
    // SAFETY: the caller keeps the pointer rules.
    unsafe { handle(dna).map_or(0, |dna| dna.0.sequence_count()) }
}

/// Where the forward strand of a sequence starts in the text, and the position after its last. Time: O(1).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_dna_sequence(
    dna: *const sparsix_dna,
    sequence: usize,
    start: *mut usize,
    end: *mut usize,
) -> sparsix_status {
    // SAFETY: the caller keeps the pointer rules.
    unsafe {
        produce((start, end), || {
            Ok(handle(dna)?.0.sequence(sequence).map(|range| (range.start, range.end))?)
        })
    }
}

/// Where the `length` symbols at `position` come from. There is at least one, and all lie in one strand of one
/// sequence, as those of a match do; else the status is `SPARSIX_ERROR_RANGE`, or
/// `SPARSIX_ERROR_POSITION` from n on. On either strand, `offset` is where
/// they start in the sequence as it was appended. Time: O(log sequences).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_dna_locate(
    dna: *const sparsix_dna,
    position: usize,
    length: usize,
    sequence: *mut usize,
    offset: *mut usize,
    strand: *mut sparsix_strand,
) -> sparsix_status {
    // SAFETY: the caller keeps the pointer rules.
    unsafe {
        produce((sequence, (offset, strand)), || {
            let locus = handle(dna)?.0.locate(position, length)?;
            let strand = match locus.strand {
                Strand::Forward => SPARSIX_STRAND_FORWARD,
                Strand::Reverse => SPARSIX_STRAND_REVERSE,
            };
            Ok((locus.sequence, (locus.offset, strand)))
        })
    }
}

/// Writes the codes of `length` letters to `codes`, for use as a pattern or a query. It takes the letters that
/// `sparsix_dna_builder_append` does. The two buffers may overlap. Time: O(length).
///
/// Letters that are not encoded match nothing in a DNA text, and give no error. A searcher takes letters as they are.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_dna_encode(
    letters: *const c_char,
    length: usize,
    codes: *mut u8,
) -> sparsix_status {
    // SAFETY: the caller keeps the pointer rules. Both buffers are checked before the copy, which allows overlap,
    // and no reference to either is alive during it.
    unsafe {
        guard(|| {
            check_output(codes, length, &[])?;
            Dna::check(input(letters.cast(), length)?)?;
            std::ptr::copy(letters.cast(), codes, length);
            Ok(Dna::encode(output(codes, length, &[])?)?)
        })
    }
}

/// Replaces `length` codes by their reverse complement. Those of no base keep their values. Time: O(length).
///
/// The SMEMs and the unique matches of each strand in turn are not those of both together, which a searcher gives.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_dna_reverse_complement(codes: *mut u8, length: usize) -> sparsix_status {
    // SAFETY: the caller keeps the pointer rules.
    unsafe { guard(|| output(codes, length, &[]).map(Dna::reverse_complement)) }
}
