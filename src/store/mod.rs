//! Saving and loading. `docs/format.md` specifies the format.
//!
//! A stored structure is a header and the structure's arrays, as they lie in memory. Loading checks that
//! the sizes fit together and then views the arrays in place. It does not look at their values: every
//! query stays in bounds and ends whatever they are.

mod file;
mod header;
mod kinds;

use std::io::{self, Write};
use std::path::Path;

use bytemuck::Pod;
pub use file::Draft;
pub(crate) use file::save;
pub(crate) use header::checksum;
use header::{HEADER_BYTES, Header, Kind, TextForm, WITH_RECORDS, text_checksum};

use crate::base::{Options, Uint};
use crate::error::{Error, Result, ensure};
use crate::rmq::{RangeMin, table_len};
use crate::sys::{Array, Bytes};
use crate::text::Text;
use crate::{Lce, Matcher, Partition, Sst};

/// The arrays of a structure, in the order in which they are stored. Unused entries are empty.
type Arrays<'s> = [&'s [u8]; 12];

fn arrays<'s>(used: &[&'s [u8]]) -> Arrays<'s> {
    std::array::from_fn(|at| used.get(at).copied().unwrap_or_default())
}

trait Stored<'a>: Sized {
    const KIND: Kind;

    /// Sets the header's fields that describe the structure, and returns its arrays.
    fn describe(&self, header: &mut Header) -> Arrays<'_>;

    /// Where the first array starts in the file that the structure is mapped from, if it is.
    fn offset_in_file(&self) -> Option<usize>;

    fn assemble(text: &Text<'a>, header: &Header, reader: &mut Reader<'a>, options: &Options)
    -> Result<Self>;
}

/// Hands out the arrays of stored data, one after another.
struct Reader<'a> {
    bytes: Bytes<'a>,
    offset: usize,
}

impl<'a> Reader<'a> {
    fn array<T: Pod>(&mut self, len: usize) -> Result<Array<'a, T>> {
        let end = len.checked_mul(size_of::<T>()).and_then(|size| size.checked_add(self.offset));
        let array =
            Array::within(&self.bytes, self.offset..end.ok_or(Error::Damaged)?).ok_or(Error::Truncated)?;
        self.offset = (self.offset + size_of_val(&*array)).next_multiple_of(8);
        ensure(self.offset <= self.bytes.len(), Error::Truncated).map(|()| array)
    }

    fn range_min<P: Uint>(&mut self, len: usize) -> Result<RangeMin<'a, P>> {
        Ok(RangeMin { values: self.array(len)?, table: self.array(table_len(len))? })
    }
}

/// The arrays, each followed by the zeros that fill its last 8 bytes.
fn padded(arrays: Arrays<'_>) -> impl Iterator<Item = &[u8]> {
    arrays.into_iter().flat_map(|array| [array, &[0; 8][..array.len().wrapping_neg() % 8]])
}

/// The header of a structure, but for the checksums, and its arrays.
fn describe<'a, 's, S: Stored<'a>>(structure: &'s S, text: &Text) -> (Header, Arrays<'s>) {
    // A mapped structure may be saved over its own file, so its arrays keep their places whatever the text's storage.
    let has_form = structure.offset_in_file().map_or(!text.is_simple(), |offset| offset > HEADER_BYTES);
    let mut header = Header::without_checksum(S::KIND, text, has_form);
    let arrays = structure.describe(&mut header);
    (header, arrays)
}

fn stored_size<'a, S: Stored<'a>>(structure: &S, text: &Text) -> usize {
    let (header, arrays) = describe(structure, text);
    HEADER_BYTES + header.form_bytes() + padded(arrays).map(<[u8]>::len).sum::<usize>()
}

/// Writes the stored form, piece by piece.
fn write<'a, S: Stored<'a>>(structure: &S, text: &Text, out: &mut dyn Write) -> io::Result<()> {
    let (mut header, arrays) = describe(structure, text);
    header.text_checksum = text_checksum(text);
    let form = TextForm::of(text);
    let form = &bytemuck::bytes_of(&form)[..header.form_bytes()];
    let body = || std::iter::once(form).chain(padded(arrays));
    header.seal(checksum(body()));
    out.write_all(bytemuck::bytes_of(&header))?;
    body().try_for_each(|piece| out.write_all(piece))
}

fn save_to_buffer<'a>(structure: &impl Stored<'a>, text: &Text, buffer: &mut [u8]) -> Result<usize> {
    let size = stored_size(structure, text);
    let mut room = buffer.get_mut(..size).ok_or(Error::BufferTooSmall)?;
    write(structure, text, &mut room).map_err(Error::from_io)?;
    Ok(size)
}

/// Opens stored data. If it is a `whole` file, nothing may follow the arrays.
fn load<'a, S: Stored<'a>>(text: &Text<'a>, bytes: Bytes<'a>, whole: bool, options: &Options) -> Result<S> {
    let header = Header::read(&bytes, S::KIND)?;
    ensure(bytes.as_ptr().cast::<u64>().is_aligned(), Error::Misaligned)?;
    ensure(header.fits(text), Error::TextMismatch)?;
    let mut reader = Reader { bytes, offset: HEADER_BYTES };
    let form = if header.version >= WITH_RECORDS { Some(reader.array::<TextForm>(1)?[0]) } else { None };
    if form.map_or(text.has_records(), |form| form.record_count != text.record_count()) {
        return Err(Error::TextMismatch);
    }
    let structure = S::assemble(text, &header, &mut reader, options)?;
    let Reader { bytes, offset } = reader;
    ensure(!whole || offset == bytes.len(), Error::Damaged)?;
    if options.verify {
        ensure(checksum([&bytes[HEADER_BYTES..offset]]) == header.arrays_checksum, Error::Damaged)?;
        let same_records =
            form.is_none_or(|form| form.records_checksum == TextForm::of(text).records_checksum);
        ensure(same_records && text_checksum(text) == header.text_checksum, Error::TextMismatch)?;
    }
    Ok(structure)
}

/// A stored matcher as one section of a larger file.
impl<'a> Matcher<'a> {
    pub(crate) fn write_section(&self, out: &mut dyn Write) -> io::Result<()> {
        write(self, &self.text, out)
    }

    pub(crate) fn load_section(text: &Text<'a>, section: Bytes<'a>, options: &Options) -> Result<Self> {
        load(text, section, true, options)
    }
}

/// Gives each structure the same methods to save and load it. They are inherent, so that callers import no trait, and
/// only a macro can write inherent methods for several types.
macro_rules! storable {
    ($($type:ident),*) => {$(
        impl<'a> $type<'a> {
            /// Writes the structure, without the text, to a file. It reads the whole text, for a checksum.
            ///
            /// An earlier file at `path` is replaced in one step, or else stays whole. Handles that have it
            /// open go on working. A pipe gets the bytes in order, and the file of a descriptor, such as
            /// `/dev/fd/3`, is rewritten in place.
            pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
                save(path.as_ref(), self.saved_size(), |out| write(self, &self.text, out)).map_err(Error::from_io)
            }

            /// The number of bytes that saving writes.
            pub fn saved_size(&self) -> usize {
                stored_size(self, &self.text)
            }

            /// Writes what [`save`](Self::save) would to the start of `buffer`, and returns its size.
            pub fn save_to_buffer(&self, buffer: &mut [u8]) -> Result<usize> {
                save_to_buffer(self, &self.text, buffer)
            }

            /// Maps a saved file, and copies no array. `text` must have the symbols and the records of the one
            /// that it was built over, in any storage.
            ///
            /// # Safety
            /// Nothing may rewrite or shorten the file in place while the result is alive. Replacing it by a
            /// rename is fine, and so is a save to its name.
            #[allow(unsafe_code)]
            pub unsafe fn load_mapped(
                text: &Text<'a>,
                path: impl AsRef<Path>,
                options: &Options,
            ) -> Result<Self> {
                // SAFETY: the caller promises that the file does not change.
                load(text, unsafe { Bytes::mapped(path.as_ref()) }?, true, options)
            }

            /// Like [`load_mapped`](Self::load_mapped), but borrows saved bytes from the start of `buffer`,
            /// which must be aligned to 8 bytes.
            pub fn load_from_buffer(text: &Text<'a>, buffer: &'a [u8], options: &Options) -> Result<Self> {
                load(text, Bytes::borrowed(buffer), false, options)
            }
        }
    )*};
}
storable!(Partition, Lce, Sst, Matcher);

/// Gives a `load` that is not marked `unsafe` to the structures that were released with one. No other gets it. It is
/// a macro for the reason that `storable!` is.
macro_rules! deprecated_load {
    ($($type:ident),*) => {$(
        impl<'a> $type<'a> {
            /// [`load_mapped`](Self::load_mapped), with the same condition, but not marked `unsafe`.
            #[deprecated(note = "a change to the file is undefined behaviour; use the unsafe `load_mapped`")]
            #[allow(unsafe_code)]
            pub fn load(text: &Text<'a>, path: impl AsRef<Path>, options: &Options) -> Result<Self> {
                // SAFETY: only the documentation binds the caller, which is why this function is deprecated.
                unsafe { Self::load_mapped(text, path, options) }
            }
        }
    )*};
}
deprecated_load!(Partition, Lce, Sst);
