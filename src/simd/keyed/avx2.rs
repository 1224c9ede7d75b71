//! Placing a few items with AVX2. Only two fill a vector, so partitioning stays scalar.

use std::arch::x86_64::*;

use bytemuck::{Pod, cast};

use super::Keyed;
use super::vector::{FEW, Place, Places, fits};
use crate::simd::Avx2;

/// AVX2 compares signed words, which order like the keys once this bit is flipped.
const SIGN: u64 = 1 << 63;

impl Place for Avx2 {
    #[inline(always)]
    fn place<T: Pod, const EIGHTS: usize>(self, items: &mut [Keyed<T>]) {
        let len = items.len();
        assert!(fits::<T>() && len <= FEW.min(8 * EIGHTS));
        if len < 2 {
            return;
        }
        // SAFETY: `self` proves AVX2, and items are plain words. Loads stop at the last item. `copy`, `keys`
        // and `smaller` are rows of `8 * EIGHTS` entries. Only the first `len` are counted, so each place
        // is below `len`.
        unsafe {
            let zeros = [[_mm256_setzero_si256(); 2]; EIGHTS];
            let (mut copy, mut keys, mut smaller) = ([[[_mm_setzero_si128(); 4]; 2]; EIGHTS], zeros, zeros);
            for (four, (copy, keys)) in
                copy.as_flattened_mut().iter_mut().zip(keys.as_flattened_mut()).enumerate()
            {
                for (at, item) in copy.iter_mut().enumerate() {
                    *item = _mm_loadu_si128(items.as_ptr().add((4 * four + at).min(len - 1)).cast());
                }
                let (even, odd) = (_mm256_set_m128i(copy[2], copy[0]), _mm256_set_m128i(copy[3], copy[1]));
                *keys = _mm256_xor_si256(_mm256_unpacklo_epi64(even, odd), cast([SIGN; 4]));
            }
            for item in &*items {
                let key = _mm256_xor_si256(_mm256_set1_epi64x(item.key as i64), cast([SIGN; 4]));
                for (smaller, &keys) in smaller.as_flattened_mut().iter_mut().zip(keys.as_flattened()) {
                    *smaller = _mm256_sub_epi64(*smaller, _mm256_cmpgt_epi64(keys, key));
                }
            }
            let mut places = Places::default();
            for at in 0..len {
                let place = places.next(smaller.as_ptr().cast::<usize>().add(at).read());
                *items.get_unchecked_mut(place) = copy.as_ptr().cast::<Keyed<T>>().add(at).read();
            }
        }
    }
}
