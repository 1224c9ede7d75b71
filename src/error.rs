//! Every way in which a call can fail.

use std::ffi::CStr;

/// The outcome of a call that can fail.
pub type Result<T> = std::result::Result<T, Error>;

/// The cause of a failure.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{}", self.message().to_string_lossy())]
#[non_exhaustive]
pub enum Error {
    /// The symbol size is not 1, 2, 4 or 8.
    SymbolSize,
    /// A buffer is not aligned for its elements.
    Misaligned,
    /// `tau` is 1, 2 or 3.
    Tau,
    /// A length does not fit in the address space.
    LengthOverflow,
    /// A position lies outside the text.
    Position,
    /// A rank, or a range of ranks or indices, is out of bounds.
    Range,
    /// The node does not belong to this tree.
    Node,
    /// An allocation failed.
    OutOfMemory,
    /// The progress callback cancelled the build.
    Cancelled,
    /// The tree has no leaf for this position.
    NotIndexed,
    /// The node is not a leaf.
    NotALeaf,
    /// The step of a strided tree or selection is 0.
    Step,
    /// The search needs a tree from [`Sst::build_strided`](crate::Sst::build_strided).
    NotStrided,
    /// The least length of a matcher is 0.
    MinLength,
    /// The pattern or the minimum match length is below the tree's step.
    TooShort,
    /// The memory budget is too small for any `tau`, or for a stream.
    Budget,
    /// The output buffer is too small.
    BufferTooSmall,
    /// The slices of a batch differ in length.
    LengthMismatch,
    /// A pattern's symbols differ in size from the text's.
    SymbolMismatch,
    /// A number of bytes is not a multiple of the symbol size.
    PartialSymbol,
    /// The file, or a folder on its path, does not exist.
    NotFound,
    /// The path may not be read or written.
    Permission,
    /// The path names something other than a regular file.
    NotAFile,
    /// The disk is full, or a quota or file size limit was reached.
    DiskFull,
    /// The operating system reported another failure to read or write.
    Io,
    /// The data was not written by this library.
    NotOurFormat,
    /// The data is in a newer format than this version reads.
    NewerVersion,
    /// The data holds another kind of structure.
    WrongKind,
    /// The data ends early.
    Truncated,
    /// The data fails its checksum or contradicts itself.
    Damaged,
    /// The text is not the one that the structure was built over.
    TextMismatch,
    /// A packed symbol has neither 2 nor 4 bits.
    SymbolBits,
    /// A record ends before it starts, or starts before the one before it.
    RecordOrder,
    /// A record starts before the one before it ends.
    RecordOverlap,
    /// The position lies in no record.
    NoRecord,
    /// A sequence holds a byte that is no letter of its alphabet.
    Letter,
    /// The size of a word is not 4 or 8.
    WordSize,
    /// The text has too many symbols for words of 4 bytes.
    WordTooNarrow,
    /// The file breaks the rules of FASTA or FASTQ.
    Syntax,
    /// The file is in a format that is not read.
    ForeignFormat,
    /// The least length of a search is below the one that the genome is indexed for.
    BelowIndex,
    /// The genome was read in an alphabet that gives its letters other meanings.
    OtherAlphabet,
    /// The call takes no text with records, or with symbols of more than a byte.
    UnsupportedText,
}

impl Error {
    /// The text of `Display`, in the form that C callers get it too.
    pub(crate) fn message(self) -> &'static CStr {
        match self {
            Self::SymbolSize => c"the symbol size is not 1, 2, 4 or 8",
            Self::Misaligned => c"a buffer is not aligned for its elements",
            Self::Tau => c"tau must be 0 (the default) or at least 4",
            Self::LengthOverflow => c"a length does not fit in the address space",
            Self::Position => c"a position lies outside the text",
            Self::Range => c"a rank or range is out of bounds",
            Self::Node => c"the node does not belong to this tree",
            Self::OutOfMemory => c"out of memory",
            Self::Cancelled => c"the progress callback cancelled the build",
            Self::NotIndexed => c"the tree has no leaf for this position",
            Self::NotALeaf => c"the node is not a leaf",
            Self::Step => c"the step must be at least 1",
            Self::NotStrided => c"the search needs a tree built over every k-th position",
            Self::MinLength => c"the least length of a match must be at least 1",
            Self::TooShort => c"the pattern or minimum length is below the tree's step",
            Self::Budget => c"the memory budget is too small",
            Self::BufferTooSmall => c"the output buffer is too small",
            Self::LengthMismatch => c"the arrays of a batch differ in length",
            Self::SymbolMismatch => c"the pattern's symbols differ in size from the text's",
            Self::PartialSymbol => c"the number of bytes is not a multiple of the symbol size",
            Self::NotFound => c"the file or its folder does not exist",
            Self::Permission => c"the path may not be read or written",
            Self::NotAFile => c"the path is not a regular file",
            Self::DiskFull => c"the disk is full, or a quota or file size limit was reached",
            Self::Io => c"reading or writing the file failed",
            Self::NotOurFormat => c"the data is not in the sparsix format",
            Self::NewerVersion => c"the data is in a newer format; upgrade sparsix",
            Self::WrongKind => c"the data holds another kind of structure",
            Self::Truncated => c"the data is truncated",
            Self::Damaged => c"the data is damaged",
            Self::TextMismatch => c"the text is not the one that the structure was built over",
            Self::SymbolBits => c"a packed symbol must have 2 or 4 bits",
            Self::RecordOrder => c"the ranges of the records descend",
            Self::RecordOverlap => c"the ranges of two records overlap",
            Self::NoRecord => c"the position lies in no record",
            Self::Letter => c"a sequence holds a byte that is no letter of its alphabet",
            Self::WordSize => c"the word size is not 4 or 8",
            Self::WordTooNarrow => c"the text is too long for words of 4 bytes",
            Self::Syntax => c"the file breaks the rules of FASTA or FASTQ",
            Self::ForeignFormat => c"the file is in a format that is not read",
            Self::BelowIndex => c"the least length is below the one that the genome is indexed for",
            Self::OtherAlphabet => c"the genome was indexed with other rules for which letters match",
            Self::UnsupportedText => {
                c"the call takes no text with records, or with symbols of more than a byte"
            }
        }
    }

    pub(crate) fn from_io(error: std::io::Error) -> Self {
        use std::io::ErrorKind::*;
        match error.kind() {
            NotFound | NotADirectory => Self::NotFound,
            PermissionDenied | ReadOnlyFilesystem => Self::Permission,
            IsADirectory => Self::NotAFile,
            StorageFull | QuotaExceeded | FileTooLarge => Self::DiskFull,
            OutOfMemory => Self::OutOfMemory,
            // Opening a socket, a missing device, or for writing a pipe that nobody reads.
            _ if error.raw_os_error() == Some(libc::ENXIO) => Self::NotAFile,
            _ => Self::Io,
        }
    }
}

/// Fails with `error` unless `condition` holds.
#[inline(always)]
pub(crate) fn ensure(condition: bool, error: Error) -> Result<()> {
    if condition { Ok(()) } else { Err(error) }
}
