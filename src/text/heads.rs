//! The first bytes of suffixes, compared in as few instructions as possible.

use std::ops::Range;

use bytemuck::pod_read_unaligned;

use super::Text;
use crate::base::work;
use crate::simd::{Kernels, prefetch};
use crate::sys::Windows;

/// The bytes in a head. Its cache lines arrive together, which is cheaper than the two rounds of misses in an
/// index.
pub(crate) const HEAD: usize = 384;

pub(crate) type Pair<'h> = (&'h [u8; HEAD], &'h [u8; HEAD]);

pub(crate) struct Heads<'a> {
    windows: Windows<'a, HEAD>,
    shift: u32,
    /// The symbols in a head.
    pub len: usize,
}

impl<'a> Heads<'a> {
    pub fn new(text: &Text<'a>) -> Self {
        Self {
            windows: Windows::new(text.bytes.clone(), text.symbol_size()),
            shift: text.shift,
            len: HEAD >> text.shift,
        }
    }

    /// The heads at `i` and `j`, if both suffixes are long enough.
    #[inline(always)]
    pub fn pair(&self, i: usize, j: usize) -> Option<Pair<'_>> {
        self.windows.pair(i, j)
    }

    /// The LCE, if one word settles it.
    #[inline(always)]
    pub fn lce_in_word(&self, (a, b): Pair) -> Option<usize> {
        work::count(8 >> self.shift);
        let difference = pod_read_unaligned::<u64>(&a[..8]) ^ pod_read_unaligned::<u64>(&b[..8]);
        (difference != 0).then_some(difference.trailing_zeros() as usize >> (3 + self.shift))
    }

    /// The LCE, if it ends within these `bytes` of the heads. All before them agree, and there are at least 64.
    #[inline(always)]
    pub fn lce_in(&self, k: impl Kernels, (a, b): Pair, bytes: Range<usize>) -> Option<usize> {
        work::count(bytes.len() >> self.shift);
        Some((bytes.start + k.first_difference(&a[bytes.clone()], &b[bytes])?) >> self.shift)
    }
}

/// Hints that these `bytes` of the heads will be read, given that those before have been.
#[inline(always)]
pub(crate) fn prefetch_bytes((a, b): Pair, bytes: Range<usize>) {
    for head in [a, b] {
        if bytes.start == 0 {
            prefetch(head, 0);
        }
        for line in 0..bytes.len().div_ceil(64) {
            prefetch(head, bytes.end.min(bytes.start + 64 * line + 64) - 1);
        }
    }
}
