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

/// [`Kernels::word_vbits`], a word at a time. This is the hottest loop of a build, so one vector pass
/// checks the bounds for all of it.
#[inline(always)]
pub(super) fn word_vbits(bytes: &[u8], shift: u32, positions: &[u16], out: &mut [u16]) {
    #[inline(always)]
    fn scaled<const SIZE: usize>(bytes: &[u8], positions: &[u16], out: &mut [u16]) {
        let Some((&first, rest)) = positions.split_first() else { return };
        assert!(usize::from(positions.iter().fold(0, |last, &at| at.max(last))) * SIZE + 8 <= bytes.len());
        // SAFETY: `at` is one of the positions, and eight bytes follow even the greatest.
        let word =
            |at: u16| unsafe { bytes.as_ptr().add(usize::from(at) * SIZE).cast::<u64>().read_unaligned() };
        let mut this = word(first);
        let mut label = |at: u16| {
            let next = word(at);
            // Keeps the compiler from making slow vector gathers of these loads.
            std::sync::atomic::compiler_fence(std::sync::atomic::Ordering::SeqCst);
            vbit(std::mem::replace(&mut this, next), next) as u16
        };
        let ((fours, last), (out, last_out)) =
            (rest.as_chunks::<4>(), out[..rest.len()].as_chunks_mut::<4>());
        for (out, four) in out.iter_mut().zip(fours) {
            out.iter_mut().zip(four).for_each(|(out, &at)| *out = label(at));
        }
        last_out.iter_mut().zip(last).for_each(|(out, &at)| *out = label(at));
    }
    match shift {
        0 => scaled::<1>(bytes, positions, out),
        1 => scaled::<2>(bytes, positions, out),
        2 => scaled::<4>(bytes, positions, out),
        _ => scaled::<8>(bytes, positions, out),
    }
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
    fn compress(self, mut mask: u64, values: &[u16; BLOCK], out: &mut [u16; BLOCK]) {
        let mut count = 0;
        while mask != 0 {
            out[count % BLOCK] = values[mask.trailing_zeros() as usize];
            (mask, count) = (mask & (mask - 1), count + 1);
        }
    }

    #[inline(always)]
    fn common_short_prefix(self, a: &[u8], b: &[u8]) -> usize {
        a.iter().zip(b).take_while(|(x, y)| x == y).count()
    }
}
