//! Symbols of 1, 2, 4 or 8 bytes each, in the machine's byte order.

use bytemuck::{Pod, pod_read_unaligned};

use crate::base::work;
use crate::simd::{Kernels, Portable, vbit};

#[derive(Clone, Copy)]
pub(crate) struct Plain<'a> {
    pub(super) bytes: &'a [u8],
    /// The logarithm of the bytes in a symbol.
    pub(super) shift: u32,
}

impl<'a> Plain<'a> {
    #[inline(always)]
    pub fn len(self) -> usize {
        self.bytes.len() >> self.shift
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
    pub(super) fn from(self, position: usize) -> Self {
        Self { bytes: &self.bytes[self.offset(position)..], ..self }
    }

    #[inline(always)]
    pub(super) fn until(self, position: usize) -> Self {
        Self { bytes: &self.bytes[..self.offset(position)], ..self }
    }

    /// The symbols from `start` to `end`, which lie within the text.
    #[inline(always)]
    pub(super) fn part(self, start: usize, end: usize) -> Self {
        Self { bytes: &self.bytes[start << self.shift..end << self.shift], ..self }
    }

    /// The eight bytes from `position` on, with zeros past the end.
    #[inline(always)]
    pub(super) fn word(self, position: usize) -> u64 {
        self.whole_word(position).unwrap_or_else(|| padded_word(self.bytes, position << self.shift))
    }

    #[inline(always)]
    fn whole_word(self, position: usize) -> Option<u64> {
        // With the top bit cleared, the end cannot overflow, and one comparison checks the bounds.
        let start = position << self.shift & usize::MAX >> 1;
        self.bytes.get(start..start + 8).map(pod_read_unaligned)
    }

    /// [`word`](Self::word) with the first symbol highest.
    #[inline(always)]
    pub(super) fn key(self, position: usize) -> u64 {
        const EVEN_LANES: u64 = 0x0000_FFFF_0000_FFFF;
        let word = self.word(position);
        match self.shift {
            0 => word.swap_bytes(),
            1 => ((word & EVEN_LANES) << 16 | word >> 16 & EVEN_LANES).rotate_left(32),
            2 => word.rotate_left(32),
            _ => word,
        }
    }

    /// Fills `out` with the first symbols, a byte each. Those that do not fit become 255. This becomes vector code.
    #[inline(always)]
    pub(super) fn saturate(self, out: &mut [u8]) {
        #[inline(always)]
        fn each<S: Pod + Ord + From<u8> + Into<u64>>(bytes: &[u8], out: &mut [u8]) {
            let symbols = bytes[..size_of::<S>() * out.len()].chunks_exact(size_of::<S>());
            for (slot, symbol) in out.iter_mut().zip(symbols) {
                *slot = pod_read_unaligned::<S>(symbol).min(u8::MAX.into()).into() as u8;
            }
        }
        match self.shift {
            0 => each::<u8>(self.bytes, out),
            1 => each::<u16>(self.bytes, out),
            2 => each::<u32>(self.bytes, out),
            _ => each::<u64>(self.bytes, out),
        }
    }

    /// The 32 symbols from `position` on, [saturated](Self::saturate), with zeros past the end.
    #[inline(always)]
    pub(super) fn saturated(self, position: usize) -> [u8; 32] {
        #[cold]
        fn padded(rest: Plain) -> [u8; 32] {
            let mut bytes = [0; 32];
            rest.saturate(&mut bytes[..rest.len()]);
            bytes
        }
        let rest = self.from(position);
        if rest.len() < 32 {
            return padded(rest);
        }
        let mut bytes = [0; 32];
        rest.saturate(&mut bytes);
        bytes
    }

    /// The low `bits` of each of `count` symbols from `position` on, the first one highest, and how many at the start
    /// have no others. They take at most 56 bits, and the text reads as zeros past its end.
    #[inline(always)]
    pub(super) fn low_bits(self, position: usize, count: usize, bits: usize) -> (u64, usize) {
        let whole = u64::MAX >> (64 - (8 << self.shift));
        let mut codes = 0;
        for at in 0..count {
            let symbol = self.word(position + at) & whole;
            if symbol >> bits != 0 {
                return (codes, at);
            }
            codes |= symbol << (64 - bits * (at + 1));
        }
        (codes, count)
    }

    /// [`Kernels::base_codes`] of the bytes from `position` on, with zeros past the end.
    #[inline(always)]
    pub(super) fn base_codes(self, cpu: impl Kernels, position: usize, letters: [u8; 4]) -> (u64, usize) {
        #[cold]
        fn padded(bytes: &[u8], start: usize, letters: [u8; 4]) -> (u64, usize) {
            Portable
                .base_codes(&std::array::from_fn(|at| bytes.get(start + at).copied().unwrap_or(0)), letters)
        }
        match self.bytes.get(position..position + 32).and_then(<[u8]>::first_chunk) {
            Some(symbols) => cpu.base_codes(symbols, letters),
            None => padded(self.bytes, position, letters),
        }
    }

    /// For each of the ascending `positions` but the last, `vbit` of its word and the next one's.
    #[inline(always)]
    pub fn word_vbits(self, cpu: impl Kernels, positions: &[u16], out: &mut [u16]) {
        work::count(positions.len() * (8 >> self.shift));
        let whole =
            positions.iter().rposition(|&at| self.whole_word(at.into()).is_some()).map_or(0, |last| last + 1);
        cpu.word_vbits(self.bytes, self.shift, &positions[..whole], out);
        for at in whole.max(1)..positions.len() {
            out[at - 1] = vbit(self.word(positions[at - 1].into()), self.word(positions[at].into())) as u16;
        }
    }

    /// `vbit` of the suffixes at `x` and `y`, if they differ in the vector after their first `known` symbols.
    #[inline(always)]
    pub(super) fn vbit_in_vector<K: Kernels>(
        self,
        cpu: K,
        x: usize,
        y: usize,
        known: usize,
    ) -> Option<usize> {
        let vector = |position: usize| self.bytes.get((position + known) << self.shift..)?.get(..K::WIDTH);
        let (a, b) = (vector(x)?, vector(y)?);
        let at = cpu.before_difference(a, b)?;
        work::count(1 + (at >> self.shift));
        let bit = vbit(a[at % K::WIDTH].into(), b[at % K::WIDTH].into()) as usize;
        Some(16 * ((known << self.shift) + at) + bit)
    }
}

/// Up to eight of the bytes from `start` on, the first one lowest.
#[cold]
pub(super) fn padded_word(bytes: &[u8], start: usize) -> u64 {
    bytes.iter().skip(start).take(8).rev().fold(0, |word, &byte| word << 8 | u64::from(byte))
}
