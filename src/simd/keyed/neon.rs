//! Comparing four keys at a time with NEON. One item fills a vector, so partitioning stays scalar.

use std::arch::aarch64::*;

use bytemuck::cast;

use super::fours::Fours;
use crate::simd::Neon;

impl Fours for Neon {
    type Item = uint64x2_t;
    type Keys = [uint64x2_t; 2];
    /// With narrow counts, those of 32 items fit in the registers beside their keys.
    type Count = u32;
    type Counts = uint32x4_t;

    #[inline(always)]
    fn keys(self, [a, b, c, d]: [uint64x2_t; 4]) -> Self::Keys {
        // SAFETY: `self` proves NEON.
        unsafe { [vzip1q_u64(a, b), vzip1q_u64(c, d)] }
    }

    #[inline(always)]
    fn count_greater(self, counts: uint32x4_t, keys: Self::Keys, key: u64) -> uint32x4_t {
        // SAFETY: `self` proves NEON.
        unsafe {
            let key = vdupq_n_u64(key);
            let greater = vuzp1q_u32(cast(vcgtq_u64(keys[0], key)), cast(vcgtq_u64(keys[1], key)));
            // A lane that is true holds -1.
            vsubq_u32(counts, greater)
        }
    }
}
