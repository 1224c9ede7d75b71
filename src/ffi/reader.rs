//! Batches of named sequences, and the reader that fills them from a file.

use std::ffi::{c_char, c_int};
use std::os::fd::BorrowedFd;

use super::boundary::*;
use super::file_error::{reporting, sparsix_file_error};
use super::status::*;
use crate::{Alphabet, Batch, FileError, Reader};

/// Named sequences, end to end in memory. Any number of threads can read a batch at once, while none changes it.
pub struct sparsix_batch(pub(super) Batch);

/// Reads FASTA and FASTQ, compressed or not, in any form that `docs/files.md` lists. One thread at a time may use it.
pub struct sparsix_reader(pub(super) Reader);

/// Which letters a sequence can hold, and which of them match. Case never matters.
pub type sparsix_alphabet = i32;
/// A, C, G and T match, and U is T. The other nucleotide codes, X, `-`, `.` and `*` match nothing. Any other letter
/// gives `SPARSIX_ERROR_LETTER`.
pub const SPARSIX_ALPHABET_NUCLEOTIDES: sparsix_alphabet = 0;
/// A, C, G and T match, and any other letter matches nothing, as with `mummer -n`.
pub const SPARSIX_ALPHABET_ACGT: sparsix_alphabet = 1;
/// Every letter matches itself, as in mummer. This serves proteins.
pub const SPARSIX_ALPHABET_LETTERS: sparsix_alphabet = 2;

pub(super) fn alphabet_of(alphabet: sparsix_alphabet) -> Outcome<Alphabet> {
    match alphabet {
        SPARSIX_ALPHABET_NUCLEOTIDES => Ok(Alphabet::Nucleotides),
        SPARSIX_ALPHABET_ACGT => Ok(Alphabet::Acgt),
        SPARSIX_ALPHABET_LETTERS => Ok(Alphabet::Letters),
        _ => Err(Failure(SPARSIX_ERROR_CHOICE)),
    }
}

/// The address and the length of some bytes. The address can be read from, also if there are none.
pub(super) fn span(bytes: &[u8]) -> (*const c_char, usize) {
    (if bytes.is_empty() { c"".as_ptr() } else { bytes.as_ptr().cast() }, bytes.len())
}

/// Makes a batch with no record.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_batch_new(out: *mut *mut sparsix_batch) -> sparsix_status {
    // SAFETY: the caller keeps the pointer rules.
    unsafe { create(out, || Ok(sparsix_batch(Batch::new()))) }
}

/// Frees the handle. NULL is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_batch_free(batch: *mut sparsix_batch) {
    // SAFETY: the caller keeps the pointer rules.
    unsafe { free(batch) }
}

/// Adds a copy of a record. Its letters are checked by the call that uses them. A name or letters that lie in the
/// batch itself give `SPARSIX_ERROR_OVERLAP`. On a failure nothing is added. Amortized time: O(name_length + length).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_batch_push(
    batch: *mut sparsix_batch,
    name: *const c_char,
    name_length: usize,
    letters: *const c_char,
    length: usize,
) -> sparsix_status {
    // SAFETY: the caller keeps the pointer rules, and the inputs do not lie in what the push may move.
    unsafe {
        guard(|| {
            let batch = &mut handle_mut(batch)?.0;
            let (name, letters) =
                (input(name.cast::<u8>(), name_length)?, input(letters.cast::<u8>(), length)?);
            for own in batch.storage() {
                check_output(own.as_ptr().cast_mut(), own.len(), &[name, letters])?;
            }
            Ok(batch.push(name, letters)?)
        })
    }
}

/// Drops the records, and keeps their memory for the next ones. Time: O(1).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_batch_clear(batch: *mut sparsix_batch) -> sparsix_status {
    // SAFETY: the caller keeps the pointer rules.
    unsafe { guard(|| handle_mut(batch).map(|batch| batch.0.clear())) }
}

/// The number of records. Time: O(1).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_batch_count(batch: *const sparsix_batch) -> usize {
    // SAFETY: the caller keeps the pointer rules.
    unsafe { handle(batch).map_or(0, |batch| batch.0.len()) }
}

/// The name of a record, with no NUL after it. It is valid until the batch is changed or freed. Time: O(1).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_batch_name(
    batch: *const sparsix_batch,
    record: usize,
    name: *mut *const c_char,
    length: *mut usize,
) -> sparsix_status {
    // SAFETY: the caller keeps the pointer rules.
    unsafe { produce((name, length), || Ok(span(handle(batch)?.0.name(record)?))) }
}

/// The letters of a record, with no NUL after them. They are valid until the batch is changed or freed. Time: O(1).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_batch_letters(
    batch: *const sparsix_batch,
    record: usize,
    letters: *mut *const c_char,
    length: *mut usize,
) -> sparsix_status {
    // SAFETY: the caller keeps the pointer rules.
    unsafe { produce((letters, length), || Ok(span(handle(batch)?.0.letters(record)?))) }
}

/// Opens a file or a named pipe, and reads nothing yet. Its sequences can hold the letters of `alphabet`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_reader_open(
    path: *const c_char,
    alphabet: sparsix_alphabet,
    out: *mut *mut sparsix_reader,
    error: *mut sparsix_file_error,
) -> sparsix_status {
    // SAFETY: the caller keeps the pointer rules.
    unsafe {
        reporting(error, |details| {
            create(out, || {
                let reader = Reader::open(super::boundary::path(path)?, alphabet_of(alphabet)?);
                details.keep(reader).map(sparsix_reader)
            })
        })
    }
}

/// Reads from a duplicate of `descriptor`, from its offset on, so the caller can close its own at once. If it does
/// not block, the reader waits all the same. Messages call it `name`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_reader_open_descriptor(
    descriptor: c_int,
    name: *const c_char,
    alphabet: sparsix_alphabet,
    out: *mut *mut sparsix_reader,
    error: *mut sparsix_file_error,
) -> sparsix_status {
    // SAFETY: the caller keeps the pointer rules. The descriptor is not -1, and is only handed to the system, which
    // refuses one that is not open.
    unsafe {
        reporting(error, |details| {
            create(out, || {
                let (name, alphabet) = (path(name)?, alphabet_of(alphabet)?);
                let reader = if descriptor < 0 {
                    Err(FileError::system(name, "open", &std::io::Error::from_raw_os_error(libc::EBADF)))
                } else {
                    Reader::from_descriptor(BorrowedFd::borrow_raw(descriptor), name, alphabet)
                };
                details.keep(reader).map(sparsix_reader)
            })
        })
    }
}

/// Frees the handle, and closes its file. NULL is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_reader_free(reader: *mut sparsix_reader) {
    // SAFETY: the caller keeps the pointer rules.
    unsafe { free(reader) }
}

/// Replaces the records of `batch` by the next ones, with their letters as the file has them. It ends with the record
/// that brings it to `bytes`, where 0 means 256 KiB. An empty batch is the end of the file. A file with no record at
/// all gets a warning.
///
/// After a failure to read, `batch` has the whole records before it, and every later call fails alike.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_reader_next(
    reader: *mut sparsix_reader,
    bytes: usize,
    batch: *mut sparsix_batch,
    error: *mut sparsix_file_error,
) -> sparsix_status {
    // SAFETY: the caller keeps the pointer rules.
    unsafe {
        reporting(error, |details| {
            guard(|| {
                let (reader, batch) = (&mut handle_mut(reader)?.0, &mut handle_mut(batch)?.0);
                reader.set_batch_bytes(bytes);
                details.keep(reader.next_batch(batch)).map(drop)
            })
        })
    }
}

/// One of the warnings so far, as `FILE:LINE: cause` or `FILE: cause`, or NULL past the last. It is valid until the
/// reader is freed. A file gets each kind once, and those about the whole file come at its end. Time: O(1).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_reader_warning(
    reader: *const sparsix_reader,
    index: usize,
) -> *const c_char {
    // SAFETY: the caller keeps the pointer rules.
    unsafe { handle(reader).map_or(std::ptr::null(), |reader| reader.0.warning_list().c_string(index)) }
}
