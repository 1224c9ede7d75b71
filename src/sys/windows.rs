//! Overlapping pieces of a buffer, with one comparison as their whole bounds check.

use super::Bytes;

/// The pieces of `N` bytes that start at the multiples of a stride.
pub(crate) struct Windows<'a, const N: usize> {
    bytes: Bytes<'a>,
    stride: usize,
    count: usize,
}

impl<'a, const N: usize> Windows<'a, N> {
    pub fn new(bytes: Bytes<'a>, stride: usize) -> Self {
        let count = bytes.len().checked_sub(N).map_or(0, |last| last / stride + 1);
        Self { bytes, stride, count }
    }

    /// The pieces number `i` and `j`.
    #[inline(always)]
    pub fn pair(&self, i: usize, j: usize) -> Option<(&[u8; N], &[u8; N])> {
        // SAFETY: below `count`, `index * stride + N` is at most the length. Bytes need no alignment.
        let piece = |index: usize| unsafe { &*self.bytes.as_ptr().add(index * self.stride).cast() };
        (i.max(j) < self.count).then(|| (piece(i), piece(j)))
    }
}
