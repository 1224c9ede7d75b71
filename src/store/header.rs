//! The header of stored data, and the checksum.

use bytemuck::{Pod, Zeroable};
use crc_fast::{CrcAlgorithm, Digest};

use crate::error::{Error, Result, ensure};
use crate::text::Text;

const MAGIC: [u8; 8] = *b"\x89SPARSIX";
/// The version that added the sources of an index. Data without them is written as version 1.
pub(super) const WITH_SOURCES: u32 = 2;
pub(super) const HEADER_BYTES: usize = size_of::<Header>();
const _: () = assert!(HEADER_BYTES == 96);

#[derive(Clone, Copy)]
pub(super) enum Kind {
    Partition = 1,
    Lce = 2,
    Sst = 3,
}

/// The first bytes, field for field. The crate builds only where `usize` is a little-endian 64-bit word.
#[derive(Clone, Copy, Default, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Header {
    magic: [u8; 8],
    pub version: u32,
    kind: u32,
    pub symbol_size: u32,
    pub word_size: u32,
    pub text_length: usize,
    pub text_checksum: u64,
    /// The number of positions.
    pub count: usize,
    /// The `tau` of a set or an index, or the step of a tree.
    pub spacing: usize,
    pub directory_shift: u64,
    /// The earlier lengths of a set, or the page shift of an index and 0.
    pub extra: [usize; 2],
    pub arrays_checksum: u64,
    own_checksum: u64,
}

/// CRC-64/NVME of the pieces in a row. It catches every change within 8 bytes, and so within any symbol.
pub(super) fn checksum<'p>(pieces: impl IntoIterator<Item = &'p [u8]>) -> u64 {
    let mut digest = Digest::new(CrcAlgorithm::Crc64Nvme);
    pieces.into_iter().for_each(|piece| digest.update(piece));
    digest.finalize()
}

impl Header {
    pub fn new(kind: Kind, text: &Text) -> Self {
        Self {
            magic: MAGIC,
            version: 1,
            kind: kind as u32,
            symbol_size: text.symbol_size() as u32,
            text_length: text.len(),
            text_checksum: checksum([text.as_bytes()]),
            ..Self::default()
        }
    }

    pub fn seal(&mut self, arrays_checksum: u64) {
        self.arrays_checksum = arrays_checksum;
        self.own_checksum = self.checksum();
    }

    fn checksum(&self) -> u64 {
        checksum([&bytemuck::bytes_of(self)[..HEADER_BYTES - 8]])
    }

    /// Reads and checks the header at the start of `bytes`.
    pub fn read(bytes: &[u8], kind: Kind) -> Result<Self> {
        ensure(bytes.iter().zip(&MAGIC).all(|(a, b)| a == b), Error::NotOurFormat)?;
        // A later version may have another header, so the version is judged on its own.
        let version: u32 = bytemuck::pod_read_unaligned(bytes.get(8..12).ok_or(Error::Truncated)?);
        ensure(version <= WITH_SOURCES, Error::NewerVersion)?;
        let header: Self = bytemuck::pod_read_unaligned(bytes.get(..HEADER_BYTES).ok_or(Error::Truncated)?);
        ensure(version > 0 && header.own_checksum == header.checksum(), Error::Damaged)?;
        ensure(header.kind == kind as u32, Error::WrongKind)?;
        let fits = header.word_size == 8 || header.word_size == 4 && header.text_length < u32::MAX as usize;
        ensure(fits && header.count <= header.text_length, Error::Damaged)?;
        Ok(header)
    }
}
