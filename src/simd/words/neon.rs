//! Labels of eight words at a time, with NEON. It counts leading zeros only in lanes of up to 32 bits, so each
//! word is taken as two halves.

use std::arch::aarch64::*;

use bytemuck::cast;

use super::vector::Eights;
use crate::simd::Neon;

#[derive(Clone, Copy)]
pub struct FourWords {
    low_halves: uint32x4_t,
    high_halves: uint32x4_t,
}

impl FourWords {
    #[inline(always)]
    fn new(_: Neon, words: [f64; 4]) -> Self {
        let [first, second]: [uint32x4_t; 2] = cast(words);
        // SAFETY: the token proves NEON.
        unsafe { Self { low_halves: vuzp1q_u32(first, second), high_halves: vuzp2q_u32(first, second) } }
    }

    /// `vbit` of each word and the next, which for the last is the first of `later`.
    #[inline(always)]
    fn labels(self, _: Neon, later: Self) -> uint32x4_t {
        // SAFETY: the token proves NEON.
        unsafe {
            let low = veorq_u32(self.low_halves, vextq_u32::<1>(self.low_halves, later.low_halves));
            let high = veorq_u32(self.high_halves, vextq_u32::<1>(self.high_halves, later.high_halves));
            // The first difference is in the high half if the low one has none.
            let in_high = vceqzq_u32(low);
            let difference = vbslq_u32(in_high, high, low);
            let half = vbslq_u32(in_high, self.high_halves, self.low_halves);
            // Trailing zeros are the leading zeros of the reversed bits. Equal halves have 32.
            let zeros = vclzq_u32(cast(vrev32q_u8(vrbitq_u8(cast(difference)))));
            // A negative count shifts to the right, which makes the word's own bit the lowest.
            let own = vshlq_u32(half, vnegq_s32(cast(zeros)));
            let index = vaddq_u32(zeros, vandq_u32(in_high, vdupq_n_u32(32)));
            vsliq_n_u32::<1>(own, index)
        }
    }
}

impl Eights for Neon {
    type Words = [FourWords; 2];
    type Labels = uint16x8_t;

    #[inline(always)]
    fn join(self, words: [f64; 8]) -> Self::Words {
        let [first, second]: [[f64; 4]; 2] = cast(words);
        [FourWords::new(self, first), FourWords::new(self, second)]
    }

    #[inline(always)]
    fn labels(self, this: Self::Words, later: Self::Words) -> uint16x8_t {
        let first = this[0].labels(self, this[1]);
        let second = this[1].labels(self, later[0]);
        // SAFETY: `self` proves NEON.
        unsafe { vuzp1q_u16(cast(first), cast(second)) }
    }

    #[inline(always)]
    fn narrow(self, labels: [uint16x8_t; 2]) -> [u16; 16] {
        cast(labels)
    }
}
