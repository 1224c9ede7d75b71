//! Kernels for any CPU, on 64-bit words.

use std::hint::select_unpredictable;

use super::{BLOCK, Kernels};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Portable;

#[inline(always)]
fn difference(a: &[u8], b: &[u8]) -> u64 {
    bytemuck::pod_read_unaligned::<u64>(&a[..8]) ^ bytemuck::pod_read_unaligned::<u64>(&b[..8])
}

/// The paper's `vbit`: twice the index of the lowest bit in which `x` and `y` differ, plus `x`'s bit
/// there. It is 128 or 129 if they are equal.
#[inline(always)]
pub(crate) fn vbit(x: u64, y: u64) -> u32 {
    let bit = (x ^ y).trailing_zeros();
    2 * bit + (x.wrapping_shr(bit) & 1) as u32
}

#[inline(always)]
pub(super) fn last_up_to<T: Copy + Ord>(words: &[T; 8], bound: T) -> usize {
    [4, 2, 1].into_iter().fold(0, |last, by| select_unpredictable(words[last + by] <= bound, last + by, last))
}

impl Kernels for Portable {
    const WIDTH: usize = 8;

    #[inline(never)]
    fn call<A, B, C, R>(self, a: A, b: B, c: C, work: impl FnOnce(A, B, C) -> R) -> R {
        work(a, b, c)
    }

    #[inline(always)]
    fn before_difference(self, a: &[u8], b: &[u8]) -> Option<usize> {
        let bits = difference(a, b);
        (bits != 0).then_some(bits.trailing_zeros() as usize / 8)
    }

    #[inline(always)]
    fn after_difference(self, a: &[u8], b: &[u8]) -> Option<usize> {
        let bits = difference(a, b);
        (bits != 0).then_some(bits.leading_zeros() as usize / 8)
    }

    #[inline(always)]
    fn mask(self, flags: &[u8; BLOCK]) -> u64 {
        // Byte `i` keeps its bit `i`, and the product adds all eight bytes up in the highest.
        let eight =
            |flags: u64| ((flags & 0x8040_2010_0804_0201).wrapping_mul(0x0101_0101_0101_0101) >> 56) as u8;
        u64::from_le_bytes(bytemuck::cast::<_, [u64; 8]>(*flags).map(eight))
    }

    #[inline(always)]
    fn compress(self, mask: &u64, values: &[u16; BLOCK], out: &mut [u16; BLOCK]) -> usize {
        let (mut mask, mut count) = (*mask, 0);
        while mask != 0 {
            out[count % BLOCK] = values[mask.trailing_zeros() as usize];
            (mask, count) = (mask & (mask - 1), count + 1);
        }
        count
    }

    #[inline(always)]
    fn common_short_prefix(self, a: &[u8], b: &[u8]) -> usize {
        a.iter().zip(b).take_while(|(x, y)| x == y).count()
    }
}
