//! The genome's handle: opening, building and saving it, and its sequences.

use std::ffi::c_char;

use super::boundary::{self, *};
use super::file_error::{reporting, sparsix_file_error};
use super::options::{sparsix_options, with_options};
use super::reader::{alphabet_of, span, sparsix_alphabet, sparsix_batch, sparsix_reader};
use super::status::*;
use crate::Genome;

/// Named sequences with their matcher, in which a searcher finds queries. Bases take 2 bits each. Only under
/// `SPARSIX_ALPHABET_LETTERS` do sequences with other letters take a byte each.
pub struct sparsix_genome(pub(super) Genome);

/// What a genome's least length of 0 stands for, unless a saved index has its own.
pub const SPARSIX_DEFAULT_MIN_LENGTH: usize = 20;
const _: () = assert!(SPARSIX_DEFAULT_MIN_LENGTH == Genome::DEFAULT_MIN_LENGTH);

/// Opens a genome for matches of at least `min_length` letters under `alphabet`.
///
/// A saved index is mapped, and must not be rewritten or shortened in place while the genome or a searcher of it
/// is used. If it was made for a greater length, the status is `SPARSIX_ERROR_BELOW_INDEX`. If `alphabet` would
/// read its sequences otherwise, it is `SPARSIX_ERROR_OTHER_ALPHABET`. Without verification, neither its letters nor
/// its matcher are read. Any other file is read and indexed, as by `sparsix_genome_read`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_genome_open(
    path: *const c_char,
    alphabet: sparsix_alphabet,
    min_length: usize,
    options: *const sparsix_options,
    out: *mut *mut sparsix_genome,
    error: *mut sparsix_file_error,
) -> sparsix_status {
    // SAFETY: the caller keeps the pointer rules, and leaves the file as it is.
    unsafe {
        reporting(error, |details| {
            create(out, || {
                let (path, alphabet) = (boundary::path(path)?, alphabet_of(alphabet)?);
                let opened =
                    with_options(options, |options| Ok(Genome::open(path, alphabet, min_length, options)))?;
                details.keep(opened).map(sparsix_genome)
            })
        })
    }
}

/// Reads the rest of the records of `reader`, and indexes them for matches of at least `min_length` letters under
/// its alphabet. A file with no record is a failure. Bases are packed as they come, so the letters are never all
/// held. Any warnings stay with the reader. The costs are those of `sparsix_matcher_build`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_genome_read(
    reader: *mut sparsix_reader,
    min_length: usize,
    options: *const sparsix_options,
    out: *mut *mut sparsix_genome,
    error: *mut sparsix_file_error,
) -> sparsix_status {
    // SAFETY: the caller keeps the pointer rules.
    unsafe {
        reporting(error, |details| {
            create(out, || {
                let reader = &mut handle_mut(reader)?.0;
                let read = with_options(options, |options| Ok(Genome::read(reader, min_length, options)))?;
                details.keep(read).map(sparsix_genome)
            })
        })
    }
}

/// Indexes a copy of the records of `batch` for matches of at least `min_length` letters. A byte that is no letter
/// of `alphabet` gives `SPARSIX_ERROR_LETTER`. The costs are those of `sparsix_matcher_build`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_genome_build(
    batch: *const sparsix_batch,
    alphabet: sparsix_alphabet,
    min_length: usize,
    options: *const sparsix_options,
    out: *mut *mut sparsix_genome,
) -> sparsix_status {
    // SAFETY: the caller keeps the pointer rules.
    unsafe {
        create(out, || {
            let (batch, alphabet) = (&handle(batch)?.0, alphabet_of(alphabet)?);
            with_options(options, |options| {
                Genome::build(batch, alphabet, min_length, options).map(sparsix_genome)
            })
        })
    }
}

/// Makes a genome that shares the sequences of this one, with a new matcher for another least length. It is smaller
/// and faster for a greater length. The costs are those of `sparsix_matcher_build`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_genome_with_min_length(
    genome: *const sparsix_genome,
    min_length: usize,
    options: *const sparsix_options,
    out: *mut *mut sparsix_genome,
) -> sparsix_status {
    // SAFETY: the caller keeps the pointer rules.
    unsafe {
        create(out, || {
            let genome = &handle(genome)?.0;
            with_options(options, |options| genome.with_min_length(min_length, options).map(sparsix_genome))
        })
    }
}

/// Frees the handle. NULL is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_genome_free(genome: *mut sparsix_genome) {
    // SAFETY: the caller keeps the pointer rules.
    unsafe { free(genome) }
}

/// Writes the names, the letters and the matcher to one file, which `sparsix_genome_open` maps. It makes no copy of
/// them, and treats `path` as `sparsix_lce_save` does.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_genome_save(
    genome: *const sparsix_genome,
    path: *const c_char,
    error: *mut sparsix_file_error,
) -> sparsix_status {
    // SAFETY: the caller keeps the pointer rules.
    unsafe {
        reporting(error, |details| guard(|| details.keep(handle(genome)?.0.save(boundary::path(path)?))))
    }
}

/// The least length of the matches that searches find. Time: O(1).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_genome_min_length(genome: *const sparsix_genome) -> usize {
    // SAFETY: the caller keeps the pointer rules.
    unsafe { handle(genome).map_or(0, |genome| genome.0.min_length()) }
}

/// What seemed wrong in the sequence file that `sparsix_genome_open` read: the warning with this number, from 0, or
/// NULL after the last. The string lives as long as the handle. Time: O(1).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_genome_warning(
    genome: *const sparsix_genome,
    index: usize,
) -> *const c_char {
    // SAFETY: the caller keeps the pointer rules.
    let warnings = unsafe { handle(genome) }.ok().and_then(|genome| genome.0.warnings.as_ref());
    warnings.map_or(std::ptr::null(), |warnings| warnings.c_string(index))
}

/// The number of sequences. Time: O(1).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_genome_sequence_count(genome: *const sparsix_genome) -> usize {
    // SAFETY: the caller keeps the pointer rules.
    unsafe { handle(genome).map_or(0, |genome| genome.0.sequence_count()) }
}

/// The `length` bytes of a sequence's name. No NUL follows them. They live as long as the handle. Time: O(1).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_genome_name(
    genome: *const sparsix_genome,
    sequence: usize,
    name: *mut *const c_char,
    length: *mut usize,
) -> sparsix_status {
    // SAFETY: the caller keeps the pointer rules.
    unsafe { produce((name, length), || Ok(span(handle(genome)?.0.name(sequence)?))) }
}

/// The number of letters in a sequence. Time: O(1).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_genome_sequence_length(
    genome: *const sparsix_genome,
    sequence: usize,
    length: *mut usize,
) -> sparsix_status {
    // SAFETY: the caller keeps the pointer rules.
    unsafe { produce(length, || Ok(handle(genome)?.0.sequence(sequence)?.len())) }
}

/// Writes the `length` letters of a sequence from `start` on, as they match: in lower case, and with `n` for any that
/// matches nothing. It adds no NUL. Time: O(length).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_genome_letters(
    genome: *const sparsix_genome,
    sequence: usize,
    start: usize,
    length: usize,
    letters: *mut c_char,
) -> sparsix_status {
    // SAFETY: the caller keeps the pointer rules.
    unsafe {
        guard(|| Ok(handle(genome)?.0.read_letters(sequence, start, output(letters.cast(), length, &[])?)?))
    }
}
