//! A view of symbols of any size, and the ways in which the layers above read and compare them.
//!
//! No method fails or reads out of bounds, whatever its arguments: positions past the end act like the
//! end. Queries on stored data that is damaged rely on this.

use crate::base::work;
use crate::simd::{Kernels, prefetch, vbit};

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
        // Takes the slice alone, which travels in registers.
        #[cold]
        fn padded(bytes: &[u8], start: usize) -> u64 {
            bytes.iter().skip(start).take(8).rev().fold(0, |word, &byte| word << 8 | u64::from(byte))
        }
        self.whole_word(position).unwrap_or_else(|| padded(self.bytes, position << self.shift))
    }

    #[inline(always)]
    fn whole_word(self, position: usize) -> Option<u64> {
        // With the top bit cleared, the end cannot overflow, and one comparison checks the bounds.
        let start = position << self.shift & usize::MAX >> 1;
        self.bytes.get(start..start + 8).map(bytemuck::pod_read_unaligned)
    }

    /// For each of the ascending `positions` but the last, `vbit` of its word and the next one's.
    #[inline(always)]
    pub fn word_vbits(self, k: impl Kernels, positions: &[u16], out: &mut [u16]) {
        work::count(positions.len() * self.per_word());
        let whole =
            positions.iter().rposition(|&at| self.whole_word(at.into()).is_some()).map_or(0, |last| last + 1);
        k.word_vbits(self.bytes, self.shift, &positions[..whole], out);
        for at in whole.max(1)..positions.len() {
            out[at - 1] = vbit(self.word(positions[at - 1].into()), self.word(positions[at].into())) as u16;
        }
    }

    /// [`word`](Self::word) with the first symbol highest, so that keys order like the strings.
    #[inline(always)]
    pub fn key(self, position: usize) -> u64 {
        const EVEN_LANES: u64 = 0x0000_FFFF_0000_FFFF;
        work::count(self.per_word());
        let word = self.word(position);
        match self.shift {
            0 => word.swap_bytes(),
            1 => ((word & EVEN_LANES) << 16 | word >> 16 & EVEN_LANES).rotate_left(32),
            2 => word.rotate_left(32),
            _ => word,
        }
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
    pub fn vbit<K: Kernels>(self, k: K, x: usize, y: usize, known: usize, length: usize) -> Option<usize> {
        // Most comparisons end in their first vector, which may run past the strings if the text goes on.
        let vector = |position: usize| self.bytes.get((position + known) << self.shift..)?.get(..K::WIDTH);
        if let (Some(a), Some(b)) = (vector(x), vector(y))
            && let Some(at) = k.before_difference(a, b)
        {
            work::count(1 + (at >> self.shift));
            let byte = (known << self.shift) + at;
            let bit = vbit(a[at % K::WIDTH].into(), b[at % K::WIDTH].into()) as usize;
            return (byte < length << self.shift).then_some(16 * byte + bit);
        }
        let mut agreed = self.lce(k, x, y, known, length);
        if y + agreed >= self.len() {
            agreed += leading_zeros(self.from(x + agreed).until(length - agreed).bytes) >> self.shift;
            if x + agreed >= self.len() {
                return None;
            }
        }
        (agreed < length).then(|| {
            (agreed << (4 + self.shift)) + vbit(self.word(x + agreed), self.word(y + agreed)) as usize
        })
    }

    /// Hints that the symbol at `position` will be read.
    #[inline(always)]
    pub fn prefetch(self, position: usize) {
        prefetch(self.bytes, position << self.shift);
    }

    /// Hints that the word at `position`, which may lie across two cache lines, will be read.
    #[inline(always)]
    pub fn prefetch_word(self, position: usize) {
        self.prefetch(position);
        prefetch(self.bytes, (position << self.shift).wrapping_add(7));
    }

    /// Hints that the cache lines number `lines`, counted from `position`, will be read.
    #[inline(always)]
    pub fn prefetch_lines(self, position: usize, lines: std::ops::Range<usize>) {
        for line in lines {
            prefetch(self.bytes, (position << self.shift).wrapping_add(64 * line));
        }
    }
}

#[cold]
fn leading_zeros(bytes: &[u8]) -> usize {
    let zeros = bytes.iter().take_while(|&&byte| byte == 0).count();
    work::count(zeros);
    zeros
}
