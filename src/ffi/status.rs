//! Status codes. Their values never change.

use std::ffi::{CStr, c_char};

use crate::Error;

/// The outcome of a call: `SPARSIX_OK`, or the cause of its failure. Later versions may add causes.
pub type sparsix_status = i32;

/// The call succeeded.
pub const SPARSIX_OK: sparsix_status = 0;
/// A handle is NULL.
pub const SPARSIX_ERROR_NULL_HANDLE: sparsix_status = 1;
/// An output pointer is NULL.
pub const SPARSIX_ERROR_NULL_OUTPUT: sparsix_status = 2;
/// An input buffer, path or callback is NULL.
pub const SPARSIX_ERROR_NULL_INPUT: sparsix_status = 3;
/// An output buffer overlaps another buffer of the call.
pub const SPARSIX_ERROR_OVERLAP: sparsix_status = 4;
/// An integer that names a choice has none of the listed values.
pub const SPARSIX_ERROR_CHOICE: sparsix_status = 5;
/// A fault inside the library was caught. Please report it.
pub const SPARSIX_ERROR_INTERNAL: sparsix_status = 6;
/// The symbol size is not 1, 2, 4 or 8.
pub const SPARSIX_ERROR_SYMBOL_SIZE: sparsix_status = 7;
/// A buffer is not aligned for its elements.
pub const SPARSIX_ERROR_MISALIGNED: sparsix_status = 8;
/// `tau` is 1, 2 or 3.
pub const SPARSIX_ERROR_TAU: sparsix_status = 9;
/// A length does not fit in the address space.
pub const SPARSIX_ERROR_LENGTH_OVERFLOW: sparsix_status = 10;
/// A position lies outside the text.
pub const SPARSIX_ERROR_POSITION: sparsix_status = 11;
/// A rank, or a range of ranks or indices, is out of bounds.
pub const SPARSIX_ERROR_RANGE: sparsix_status = 12;
/// The node does not belong to this tree.
pub const SPARSIX_ERROR_NODE: sparsix_status = 13;
/// An allocation failed.
pub const SPARSIX_ERROR_OUT_OF_MEMORY: sparsix_status = 14;
/// The progress callback cancelled the build.
pub const SPARSIX_ERROR_CANCELLED: sparsix_status = 15;
/// The tree has no leaf for this position.
pub const SPARSIX_ERROR_NOT_INDEXED: sparsix_status = 16;
/// The node is not a leaf.
pub const SPARSIX_ERROR_NOT_A_LEAF: sparsix_status = 17;
/// The step of a strided tree or selection is 0.
pub const SPARSIX_ERROR_STEP: sparsix_status = 18;
/// The search needs a tree from `sparsix_sst_build_strided`.
pub const SPARSIX_ERROR_NOT_STRIDED: sparsix_status = 19;
/// The pattern or the minimum match length is below the tree's step.
pub const SPARSIX_ERROR_TOO_SHORT: sparsix_status = 20;
/// The memory budget is too small for any `tau`, or for a stream.
pub const SPARSIX_ERROR_BUDGET: sparsix_status = 21;
/// The output buffer is too small.
pub const SPARSIX_ERROR_BUFFER_TOO_SMALL: sparsix_status = 22;
/// A number of bytes is not a multiple of the symbol size.
pub const SPARSIX_ERROR_PARTIAL_SYMBOL: sparsix_status = 23;
/// The file, or a folder on its path, does not exist.
pub const SPARSIX_ERROR_NOT_FOUND: sparsix_status = 24;
/// The path may not be read or written.
pub const SPARSIX_ERROR_PERMISSION: sparsix_status = 25;
/// The path names something other than a regular file.
pub const SPARSIX_ERROR_NOT_A_FILE: sparsix_status = 26;
/// The disk is full, or a quota or file size limit was reached.
pub const SPARSIX_ERROR_DISK_FULL: sparsix_status = 27;
/// The operating system reported another failure to read or write.
pub const SPARSIX_ERROR_IO: sparsix_status = 28;
/// The data was not written by this library.
pub const SPARSIX_ERROR_NOT_OUR_FORMAT: sparsix_status = 29;
/// The data is in a newer format than this version reads.
pub const SPARSIX_ERROR_NEWER_VERSION: sparsix_status = 30;
/// The data holds another kind of structure.
pub const SPARSIX_ERROR_WRONG_KIND: sparsix_status = 31;
/// The data ends early.
pub const SPARSIX_ERROR_TRUNCATED: sparsix_status = 32;
/// The data fails its checksum or contradicts itself.
pub const SPARSIX_ERROR_DAMAGED: sparsix_status = 33;
/// The text is not the one that the structure was built over.
pub const SPARSIX_ERROR_TEXT_MISMATCH: sparsix_status = 34;
/// A packed symbol has neither 2 nor 4 bits.
pub const SPARSIX_ERROR_SYMBOL_BITS: sparsix_status = 35;
/// A record ends before it starts, or starts before the one before it.
pub const SPARSIX_ERROR_RECORD_ORDER: sparsix_status = 36;
/// A record starts before the one before it ends.
pub const SPARSIX_ERROR_RECORD_OVERLAP: sparsix_status = 37;
/// The position lies in no record.
pub const SPARSIX_ERROR_NO_RECORD: sparsix_status = 38;
/// A sequence holds a byte that is no letter of its alphabet.
pub const SPARSIX_ERROR_LETTER: sparsix_status = 39;
/// The text is not packed.
pub const SPARSIX_ERROR_NOT_PACKED: sparsix_status = 40;
/// The size of a word is not 4 or 8.
pub const SPARSIX_ERROR_WORD_SIZE: sparsix_status = 41;
/// The text has too many symbols for words of 4 bytes.
pub const SPARSIX_ERROR_WORD_TOO_NARROW: sparsix_status = 42;
/// The flags have a bit that this version does not know.
pub const SPARSIX_ERROR_FLAGS: sparsix_status = 43;
/// The least length of a matcher is 0.
pub const SPARSIX_ERROR_MIN_LENGTH: sparsix_status = 44;
/// The file breaks the rules of FASTA or FASTQ.
pub const SPARSIX_ERROR_SYNTAX: sparsix_status = 45;
/// The file is in a format that is not read.
pub const SPARSIX_ERROR_FOREIGN_FORMAT: sparsix_status = 46;
/// The least length of a search is below the one that the genome is indexed for.
pub const SPARSIX_ERROR_BELOW_INDEX: sparsix_status = 47;
/// The genome was read in an alphabet that gives its letters other meanings.
pub const SPARSIX_ERROR_OTHER_ALPHABET: sparsix_status = 48;
/// The call takes no text with records, or with symbols of more than a byte.
pub const SPARSIX_ERROR_UNSUPPORTED_TEXT: sparsix_status = 49;

/// The status of each error that a C call can meet. Its arguments leave no room for the others.
static ERRORS: &[(sparsix_status, Error)] = &[
    (SPARSIX_ERROR_SYMBOL_SIZE, Error::SymbolSize),
    (SPARSIX_ERROR_MISALIGNED, Error::Misaligned),
    (SPARSIX_ERROR_TAU, Error::Tau),
    (SPARSIX_ERROR_LENGTH_OVERFLOW, Error::LengthOverflow),
    (SPARSIX_ERROR_POSITION, Error::Position),
    (SPARSIX_ERROR_RANGE, Error::Range),
    (SPARSIX_ERROR_NODE, Error::Node),
    (SPARSIX_ERROR_OUT_OF_MEMORY, Error::OutOfMemory),
    (SPARSIX_ERROR_CANCELLED, Error::Cancelled),
    (SPARSIX_ERROR_NOT_INDEXED, Error::NotIndexed),
    (SPARSIX_ERROR_NOT_A_LEAF, Error::NotALeaf),
    (SPARSIX_ERROR_STEP, Error::Step),
    (SPARSIX_ERROR_NOT_STRIDED, Error::NotStrided),
    (SPARSIX_ERROR_MIN_LENGTH, Error::MinLength),
    (SPARSIX_ERROR_TOO_SHORT, Error::TooShort),
    (SPARSIX_ERROR_BUDGET, Error::Budget),
    (SPARSIX_ERROR_BUFFER_TOO_SMALL, Error::BufferTooSmall),
    (SPARSIX_ERROR_PARTIAL_SYMBOL, Error::PartialSymbol),
    (SPARSIX_ERROR_NOT_FOUND, Error::NotFound),
    (SPARSIX_ERROR_PERMISSION, Error::Permission),
    (SPARSIX_ERROR_NOT_A_FILE, Error::NotAFile),
    (SPARSIX_ERROR_DISK_FULL, Error::DiskFull),
    (SPARSIX_ERROR_IO, Error::Io),
    (SPARSIX_ERROR_NOT_OUR_FORMAT, Error::NotOurFormat),
    (SPARSIX_ERROR_NEWER_VERSION, Error::NewerVersion),
    (SPARSIX_ERROR_WRONG_KIND, Error::WrongKind),
    (SPARSIX_ERROR_TRUNCATED, Error::Truncated),
    (SPARSIX_ERROR_DAMAGED, Error::Damaged),
    (SPARSIX_ERROR_TEXT_MISMATCH, Error::TextMismatch),
    (SPARSIX_ERROR_SYMBOL_BITS, Error::SymbolBits),
    (SPARSIX_ERROR_RECORD_ORDER, Error::RecordOrder),
    (SPARSIX_ERROR_RECORD_OVERLAP, Error::RecordOverlap),
    (SPARSIX_ERROR_NO_RECORD, Error::NoRecord),
    (SPARSIX_ERROR_LETTER, Error::Letter),
    (SPARSIX_ERROR_WORD_SIZE, Error::WordSize),
    (SPARSIX_ERROR_WORD_TOO_NARROW, Error::WordTooNarrow),
    (SPARSIX_ERROR_SYNTAX, Error::Syntax),
    (SPARSIX_ERROR_FOREIGN_FORMAT, Error::ForeignFormat),
    (SPARSIX_ERROR_BELOW_INDEX, Error::BelowIndex),
    (SPARSIX_ERROR_OTHER_ALPHABET, Error::OtherAlphabet),
    (SPARSIX_ERROR_UNSUPPORTED_TEXT, Error::UnsupportedText),
];

/// A status other than `SPARSIX_OK`.
pub(super) struct Failure(pub sparsix_status);

pub(super) type Outcome<T> = Result<T, Failure>;

impl From<Error> for Failure {
    #[cold]
    #[inline(never)]
    fn from(error: Error) -> Self {
        Self(ERRORS.iter().find(|entry| entry.1 == error).map_or(SPARSIX_ERROR_INTERNAL, |entry| entry.0))
    }
}

/// Describes any status, known or not. The string is static, and never NULL.
#[unsafe(no_mangle)]
pub extern "C" fn sparsix_status_message(status: sparsix_status) -> *const c_char {
    message_of(status).as_ptr()
}

pub(super) fn message_of(status: sparsix_status) -> &'static CStr {
    match status {
        SPARSIX_OK => c"success",
        SPARSIX_ERROR_NULL_HANDLE => c"a handle is NULL",
        SPARSIX_ERROR_NULL_OUTPUT => c"an output pointer is NULL",
        SPARSIX_ERROR_NULL_INPUT => c"an input buffer, path or callback is NULL",
        SPARSIX_ERROR_OVERLAP => c"an output buffer overlaps another buffer",
        SPARSIX_ERROR_CHOICE => c"an integer that names a choice has none of the listed values",
        SPARSIX_ERROR_NOT_PACKED => c"the text is not packed",
        SPARSIX_ERROR_FLAGS => c"the flags have an unknown bit",
        SPARSIX_ERROR_INTERNAL => c"internal error in sparsix",
        _ => {
            ERRORS.iter().find(|entry| entry.0 == status).map_or(c"unknown status", |entry| entry.1.message())
        }
    }
}
