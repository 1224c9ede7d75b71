//! The text: a read-only buffer of unsigned symbols. Only this layer knows how they are stored.

pub(crate) mod heads;
mod packing;
mod symbols;

use std::{fmt, path::Path};

pub(crate) use packing::Packing;
pub(crate) use symbols::Symbols;

use crate::base::memory;
use crate::error::{Error, Result, ensure};
use crate::simd::{Isa, Simd, dispatch};
use crate::sys::Bytes;

mod sealed {
    pub trait Sealed: bytemuck::Pod {}
}

/// A symbol type: `u8`, `u16`, `u32` or `u64`. Symbols compare by value, and every value is allowed.
pub trait Symbol: sealed::Sealed {}

macro_rules! symbols {
    ($($type:ty),*) => {$(
        impl sealed::Sealed for $type {}
        impl Symbol for $type {}
    )*};
}
symbols!(u8, u16, u32, u64);

/// A read-only text. It needs no padding or sentinel. Clones share the buffer.
#[derive(Clone)]
pub struct Text<'a> {
    bytes: Bytes<'a>,
    shift: u32,
}

impl<'a> Text<'a> {
    /// Borrows `symbols`.
    #[inline]
    pub fn new<S: Symbol>(symbols: &'a [S]) -> Self {
        Self { bytes: Bytes::borrowed(bytemuck::cast_slice(symbols)), shift: size_of::<S>().ilog2() }
    }

    /// Borrows `bytes` as symbols of `symbol_size` bytes, to which they must be aligned.
    #[inline]
    pub fn from_bytes(bytes: &'a [u8], symbol_size: usize) -> Result<Self> {
        Self::check_symbol_size(symbol_size)?;
        Self::over(Bytes::borrowed(bytes), symbol_size)
    }

    /// Maps a file read-only. Do not rewrite or shorten the file while the text, or anything built over
    /// it, is alive; replacing it by a rename is fine.
    pub fn map_file(path: impl AsRef<Path>, symbol_size: usize) -> Result<Text<'static>> {
        Self::check_symbol_size(symbol_size)?;
        Text::over(Bytes::mapped(path.as_ref())?, symbol_size)
    }

    /// A text that owns a copy of these symbols.
    pub fn to_owned_copy(&self) -> Result<Text<'static>> {
        let len = self.bytes.len();
        let mut words = memory::zeroed::<u64>(len.div_ceil(8))?;
        bytemuck::cast_slice_mut(&mut words)[..len].copy_from_slice(&self.bytes);
        Ok(Text { bytes: Bytes::owned(words, len)?, shift: self.shift })
    }

    #[inline]
    pub(crate) fn check_symbol_size(symbol_size: usize) -> Result<()> {
        ensure(matches!(symbol_size, 1 | 2 | 4 | 8), Error::SymbolSize)
    }

    #[inline]
    fn over(bytes: Bytes<'a>, symbol_size: usize) -> Result<Self> {
        let low_bits = symbol_size - 1;
        ensure(bytes.len() & low_bits == 0, Error::PartialSymbol)?;
        ensure(bytes.is_empty() || bytes.as_ptr().addr() & low_bits == 0, Error::Misaligned)?;
        Ok(Self { bytes, shift: symbol_size.ilog2() })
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

    /// The bytes in one symbol.
    #[inline]
    pub fn symbol_size(&self) -> usize {
        1 << self.shift
    }

    /// The buffer itself.
    pub fn as_bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// The symbol at `position`, if that is below the length.
    pub fn get(&self, position: usize) -> Option<u64> {
        self.symbols().get(position)
    }

    /// How many symbols from `position` on agree with the start of `other`. Time: O(answer).
    pub fn match_right(&self, position: usize, other: impl AsText) -> Result<usize> {
        let other = other.as_text();
        let other = self.comparable(&other)?;
        ensure(position <= self.len(), Error::Position)?;
        Ok(dispatch!(Isa::select(Simd::Best), k => self.symbols().from(position).common_prefix(k, other)))
    }

    /// How many symbols before `position` agree with the end of `other`. Time: O(answer).
    pub fn match_left(&self, position: usize, other: impl AsText) -> Result<usize> {
        let other = other.as_text();
        let other = self.comparable(&other)?;
        ensure(position <= self.len(), Error::Position)?;
        Ok(dispatch!(Isa::select(Simd::Best), k => self.symbols().until(position).common_suffix(k, other)))
    }

    #[inline(always)]
    pub(crate) fn symbols(&self) -> Symbols<'_> {
        Symbols::new(&self.bytes, self.shift)
    }

    /// The symbols of `other`, if they have the size of ours.
    #[inline]
    pub(crate) fn comparable<'o>(&self, other: &'o Text) -> Result<Symbols<'o>> {
        ensure(other.shift == self.shift, Error::SymbolMismatch)?;
        Ok(other.symbols())
    }
}

impl fmt::Debug for Text<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Text").field("len", &self.len()).field("symbol_size", &self.symbol_size()).finish()
    }
}

/// What can be passed as a pattern or a query: slices, arrays and vectors of symbols, strings, and texts.
pub trait AsText {
    /// Borrows the symbols.
    fn as_text(&self) -> Text<'_>;
}

impl AsText for Text<'_> {
    #[inline]
    fn as_text(&self) -> Text<'_> {
        Text { bytes: Bytes::borrowed(&self.bytes), shift: self.shift }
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
