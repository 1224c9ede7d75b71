//! A view of symbols of any size, and the ways in which the layers above read and compare them.
//!
//! No method fails or reads out of bounds, whatever its arguments: positions past the end act like the
//! end. Queries on stored data that is damaged rely on this.

use crate::base::work;
use crate::simd::{Kernels, prefetch};

/// The paper's `vbit`: twice the index of the lowest bit in which `x` and `y` differ, plus `x`'s bit
/// there. It is 128 or 129 if they are equal.
#[inline(always)]
pub(crate) fn vbit(x: u64, y: u64) -> u32 {
    let bit = (x ^ y).trailing_zeros();
    2 * bit + (x.wrapping_shr(bit) & 1) as u32
}

#[derive(Clone, Copy)]
pub(crate) struct Symbols<'a> {
    bytes: &'a [u8],
    shift: u32,
}

impl<'a> Symbols<'a> {
    #[inline(always)]
    pub(super) fn new(bytes: &'a [u8], shift: u32) -> Self {
        Self { bytes, shift }
    }

    #[inline(always)]
    pub fn len(self) -> usize {
        self.bytes.len() >> self.shift
    }

    /// The bytes in one symbol.
    #[inline(always)]
    pub fn size(self) -> usize {
        1 << self.shift
    }

    /// The symbols in one [`word`](Self::word).
    #[inline(always)]
    pub fn per_word(self) -> usize {
        8 >> self.shift
    }

    /// The symbols themselves, if each is a byte.
    #[inline(always)]
    pub fn as_byte_lanes(self) -> Option<&'a [u8]> {
        (self.shift == 0).then_some(self.bytes)
    }

    #[inline(always)]
    fn offset(self, position: usize) -> usize {
        (position.min(self.len()) << self.shift).min(self.bytes.len())
    }

    #[inline(always)]
    pub fn from(self, position: usize) -> Self {
        Self { bytes: &self.bytes[self.offset(position)..], ..self }
    }

    #[inline(always)]
    pub fn until(self, position: usize) -> Self {
        Self { bytes: &self.bytes[..self.offset(position)], ..self }
    }

    #[inline(always)]
    pub fn get(self, position: usize) -> Option<u64> {
        (position < self.len()).then(|| self.word(position) & (u64::MAX >> (64 - (8 << self.shift))))
    }

    /// The symbols from `position` on that fit in a word, the first one lowest, with zeros past the end.
    #[inline(always)]
    pub fn word(self, position: usize) -> u64 {
        let start = position << self.shift;
        match self.bytes.get(start..start.wrapping_add(8)) {
            Some(bytes) => bytemuck::pod_read_unaligned(bytes),
            None => self.last_word(position),
        }
    }

    #[cold]
    fn last_word(self, position: usize) -> u64 {
        self.from(position).bytes.iter().take(8).rev().fold(0, |word, &byte| word << 8 | u64::from(byte))
    }

    /// [`word`](Self::word) with the first symbol highest, so that keys order like the strings.
    #[inline(always)]
    pub fn key(self, position: usize) -> u64 {
        const EVEN_LANES: u64 = 0x0000_FFFF_0000_FFFF;
        let word = self.word(position);
        match self.shift {
            0 => word.swap_bytes(),
            1 => ((word & EVEN_LANES) << 16 | word >> 16 & EVEN_LANES).rotate_left(32),
            2 => word.rotate_left(32),
            _ => word,
        }
    }

    /// How many leading symbols two keys share.
    #[inline(always)]
    pub fn common_in_keys(self, a: u64, b: u64) -> usize {
        (a ^ b).leading_zeros() as usize >> (3 + self.shift)
    }

    /// The LCE of `i` and `j`, if one word of each settles it.
    #[inline(always)]
    pub fn lce_in_word(self, i: usize, j: usize) -> Option<usize> {
        let word = |position: usize| {
            let start = position << self.shift;
            self.bytes.get(start..start.wrapping_add(8)).map(bytemuck::pod_read_unaligned::<u64>)
        };
        work::count(self.per_word());
        let difference = word(i)? ^ word(j)?;
        (difference != 0).then_some(difference.trailing_zeros() as usize >> (3 + self.shift))
    }

    #[inline(always)]
    pub fn common_prefix(self, k: impl Kernels, other: Symbols) -> usize {
        let length = k.common_prefix(self.bytes, other.bytes) >> self.shift;
        work::count(length + 1);
        length
    }

    #[inline(always)]
    pub fn common_suffix(self, k: impl Kernels, other: Symbols) -> usize {
        let length = k.common_suffix(self.bytes, other.bytes) >> self.shift;
        work::count(length + 1);
        length
    }

    /// The LCE of `i` and `j`, at most `limit`, given that their first `known` symbols agree.
    #[inline(always)]
    pub fn lce(self, k: impl Kernels, i: usize, j: usize, known: usize, limit: usize) -> usize {
        let limit = limit.min(self.len().saturating_sub(i.max(j)));
        if known >= limit {
            return limit;
        }
        let part = |start: usize| Self {
            bytes: &self.bytes[(start + known) << self.shift..(start + limit) << self.shift],
            ..self
        };
        known + part(i).common_prefix(k, part(j))
    }

    /// `vbit` of the strings of `length` symbols at `x` and at `y > x`, or `None` if they are equal.
    /// Their first `known` symbols agree. The text reads as zeros past its end.
    #[inline(always)]
    pub fn vbit(self, k: impl Kernels, x: usize, y: usize, known: usize, length: usize) -> Option<usize> {
        let mut agreed = self.lce(k, x, y, known, length);
        if y + agreed >= self.len() {
            agreed += self.from(x + agreed).until(length - agreed).leading_zeros();
            if x + agreed >= self.len() {
                return None;
            }
        }
        (agreed < length).then(|| {
            (agreed << (4 + self.shift)) + vbit(self.word(x + agreed), self.word(y + agreed)) as usize
        })
    }

    #[cold]
    fn leading_zeros(self) -> usize {
        let zeros = self.bytes.iter().take_while(|&&byte| byte == 0).count() >> self.shift;
        work::count(zeros);
        zeros
    }

    /// Hints that the symbol at `position` will be read.
    #[inline(always)]
    pub fn prefetch(self, position: usize) {
        prefetch(self.bytes, position << self.shift);
    }

    /// Hints that the cache lines number `lines`, counted from `position`, will be read.
    #[inline(always)]
    pub fn prefetch_lines(self, position: usize, lines: std::ops::Range<usize>) {
        for line in lines {
            prefetch(self.bytes, (position << self.shift).wrapping_add(64 * line));
        }
    }
}
