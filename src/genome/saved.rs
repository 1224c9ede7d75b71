//! A saved index: the sequences and their matcher in one file. `docs/genome.md` specifies the layout.
//!
//! Loading views the names, the letters and the matcher in place, and trusts no stored value. It always checks the
//! header and the tables, in O(sequences + ranges) time. The stored matcher holds the checksums of the rest.

use std::io::{self, ErrorKind, Write};
use std::path::Path;

use bytemuck::{Pod, Zeroable, bytes_of, cast_slice};

use super::sequences::{Alphabets, Catalog, Sequences};
use crate::base::{Options, memory};
use crate::error::{Error, Result, ensure};
use crate::files::FileError;
use crate::matches::Matcher;
use crate::store::checksum;
use crate::sys::{Array, Bytes};
use crate::text::{BitOrder, Text};

pub(super) const MAGIC: [u8; 8] = *b"\x89SPXMEMS";
const VERSION: u64 = 1;
/// Each section is padded with zeros to a multiple of this many bytes.
const WORD: usize = 8;
const PACKED_BITS: usize = 2;
const PLAIN_BITS: usize = 8;

/// The first bytes, field for field.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Header {
    magic: [u8; 8],
    version: u64,
    alphabets: u64,
    letter_bits: usize,
    length: usize,
    sequence_count: usize,
    range_count: usize,
    name_bytes: usize,
    matcher_bytes: usize,
    tables_checksum: u64,
    own_checksum: u64,
}

impl Header {
    fn checksum(&self) -> u64 {
        checksum([&bytes_of(self)[..std::mem::offset_of!(Self, own_checksum)]])
    }
}

fn padding(section: &[u8]) -> &'static [u8] {
    &[0; WORD][..section.len().wrapping_neg() % WORD]
}

/// Writes the index. Only the bounds of the ranges are copied on the way.
pub(super) fn write(sequences: &Sequences, matcher: &Matcher, out: &mut dyn Write) -> io::Result<()> {
    let Sequences { catalog, text, alphabets, .. } = sequences;
    let Catalog { names, name_starts, starts } = catalog;
    let ranges = || (0..text.record_count()).filter_map(|record| text.record(record).ok());
    let mut bounds = memory::with_capacity(2 * text.record_count()).map_err(|_| ErrorKind::OutOfMemory)?;
    bounds.extend(ranges().map(|range| range.start).chain(ranges().map(|range| range.end)));
    let tables = [cast_slice(starts), cast_slice(name_starts), cast_slice(&bounds), names, padding(names)];
    let mut header = Header {
        magic: MAGIC,
        version: VERSION,
        alphabets: alphabets.0,
        letter_bits: text.symbol_bits(),
        length: text.len(),
        sequence_count: sequences.count(),
        range_count: text.record_count(),
        name_bytes: names.len(),
        matcher_bytes: matcher.saved_size(),
        tables_checksum: checksum(tables),
        own_checksum: 0,
    };
    header.own_checksum = header.checksum();
    let letters = [text.as_bytes(), padding(text.as_bytes())];
    [bytes_of(&header)]
        .into_iter()
        .chain(tables)
        .chain(letters)
        .try_for_each(|piece| out.write_all(piece))?;
    // A stored matcher ends on a word.
    matcher.write_section(out)
}

/// The number of bytes that [`write`] gives.
pub(super) fn size(sequences: &Sequences, matcher: &Matcher) -> usize {
    let Sequences { catalog, text, .. } = sequences;
    let table_words = 2 * (sequences.count() + 1) + 2 * text.record_count();
    let padded = [catalog.names.len(), text.as_bytes().len()].map(|bytes| bytes.next_multiple_of(WORD));
    size_of::<Header>() + table_words * WORD + padded.iter().sum::<usize>() + matcher.saved_size()
}

/// Hands out the sections of a file in turn.
struct Sections {
    file: Bytes<'static>,
    offset: usize,
}

impl Sections {
    fn bytes(&mut self, size: usize) -> Result<Bytes<'static>> {
        let rest = self.file.len() - self.offset;
        ensure(size <= rest && size.next_multiple_of(WORD) <= rest, Error::Truncated)?;
        let section = self.file.part(self.offset..self.offset + size).ok_or(Error::Truncated)?;
        self.offset += size.next_multiple_of(WORD);
        Ok(section)
    }

    fn array<T: Pod>(&mut self, len: usize) -> Result<Array<'static, T>> {
        let section = self.bytes(len.saturating_mul(size_of::<T>()))?;
        Array::within(&section, 0..section.len()).ok_or(Error::Misaligned)
    }
}

/// Opens the index that is mapped from `path`.
pub(super) fn load(
    path: &Path,
    file: Bytes<'static>,
    options: &Options,
) -> std::result::Result<(Sequences, Matcher<'static>), FileError> {
    let fault = |error, cause: &dyn std::fmt::Display| FileError::new(error, path, None, cause);
    if !file.starts_with(&MAGIC) {
        return Err(fault(Error::NotOurFormat, &"this is no saved index"));
    }
    // A later version may have another header, so the version is judged on its own.
    let version = file.get(MAGIC.len()..MAGIC.len() + WORD).map(bytemuck::pod_read_unaligned::<u64>);
    if let Some(version) = version.filter(|&version| version > VERSION) {
        let cause = format_args!("the index has format {version}, which needs a newer sparsix");
        return Err(fault(Error::NewerVersion, &cause));
    }
    parse(Sections { file, offset: 0 }, options).map_err(|error| match error {
        Error::OutOfMemory | Error::Cancelled => fault(error, &error),
        Error::NewerVersion => fault(error, &"the index needs a newer sparsix"),
        Error::Truncated => fault(error, &"the index is truncated"),
        _ => fault(Error::Damaged, &"the index is damaged"),
    })
}

fn parse(mut sections: Sections, options: &Options) -> Result<(Sequences, Matcher<'static>)> {
    let header: Header = sections.array(1)?[0];
    ensure(header.version == VERSION && header.own_checksum == header.checksum(), Error::Damaged)?;
    ensure(matches!(header.letter_bits, PACKED_BITS | PLAIN_BITS), Error::Damaged)?;
    ensure(Alphabets(header.alphabets).members().next().is_some(), Error::Damaged)?;

    let starts = sections.array(header.sequence_count.saturating_add(1))?;
    let name_starts = sections.array(header.sequence_count.saturating_add(1))?;
    let range_starts = sections.array::<usize>(header.range_count)?;
    let range_ends = sections.array::<usize>(header.range_count)?;
    let names = sections.array(header.name_bytes)?;
    let tables = size_of::<Header>()..sections.offset;
    let letters = sections.bytes(header.length.div_ceil(PLAIN_BITS / header.letter_bits))?;
    let stored_matcher = sections.bytes(header.matcher_bytes)?;
    ensure(sections.offset == sections.file.len(), Error::Damaged)?;
    ensure(checksum([&sections.file[tables]]) == header.tables_checksum, Error::Damaged)?;

    let whole = match header.letter_bits {
        PACKED_BITS => Text::packed(letters, 0, header.length, PACKED_BITS, BitOrder::LowFirst)?,
        _ => Text::plain(letters, 1)?,
    };
    let text = whole.with_records(range_starts.iter().zip(&*range_ends).map(|(&start, &end)| start..end))?;
    let sequences =
        Sequences::new(Catalog { names, name_starts, starts }, text, Alphabets(header.alphabets))?;
    // The file is whole, so a matcher that outgrows its section is not cut short, but wrong.
    let matcher = Matcher::load_section(&sequences.text, stored_matcher, options)
        .map_err(|error| if error == Error::Truncated { Error::Damaged } else { error })?;
    Ok((sequences, matcher))
}
