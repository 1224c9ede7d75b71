//! A view of symbols in any storage, and the ways in which the layers above read and compare them.
//!
//! A packed text answers as the same symbols would, held a byte each. Only a [`key`](Symbols::key) is denser.
//! A view knows nothing of records.
//!
//! No method fails or reads out of bounds, whatever its arguments: positions past the end act like the
//! end. Queries on stored data that is damaged rely on this.

use std::ops::Range;

use super::packed::Packed;
use super::plain::Plain;
use crate::base::{memory, work};
use crate::error::Result;
use crate::simd::{Isa, Kernels, dispatch, enter, prefetch, vbit};

const CACHE_LINE: usize = 64;
/// Views in different storages are compared by words up to this length, and then unpacked in portions.
const BY_WORDS: usize = 64;
const PORTION: usize = 512;

#[derive(Clone, Copy)]
pub(crate) enum Symbols<'a> {
    Plain(Plain<'a>),
    Packed(Packed<'a>),
}

impl<'a> Plain<'a> {
    #[inline(always)]
    pub fn symbols(self) -> Symbols<'a> {
        Symbols::Plain(self)
    }
}

impl<'a> Symbols<'a> {
    /// The most that [`agreement_nearby`](Self::agreement_nearby) finds on each side.
    pub const NEARBY: usize = 32;

    #[inline(always)]
    pub fn len(self) -> usize {
        match self {
            Self::Plain(plain) => plain.len(),
            Self::Packed(packed) => packed.len,
        }
    }

    /// The logarithm of the bits that a symbol takes in memory.
    #[inline(always)]
    fn bit_shift(self) -> u32 {
        match self {
            Self::Plain(plain) => plain.shift + 3,
            Self::Packed(packed) => packed.shift.into(),
        }
    }

    /// The bits that a symbol takes in memory, and in a [`key`](Self::key).
    #[inline(always)]
    pub fn bits(self) -> usize {
        1 << self.bit_shift()
    }

    /// The bytes of memory that `symbols` symbols take, rounded down: a measure of what reading them costs.
    #[inline(always)]
    pub fn bytes_in(self, symbols: usize) -> usize {
        symbols.saturating_mul(self.bits()) / 8
    }

    /// The logarithm of the bytes that a symbol takes in a [`word`](Self::word).
    #[inline(always)]
    pub(super) fn word_shift(self) -> u32 {
        match self {
            Self::Plain(plain) => plain.shift,
            Self::Packed(_) => 0,
        }
    }

    /// The bytes that a symbol takes in a [`word`](Self::word), and in a pattern.
    #[inline(always)]
    pub fn symbol_size(self) -> usize {
        1 << self.word_shift()
    }

    /// The symbols in one [`word`](Self::word).
    #[inline(always)]
    pub fn per_word(self) -> usize {
        8 >> self.word_shift()
    }

    /// The symbols in one [`key`](Self::key).
    #[inline(always)]
    pub fn per_key(self) -> usize {
        64 >> self.bit_shift()
    }

    /// The bits of a [`word`](Self::word) that its first `symbols` symbols take. There is at least one.
    #[inline(always)]
    pub fn word_mask(self, symbols: usize) -> u64 {
        u64::MAX >> (64 - (symbols.min(self.per_word()) << (3 + self.word_shift())))
    }

    /// The word that holds `symbol` in each place.
    #[inline(always)]
    pub(super) fn word_of(self, symbol: u64) -> u64 {
        const ONES: [u64; 4] = [u64::MAX / 0xFF, u64::MAX / 0xFFFF, u64::MAX / 0xFFFF_FFFF, 1];
        symbol.wrapping_mul(ONES[self.word_shift() as usize % 4])
    }

    /// The memory of a plain view, a byte to a symbol.
    #[inline(always)]
    pub fn as_bytes(self) -> Self {
        let (Self::Plain(Plain { bytes, .. }) | Self::Packed(Packed { bytes, .. })) = self;
        Self::Plain(Plain { bytes, shift: 0 })
    }

    #[inline(always)]
    pub fn from(self, position: usize) -> Self {
        match self {
            Self::Plain(plain) => Self::Plain(plain.from(position)),
            Self::Packed(packed) => Self::Packed(packed.from(position)),
        }
    }

    #[inline(always)]
    pub fn until(self, position: usize) -> Self {
        match self {
            Self::Plain(plain) => Self::Plain(plain.until(position)),
            Self::Packed(packed) => Self::Packed(packed.until(position)),
        }
    }

    /// The same symbols in whole bytes: as they lie, or else unpacked into `scratch`.
    #[inline(always)]
    pub fn unpacked<'s>(self, scratch: &'s mut Vec<u8>) -> Result<Plain<'s>>
    where
        'a: 's,
    {
        match self {
            Self::Plain(plain) => Ok(plain),
            Self::Packed(packed) => {
                let bytes = memory::scratch(scratch, packed.len)?;
                packed.unpack(bytes);
                Ok(Plain { bytes, shift: 0 })
            }
        }
    }

    /// Fills `out` with the bytes that these symbols take as a plain text.
    pub fn copy_to(self, isa: Isa, out: &mut [u8]) {
        match self {
            Self::Plain(plain) => out.copy_from_slice(plain.bytes),
            Self::Packed(packed) => dispatch!(isa, _cpu => packed.unpack(out)),
        }
    }

    #[inline(always)]
    pub fn get(self, position: usize) -> Option<u64> {
        match self {
            Self::Plain(plain) if position < plain.len() => Some(plain.word(position) & self.word_mask(1)),
            Self::Packed(packed) if position < packed.len => Some(packed.symbol(position).into()),
            _ => None,
        }
    }

    /// The symbols from `position` on that fit in a word, the first one lowest, with zeros past the end. Packed
    /// symbols take a byte each here.
    #[inline(always)]
    pub fn word(self, position: usize) -> u64 {
        match self {
            Self::Plain(plain) => plain.word(position),
            Self::Packed(packed) => packed.word(position),
        }
    }

    /// The symbols from `position` on that fit in 64 bits, with zeros past the end. The first one is highest, so
    /// that keys order like the strings.
    #[inline(always)]
    pub fn key(self, position: usize) -> u64 {
        work::count(self.per_word());
        match self {
            Self::Plain(plain) => plain.key(position),
            Self::Packed(packed) => packed.key(position),
        }
    }

    /// The other view may have any storage with the same [`per_word`](Self::per_word). So too in `common_suffix`.
    #[inline(always)]
    pub fn common_prefix(self, cpu: impl Kernels, other: Symbols) -> usize {
        let length = match (self, other) {
            (Self::Plain(a), Symbols::Plain(b)) => cpu.common_prefix(a.bytes, b.bytes) >> a.shift,
            (Self::Packed(a), Symbols::Packed(b)) if a.is_laid_out_like(b) => a.common_prefix(cpu, &b),
            _ => match self.until(BY_WORDS).common_prefix_by_words(other) {
                BY_WORDS => self.common_prefix_by_portions(cpu, other),
                length => length,
            },
        };
        work::count(length + 1);
        length
    }

    #[inline(always)]
    pub fn common_suffix(self, cpu: impl Kernels, other: Symbols) -> usize {
        let length = match (self, other) {
            (Self::Plain(a), Symbols::Plain(b)) => cpu.common_suffix(a.bytes, b.bytes) >> a.shift,
            (Self::Packed(a), Symbols::Packed(b)) if a.is_laid_out_like(b) => a.common_suffix(b),
            _ => self.common_suffix_by_words(other),
        };
        work::count(length + 1);
        length
    }

    /// How many symbols agree before `position` and before `at` of `other`, and how many from there on, if one word
    /// on each side tells. A count that passes an end of `other` means only that all agree up to that end.
    #[inline(always)]
    pub fn agreement_nearby(self, position: usize, other: Symbols, at: usize) -> Option<[usize; 2]> {
        match (self, other) {
            (Self::Packed(a), Symbols::Packed(b)) if a.per_key() == Self::NEARBY && a.is_laid_out_like(b) => {
                a.agreement_nearby(position, b, at)
            }
            _ => None,
        }
    }

    /// For long views in different storages, whose symbols fit in a byte.
    #[inline(never)]
    fn common_prefix_by_portions(self, cpu: impl Kernels, other: Symbols) -> usize {
        #[inline(always)]
        fn bytes<'b>(symbols: Symbols<'b>, buffer: &'b mut [u8; PORTION]) -> &'b [u8] {
            match symbols.until(PORTION) {
                Symbols::Plain(plain) => plain.bytes,
                Symbols::Packed(packed) => {
                    packed.unpack(&mut buffer[..packed.len]);
                    &buffer[..packed.len]
                }
            }
        }
        enter!(cpu => {
            let [own, theirs] = &mut [[0; PORTION]; 2];
            let mut length = 0;
            loop {
                let more = cpu.common_prefix(bytes(self.from(length), own), bytes(other.from(length), theirs));
                length += more;
                if more < PORTION {
                    return length;
                }
            }
        })
    }

    /// For views in different storages, whose words hold eight symbols.
    #[inline(never)]
    fn common_prefix_by_words(self, other: Symbols) -> usize {
        let len = self.len().min(other.len());
        for at in (0..len).step_by(8) {
            let difference = self.word(at) ^ other.word(at);
            if difference != 0 {
                return len.min(at + difference.trailing_zeros() as usize / 8);
            }
        }
        len
    }

    #[inline(never)]
    fn common_suffix_by_words(self, other: Symbols) -> usize {
        let len = self.len().min(other.len());
        for agreed in (0..len).step_by(8) {
            let count = (len - agreed).min(8);
            let word = |side: Symbols| side.word(side.len() - agreed - count) << (64 - 8 * count);
            let difference = word(self) ^ word(other);
            if difference != 0 {
                return agreed + difference.leading_zeros() as usize / 8;
            }
        }
        len
    }

    /// The LCE of `i` and `j`, at most `limit`, given that their first `known` symbols agree.
    #[inline(always)]
    pub fn lce(self, cpu: impl Kernels, i: usize, j: usize, known: usize, limit: usize) -> usize {
        let limit = limit.min(self.len().saturating_sub(i.max(j)));
        if known >= limit {
            return limit;
        }
        let more = match self {
            Self::Plain(plain) => {
                let bytes = |start: usize| plain.part(start + known, start + limit).bytes;
                cpu.common_prefix(bytes(i), bytes(j)) >> plain.shift
            }
            Self::Packed(packed) => packed.lce(cpu, i + known, j + known, limit - known),
        };
        work::count(more + 1);
        known + more
    }

    /// The least value that [`vbit`](Self::vbit) gives for strings that agree on `length` symbols.
    #[inline(always)]
    pub fn vbit_after(self, length: usize) -> usize {
        length << (4 + self.word_shift())
    }

    /// `vbit` of the strings of `length` symbols at `x` and at `y > x`, or `None` if they are equal.
    /// Their first `known` symbols agree. The text reads as zeros past its end.
    #[inline(always)]
    pub fn vbit(self, cpu: impl Kernels, x: usize, y: usize, known: usize, length: usize) -> Option<usize> {
        // Most comparisons end in their first vector, which may run past the strings if the text goes on.
        if let Self::Plain(plain) = self
            && let Some(label) = plain.vbit_in_vector(cpu, x, y, known)
        {
            return (label < self.vbit_after(length)).then_some(label);
        }
        let mut agreed = self.lce(cpu, x, y, known, length);
        if y + agreed >= self.len() {
            agreed += self.from(x + agreed).until(length - agreed).leading(0);
            if x + agreed >= self.len() {
                return None;
            }
        }
        (agreed < length)
            .then(|| self.vbit_after(agreed) + vbit(self.word(x + agreed), self.word(y + agreed)) as usize)
    }

    /// How many symbols at the start equal `symbol`.
    #[inline(never)]
    pub(super) fn leading(self, symbol: u64) -> usize {
        let all = self.word_of(symbol);
        let length = self.first_marked(|word| word ^ all);
        work::count(length);
        length
    }

    /// How many symbols at the start differ from `symbol`.
    pub(super) fn before(self, symbol: u64) -> usize {
        let all = self.word_of(symbol);
        let ones = self.word_of(1);
        let tops = self.word_of(self.word_mask(1) / 2 + 1);
        // Taking 1 from each place marks those that are 0. A borrow can only mark others after the first.
        self.first_marked(|word| (word ^ all).wrapping_sub(ones) & !(word ^ all) & tops)
    }

    /// The first position at which `marks` of a word sets a bit, or the length.
    #[inline(always)]
    fn first_marked(self, marks: impl Fn(u64) -> u64) -> usize {
        for at in (0..self.len()).step_by(self.per_word()) {
            let marks = marks(self.word(at));
            if marks != 0 {
                return self.len().min(at + (marks.trailing_zeros() as usize >> (3 + self.word_shift())));
            }
        }
        self.len()
    }

    /// Hints that the byte `ahead` bytes after the symbol at `position` will be read.
    #[inline(always)]
    pub(super) fn prefetch_ahead(self, position: usize, ahead: usize) {
        let (bytes, at) = match self {
            Self::Plain(plain) => (plain.bytes, position << plain.shift),
            Self::Packed(packed) => (packed.bytes, packed.address(position).0),
        };
        prefetch(bytes, at.wrapping_add(ahead));
    }

    /// Hints that the symbol at `position` will be read.
    #[inline(always)]
    pub fn prefetch(self, position: usize) {
        self.prefetch_ahead(position, 0);
    }

    /// Hints that [`agreement_nearby`](Self::agreement_nearby) will be asked about `position`.
    #[inline(always)]
    pub fn prefetch_nearby(self, position: usize) {
        self.prefetch(position.wrapping_sub(Self::NEARBY));
        self.prefetch(position + Self::NEARBY);
    }

    /// Hints that the word or key at `position`, which may lie across two cache lines, will be read.
    #[inline(always)]
    pub fn prefetch_word(self, position: usize) {
        self.prefetch_ahead(position, 0);
        self.prefetch_ahead(position, if let Self::Plain(_) = self { 7 } else { 8 });
    }

    /// Hints that this many `bytes` of memory will be read, from the symbol at `position` on.
    #[inline(always)]
    pub fn prefetch_bytes(self, position: usize, bytes: usize) {
        self.prefetch_lines(position, 0..bytes.div_ceil(CACHE_LINE));
        self.prefetch_ahead(position, bytes - 1);
    }

    /// Hints that the cache lines number `lines`, counted from `position`, will be read.
    #[inline(always)]
    pub fn prefetch_lines(self, position: usize, lines: Range<usize>) {
        for line in lines {
            self.prefetch_ahead(position, CACHE_LINE * line);
        }
    }
}

/// Evaluates `$body` on `$symbols`, compiled apart for bytes and for packed symbols. A hot loop in it then does not
/// ask for the storage at each step, as in `each_storage!(text.symbols(), all => count_keys(all))`.
///
/// A function would take a closure, and could not make the compiler inline that into each case.
macro_rules! each_storage {
    ($symbols:expr, $name:ident => $body:expr) => {
        match $symbols {
            $name @ $crate::text::Symbols::Packed(_) => $body,
            wide if wide.bits() > 8 => {
                let $name = wide;
                $body
            }
            bytes => {
                let $name = bytes.as_bytes();
                $body
            }
        }
    };
}
pub(crate) use each_storage;
