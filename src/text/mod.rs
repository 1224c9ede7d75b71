//! The text: a read-only buffer of unsigned symbols. Only this layer knows how they are stored, and where records end.
//!
//! The layers above read a [`Symbols`] view, which hides the storage, and cut lengths to the records with
//! [`Text::cut`].

mod codes;
mod coding;
mod dna;
pub(crate) mod heads;
mod kmers;
mod packed;
mod plain;
mod records;
mod screen;
mod split;
mod symbols;
mod transcript;

use std::{fmt, path::Path};

pub use coding::End;
pub(crate) use coding::{Beyond, Coding, Located};
pub use dna::{Dna, DnaBuilder, Locus, Strand};
pub use packed::BitOrder;
use packed::Packed;
pub(crate) use plain::Plain;
use records::Records;
pub(crate) use screen::Screen;
pub(crate) use symbols::{Symbols, each_storage};
pub(crate) use transcript::{Query, Transcript};

use crate::base::memory;
use crate::error::{Error, Result, ensure};
use crate::simd::{Isa, Simd, dispatch};
use crate::sys::{Bytes, Shared};

/// The symbols that are unpacked at a time where a whole text is read.
const PIECE: usize = 1 << 14;

mod sealed {
    pub trait Sealed: bytemuck::Pod {}
}

/// A symbol type: `u8`, `u16`, `u32` or `u64`. Symbols compare by value, and every value is allowed.
pub trait Symbol: sealed::Sealed {}

/// Implements the two traits for each type, which no function can do.
macro_rules! symbols {
    ($($type:ty),*) => {$(
        impl sealed::Sealed for $type {}
        impl Symbol for $type {}
    )*};
}
symbols!(u8, u16, u32, u64);

/// How symbols lie in a text's bytes.
#[derive(Clone, Copy)]
enum Layout {
    /// As the fields of [`Plain`] say.
    Plain { shift: u32 },
    /// As the fields of [`Packed`] say. Each byte holds a symbol of the text.
    Packed { first: usize, len: usize, shift: u8, order: BitOrder },
}

/// A read-only text. It needs no padding or sentinel. Clones share the buffer.
///
/// Its symbols are *plain*, in 1, 2, 4 or 8 bytes each, or *packed*, in 2 or 4 bits each. A packed text gives the
/// results of the same symbols held a byte each, and its patterns take a byte a symbol.
///
/// A text can be [split](Self::split) into *records*. A suffix then ends where its record does, and a position outside
/// every record has an empty suffix. Positions stay those of the whole text.
#[derive(Clone)]
pub struct Text<'a> {
    bytes: Bytes<'a>,
    layout: Layout,
    /// None if all symbols form one record.
    records: Option<Shared<Records>>,
}

impl<'a> Text<'a> {
    /// Borrows `symbols`.
    #[inline]
    pub fn new<S: Symbol>(symbols: &'a [S]) -> Self {
        Self::over(
            Bytes::borrowed(bytemuck::cast_slice(symbols)),
            Layout::Plain { shift: size_of::<S>().ilog2() },
        )
    }

    /// Borrows `bytes` as symbols of `symbol_size` bytes, to which they must be aligned.
    #[inline]
    pub fn from_bytes(bytes: &'a [u8], symbol_size: usize) -> Result<Self> {
        Self::check_symbol_size(symbol_size)?;
        Self::plain(Bytes::borrowed(bytes), symbol_size)
    }

    /// Borrows `length` symbols of 2 or 4 `bits` each, which follow the `first` symbols of `bytes`. It reads no byte
    /// that holds none of them. Too few bytes give [`Error::Truncated`].
    pub fn from_packed(
        bytes: &'a [u8],
        first: usize,
        length: usize,
        bits: usize,
        order: BitOrder,
    ) -> Result<Self> {
        Self::packed(Bytes::borrowed(bytes), first, length, bits, order)
    }

    /// Maps a file read-only.
    ///
    /// # Safety
    /// Nothing may rewrite or shorten the file in place while the text, or anything built over it, is alive.
    /// Replacing it by a rename is fine.
    #[allow(unsafe_code)]
    pub unsafe fn map(path: impl AsRef<Path>, symbol_size: usize) -> Result<Text<'static>> {
        Self::check_symbol_size(symbol_size)?;
        // SAFETY: the caller promises that the file does not change.
        Text::plain(unsafe { Bytes::mapped(path.as_ref()) }?, symbol_size)
    }

    /// [`map`](Self::map), with the same condition, but not marked `unsafe`.
    #[deprecated(note = "a change to the file is undefined behaviour; use the unsafe `Text::map`")]
    #[allow(unsafe_code)]
    pub fn map_file(path: impl AsRef<Path>, symbol_size: usize) -> Result<Text<'static>> {
        // SAFETY: only the documentation binds the caller, which is why this function is deprecated.
        unsafe { Self::map(path, symbol_size) }
    }

    /// Like [`from_packed`](Self::from_packed), for the bytes of a file from `offset` on, which it maps read-only.
    ///
    /// # Safety
    /// The file must not be rewritten or shortened while the text, or anything built over it, is alive. Replacing
    /// it by a rename is fine.
    #[allow(unsafe_code)]
    pub unsafe fn map_packed(
        path: impl AsRef<Path>,
        offset: usize,
        first: usize,
        length: usize,
        bits: usize,
        order: BitOrder,
    ) -> Result<Text<'static>> {
        Self::packed_extent(first, length, bits)?.end.checked_add(offset).ok_or(Error::LengthOverflow)?;
        // SAFETY: the caller promises that the file does not change.
        let file = unsafe { Bytes::mapped(path.as_ref()) }?;
        Text::packed(file.part(offset..file.len()).ok_or(Error::Truncated)?, first, length, bits, order)
    }

    /// A text that owns a copy of these symbols, in the same storage and with the same records.
    pub fn to_owned_copy(&self) -> Result<Text<'static>> {
        let len = self.bytes.len();
        let mut words = memory::large_zeros::<u64>(len.div_ceil(8))?;
        bytemuck::cast_slice_mut(&mut words)[..len].copy_from_slice(&self.bytes);
        Ok(Text { bytes: Bytes::owned(words, len)?, layout: self.layout, records: self.records.clone() })
    }

    #[inline]
    pub(crate) fn check_symbol_size(symbol_size: usize) -> Result<()> {
        ensure(matches!(symbol_size, 1 | 2 | 4 | 8), Error::SymbolSize)
    }

    /// The bytes that hold `length` packed symbols after `first` others.
    pub(crate) fn packed_extent(first: usize, length: usize, bits: usize) -> Result<std::ops::Range<usize>> {
        ensure(matches!(bits, 2 | 4), Error::SymbolBits)?;
        let end_bit = first.checked_add(length).and_then(|end| end.checked_mul(bits));
        let end_bit = end_bit.filter(|&bit| isize::try_from(bit).is_ok()).ok_or(Error::LengthOverflow)?;
        Ok(if length == 0 { 0..0 } else { first * bits / 8..end_bit.div_ceil(8) })
    }

    /// A view as a text of one record.
    pub(crate) fn of(symbols: Symbols<'a>) -> Self {
        match symbols {
            Symbols::Plain(Plain { bytes, shift }) => {
                Self::over(Bytes::borrowed(bytes), Layout::Plain { shift })
            }
            Symbols::Packed(Packed { bytes, first, len, shift, order }) => {
                Self::over(Bytes::borrowed(bytes), Layout::Packed { first, len, shift, order })
            }
        }
    }

    #[inline]
    fn over(bytes: Bytes<'a>, layout: Layout) -> Self {
        Self { bytes, layout, records: None }
    }

    #[inline]
    pub(crate) fn plain(bytes: Bytes<'a>, symbol_size: usize) -> Result<Self> {
        let low_bits = symbol_size - 1;
        ensure(bytes.len() & low_bits == 0, Error::PartialSymbol)?;
        ensure(bytes.is_empty() || bytes.as_ptr().addr() & low_bits == 0, Error::Misaligned)?;
        Ok(Self::over(bytes, Layout::Plain { shift: symbol_size.ilog2() }))
    }

    pub(crate) fn packed(
        bytes: Bytes<'a>,
        first: usize,
        len: usize,
        bits: usize,
        order: BitOrder,
    ) -> Result<Self> {
        let bytes = bytes.part(Self::packed_extent(first, len, bits)?).ok_or(Error::Truncated)?;
        let first = if len == 0 { 0 } else { first % (8 / bits) };
        Ok(Self::over(bytes, Layout::Packed { first, len, shift: bits.ilog2() as u8, order }))
    }

    /// The number of symbols.
    #[inline]
    pub fn len(&self) -> usize {
        self.symbols().len()
    }

    /// Whether there are no symbols.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The bytes in one symbol of a pattern, and of a plain text. It is 1 for a packed text.
    #[inline]
    pub fn symbol_size(&self) -> usize {
        self.symbols().symbol_size()
    }

    /// The bits in one symbol as it is stored: 2, 4, 8, 16, 32 or 64.
    pub fn symbol_bits(&self) -> usize {
        self.symbols().bits()
    }

    /// The buffer itself. That of a packed text is laid out as [`packing`](Self::packing) says.
    pub fn as_bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// For a packed text, how many other symbols come first in its [bytes](Self::as_bytes), and their order.
    pub fn packing(&self) -> Option<(usize, BitOrder)> {
        match self.layout {
            Layout::Plain { .. } => None,
            Layout::Packed { first, order, .. } => Some((first, order)),
        }
    }

    /// The symbol at `position`, if that is below the length.
    pub fn get(&self, position: usize) -> Option<u64> {
        self.symbols().get(position)
    }

    /// Fills `out` with the symbols from `position` on, whatever the storage and the records. They have the
    /// [size](Self::symbol_size) of a pattern's.
    pub fn read<S: Symbol>(&self, position: usize, out: &mut [S]) -> Result<()> {
        ensure(size_of::<S>() == self.symbol_size(), Error::SymbolMismatch)?;
        self.read_bytes(position, bytemuck::cast_slice_mut(out))
    }

    pub(crate) fn read_bytes(&self, position: usize, out: &mut [u8]) -> Result<()> {
        let length = out.len() / self.symbol_size();
        ensure(position <= self.len() && length <= self.len() - position, Error::Position)?;
        self.symbols().from(position).until(length).copy_to(Isa::select(Simd::Best), out);
        Ok(())
    }

    /// Gives `visit` the bytes that a plain text of these symbols would have, piece by piece.
    pub(crate) fn for_plain_bytes(&self, mut visit: impl FnMut(&[u8])) {
        let Symbols::Packed(packed) = self.symbols() else { return visit(&self.bytes) };
        let mut buffer = [0; PIECE];
        for start in (0..packed.len).step_by(PIECE) {
            let piece = packed.from(start).until(PIECE);
            dispatch!(Isa::select(Simd::Best), _cpu => piece.unpack(&mut buffer[..piece.len]));
            visit(&buffer[..piece.len]);
        }
    }

    /// How many symbols from `position` on, within its record, agree with the start of `other`. Time: O(answer).
    pub fn match_right(&self, position: usize, other: impl AsText) -> Result<usize> {
        let other = other.as_text();
        let other = self.comparable(&other)?;
        ensure(position <= self.len(), Error::Position)?;
        let own = self.symbols().from(position).until(self.cut(position, other.len()));
        Ok(dispatch!(Isa::select(Simd::Best), cpu => own.common_prefix(cpu, other)))
    }

    /// How many symbols before `position`, within the record of the last of them, agree with the end of `other`.
    /// Time: O(answer).
    pub fn match_left(&self, position: usize, other: impl AsText) -> Result<usize> {
        let other = other.as_text();
        let other = self.comparable(&other)?;
        ensure(position <= self.len(), Error::Position)?;
        let own = self.symbols().until(position).from(position - self.cut_left(position, other.len()));
        Ok(dispatch!(Isa::select(Simd::Best), cpu => own.common_suffix(cpu, other)))
    }

    /// All symbols, without regard to records.
    #[inline(always)]
    pub(crate) fn symbols(&self) -> Symbols<'_> {
        let bytes = &*self.bytes;
        match self.layout {
            Layout::Plain { shift } => Symbols::Plain(Plain { bytes, shift }),
            Layout::Packed { first, len, shift, order } => {
                Symbols::Packed(Packed { bytes, first, len, shift, order })
            }
        }
    }

    #[inline(always)]
    fn is_packed(&self) -> bool {
        matches!(self.layout, Layout::Packed { .. })
    }

    /// Whether the text is plain, and one record.
    #[inline(always)]
    pub(crate) fn is_simple(&self) -> bool {
        !self.is_packed() && !self.has_records()
    }

    /// The symbols of `other`, if they have the size of ours.
    #[inline]
    pub(crate) fn comparable<'o>(&self, other: &'o Text) -> Result<Symbols<'o>> {
        ensure(other.symbol_size() == self.symbol_size(), Error::SymbolMismatch)?;
        Ok(other.symbols())
    }
}

impl fmt::Debug for Text<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Text")
            .field("len", &self.len())
            .field("symbol_size", &self.symbol_size())
            .field("symbol_bits", &self.symbol_bits())
            .field("records", &self.record_count())
            .finish()
    }
}

/// What can be passed as a pattern or a query: slices, arrays and vectors of symbols, strings, and texts.
/// The records of a text play no part there.
pub trait AsText {
    /// Borrows the symbols.
    fn as_text(&self) -> Text<'_>;
}

impl AsText for Text<'_> {
    #[inline]
    fn as_text(&self) -> Text<'_> {
        Text::over(Bytes::borrowed(&self.bytes), self.layout)
    }
}

impl<S: Symbol> AsText for [S] {
    fn as_text(&self) -> Text<'_> {
        Text::new(self)
    }
}

impl<S: Symbol, const N: usize> AsText for [S; N] {
    fn as_text(&self) -> Text<'_> {
        Text::new(self)
    }
}

impl<S: Symbol> AsText for Vec<S> {
    fn as_text(&self) -> Text<'_> {
        Text::new(self)
    }
}

impl AsText for str {
    fn as_text(&self) -> Text<'_> {
        Text::new(self.as_bytes())
    }
}

impl AsText for String {
    fn as_text(&self) -> Text<'_> {
        Text::new(self.as_bytes())
    }
}

impl<T: AsText + ?Sized> AsText for &T {
    fn as_text(&self) -> Text<'_> {
        (**self).as_text()
    }
}
