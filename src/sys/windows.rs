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

    #[inline(always)]
    pub fn get(&self, index: usize) -> Option<&[u8; N]> {
        // SAFETY: below `count`, `index * stride + N` is at most the length. Bytes need no alignment.
        (index < self.count).then(|| unsafe { &*self.bytes.as_ptr().add(index * self.stride).cast() })
    }
}
