//! The header of stored data, and the checksum.
//!
//! Invariant: a header that [`Header::read`] returns has its own checksum right, a known version and a word size that
//! fits the text. Reading it takes O(1) time.

use bytemuck::{Pod, Zeroable};
use crc_fast::{CrcAlgorithm, Digest};

use crate::error::{Error, Result, ensure};
use crate::text::Text;

const MAGIC: [u8; 8] = *b"\x89SPARSIX";
/// The version that added the sources of an index. Data without them is written as version 1.
pub(super) const WITH_SOURCES: u32 = 2;
/// The version that added packed texts and records. Structures over other texts do not need it.
pub(super) const WITH_RECORDS: u32 = 3;
/// The version that added the directory of a tree, and the matcher.
pub(super) const WITH_MATCHER: u32 = 4;
/// The version that added the flanks of a matcher, and its own limit of a light bucket.
pub(super) const WITH_FLANKS: u32 = 5;
pub(super) const HEADER_BYTES: usize = size_of::<Header>();
const _: () = assert!(HEADER_BYTES == 96);

#[derive(Clone, Copy)]
pub(super) enum Kind {
    Partition = 1,
    Lce = 2,
    Sst = 3,
    Matcher = 4,
}

/// The first bytes, field for field. The crate builds only where `usize` is a little-endian 64-bit word.
#[derive(Clone, Copy, Default, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Header {
    magic: [u8; 8],
    pub version: u32,
    kind: u32,
    pub symbol_size: u32,
    word_size: u32,
    pub text_length: usize,
    pub text_checksum: u64,
    /// The number of positions.
    pub count: usize,
    /// Each kind has a struct of its own for these bytes.
    fields: [u64; 4],
    pub arrays_checksum: u64,
    own_checksum: u64,
}

/// CRC-64/NVME of the pieces in a row. It catches every change within 8 bytes, and so within any symbol.
pub(crate) fn checksum<'p>(pieces: impl IntoIterator<Item = &'p [u8]>) -> u64 {
    let mut digest = Digest::new(CrcAlgorithm::Crc64Nvme);
    pieces.into_iter().for_each(|piece| digest.update(piece));
    digest.finalize()
}

/// The checksum of the symbols as a plain text holds them, so that it does not depend on the storage.
pub(super) fn text_checksum(text: &Text) -> u64 {
    let mut digest = Digest::new(CrcAlgorithm::Crc64Nvme);
    text.for_plain_bytes(|piece| digest.update(piece));
    digest.finalize()
}

/// What follows the header from version 3 on: how the text was stored, and its records.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct TextForm {
    pub symbol_bits: usize,
    pub record_count: usize,
    pub records_checksum: u64,
}

impl TextForm {
    /// It takes O(records) time.
    pub fn of(text: &Text) -> Self {
        let whole = [[0, text.len()]];
        let bounds = text.record_bounds().unwrap_or(&whole);
        let records_checksum = checksum([bytemuck::cast_slice(bounds)]);
        Self { symbol_bits: text.symbol_bits(), record_count: bounds.len(), records_checksum }
    }
}

impl Header {
    /// The header of a structure over `text`, but for the text's checksum. It may be followed by a [`TextForm`].
    pub fn without_checksum(kind: Kind, text: &Text, has_form: bool) -> Self {
        Self {
            magic: MAGIC,
            version: if has_form { WITH_RECORDS } else { 1 },
            kind: kind as u32,
            symbol_size: text.symbol_size() as u32,
            text_length: text.len(),
            ..Self::default()
        }
    }

    /// The fields that depend on the kind, as that kind's struct.
    pub fn fields<F: Pod>(&self) -> F {
        bytemuck::cast(self.fields)
    }

    pub fn set_fields(&mut self, fields: impl Pod) {
        self.fields = bytemuck::cast(fields);
    }

    /// Notes the number of `positions`, and the size of their words.
    pub fn count_positions<P>(&mut self, positions: &[P]) {
        self.word_size = size_of::<P>() as u32;
        self.count = positions.len();
    }

    pub fn is_wide(&self) -> bool {
        self.word_size == 8
    }

    /// Whether `text` has the length and the size of symbols that this header names.
    pub fn fits(&self, text: &Text) -> bool {
        self.text_length == text.len() && self.symbol_size as usize == text.symbol_size()
    }

    /// The bytes of the [`TextForm`] that follows.
    pub fn form_bytes(&self) -> usize {
        if self.version >= WITH_RECORDS { size_of::<TextForm>() } else { 0 }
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
        ensure(version <= WITH_FLANKS, Error::NewerVersion)?;
        let header: Self = bytemuck::pod_read_unaligned(bytes.get(..HEADER_BYTES).ok_or(Error::Truncated)?);
        ensure(version > 0 && header.own_checksum == header.checksum(), Error::Damaged)?;
        ensure(header.kind == kind as u32, Error::WrongKind)?;
        let fits = header.word_size == 8 || header.word_size == 4 && header.text_length < u32::MAX as usize;
        ensure(fits && header.count <= header.text_length, Error::Damaged)?;
        Ok(header)
    }
}
