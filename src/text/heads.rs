//! The first symbols of suffixes, compared in as few instructions as possible.

use std::{num::NonZero, ops::Range};

use bytemuck::pod_read_unaligned;

use super::packed::{BitOrder, Packed};
use super::{Symbols, Text};
use crate::base::work;
use crate::simd::{Kernels, prefetch};
use crate::sys::{Bytes, PackedWindows, Windows};

/// The bytes in a head, where a packed symbol counts as one. Its cache lines arrive together, which is cheaper
/// than the two rounds of misses in an index.
pub(crate) const HEAD: usize = 384;

/// The heads of two suffixes.
#[derive(Clone, Copy)]
pub(crate) enum Pair<'h> {
    Plain(&'h [u8; HEAD], &'h [u8; HEAD]),
    Packed(Packed<'h>, usize, usize),
}

pub(crate) struct Heads<'a> {
    /// The heads of a plain text. A packed one has none here.
    windows: Windows<'a, HEAD>,
    /// The same, but none for a text with records either.
    windows_without_records: Windows<'a, HEAD>,
    /// The words of a packed text. Only the field for its bit order has any.
    low_first: PackedWindows<'a>,
    high_first: PackedWindows<'a>,
    /// The logarithm of the bits in a packed symbol.
    packed_shift: u32,
    text: Text<'a>,
    shift: u32,
    /// The symbols in a head.
    pub len: usize,
}

impl<'a> Heads<'a> {
    pub fn new(text: &Text<'a>) -> Self {
        let windows = |wanted: bool| {
            let bytes = if wanted { text.bytes.clone() } else { Bytes::borrowed(&[]) };
            Windows::new(bytes, text.symbol_size())
        };
        let bits = text.symbols().bits();
        let packed_windows = |wanted: BitOrder| match text.symbols() {
            Symbols::Packed(packed) if packed.order == wanted => {
                let most = packed.len.saturating_sub(packed.per_key());
                PackedWindows::new(text.bytes.clone(), packed.first * bits, bits, most)
            }
            _ => PackedWindows::new(Bytes::borrowed(&[]), 0, bits, 0),
        };
        let shift = text.symbols().word_shift();
        Self {
            windows: windows(!text.is_packed()),
            windows_without_records: windows(text.is_simple()),
            low_first: packed_windows(BitOrder::LowFirst),
            high_first: packed_windows(BitOrder::HighFirst),
            packed_shift: bits.ilog2(),
            text: text.clone(),
            shift,
            len: HEAD >> shift,
        }
    }

    /// The heads at `i` and `j`, if both suffixes are long enough.
    #[inline(always)]
    pub fn pair(&self, i: usize, j: usize) -> Option<Pair<'_>> {
        if let Some((a, b)) = self.windows.pair(i, j) {
            return Some(Pair::Plain(a, b));
        }
        match self.text.symbols() {
            Symbols::Packed(text) if i.max(j) < text.len.saturating_sub(HEAD) => {
                Some(Pair::Packed(text, i, j))
            }
            _ => None,
        }
    }

    /// The LCE, if the text [is simple](Text::is_simple) and 64 bits settle it.
    #[inline(always)]
    pub fn simple_lce_in_word(&self, i: usize, j: usize) -> Option<usize> {
        let (a, b) = self.windows_without_records.pair(i, j)?;
        self.lce_in_word(Pair::Plain(a, b))
    }

    /// The LCE in any text, if a word of each side settles it and no record ends near.
    #[inline(always)]
    pub fn any_lce_in_word(&self, i: usize, j: usize) -> Option<usize> {
        // Seven bytes are whole on both sides, wherever in its first byte each starts.
        const WHOLE: u32 = 56;
        let length = if let Some([(a, i), (b, j)]) = self.low_first.pair(i, j) {
            work::count(8);
            let difference = u64::from_le_bytes(a) >> i ^ u64::from_le_bytes(b) >> j;
            Some(NonZero::new(difference)?.trailing_zeros()).filter(|&bits| bits < WHOLE)? as usize
                >> self.packed_shift
        } else if let Some([(a, i), (b, j)]) = self.high_first.pair(i, j) {
            work::count(8);
            let difference = u64::from_be_bytes(a) << i ^ u64::from_be_bytes(b) << j;
            Some(NonZero::new(difference)?.leading_zeros()).filter(|&bits| bits < WHOLE)? as usize
                >> self.packed_shift
        } else {
            self.windows.pair(i, j).and_then(|(a, b)| self.lce_in_word(Pair::Plain(a, b)))?
        };
        match &self.text.records {
            Some(records) if !records.are_clear(i, j, length) => None,
            _ => Some(length),
        }
    }

    /// The LCE, if 64 bits settle it.
    #[inline(always)]
    pub fn lce_in_word(&self, pair: Pair) -> Option<usize> {
        work::count(8 >> self.shift);
        match pair {
            Pair::Plain(a, b) => {
                let difference = pod_read_unaligned::<u64>(&a[..8]) ^ pod_read_unaligned::<u64>(&b[..8]);
                (difference != 0).then_some(difference.trailing_zeros() as usize >> (3 + self.shift))
            }
            Pair::Packed(text, i, j) => text.lce_in_key(i, j),
        }
    }

    /// The LCE, if it ends within these `bytes` of the heads. All before them agree, and there are at least 64.
    #[inline(always)]
    pub fn lce_in(&self, cpu: impl Kernels, pair: Pair, bytes: Range<usize>) -> Option<usize> {
        match pair {
            Pair::Plain(a, b) => {
                work::count(bytes.len() >> self.shift);
                Some((bytes.start + cpu.first_difference(&a[bytes.clone()], &b[bytes])?) >> self.shift)
            }
            Pair::Packed(text, i, j) => Some(Symbols::Packed(text).lce(cpu, i, j, bytes.start, bytes.end))
                .filter(|&lce| lce < bytes.end),
        }
    }

    /// The symbols in this many bytes of a head.
    #[inline(always)]
    pub fn symbols_in(&self, bytes: usize) -> usize {
        bytes >> self.shift
    }
}

/// Hints that these `bytes` of the heads will be read, given that those before have been.
#[inline(always)]
pub(crate) fn prefetch_bytes(pair: Pair, bytes: Range<usize>) {
    match pair {
        Pair::Plain(a, b) => {
            for head in [a, b] {
                if bytes.start == 0 {
                    prefetch(head, 0);
                }
                for line in 0..bytes.len().div_ceil(64) {
                    prefetch(head, bytes.end.min(bytes.start + 64 * line + 64) - 1);
                }
            }
        }
        Pair::Packed(text, i, j) => {
            let text = Symbols::Packed(text);
            for head in [i, j] {
                text.prefetch_lines(head + bytes.start, 0..text.bytes_in(bytes.len()).div_ceil(64) + 1);
            }
        }
    }
}
