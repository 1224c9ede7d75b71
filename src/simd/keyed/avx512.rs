//! The quicksort's steps with AVX-512: four items fill a vector, and are partitioned by compressing.

use std::arch::x86_64::*;

use bytemuck::Pod;

use super::vector::{FEW, Place, Places, fits};
use super::{Keyed, SLACK};
use crate::simd::Avx512;

/// The lanes of the first `count` items of a vector.
#[inline(always)]
fn lanes(count: usize) -> __mmask8 {
    ((1_u32 << (2 * count.min(4))) - 1) as u8
}

#[inline(always)]
pub fn partition<T: Pod>(_: Avx512, items: &mut [Keyed<T>], pivot: u64, spare: &mut [Keyed<T>]) -> usize {
    if !fits::<T>() {
        return super::partition(items, pivot, spare);
    }
    let len = items.len();
    let (items, spare) = (items.as_mut_ptr(), spare[..len + SLACK].as_mut_ptr());
    let (mut low, mut high) = (0, 0);
    // SAFETY: the token proves AVX-512, and items are plain words. `low` and `high` add up to `at`. So a
    // whole store at `low` ends where the items just loaded do, and one at `high` ends within the
    // slack. The last few items are loaded and stored under a mask.
    unsafe {
        let pivot = _mm512_set1_epi64(pivot as i64);
        for at in (0..len & !3).step_by(4) {
            let four = _mm512_loadu_si512(items.add(at).cast());
            let lows = _mm512_cmple_epu64_mask(_mm512_unpacklo_epi64(four, four), pivot);
            _mm512_storeu_si512(items.add(low).cast(), _mm512_maskz_compress_epi64(lows, four));
            _mm512_storeu_si512(spare.add(high).cast(), _mm512_maskz_compress_epi64(!lows, four));
            low += lows.count_ones() as usize / 2;
            high = at + 4 - low;
        }
        let real = lanes(len % 4);
        let rest = _mm512_maskz_loadu_epi64(real, items.add(len & !3).cast());
        let lows = _mm512_mask_cmple_epu64_mask(real, _mm512_unpacklo_epi64(rest, rest), pivot);
        _mm512_mask_storeu_epi64(items.add(low).cast(), real, _mm512_maskz_compress_epi64(lows, rest));
        _mm512_storeu_si512(spare.add(high).cast(), _mm512_maskz_compress_epi64(!lows, rest));
        low += lows.count_ones() as usize / 2;
        std::ptr::copy_nonoverlapping(spare, items.add(low), len - low);
    }
    low
}

impl Place for Avx512 {
    #[inline(always)]
    fn place<T: Pod, const EIGHTS: usize>(self, items: &mut [Keyed<T>]) {
        let len = items.len();
        assert!(fits::<T>() && len <= FEW.min(8 * EIGHTS));
        // SAFETY: `self` proves AVX-512, and items are plain words. Masks keep the loads within `items`.
        // `copy` is a row of `8 * EIGHTS` items. Lanes past the end have the greatest key and come last,
        // so they count toward no place, and each place is below `len`.
        unsafe {
            let mut copy = [[_mm512_set1_epi64(-1); 2]; EIGHTS];
            let mut keys = [_mm512_setzero_si512(); EIGHTS];
            for vector in 0..EIGHTS {
                for (half, four) in copy[vector].iter_mut().enumerate() {
                    let at = len.min(8 * vector + 4 * half);
                    *four = _mm512_mask_loadu_epi64(*four, lanes(len - at), items.as_ptr().add(at).cast());
                }
                let even = _mm512_setr_epi64(0, 2, 4, 6, 8, 10, 12, 14);
                keys[vector] = _mm512_permutex2var_epi64(copy[vector][0], even, copy[vector][1]);
            }
            let mut places = Places::default();
            for at in 0..len {
                let item = copy.as_ptr().cast::<Keyed<T>>().add(at).read();
                let key = _mm512_set1_epi64(item.key as i64);
                let mut smaller = 0;
                for keys in keys {
                    smaller += _mm512_cmplt_epu64_mask(keys, key).count_ones() as usize;
                }
                *items.get_unchecked_mut(places.next(smaller)) = item;
            }
        }
    }
}
