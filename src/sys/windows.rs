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

/// For each symbol of a packed text, the 8 bytes that start with the byte in which the symbol starts.
pub(crate) struct PackedWindows<'a> {
    bytes: Bytes<'a>,
    first_bit: usize,
    bits: usize,
    count: usize,
}

impl<'a> PackedWindows<'a> {
    /// Serves at most `most` symbols. The first starts at `first_bit`, and each has `bits` bits, which is at least 1.
    pub fn new(bytes: Bytes<'a>, first_bit: usize, bits: usize, most: usize) -> Self {
        // A symbol that starts before this bit has a whole window.
        let end_bit = bytes.len().saturating_sub(size_of::<u64>()).checked_mul(8).unwrap_or(0);
        let count = most.min(end_bit.saturating_sub(first_bit) / bits);
        Self { bytes, first_bit, bits, count }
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
