//! Kernels for any CPU, on 64-bit words.

use super::{BLOCK, Kernels};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Portable;

#[inline(always)]
fn difference(a: &[u8], b: &[u8]) -> u64 {
    bytemuck::pod_read_unaligned::<u64>(&a[..8]) ^ bytemuck::pod_read_unaligned::<u64>(&b[..8])
}

impl Kernels for Portable {
    const WIDTH: usize = 8;

    #[inline(never)]
    fn enter<R>(self, work: impl FnOnce() -> R) -> R {
        work()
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
    fn compress(self, flags: &[u8; BLOCK], values: &[u16; BLOCK], out: &mut [u16; BLOCK]) -> usize {
        let mut count = 0;
        for (&flag, &value) in flags.iter().zip(values) {
            out[count % BLOCK] = value;
            count += usize::from(flag & 1);
        }
        count
    }

    #[inline(always)]
    fn common_short_prefix(self, a: &[u8], b: &[u8]) -> usize {
        a.iter().zip(b).take_while(|(x, y)| x == y).count()
    }
}
