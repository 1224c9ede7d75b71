//! Comparing four keys at a time with AVX2. Only two items fill a vector, so partitioning stays scalar.

use std::arch::x86_64::*;

use bytemuck::cast;

use super::fours::Fours;
use crate::simd::Avx2;

/// AVX2 compares signed words, which order like the keys once this bit is flipped.
const SIGN: u64 = 1 << 63;

impl Fours for Avx2 {
    type Item = __m128i;
    type Keys = __m256i;
    type Count = u64;
    type Counts = __m256i;

    #[inline(always)]
    fn keys(self, items: [__m128i; 4]) -> __m256i {
        // SAFETY: `self` proves AVX2.
        unsafe {
            let even = _mm256_set_m128i(items[2], items[0]);
            let odd = _mm256_set_m128i(items[3], items[1]);
            _mm256_xor_si256(_mm256_unpacklo_epi64(even, odd), cast([SIGN; 4]))
        }
    }

    #[inline(always)]
    fn count_greater(self, counts: __m256i, keys: __m256i, key: u64) -> __m256i {
        // SAFETY: `self` proves AVX2.
        unsafe {
            let key = _mm256_xor_si256(_mm256_set1_epi64x(key as i64), cast([SIGN; 4]));
            _mm256_sub_epi64(counts, _mm256_cmpgt_epi64(keys, key))
        }
    }
}
