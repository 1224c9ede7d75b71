//! The first bytes of a member in each format.

use crate::files::fault::Reading;
use crate::files::stream::Stream;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::files) enum Format {
    Gzip,
    Bzip2,
    Xz,
    Zstandard,
}

/// In a signature, this stands for any byte.
pub(super) const ANY: u8 = b'?';
/// The bytes of the longest signature.
pub(super) const LONGEST_SIGNATURE: usize = 10;
/// The bytes that hold the headers of an xz stream and of its first block.
pub(super) const HEADER_BYTES: usize = 12 + 1024;

impl Format {
    pub(super) const ALL: [Self; 4] = [Self::Gzip, Self::Bzip2, Self::Xz, Self::Zstandard];

    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Gzip => "gzip",
            Self::Bzip2 => "bzip2",
            Self::Xz => "xz",
            Self::Zstandard => "Zstandard",
        }
    }

    pub(super) fn magic(self) -> &'static [u8] {
        match self {
            Self::Gzip => b"\x1f\x8b",
            Self::Bzip2 => b"BZh",
            Self::Xz => b"\xfd7zXZ\0",
            Self::Zstandard => b"\x28\xb5\x2f\xfd",
        }
    }

    /// All the fixed bytes at the start of a member with content. Two of the magic numbers are too short to be
    /// looked for among other bytes.
    pub(super) fn signature(self) -> &'static [u8] {
        match self {
            Self::Gzip => b"\x1f\x8b\x08",
            Self::Bzip2 => b"BZh?1AY&SY",
            Self::Xz | Self::Zstandard => self.magic(),
        }
    }

    /// The format of the member that starts here, if any.
    pub fn of(stream: &mut Stream) -> Reading<Option<Self>> {
        let start = stream.peek(LONGEST_SIGNATURE)?;
        // pzstd starts its files with a skippable frame, whose magic number has four free bits.
        if let [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..] = start {
            return Ok(Some(Self::Zstandard));
        }
        Ok(Self::ALL.into_iter().find(|format| start.starts_with(format.magic())))
    }
}

/// Whether a gzip member starts here with the extra field that bgzip writes.
pub(super) fn is_bgzip(stream: &mut Stream) -> Reading<bool> {
    const FIELD_OFFSET: usize = 12;
    const FIELD: &[u8] = b"BC\x02\0";
    let start = stream.peek(FIELD_OFFSET + FIELD.len())?;
    Ok(start.starts_with(b"\x1f\x8b\x08\x04")
        && start.get(FIELD_OFFSET..).is_some_and(|rest| rest.starts_with(FIELD)))
}
