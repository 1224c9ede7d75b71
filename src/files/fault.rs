//! Every reason for which a sequence file cannot be read, with its status and its words.

use std::io;

use super::message::{Byte, SystemReason};
use crate::error::Error;

/// The most bytes in a name, and in the titles above the first header together.
pub(super) const LONGEST_NAME: usize = 1 << 20;

pub(super) type Reading<T> = Result<T, Fault>;

/// A cause alone. The reader adds the file and the line. A `format` is the name of a compression or an encoding.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub(super) enum Fault {
    #[error(transparent)]
    Library(#[from] Error),
    #[error("cannot read: {}", SystemReason(*.0))]
    System(i32),

    #[error("{0}")]
    Foreign(&'static str),
    #[error("too many layers of compression")]
    TooManyLayers,
    #[cfg_attr(feature = "files", allow(dead_code))]
    #[error("this is {0}, but sparsix was built without its feature `files`; decompress the file first")]
    NoDecoder(&'static str),
    #[error("truncated {0} data")]
    TruncatedData(&'static str),
    #[error("corrupt {format} data: {reason}")]
    CorruptData { format: &'static str, reason: &'static str },
    #[error("truncated {0} text")]
    TruncatedText(&'static str),
    #[error("corrupt {0} text")]
    CorruptText(&'static str),

    #[error("no record: no line starts with '>' or '@'")]
    NoRecord,
    #[error("no header in the first {LONGEST_NAME} bytes")]
    NoHeader,
    #[error("a sequence without a header; put a line '>NAME' above it")]
    HeadlessSequence,
    #[error("a name is longer than {LONGEST_NAME} bytes")]
    LongName,
    #[error("byte 0x00 in {0}; this is not text")]
    NotText(&'static str),

    #[error("'>' inside a sequence line; a header must start its own line")]
    HeaderInSequence,
    #[error("'+' in a FASTA record; the header of a FASTQ record starts with '@'")]
    PlusInFasta,
    #[error("{} inside a sequence; a number can only start a line, or end it after a space", Byte(*.0))]
    NumberInSequence(u8),
    #[error("{} is not a nucleotide code; for proteins use the alphabet of letters", Byte(*.0))]
    NotANucleotide(u8),
    #[error("{} cannot be part of a sequence", Byte(*.0))]
    NotALetter(u8),

    #[error("truncated FASTQ record: it has no '+' line")]
    EndBeforePlus,
    #[error("the FASTQ record above has no '+' line")]
    HeaderBeforePlus,
    #[error("truncated FASTQ record: {qualities} qualities for {letters} letters")]
    EndInQualities { qualities: usize, letters: usize },
    #[error("the FASTQ record above has {qualities} qualities for {letters} letters")]
    HeaderInQualities { qualities: usize, letters: usize },
    #[error("the FASTQ record has {qualities} qualities for {letters} letters")]
    QualityCount { qualities: usize, letters: usize },
    #[error("{} among the qualities", Byte(*.0))]
    NotAQuality(u8),
    #[error("{} after a FASTQ record, where a header must start with '@'", Byte(*.0))]
    AfterFastq(u8),
}

impl Fault {
    pub fn status(self) -> Error {
        match self {
            Self::Library(error) => error,
            Self::System(code) => Error::from_io(io::Error::from_raw_os_error(code)),
            Self::Foreign(_) | Self::TooManyLayers | Self::NoDecoder(_) | Self::NotText(_) => {
                Error::ForeignFormat
            }
            Self::TruncatedData(_)
            | Self::TruncatedText(_)
            | Self::EndBeforePlus
            | Self::EndInQualities { .. } => Error::Truncated,
            Self::CorruptData { .. } | Self::CorruptText(_) => Error::Damaged,
            Self::NumberInSequence(_) | Self::NotANucleotide(_) | Self::NotALetter(_) => Error::Letter,
            Self::NoRecord
            | Self::NoHeader
            | Self::HeadlessSequence
            | Self::LongName
            | Self::HeaderInSequence
            | Self::PlusInFasta
            | Self::HeaderBeforePlus
            | Self::HeaderInQualities { .. }
            | Self::QualityCount { .. }
            | Self::NotAQuality(_)
            | Self::AfterFastq(_) => Error::Syntax,
        }
    }

    /// Whether damage in a stream further down could have led to this fault.
    pub fn is_of_content(self) -> bool {
        !matches!(self, Self::Library(_) | Self::System(_))
    }
}
