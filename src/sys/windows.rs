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

/// The 8 bytes from the byte of each symbol of a packed text on.
pub(crate) struct PackedWindows<'a> {
    bytes: Bytes<'a>,
    first_bit: usize,
    bits: usize,
    count: usize,
}

impl<'a> PackedWindows<'a> {
    /// For at most `most` symbols of `bits` each, at least 1, from the bit `first_bit` on.
    pub fn new(bytes: Bytes<'a>, first_bit: usize, bits: usize, most: usize) -> Self {
        let whole =
            bytes.len().saturating_sub(8).checked_mul(8).map_or(0, |end| end.saturating_sub(first_bit));
        Self { bytes, first_bit, bits, count: most.min(whole / bits) }
    }

    /// The bytes of the symbols `i` and `j`, each with the number of bits that come before the symbol there.
    #[inline(always)]
    pub fn pair(&self, i: usize, j: usize) -> Option<[([u8; 8], usize); 2]> {
        let piece = |index: usize| {
            let bit = self.first_bit + index * self.bits;
            // SAFETY: below `count`, 8 bytes follow that of `bit`. Bytes need no alignment.
            (unsafe { *self.bytes.as_ptr().add(bit / 8).cast() }, bit % 8)
        };
        (i.max(j) < self.count).then(|| [piece(i), piece(j)])
    }
}
